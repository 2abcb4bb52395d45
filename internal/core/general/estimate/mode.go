// Package estimate explores the posterior of a general stock: it finds the mode, the
// standard errors there, and the coordinates in which to sample.
package estimate

import (
	"math"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/infer"
	"echino/internal/core/posterior"
	"echino/internal/core/stats"
	"echino/internal/fault"
)

// FindMode searches from the stock's starting values, and frees its parameters phase by
// phase. Progress is told the share that is done.
//
// The robust likelihood gives up on a sample that it misses widely, so from a poor start it
// leads to one of many false modes, by a path that rounding can change. The phases therefore
// take every size series to be multinomial, and the last search starts from that fit.
// Starting values that are a mode already are kept to, so that a published fit can be repeated.
func FindMode(m *dynamics.Model, progress func(done float64)) (posterior.Mode, error) {
	if Spreads(m) == nil && isFlat(m, m.Start()) {
		return Descend(m, m.Start()), nil
	}
	var phases []int
	for _, p := range m.Parameters {
		phases = append(phases, p.Phase)
	}
	slices.Sort(phases)
	phases = slices.Compact(phases)

	s, plain, spreads := newSearch(m, m.Start()), withoutRobustness(m), Spreads(m)
	for i, phase := range phases {
		tolerance := 1.0
		if i == len(phases)-1 {
			tolerance = 0.1
		}
		held := func(place int) bool { return m.Parameters[place].Phase > phase || slices.Contains(spreads, place) }
		s.descend(plain, held, tolerance)
		progress(0.8 * float64(i+1) / float64(len(phases)))
	}
	mode := s.finish(m)
	if math.IsInf(mode.Objective, 1) {
		const fix = "Check the starting values of growth, selectivity and recruitment, and that all sizes share one unit"
		return mode, fault.New("parameters", fix, "the model gives no finite numbers at the starting values")
	}
	return s.settleSpreads(m, mode), nil
}

// isFlat reports whether the objective has no slope to speak of at p.
func isFlat(m *dynamics.Model, p []float64) bool {
	space, slopes := newSwings(m, p, func(int) bool { return false }), make([]float64, len(p))
	value := space.Eval(space.coordinates(0), slopes)
	return stats.Finite(value) && !slices.ContainsFunc(slopes, func(slope float64) bool { return !(math.Abs(slope) < 0.1) })
}

// withoutRobustness returns the model with every size series multinomial.
func withoutRobustness(m *dynamics.Model) *dynamics.Model {
	robust := func(z general.SizeSeries) bool { return z.Likelihood == general.Robust }
	if m.Stock.Has(adaptive.SizeWeight) || !slices.ContainsFunc(m.Stock.Sizes, robust) {
		return m
	}
	s := m.Stock.Clone()
	for i := range s.Sizes {
		s.Sizes[i].Likelihood = general.Multinomial
	}
	return dynamics.Unchecked(s)
}

// Descend finds the nearest mode downhill from start. The parameters at the places in
// held stay as they are in start, as for a profile, and so do the Spreads.
func Descend(m *dynamics.Model, start []float64, held ...int) posterior.Mode {
	return newSearch(m, start).finish(m, held...)
}

// search is a descent in stages, each of which starts with what the last learnt of the curvature.
type search struct {
	space     *swings
	u         []float64
	inverse   [][]float64
	gradients int
}

func newSearch(m *dynamics.Model, start []float64) *search {
	const margin = 1e-3 // on a bound, a parameter has no slope
	space := newSwings(m, start, nil)
	return &search{space: space, u: space.coordinates(margin), inverse: firstInverse(len(start))}
}

// firstInverse is the inverse Hessian if each coordinate were known to about a tenth.
func firstInverse(n int) [][]float64 {
	inverse := infer.Square(n)
	for i := range inverse {
		inverse[i][i] = 0.01
	}
	return inverse
}

func (s *search) descend(m *dynamics.Model, held func(place int) bool, tolerance float64) infer.Minimum {
	s.space.m = m
	s.space.held = held
	effort := infer.Search{Tolerance: tolerance, MaxIterations: 1000 + 5*len(s.u), Inverse: s.inverse}
	found := infer.Minimize(s.space, s.u, effort)
	s.u = found.X
	s.gradients += found.Evaluations
	return found
}

func (s *search) finish(m *dynamics.Model, held ...int) posterior.Mode {
	held = append(Spreads(m), held...)
	found := s.descend(m, func(place int) bool { return slices.Contains(held, place) }, 1e-3)
	return posterior.Mode{
		Parameters: slices.Clone(s.space.parameters(found.X)),
		Objective:  found.Value,
		Converged:  found.Converged,
		Gradients:  s.gradients,
	}
}

// AtBounds returns the places of the parameters that lie on a bound.
func AtBounds(m *dynamics.Model, p []float64) (places []int) {
	for i, q := range m.Parameters {
		if onBound(q, p[i]) {
			places = append(places, i)
		}
	}
	return places
}

func onBound(p general.Parameter, x float64) bool {
	s := swingOf(p)
	return s.reach-math.Abs(s.y(x)-s.middle) < 1e-4*min(1, s.reach)
}
