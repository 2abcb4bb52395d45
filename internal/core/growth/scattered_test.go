package growth

import (
	"math"
	"math/rand/v2"
	"testing"

	"echino/internal/core/stats"
	"echino/internal/testkit"
)

func TestScatteredMatchesAnimalsGrownOneByOne(t *testing.T) {
	v := VonBertalanffy{Linf: 100, LinfSE: 10, K: 0.3, KSE: 0.03}
	matrix, r := v.Scattered(22.5, 5, 20), rand.New(rand.NewPCG(1, 2))
	for _, from := range []int{0, 9, 15, 18} {
		const animals = 100_000
		size, shares := 22.5+5*float64(from), make([]float64, 20)
		for range animals {
			linf, k := v.Linf+v.LinfSE*r.NormFloat64(), v.K+v.KSE*r.NormFloat64()
			step := max(0, linf-size) * (1 - math.Exp(-k))
			shares[min(from+int(r.Float64()+step/5), 19)] += 1.0 / animals
		}
		for to, share := range shares {
			testkit.Near(t, "share", matrix[from][to], share, 0.01)
		}
	}
}

func TestScatteredKeepsTheMeanStepInClassesOfAnyWidth(t *testing.T) {
	v := VonBertalanffy{Linf: 100, LinfSE: 1, K: 0.05, KSE: 0.0005}
	for _, width := range []float64{1, 5, 20} {
		for from, row := range v.Scattered(10, width, int(200/width))[:int(80/width)] {
			step := 0.0
			for to, share := range row {
				step += share * float64(to-from) * width
			}
			want, _ := v.Increment(10 + float64(from)*width)
			testkit.Close(t, "mean step", step, want, 1e-6)
			testkit.Near(t, "sum", stats.Sum(row), 1, 1e-12)
		}
	}
}
