package estimate

import (
	"slices"

	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/infer"
	"echino/internal/core/posterior"
	"echino/internal/core/stats"
)

// Spreads returns the places of the parameters that say how much the adaptive model's
// processes and errors vary. As in package posterior, a mode has them at their marginal
// best, and Descend leaves them alone.
func Spreads(m *dynamics.Model) []int {
	return placesOf(m, general.SigmaR, general.Persistence, general.SigmaM, general.SigmaQ, general.ExtraSD)
}

func placesOf(m *dynamics.Model, kinds ...general.Kind) (places []int) {
	for i, p := range m.Parameters {
		if slices.Contains(kinds, p.Kind) {
			places = append(places, i)
		}
	}
	return places
}

// settleSpreads moves them to their marginal best, and the rest to the mode there. It integrates
// in the sampler's coordinates, in which no parameter lies on a bound.
func (s *search) settleSpreads(m *dynamics.Model, mode posterior.Mode) posterior.Mode {
	spreads := Spreads(m)
	if spreads == nil {
		return mode
	}
	space := NewSpace(m, mode.Parameters)
	counted := infer.Hold(space, mode.Parameters, nil)
	x, _ := infer.Marginal(counted, peak(counted, space.coordinates(mode.Parameters), spreads), spreads)
	s.gradients += counted.Evaluations
	best := space.Parameters(x)
	for _, i := range spreads {
		s.space.p[i] = best[i]
	}
	settled := s.finish(m)
	if !stats.Finite(settled.Objective) {
		return mode
	}
	return settled
}
