package model

// Conditions are what a population meets in one year.
type Conditions struct {
	Gear Gear
	// Harvest gives the rate u, from the biomass that the landings are a share of.
	Harvest func(base Vector) Vector
	// Survival is e^−M.
	Survival Vector
	// Recruit gives the next year's recruits, from this year's spawning biomass.
	Recruit func(spawning Vector) Vector
}

// Year is what came of them.
type Year struct {
	Exposure
	Rate     Vector
	Spawning Vector
	// Recruits and Next are those of the start of the next year.
	Recruits, Next Vector
}

// Year takes the numbers at the start of a year to those at the start of the next:
//
//	Nₜ₊₁ = e^−M·Gᵀ·(Nₜ − uₜ·Vₜ∘Nₜ) + Rₜ₊₁·g
func (m *Model) Year(numbers Vector, c Conditions) Year {
	exposure := m.Expose(numbers, c.Gear)
	rate := c.Harvest(exposure.Base)
	escaped := escape(numbers, exposure.Vulnerable, rate)
	spawning := escaped.Dot(m.spawningWeight)
	recruits := c.Recruit(spawning)
	survivors := escaped.Times(c.Survival)
	next := m.growth.Apply(survivors).Plus(m.entry.Times(recruits))
	return Year{exposure, rate, spawning, recruits, next}
}
