package growth

import (
	"math"

	"echino/internal/core/stats"
)

// VonBertalanffy is a growth curve whose parameters are known only to within
// their standard errors.
type VonBertalanffy struct {
	Linf, LinfSE float64
	K, KSE       float64
	Correlation  float64 // between L∞ and K
}

// Maine is the growth of Maine's green sea urchins (Chen et al. 2003). The
// paper omits the correlation; this one is over its five retained sites.
var Maine = VonBertalanffy{Linf: 100, LinfSE: 15, K: 0.1006, KSE: 0.0426, Correlation: -0.9412}

// Increment returns the mean and variance of a year's growth from a size, by
// the delta method. With x = max(L∞ − size, 0), a = SE(L∞)·(1 − e^−K) and
// b = x·SE(K)·e^−K, they are x·(1 − e^−K) and a² + b² + 2rab.
func (v VonBertalanffy) Increment(size float64) (mean, variance float64) {
	x, decay := max(v.Linf-size, 0), math.Exp(-v.K)
	a, b := v.LinfSE*(1-decay), x*v.KSE*decay
	return x * (1 - decay), max(0, a*a+b*b+2*v.Correlation*a*b)
}

// DeltaMatrix returns the yearly transition matrix (row = from) on count
// classes whose first midpoint is first. Each row spreads a normal increment
// over the classes, with the last open above, drops the classes below its own,
// and is renormalised.
func (v VonBertalanffy) DeltaMatrix(first, width float64, count int) [][]float64 {
	matrix := make([][]float64, count)
	for i := range matrix {
		mean, variance := v.Increment(first + float64(i)*width)
		sd := max(math.Sqrt(variance), 1e-9*width)
		// above is the chance of ending above the lower edge of class j.
		above := func(j int) float64 {
			if j == count {
				return 0
			}
			return stats.NormalCDF((mean - (float64(j-i)-0.5)*width) / sd)
		}
		matrix[i] = make([]float64, count)
		kept := above(i)
		for j, from := i, kept; j < count && from > 1e-20; j++ {
			to := above(j + 1)
			matrix[i][j], from = (from-to)/kept, to
		}
	}
	return matrix
}
