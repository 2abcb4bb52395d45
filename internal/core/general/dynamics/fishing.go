package dynamics

import (
	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// haul is one fleet's fishing in a season.
type haul struct {
	fleet int
	// These are by sex. F is the rate of capture φ, for the whole season.
	f       []Vector
	impacts []impact
}

// impact is what a rate of 1 does to each class.
type impact struct {
	caught Vector // S
	kept   Vector // S·R
	killed Vector // V = S·(R + (1 − R)·ξ)
	// oflKept is kept as the overfishing limit counts it. Only the rule's means have it.
	oflKept Vector
}

// impactOf returns that of a fleet on one sex, where the share ξ of discards die.
func (m *Model) impactOf(g gear, handling float64) impact {
	caught := m.gmacs.floorCapture(g.capture)
	return impact{
		caught: caught,
		kept:   caught.Times(g.landed),
		killed: caught.Times(g.landed.Scale(1 - handling).Shift(handling)),
	}
}

// deaths is what one season does to one group.
type deaths struct {
	// Z = τ·M + Σ φ·V counts deaths, and Z₂ = τ·M + Σ φ·S captures.
	z, z2 Vector
	// rate is Z*, at which animals leave the pool that may be caught: Z in a
	// continuous season, and otherwise Z₂.
	rate     Vector
	survival Vector
	pulse    bool
	// mayVanish says that the rates may be too near zero to divide by.
	mayVanish bool
}

// seasonDeaths returns those of each group, from the year's natural mortality by group.
// Survival is e^−Z in a continuous season, and otherwise 1 − Z·A(Z₂).
func (m *Model) seasonDeaths(season int, share float64, mortality []Vector, hauls []haul) (all []deaths) {
	for g, group := range m.groups {
		h := group.Sex.Index()
		natural := mortality[g].Scale(share)
		d := deaths{z: natural, z2: natural, mayVanish: share < 1e-3}
		for _, one := range hauls {
			d.z = d.z.Plus(one.impacts[h].killed.Times(one.f[h]))
			d.z2 = d.z2.Plus(one.impacts[h].caught.Times(one.f[h]))
		}
		kind := m.Stock.Calendar.Seasons[season]
		if kind != general.Continuous && hauls != nil {
			d.pulse = kind == general.Pulse
			d.rate = d.z2
			d.survival = d.z.Times(d.exposed()).Complement()
		} else {
			d.rate = d.z
			d.survival = d.z.Scale(-1).Exp()
		}
		all = append(all, d)
	}
	return all
}

// exposed is A(Z*), the mean share of the season's first animals that may be caught.
func (d deaths) exposed() Vector { return d.meanLeft(d.rate) }

// meanLeft is A(z) = (1 − e^−z)/z. Near zero, where that would be lost to rounding,
// it follows its tangent. In a pulse it is 1, until the share caught passes 0.9 and must
// bend so as to stay below 1.
func (d deaths) meanLeft(z Vector) Vector {
	if d.pulse {
		return z.Shift(seed).SoftCap(0.9).Over(z.Shift(seed))
	}
	const least = 1e-5
	left := z.Scale(-1).Exp()
	if !d.mayVanish {
		return left.Complement().Over(z)
	}
	safe := z.AtLeast(engine.Of(least))
	return left.AtMost(engine.Of(-least).Exp()).Complement().Over(safe).Plus(safe.Minus(z).Scale(0.5))
}

// fishing returns the hauls of each year and season:
//
//	male φ = e^(ln F̄ + deviation),  female φ = male φ·e^(offset + female deviation)
func (m *Model) fishing(gears [][][]gear) [][][]haul {
	hauls := make([][][]haul, m.years())
	for t := range hauls {
		hauls[t] = m.noHauls()
	}
	for f, fleet := range m.Stock.Fleets {
		openings := m.Stock.Openings(fleet.Name, "")
		if openings == nil {
			continue
		}
		rates, handling := m.rates(fleet.Name, openings), m.handling(fleet.Name)
		for i, at := range openings {
			t, one := m.place(at.Year), haul{fleet: f}
			for h := range rates {
				one.f = append(one.f, rates[h].At(i))
				one.impacts = append(one.impacts, m.impactOf(gears[f][h][t], handling[t]))
			}
			hauls[t][at.Season-1] = append(hauls[t][at.Season-1], one)
		}
	}
	return hauls
}

// rates returns a fleet's φ at each of its openings, by sex.
func (m *Model) rates(fleet string, openings []general.Time) []Vector {
	of := func(kind general.Kind) general.Key { return general.Key{Kind: kind, Of: fleet} }
	lnMales := m.values.deviations(of(general.FDeviation)).Plus(m.values.base(of(general.LnF)))
	if len(m.Stock.Sexes) == 1 {
		return []Vector{lnMales.Exp()}
	}
	var places []int
	females := m.Stock.Openings(fleet, general.Female)
	for i, at := range openings {
		if len(places) < len(females) && females[len(places)] == at {
			places = append(places, i)
		}
	}
	deviations := m.values.deviations(of(general.FemaleDeviation)).Pool(places, len(openings))
	lnFemales := lnMales.Plus(m.values.base(of(general.LnFemaleF))).Plus(deviations)
	return []Vector{lnMales.Exp(), lnFemales.Exp()}
}

// handling returns a fleet's ξ in each year. A year with no catch has that of the
// last before it, or of the first.
func (m *Model) handling(fleet string) []float64 {
	given, first := map[int]float64{}, m.Stock.LastYear
	for _, series := range m.Stock.Catches {
		for _, c := range series.Rows {
			if c.Fleet == fleet {
				given[c.Year] = c.Handling
				first = min(first, c.Year)
			}
		}
	}
	var all []float64
	latest := given[first]
	for _, year := range m.Stock.Years().Each() {
		share, fished := given[year]
		if fished {
			latest = share
		} else {
			share = m.gmacs.idleHandling(latest)
		}
		all = append(all, share)
	}
	return all
}

// noHauls are those of each season of a year with no fishing.
func (m *Model) noHauls() [][]haul { return make([][]haul, len(m.Stock.Calendar.Seasons)) }

// haulOf finds a fleet among some hauls.
func haulOf(hauls []haul, fleet int) (_ haul, found bool) {
	for _, one := range hauls {
		if one.fleet == fleet {
			return one, true
		}
	}
	return haul{}, false
}
