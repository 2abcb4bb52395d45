package posterior

import (
	"echino/internal/core/infer"
	"echino/internal/core/model"
)

// StandardErrors returns those of some quantities at a mode, by the delta method
// on the inverse of the objective's Hessian. Parameters that are fixed or on a bound
// are held, as are the Spreads, so what follows from them alone has an error of 0. It returns nil if
// the Hessian is not positive definite. Quantities may reuse the slice that it returns.
func StandardErrors(m *model.Model, mode []float64, quantities func(p []float64) []float64) []float64 {
	b := newBox(m, mode, append(Spreads(m), AtBounds(m, mode)...)...)
	centre := b.coordinates(mode, 0)
	// The steps are short, since a mode often lies just past the start of the penalty.
	covariance, ok := infer.Invert(infer.HessianOver(b, centre, 1e-6))
	if !ok {
		return nil
	}
	return infer.DeltaErrors(centre, covariance, func(u []float64) []float64 { return quantities(b.parameters(u)) })
}
