package estimate

import (
	"math"
	"slices"

	"echino/internal/core/general/dynamics"
	"echino/internal/core/infer"
)

// Curvature is the normal approximation at a mode. Parameters that are on a bound, or
// that the objective does not feel, are held, as are the Spreads.
type Curvature struct {
	free       *swings
	centre     []float64
	covariance [][]float64
}

// NewCurvature inverts the objective's Hessian, or returns nil if that is not positive definite.
func NewCurvature(m *dynamics.Model, mode []float64) *Curvature {
	bounded := append(Spreads(m), AtBounds(m, mode)...)
	free := newSwings(m, mode, func(place int) bool { return slices.Contains(bounded, place) })
	centre := free.coordinates(0)
	hessian := infer.Hessian(free, centre)
	var held []int
	for i, row := range hessian {
		if math.Abs(row[i]) < 1e-8 {
			held = append(held, i)
			for j := range row {
				row[j], hessian[j][i] = 0, 0
			}
			row[i] = 1
		}
	}
	covariance, ok := infer.Invert(hessian)
	if !ok {
		return nil
	}
	for _, i := range held {
		covariance[i][i] = 0
	}
	return &Curvature{free, centre, covariance}
}

// Errors returns those of some quantities, by the delta method. Quantities may reuse the
// slice that it returns.
func (c *Curvature) Errors(quantities func(p []float64) []float64) []float64 {
	return infer.DeltaErrors(c.centre, c.covariance, func(u []float64) []float64 { return quantities(c.free.parameters(u)) })
}
