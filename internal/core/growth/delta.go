package growth

import (
	"fmt"
	"math"

	"echino/internal/core/infer"
	"echino/internal/core/stats"
	"echino/internal/numfmt"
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

// Delta is the yearly transition matrix (row = from) of Chen et al. (2003). Each
// row spreads a normal increment from its midpoint over the classes, drops the
// classes below its own, and is renormalised.
func (v VonBertalanffy) Delta(classes Classes) [][]float64 {
	matrix := infer.Square(classes.Count())
	for k, row := range matrix {
		mean, variance := v.Increment(classes.Mid(k))
		sd := max(math.Sqrt(variance), 1e-9*classes.Width(k))
		above := func(size float64) float64 { return stats.NormalCDF((classes.Mid(k) + mean - size) / sd) }
		kept := above(classes.Edges[k])
		for j, from := k, kept; j < len(row) && from > 1e-20; j++ {
			to := above(classes.top(j))
			row[j], from = (from-to)/kept, to
		}
	}
	return matrix
}

// Doubt returns a caution if a matrix made from the curve lets animals grow
// much less than the curve does. Otherwise it is empty. Each year's growth starts
// afresh from a midpoint, so steps of less than half a class are lost.
func (v VonBertalanffy) Doubt(classes Classes, matrix [][]float64) string {
	first, last := classes.Mid(0), classes.Mid(len(matrix)-1)
	if v.Linf <= first {
		return "L∞ is not above the smallest size class, so animals hardly grow. Check that both are in one unit."
	}
	shares, size, years := make([]float64, len(matrix)), first, 0
	for shares[0] = 1; size < first+0.9*(min(v.Linf, last)-first) && years < 100; years++ {
		step, _ := v.Increment(size)
		next := make([]float64, len(shares))
		for i, share := range shares {
			for j, p := range matrix[i] {
				next[j] += share * p
			}
		}
		shares, size = next, size+step
	}
	var mean float64
	for k, share := range shares {
		mean += share * classes.Mid(k)
	}
	// The last class is open, so the animals that spread into it count for too little.
	if size = min(size, last); mean-first >= 0.85*(size-first) || shares[len(shares)-1] > 0.1 {
		return ""
	}
	return fmt.Sprintf("The size classes are too wide for this growth: in %d years the curve takes an animal from %s to %s, but the matrix only to %s. "+
		"Use narrower classes, or a matrix made by the semi-empirical method.", years, numfmt.Number(first), numfmt.Number(size), numfmt.Number(mean))
}

// DeltaMatrix is Delta on count equal classes whose first midpoint is first,
// and whose last is a plus group.
func (v VonBertalanffy) DeltaMatrix(first, width float64, count int) [][]float64 {
	return v.Delta(FromMidpoint(first, width, count))
}

// FromMidpoint returns count equal classes whose first midpoint is first.
func FromMidpoint(first, width float64, count int) Classes {
	edges := make([]float64, count+1)
	for k := range edges {
		edges[k] = first + (float64(k)-0.5)*width
	}
	return Classes{Edges: edges}
}
