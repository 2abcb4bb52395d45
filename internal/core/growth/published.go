package growth

import (
	"math"
	"math/rand/v2"

	"echino/internal/core/infer"
	"echino/internal/core/stats"
	"echino/internal/fault"
)

// Curve is the curve at the parameters' means.
func (v VonBertalanffy) Curve() Curve { return Curve{Bertalanffy, [3]float64{v.Linf, v.K}} }

// Validate reports a parameter or an error that makes no sense.
func (v VonBertalanffy) Validate() error {
	switch {
	case !stats.Finite(v.LinfSE, v.KSE) || v.LinfSE < 0 || v.KSE < 0:
		return fault.New("standard errors of L∞ and K", "Enter zero or more", "they are %g and %g", v.LinfSE, v.KSE)
	case !(math.Abs(v.Correlation) <= 1):
		return fault.New("correlation of L∞ and K", "Enter a number from −1 to 1", "it is %g", v.Correlation)
	}
	return v.Curve().Validate()
}

// Estimate is the curve with the confidence band that its errors imply.
func (v VonBertalanffy) Estimate() Estimate {
	cvL, cvK := v.LinfSE/v.Linf, v.KSE/v.K
	if cvL == 0 && cvK == 0 {
		return Estimate{Curve: v.Curve()}
	}
	ll, kk, lk := cvL*cvL, cvK*cvK, v.Correlation*cvL*cvK
	return Estimate{Curve: v.Curve(), Covariance: [][]float64{{ll + kk + 2*lk, kk + lk}, {kk + lk, kk}}}
}

// MonteCarlo is the matrix (row = from) that Delta approximates. It draws L∞
// and K from their joint normal distribution and grows each midpoint for a year
// with every pair. As in Delta, sizes above the mean L∞ grow as that size does,
// and draws that end below their starting class are dropped.
func (v VonBertalanffy) MonteCarlo(classes Classes, draws int, r *rand.Rand) [][]float64 {
	linf, share := make([]float64, draws), make([]float64, draws)
	for i := range draws {
		z := r.NormFloat64()
		k := v.K + v.KSE*(v.Correlation*z+math.Sqrt(1-v.Correlation*v.Correlation)*r.NormFloat64())
		linf[i], share[i] = v.Linf+v.LinfSE*z, -math.Expm1(-k)
	}
	matrix := infer.Square(classes.Count())
	for k, row := range matrix {
		mid, kept := classes.Mid(k), 0.0
		for i := range draws {
			end := mid + (linf[i]-min(mid, v.Linf))*share[i]
			if end < classes.Edges[k] {
				continue
			}
			kept++
			if j := classes.find(end); j < len(row) {
				row[j]++
			}
		}
		if kept == 0 {
			row[k], kept = 1, 1
		}
		for j := range row {
			row[j] /= kept
		}
	}
	return matrix
}
