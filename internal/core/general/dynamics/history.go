package dynamics

import (
	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// history is the population through the years of data.
type history struct {
	mortality   [][]Vector // in the long run, by year and group
	drift       Vector     // of ln M, by year
	moults      [][]moult  // by year and sex
	gears       [][][]gear // by fleet, sex and year, to T+1
	hauls       [][][]haul // by year and season
	recruitment recruitment

	// deaths is by year, season and group. Year T+1 has none.
	deaths [][][]deaths
	// starts is by year and season. Year T+1 has only its first.
	starts [][]population
	// mature is the mature biomass of each year to T.
	mature Vector
}

func (m *Model) recordedHistory() *history {
	if m.history != nil {
		return m.history
	}
	h := &history{mortality: m.mortality(), moults: m.moults(), gears: m.gears(), recruitment: m.recruitment()}
	h.drift = m.mortalityDrift()
	h.hauls = m.fishing(h.gears)
	numbers := m.firstNumbers(h)
	var mature []Vector
	for t, year := range m.Stock.Years().Each() {
		c := conditions{
			deaths:   m.yearDeaths(m.Stock.Calendar.SharesIn(year), drifted(h.mortality[t], h.drift.At(t)), h.hauls[t]),
			moults:   h.moults[t],
			recruits: spread(h.recruitment.entry, func(sex int) Vector { return h.recruitment.numbers[sex].At(t) }),
		}
		starts := m.advance(numbers, c)
		h.deaths = append(h.deaths, c.deaths)
		h.starts = append(h.starts, starts)
		mature = append(mature, m.matureBiomass(starts, year))
		numbers = starts[len(starts)-1]
	}
	h.starts = append(h.starts, []population{numbers})
	h.deaths = append(h.deaths, nil)
	h.mature = engine.Join(mature...)
	m.history = h
	return h
}

// yearDeaths returns those of each season and group, given the hauls of each season.
func (m *Model) yearDeaths(shares []float64, mortality []Vector, hauls [][]haul) (all [][]deaths) {
	for j, share := range shares {
		all = append(all, m.seasonDeaths(j, share, mortality, hauls[j]))
	}
	return all
}

// firstNumbers returns those at the start of the first year.
func (m *Model) firstNumbers(h *history) (numbers population) {
	if m.Stock.Start == general.Unfished || m.Stock.Start == general.Fished {
		starts := m.earlyEquilibrium(h, m.earlyHauls(h))
		return starts[len(starts)-1]
	}
	for _, group := range m.groups {
		numbers = append(numbers, m.lnStart(group).Exp())
	}
	if m.Stock.Start == general.Scaled {
		scale := m.values.of(general.LnStartTotal).Exp().Over(engine.Join(numbers...).Sum())
		for g := range numbers {
			numbers[g] = numbers[g].Times(scale)
		}
	}
	return numbers
}

// earlyEquilibrium is that under some hauls, the median recruits and the first year's biology.
func (m *Model) earlyEquilibrium(h *history, hauls [][]haul) []population {
	return m.equilibrium(conditions{
		deaths:   m.yearDeaths(m.Stock.Calendar.SharesIn(m.Stock.FirstYear), h.mortality[0], hauls),
		moults:   h.moults[0],
		recruits: spread(h.recruitment.entry, func(int) Vector { return h.recruitment.median }),
	})
}

// lnStart returns a group's LnStart in each class, or zeros if it starts at equilibrium.
func (m *Model) lnStart(group general.Group) Vector {
	if m.Stock.Start == general.Unfished || m.Stock.Start == general.Fished {
		return m.everyClass(0)
	}
	return m.values.joined(m.eachClass(general.Key{Kind: general.LnStart, Group: group}), noYear)
}

// earlyHauls returns those of each season before the data. Under a Fished start, each
// directed fleet fishes as at its first opening, but at its StartF.
func (m *Model) earlyHauls(h *history) [][]haul {
	hauls := m.noHauls()
	for f, fleet := range m.Stock.Fleets {
		openings := m.Stock.Openings(fleet.Name, "")
		if m.Stock.Start != general.Fished || !fleet.Directed || openings == nil {
			continue
		}
		j := openings[0].Season - 1
		first, _ := haulOf(h.hauls[m.place(openings[0].Year)][j], f)
		rate := m.values.base(general.Key{Kind: general.StartF, Of: fleet.Name})
		early := haul{fleet: f, impacts: first.impacts}
		for _, own := range first.f {
			early.f = append(early.f, rate.Times(own.Over(first.f[0])))
		}
		hauls[j] = append(hauls[j], early)
	}
	return hauls
}
