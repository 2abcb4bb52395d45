package mortality

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func TestResolutionIsTheStepInWhichSizesWereRecorded(t *testing.T) {
	for want, sizes := range map[float64][]float64{
		1: {12, 15, 16, 90}, 5: {17.5, 22.5, 42.5}, 0.1: {3, 3.2, 3.7, 10.1}, 0: {12.123457, 15.918273, 40.5647382},
	} {
		tally := Tally{}
		for _, size := range sizes {
			tally[size]++
		}
		testkit.Near(t, "resolution", tally.Sample().Resolution(), want, 1e-12)
	}
}

func TestMultinomialSharesOutEveryAnimal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		weights := append(rapid.SliceOfN(rapid.Float64Range(0, 9), 0, 12).Draw(t, "weights"), 1, 0)
		n, counts := float64(rapid.IntRange(0, 5000).Draw(t, "n")), make([]float64, len(weights))
		Multinomial(counts, n, weights, rng.New(1, "test"))
		if stats.Sum(counts) != n || counts[len(counts)-1] != 0 {
			t.Fatalf("%v animals became %v", n, counts)
		}
	})
}

func TestPriorKeepsTheEstimateAndItsCV(t *testing.T) {
	p, ok := Prior(stock.Prior{Lower: 0.1, Upper: 1.5, Start: new(0.9)}, 0.12, 0.03)
	if !ok || p.Distribution != stock.Lognormal || p.Centre != 0.12 || p.Upper != 1.5 || p.Lower > 0.06 || p.Start != nil {
		t.Errorf("prior %+v", p)
	}
	testkit.Close(t, "CV", math.Sqrt(math.Expm1(p.Spread*p.Spread)), 0.25, 0.005)
	for _, bad := range [][2]float64{{-0.1, 0.1}, {0.1, 0}, {math.NaN(), 1}, {0.001, 0.2}, {0.1, math.Inf(1)}} {
		if p, ok := Prior(stock.Prior{}, bad[0], bad[1]); ok {
			t.Errorf("%v became %+v", bad, p)
		}
	}
}
