// Package estimate explores the posterior of a general stock: it finds the mode, the
// standard errors there, and the coordinates in which to sample.
package estimate

import (
	"math"
	"slices"

	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/infer"
	"echino/internal/core/posterior"
	"echino/internal/fault"
)

// FindMode searches from the stock's starting values, and frees its parameters phase by
// phase. Progress is told the share that is done.
func FindMode(m *dynamics.Model, progress func(done float64)) (posterior.Mode, error) {
	var phases []int
	for _, p := range m.Parameters {
		phases = append(phases, p.Phase)
	}
	slices.Sort(phases)
	phases = slices.Compact(phases)

	p, gradients := m.Start(), 0
	for i, phase := range phases[:max(0, len(phases)-1)] {
		free := newSwings(m, p, func(place int) bool { return m.Parameters[place].Phase <= phase })
		found := infer.Minimize(free, free.coordinates(p, margin), infer.Search{Tolerance: 1, MaxIterations: 100})
		p = free.parameters(found.X)
		gradients += found.Evaluations
		progress(float64(i+1) / float64(len(phases)+2))
	}
	mode := Descend(m, p)
	mode.Gradients += gradients
	if math.IsInf(mode.Objective, 1) {
		const fix = "Check the starting values of growth, selectivity and recruitment, and that all sizes share one unit"
		return mode, fault.New("parameters", fix, "the model gives no finite numbers at the starting values")
	}
	return mode, nil
}

// margin is how far inside its bounds a search starts a parameter, since on one it has no slope.
const margin = 1e-3

// Descend finds the nearest mode downhill from start. The parameters at the places in
// held stay as they are in start, as for a profile.
func Descend(m *dynamics.Model, start []float64, held ...int) posterior.Mode {
	free := newSwings(m, start, func(place int) bool { return !slices.Contains(held, place) })
	search := infer.Search{Tolerance: 1e-3, MaxIterations: 1000 + 10*len(start)}
	found := infer.Minimize(free, free.coordinates(start, margin), search)
	return posterior.Mode{
		Parameters: free.parameters(found.X),
		Objective:  found.Value,
		Converged:  found.Converged,
		Gradients:  found.Evaluations,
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
