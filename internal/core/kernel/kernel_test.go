package kernel

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func TestExpMatchesTheLibrary(t *testing.T) {
	x, y := Vector(20001), Vector(20001)
	for i := range 20001 {
		x[i] = float64(i-10000) * 0.06999
	}
	Exp(y, x, 0)
	for i := range x {
		testkit.Close(t, "exp", y[i], math.Exp(x[i]), 5e-16)
	}
}

func TestMatrixMatchesTheDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.IntRange(1, 30).Draw(t, "rows")
		columns := rapid.OneOf(rapid.Just(rows), rapid.IntRange(1, 30)).Draw(t, "columns")
		from, to := rapid.IntRange(-12, 3).Draw(t, "from"), rapid.IntRange(-1, 3).Draw(t, "to")
		at := func(i, j int) float64 {
			if j-i < from || j-i > to {
				return 0
			}
			return math.Sin(float64(7*i+j+1)) / 16
		}
		m := NewMatrix(rows, columns, at)
		x := Copy(rapid.SliceOfN(rapid.Float64Range(-1, 1), columns, columns).Draw(t, "x"))
		z := Copy(rapid.SliceOfN(rapid.Float64Range(-1, 1), rows, rows).Draw(t, "z"))
		check := func(y []float64, a float64, x []float64) {
			for i := range rows {
				want := z[i]
				for j := range columns {
					want += a * at(i, j) * x[j]
				}
				if math.Abs(y[i]-want) > 1e-13 {
					t.Fatalf("row %d = %v, want %v", i, y[i], want)
				}
			}
		}
		y := Vector(rows)
		m.Mul(y, 2, x, 1, z)
		check(y, 2, x)
		if rows == columns && to <= 0 {
			m.Settle(y, slices.Repeat([]float64{0.9}, len(y)), z)
			check(y, 0.9, y)
		}
	})
}
