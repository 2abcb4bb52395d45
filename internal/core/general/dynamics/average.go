package dynamics

import (
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// average holds the conditions that the control rule and the projections assume.
type average struct {
	mortality []Vector // by group
	// hauls has each fleet at its mean F.
	hauls []haul
	// By sex.
	moults          []moult
	entry, recruits []Vector
	legal           []Vector
}

// average takes each mean over the years that the rule names for it.
func (m *Model) average() *average {
	h, rule := m.recordedHistory(), m.Stock.FullRule()
	a := &average{
		moults: slices.Clone(h.moults[m.place(rule.GrowthYear)]),
		entry:  slices.Clone(h.recruitment.entry),
	}
	for g := range m.groups {
		a.mortality = append(a.mortality, m.mean(rule.Mortality, func(t int) Vector { return h.mortality[t][g] }))
	}
	for sex, numbers := range h.recruitment.numbers {
		a.recruits = append(a.recruits, m.mean(rule.Recruits, numbers.At))
		a.legal = append(a.legal, m.mean(rule.Selectivity, func(t int) Vector { return m.legal(h, sex, t) }))
		own := *a.moults[sex].growth
		own.matrix = nil
		a.moults[sex].growth = &own
	}
	for f := range m.Stock.Fleets {
		a.hauls = append(a.hauls, m.meanHaul(f, h, rule))
	}
	return a
}

// mean averages something over some years, given by their places.
func (m *Model) mean(years general.Years, of func(t int) Vector) Vector {
	first := of(m.place(years.First))
	sum, same := engine.Of(0), true
	for _, year := range years.Each() {
		x := of(m.place(year))
		sum = sum.Plus(x)
		same = same && x == first
	}
	if same {
		return first
	}
	return sum.Scale(1 / float64(len(years.Each())))
}

// meanHaul counts a year with no fishing as 0.
func (m *Model) meanHaul(f int, h *history, rule general.Rule) haul {
	name := m.Stock.Fleets[f].Name
	sum := engine.Of(0)
	for _, year := range rule.Fishing.Each() {
		var rates []Vector
		for _, hauls := range h.hauls[m.place(year)] {
			one, fished := haulOf(hauls, f)
			if fished {
				rates = append(rates, one.f[0])
			}
		}
		if rates != nil {
			sum = sum.Plus(m.gmacs.yearlyF(rates))
		}
	}
	// The floor lets a multiple of it be any F, even for a fleet that has been closed.
	rate := sum.Shift(1e-10).Scale(1 / float64(len(rule.Fishing.Each())))
	mean := haul{fleet: f, f: []Vector{rate}}
	if !m.Stock.Fishes(name) {
		return mean
	}
	if len(m.Stock.Sexes) == 2 {
		mean.f = append(mean.f, rate.Times(m.values.base(general.Key{Kind: general.LnFemaleF, Of: name}).Exp()))
	}
	handling := m.handling(name)
	for _, gears := range h.gears[f] {
		impacts := map[int]impact{}
		for _, year := range rule.Selectivity.Each() {
			t := m.place(year)
			impacts[t] = m.impactOf(gears[t], handling[min(t, m.years()-1)])
		}
		one := impact{
			caught: m.mean(rule.Selectivity, func(t int) Vector { return impacts[t].caught }),
			kept:   m.mean(rule.Selectivity, func(t int) Vector { return impacts[t].kept }),
			killed: m.mean(rule.Selectivity, func(t int) Vector { return impacts[t].killed }),
		}
		one.oflKept = m.gmacs.oflKept(one, m.mean(rule.Selectivity, func(t int) Vector { return gears[t].landed }))
		mean.impacts = append(mean.impacts, one)
	}
	return mean
}

// meanShares returns the seasons' shares of natural mortality, over the rule's years.
func (m *Model) meanShares() []float64 {
	return m.mean(m.Stock.FullRule().Seasons, func(t int) Vector {
		return engine.Of(m.Stock.Calendar.SharesIn(m.Stock.FirstYear + t)...)
	}).Values()
}

// each visits every vector, in a fixed order.
func (a *average) each(visit func(*Vector)) {
	lists := [][]Vector{a.mortality, a.entry, a.recruits, a.legal}
	for _, one := range a.hauls {
		lists = append(lists, one.f)
		for h := range one.impacts {
			visit(&one.impacts[h].caught)
			visit(&one.impacts[h].kept)
			visit(&one.impacts[h].killed)
			visit(&one.impacts[h].oflKept)
		}
	}
	for h := range a.moults {
		visit(&a.moults[h].chance)
		visit(&a.moults[h].growth.chances)
	}
	for _, list := range lists {
		for i := range list {
			visit(&list[i])
		}
	}
}

// detach returns all of the average that rests on the parameters, end to end, and puts
// in its place an input of another graph. What follows from the average can then be
// replayed without the history.
func (a *average) detach(g *engine.Graph) (packed, input Vector) {
	var parts []Vector
	offsets, length := map[Vector]int{}, 0
	a.each(func(x *Vector) {
		_, listed := offsets[*x]
		if !listed && !x.Constant() {
			parts = append(parts, *x)
			offsets[*x] = length
			length += x.Len()
		}
	})
	input = g.Input(length)
	a.each(func(x *Vector) {
		if !x.Constant() {
			*x = input.Slice(offsets[*x], offsets[*x]+x.Len())
		}
	})
	return engine.Join(parts...), input
}

// seasonalHauls returns the hauls of each season, with the directed fleets at a multiple
// of their mean F.
func (m *Model) seasonalHauls(a *average, multiple Vector, atEquilibrium bool) [][]haul {
	hauls := m.noHauls()
	for f, fleet := range m.Stock.Fleets {
		openings := m.Stock.Openings(fleet.Name, "")
		for j := range hauls {
			share := m.gmacs.seasonShare(openings, j+1, atEquilibrium)
			if share == 0 {
				continue
			}
			one := haul{fleet: f, impacts: a.hauls[f].impacts}
			for _, rate := range a.hauls[f].f {
				if fleet.Directed {
					rate = rate.Times(multiple)
				}
				one.f = append(one.f, rate.Scale(share))
			}
			hauls[j] = append(hauls[j], one)
		}
	}
	return hauls
}

// conditionsUnder returns a year of average conditions with some hauls, and with
// recruits at a multiple of their mean.
func (m *Model) conditionsUnder(a *average, hauls [][]haul, recruits Vector) conditions {
	return conditions{
		deaths:   m.yearDeaths(m.meanShares(), a.mortality, hauls),
		moults:   a.moults,
		recruits: spread(a.entry, func(h int) Vector { return a.recruits[h].Times(recruits) }),
	}
}
