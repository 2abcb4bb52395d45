package mortality

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"echino/internal/core/stats"
)

// Multinomial shares n animals at random among classes in proportion to weights.
func Multinomial(dst []float64, n float64, weights []float64, random *rand.Rand) {
	left := stats.Sum(weights)
	for i, w := range weights {
		switch {
		case n == 0 || w <= 0:
			dst[i] = 0
		case w >= left*(1-1e-12):
			dst[i] = n
		default:
			dst[i] = distuv.Binomial{N: n, P: w / left, Src: random}.Rand()
		}
		n, left = n-dst[i], left-w
	}
}
