package infer

import (
	"slices"

	"echino/internal/core/stats"
)

// Marginal finds where some outer coordinates are most probable once the rest are
// integrated out by Laplace's approximation, and returns that point with the rest at their
// best. A joint mode will not do for the SD of a random effect: it lies wherever the data
// can be fitted most closely. The outer coordinates should be logs or logits, and are
// found to about 0.05.
func Marginal(f Density, start []float64, outer []int) (x []float64, evaluations int) {
	const rounds, longest, settled = 12, 0.5, 0.05
	inner := Hold(f, start, outer)
	search := Search{Tolerance: 1e-2, MaxIterations: 200}
	// The search is by BFGS with no line search, since a wall makes the marginal jump.
	inverse := blend(0.1, identity(len(outer)), 0, identity(len(outer)))
	step, change := make([]float64, len(outer)), make([]float64, len(outer))
	var before []float64
	for round := 0; ; round++ {
		best := Minimize(inner, inner.Pick(inner.X), search).X
		x = slices.Clone(inner.Whole(best))
		if round == rounds || round > 0 && largest(step) < settled {
			return x, inner.Evaluations
		}
		search.Inverse, _ = Covariance(Firm(inner, best), best)
		slope := marginalSlope(inner, x, search.Inverse, outer)
		if !stats.Finite(slope...) {
			return x, inner.Evaluations
		}
		if before != nil {
			for k := range change {
				change[k] = slope[k] - before[k]
			}
			updateBFGS(inverse, step, change, make([]float64, len(outer)))
		}
		before = slope
		for k, row := range inverse {
			step[k] = -dot(row, slope)
		}
		shorten := min(1, longest/largest(step))
		copy(inner.X, x)
		for k, i := range outer {
			step[k] *= shorten
			inner.X[i] += step[k]
		}
	}
}

// marginalSlope returns that of f + ½·ln det H by each outer coordinate, as the inner
// ones follow their best values. H is the inner Hessian, and the covariance its inverse.
func marginalSlope(inner *Holding, x []float64, covariance [][]float64, outer []int) []float64 {
	const h = 0.01 // in standard deviations
	gradientAt := func(direction []float64, length float64) []float64 {
		moving := inner.Pick(x)
		axpy(moving, length, direction)
		inner.Eval(moving, nil)
		return slices.Clone(inner.Gradient)
	}
	curve := func(sum, direction []float64, here []float64) {
		axpy(sum, 0.5/(h*h), gradientAt(direction, h))
		axpy(sum, 0.5/(h*h), gradientAt(direction, -h))
		axpy(sum, -1/(h*h), here)
	}
	// The slope of ½·ln det H is half the curvature of the gradient, summed over whitened directions.
	l, _ := Cholesky(covariance)
	column := make([]float64, len(l))
	here := gradientAt(column, 0)
	ofDeterminant := make([]float64, len(x))
	for j := range l {
		for i := range l {
			column[i] = l[i][j]
		}
		curve(ofDeterminant, column, here)
	}
	// The inner ones move by −H⁻¹·∂²f/∂inner∂outer.
	for i, row := range covariance {
		column[i] = dot(row, inner.Pick(ofDeterminant))
	}
	short := 1e-4 / max(largest(column), 1e-9)
	up, down := gradientAt(column, short), gradientAt(column, -short)
	var slope []float64
	for _, i := range outer {
		slope = append(slope, here[i]+ofDeterminant[i]-(up[i]-down[i])/(2*short))
	}
	return slope
}
