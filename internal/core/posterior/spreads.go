package posterior

import (
	"math"
	"slices"

	"echino/internal/core/infer"
	"echino/internal/core/model"
	"echino/internal/core/stock"
)

// Spreads returns the places of the estimated parameters that say how much the adaptive
// model's processes and errors vary. Their joint mode with the rest is worthless: it lies
// where the model threads every point. So a mode has them at their marginal best, as
// a fit with random effects does, and Descend leaves them alone.
func Spreads(m *model.Model) (places []int) {
	kinds := []stock.Parameter{stock.SigmaR, stock.SigmaM, stock.SigmaQ, stock.ExtraSD}
	if m.Standard(stock.Eps) {
		kinds = append(kinds, stock.Rho)
	}
	for i, p := range m.Parameters {
		if slices.Contains(kinds, p.Kind) && !p.Fixed() {
			places = append(places, i)
		}
	}
	return places
}

// settleSpreads moves them to their marginal best, and the rest to the mode there.
func settleSpreads(m *model.Model, mode Mode) Mode {
	spreads := Spreads(m)
	if spreads == nil {
		return mode
	}
	b := newBox(m, mode.Parameters, AtBounds(m, mode.Parameters)...)
	var outer []int
	for j, i := range b.free {
		if slices.Contains(spreads, i) {
			outer = append(outer, j)
		}
	}
	// With its Jacobian, a spread's peak is near its median.
	density := infer.Func(func(u, gradient []float64) float64 {
		value := b.Eval(u, gradient)
		for _, j := range outer {
			_, share := b.bounds[j].value(u[j])
			value -= math.Log(share * (1 - share))
			gradient[j] -= 1 - 2*share
		}
		return value
	})
	u, evaluations := infer.Marginal(density, b.coordinates(mode.Parameters, 0), outer)
	settled := Descend(m, slices.Clone(b.parameters(u)))
	if settled.Objective == math.Inf(1) {
		return mode
	}
	settled.Gradients += mode.Gradients + evaluations
	return settled
}
