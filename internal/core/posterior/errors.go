package posterior

import (
	"math"
	"slices"

	"echino/internal/core/infer"
	"echino/internal/core/model"
)

// StandardErrors returns those of some quantities at a mode, by the delta method
// on the inverse of the objective's Hessian. Parameters that are fixed or on a bound
// are held, so what follows from them alone has an error of 0. It returns nil if
// the Hessian is not positive definite. Quantities may reuse the slice that it returns.
func StandardErrors(m *model.Model, mode []float64, quantities func(p []float64) []float64) []float64 {
	b := newBox(m, mode, AtBounds(m, mode)...)
	centre := b.coordinates(mode, 0)
	// The steps are short, since a mode often lies just past the start of the penalty.
	covariance, ok := infer.Invert(infer.HessianOver(b, centre, 1e-6))
	if !ok {
		return nil
	}
	factor, ok := infer.Cholesky(covariance)
	if !ok {
		return nil
	}
	// The columns of the factor are independent directions, each one standard error
	// long, so a quantity's variance is the sum of its squared slopes along them.
	const step = 1e-4
	along := func(column int, distance float64) []float64 {
		u := slices.Clone(centre)
		for i := range u {
			u[i] += distance * factor[i][column]
		}
		return slices.Clone(quantities(b.parameters(u)))
	}
	errors := make([]float64, len(quantities(mode)))
	for column := range centre {
		up, down := along(column, step), along(column, -step)
		for i := range errors {
			errors[i] = math.Hypot(errors[i], (up[i]-down[i])/(2*step))
		}
	}
	return errors
}
