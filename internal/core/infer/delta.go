package infer

import (
	"math"
	"slices"
)

// DeltaErrors returns the standard errors of some quantities, where their argument is
// normal about a centre. Quantities may reuse the slice that it returns.
func DeltaErrors(centre []float64, covariance [][]float64, quantities func(x []float64) []float64) []float64 {
	factor, _ := Cholesky(covariance)
	// The columns of the factor are independent directions, each one standard error
	// long, so a quantity's variance is the sum of its squared slopes along them.
	const step = 1e-4
	along := func(column int, distance float64) []float64 {
		x := slices.Clone(centre)
		for i := range x {
			x[i] += distance * factor[i][column]
		}
		return slices.Clone(quantities(x))
	}
	errors := make([]float64, len(quantities(centre)))
	for column := range centre {
		up, down := along(column, step), along(column, -step)
		for i := range errors {
			errors[i] = math.Hypot(errors[i], (up[i]-down[i])/(2*step))
		}
	}
	return errors
}
