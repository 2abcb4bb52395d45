package stats

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func TestQuantilesMatchSorting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.SliceOfN(rapid.Float64Range(-9, 9), 1, 60).Draw(t, "x")
		ps := rapid.SliceOf(rapid.Float64Range(0, 1)).Draw(t, "ps")
		sorted := slices.Sorted(slices.Values(x))
		for i, got := range Quantiles(x, ps...) {
			k, share := math.Modf(ps[i] * float64(len(x)-1))
			want := (1-share)*sorted[int(k)] + share*sorted[min(int(k)+1, len(x)-1)]
			if math.Abs(got-want) > 1e-12 {
				t.Fatalf("quantile %v = %v, want %v", ps[i], got, want)
			}
		}
	})
}

func TestClosedForms(t *testing.T) {
	a, b := Line([]float64{1, 2, 3}, []float64{2, 2, 5})
	testkit.Near(t, "intercept", a, 0, 1e-12)
	testkit.Near(t, "slope", b, 1.5, 1e-12)
	testkit.Near(t, "SD", SD([]float64{2, 4, 6}), 2, 1e-12)
	testkit.Near(t, "quantile", NormalQuantile(0.975), 1.959964, 1e-6)
	testkit.Near(t, "CDF", NormalCDF(-1), 0.1586553, 1e-7)
}
