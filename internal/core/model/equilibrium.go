package model

import "echino/internal/core/engine"

// Equilibrium is where a population settles with one recruit a year.
type Equilibrium struct{ Numbers, Biomass, Yield Vector }

// Equilibrium returns the population that a Year leaves as it was:
//
//	N = e^−M·Gᵀ·(N − u·V∘N) + g,  yield = u·Σ V·N·w
func (m *Model) Equilibrium(survival, vulnerability, rate Vector) Equilibrium {
	kept := escape(m.everyClass(), vulnerability, rate).Times(survival)
	numbers := m.growth.Steady(kept, m.entry)
	return Equilibrium{
		Numbers: numbers,
		Biomass: numbers.Dot(m.weight),
		Yield:   numbers.Times(vulnerability).Dot(m.weight).Times(rate),
	}
}

// Unfished is the Equilibrium with no fishing.
func (m *Model) Unfished(survival Vector) Equilibrium {
	return m.Equilibrium(survival, m.everyClass(), engine.Of(0))
}
