package model

import (
	"math"

	"echino/internal/core/stats"
)

// MeanSize returns a sample's observed and predicted mean size, and the
// standard error that its effective size implies.
func (f SizesFit) MeanSize(sample int) (observed, predicted, se float64) {
	variance := 0.0
	for i, size := range f.Sizes {
		observed += size * f.Observed[sample][i]
		predicted += size * f.Predicted[sample][i]
	}
	for i, size := range f.Sizes {
		variance += (size - predicted) * (size - predicted) * f.Predicted[sample][i]
	}
	return observed, predicted, math.Sqrt(variance / f.N[sample])
}

// FrancisFactor is the number by which the effective sizes should be multiplied
// for the residuals of mean size to have variance 1 (Francis 2011, method
// TA1.8). It is 1 when there are too few samples to tell.
func (f SizesFit) FrancisFactor() float64 {
	var residuals []float64
	for i := range f.N {
		observed, predicted, se := f.MeanSize(i)
		residuals = append(residuals, (observed-predicted)/se)
	}
	factor := 1 / stats.Variance(residuals)
	if len(residuals) < 3 || !stats.Finite(factor) {
		return 1
	}
	return factor
}
