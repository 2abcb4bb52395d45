package simulate

import (
	"math"
	"math/rand/v2"

	"echino/internal/core/general"
	"echino/internal/core/simulate/individual"
	"echino/internal/job"
)

// A generalFishery is the animals of a general stock, and the record of their years.
type generalFishery struct {
	stock      *general.Stock
	parameters []general.Parameter
	nature     nature
	*individual.Life
	*individual.History
}

// fishGeneral simulates a stock's years at true values of its AllParameters.
func fishGeneral(
	g *general.Stock, truth []general.Parameter, n nature, animals int, r *rand.Rand, progress job.Progress,
) *generalFishery {
	life := individual.NewLife(g, truth)
	return &generalFishery{g, truth, n, life, life.Live(animals, n.change, r, progress.Part(0, 1))}
}

func (n nature) change(year int) individual.Change {
	return individual.Change{Deaths: n.deaths(year), Births: n.births(year)}
}

func (f *generalFishery) season(t general.Time) individual.Season {
	return f.Years[t.Year-f.stock.FirstYear].Seasons[t.Season-1]
}

// A tally counts the simulated animals of one of the stock's Groups, by class.
type tally func(place int, group general.Group) []float64

// count returns the real number or weight, by class, of the animals of a sort.
func (f *generalFishery) count(animals tally, sort general.Group, unit general.Unit, year int) []float64 {
	sums := make([]float64, f.stock.Classes())
	for place, group := range f.stock.Groups() {
		if !sort.Takes(group) {
			continue
		}
		counts := animals(place, group)
		if unit == general.Biomass {
			counts = times(counts, f.schedule(general.Weight, group, year))
		}
		for k, n := range counts {
			sums[k] += n * f.Scale
		}
	}
	return sums
}

// schedule is that in force. The year after the fishing may go on with the last year's.
func (f *generalFishery) schedule(kind general.ScheduleKind, group general.Group, year int) []float64 {
	values := f.stock.Schedule(kind, group, 0, year)
	if values == nil {
		return f.stock.Schedule(kind, group, 0, f.stock.LastYear)
	}
	return values
}

// alive tallies the animals some way through a season's deaths.
func (f *generalFishery) alive(t general.Time, timing float64) tally {
	season := f.season(t)
	return func(place int, _ general.Group) []float64 {
		counts := numbers(season.Start[place], nil)
		if timing == 0 || season.Loss == nil {
			return counts
		}
		for k, loss := range season.Loss[place] {
			counts[k] *= math.Exp(-timing * loss)
		}
		return counts
	}
}

// caught tallies a part of a fleet's captures in a season.
func (f *generalFishery) caught(t general.Time, fleet string, part general.Part) tally {
	season, i := f.season(t), f.stock.FleetIndex(fleet)
	return func(place int, _ general.Group) []float64 {
		counts := make([]float64, f.stock.Classes())
		for k := range counts {
			if part != general.Discarded {
				counts[k] += float64(season.Retained[i][place][k])
			}
			if part != general.Retained {
				counts[k] += float64(season.Discarded[i][place][k])
			}
		}
		return counts
	}
}

// atRisk tallies the captures that the animals alive at the start of a season could expect.
func (f *generalFishery) atRisk(t general.Time, fleet string, part general.Part) tally {
	season, seen := f.season(t), f.seen(f.alive(t, 0), fleet, part, t.Year)
	return func(place int, group general.Group) []float64 {
		counts, rate := seen(place, group), f.F(fleet, group.Sex, t)
		for k, loss := range season.Loss[place] {
			counts[k] *= rate
			if loss > 0 {
				counts[k] *= -math.Expm1(-loss) / loss
			}
		}
		return counts
	}
}

// seen narrows a tally to a part of what a fleet's gear would take.
func (f *generalFishery) seen(animals tally, fleet string, part general.Part, year int) tally {
	return func(place int, group general.Group) []float64 {
		counts := times(animals(place, group), f.Curve(fleet, general.Capture, group.Sex, year))
		kept := f.Curve(fleet, general.Retention, group.Sex, year)
		switch part {
		case general.Retained:
			return times(counts, kept)
		case general.Discarded:
			return times(counts, others(kept))
		}
		return counts
	}
}

// ofMaturity narrows a tally by the share mature, for a stock that does not keep the mature apart.
func (f *generalFishery) ofMaturity(animals tally, maturity general.Maturity, year int) tally {
	if maturity == "" || f.stock.TerminalMoult {
		return animals
	}
	return func(place int, group general.Group) []float64 {
		shares := f.schedule(general.ShareMature, group, year)
		if maturity == general.Immature {
			shares = others(shares)
		}
		return times(animals(place, group), shares)
	}
}

// times multiplies counts by shares, in place.
func times(counts, shares []float64) []float64 {
	for k := range counts {
		counts[k] *= shares[k]
	}
	return counts
}

// others is 1 less each share.
func others(shares []float64) (rest []float64) {
	for _, share := range shares {
		rest = append(rest, 1-share)
	}
	return rest
}
