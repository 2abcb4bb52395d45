package simulate

import (
	"math"
	"math/rand/v2"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/general"
	"echino/internal/core/rng"
	"echino/internal/core/simulate/individual"
	"echino/internal/core/stats"
)

// generalFate is the fate of a general stock, which is judged by its mature biomass.
func (req *request) generalFate(past *generalFishery, c Case) fate {
	g, seed := past.stock, req.World.Seed
	return func(sc advice.Scenario, future int) bool {
		luck := rng.New(seed, "true animals", req.Number, future)
		n := past.nature.until(sc.Horizon, rng.New(seed, "true recruits", req.Number, future))
		var years []individual.Later // up to the horizon's own, in which the stock may be counted
		for year := g.LastYear + 1; year <= sc.Horizon; year++ {
			years = append(years, individual.Later{Change: n.change(year), Cohort: c.cohort(g, luck), Luck: luck.Uint64()})
		}
		f := past
		for _, year := range years[:len(years)-1] {
			f = f.land(sc.Landings[0]/(1-c.Unreported), year)
		}
		return f.standing(years[len(years)-1]) < past.standing(years[0])
	}
}

// cohort is the year whose recruits a later one repeats. A pattern stays at its last
// level, but the mode's recruitment has no level to stay at, so one of its years is drawn.
func (c Case) cohort(g *general.Stock, r *rand.Rand) int {
	if c.Pattern == Fitted {
		return g.FirstYear + r.IntN(g.LastYear-g.FirstYear+1)
	}
	return g.LastYear
}

func (f *generalFishery) onward(year individual.Later) *generalFishery {
	next := *f
	next.History = f.Onward(f.History, year)
	return &next
}

// lastFished is the latest year that the animals have lived through.
func (f *generalFishery) lastFished() int { return f.stock.FirstYear + len(f.Years) - 2 }

// land lives through a year at the effort that lands a weight. With no catch equation
// to solve, it tries the year a few times. The effort takes at most the historyCap.
func (f *generalFishery) land(weight float64, year individual.Later) *generalFishery {
	const tries, near = 6, 0.01
	if weight == 0 {
		return f.onward(year)
	}
	share := 0.2 // of the animals that the gear catches best, to which landings are almost proportional
	for try := 1; ; try++ {
		year.Effort = -math.Log1p(-share)
		next := f.onward(year)
		landed := next.landed()
		if try == tries || math.Abs(landed/weight-1) < near || share == historyCap && landed < weight {
			return next
		}
		share = min(share*weight/landed, historyCap)
	}
}

// landed is the weight that the directed fleets kept in the last year fished.
func (f *generalFishery) landed() (weight float64) {
	year := f.lastFished()
	for _, fleet := range f.stock.Fleets {
		for season := 1; fleet.Directed && season <= len(f.stock.Calendar.Seasons); season++ {
			kept := f.caught(general.Time{Year: year, Season: season}, fleet.Name, general.Retained)
			weight += stats.Sum(f.count(kept, general.Group{}, general.Biomass, f.stock.LastYear))
		}
	}
	return weight
}

// standing is the first count of mature biomass that shows all the directed fishing so far.
// Where that fishing does not end before mating, it is the count in the coming year.
func (f *generalFishery) standing(coming individual.Later) float64 {
	g := f.stock
	usual, _ := f.LastDirected()
	late := func(t general.Time) bool { return t.Year == usual && t.Season >= g.Calendar.Mating }
	fishesLate := func(fleet general.Fleet) bool {
		return fleet.Directed && slices.ContainsFunc(g.Openings(fleet.Name, ""), late)
	}
	if slices.ContainsFunc(g.Fleets, fishesLate) {
		f = f.onward(coming)
	}
	return f.spawning(f.lastFished())
}
