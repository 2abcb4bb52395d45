package estimate

import (
	"math"
	"slices"

	"echino/internal/core/general/dynamics"
	"echino/internal/core/infer"
)

// Curvature is the normal approximation at a mode. Parameters that are on a bound, or
// that the objective does not feel, are held.
type Curvature struct {
	free       *swings
	centre     []float64
	covariance [][]float64
}

// NewCurvature inverts the objective's Hessian, or returns nil if that is not positive definite.
func NewCurvature(m *dynamics.Model, mode []float64) *Curvature {
	inside := newSwings(m, mode, func(place int) bool { return !onBound(m.Parameters[place], mode[place]) })
	hessian := infer.HessianOver(inside, inside.coordinates(mode, 0), 1e-4)
	var felt []int
	for j, row := range hessian {
		if math.Abs(row[j]) > 1e-8 {
			felt = append(felt, j)
		}
	}
	kept, places := infer.Square(len(felt)), make([]int, len(felt))
	for a, i := range felt {
		places[a] = inside.free[i]
		for b, j := range felt {
			kept[a][b] = hessian[i][j]
		}
	}
	covariance, ok := infer.Invert(kept)
	if !ok {
		return nil
	}
	free := newSwings(m, mode, func(place int) bool { return slices.Contains(places, place) })
	return &Curvature{free, free.coordinates(mode, 0), covariance}
}

// ParameterErrors returns the standard error of each parameter, with 0 for one that is held.
func (c *Curvature) ParameterErrors() []float64 {
	errors := make([]float64, len(c.free.parameters(c.centre)))
	for j, place := range c.free.free {
		errors[place] = math.Abs(c.free.slopes[j]) * math.Sqrt(c.covariance[j][j])
	}
	return errors
}

// Errors returns those of some quantities, by the delta method. Quantities may reuse the
// slice that it returns.
func (c *Curvature) Errors(quantities func(p []float64) []float64) []float64 {
	return infer.DeltaErrors(c.centre, c.covariance, func(u []float64) []float64 { return quantities(c.free.parameters(u)) })
}
