package backtest

import (
	"echino/internal/core/fit"
	"echino/internal/core/general"
	"echino/internal/core/stock"
	"echino/internal/fault"
)

// laterSeasons returns the landings and size limits of the years after a cut's fit, up to
// the Horizon. They end with the year after the landings, whose survey comes before its fishing.
func laterSeasons(whole *stock.Stock, cut *fit.Result) (later []stock.Season, _ error) {
	first := cut.Stock.LastYear() + 1
	for year := first; year < first+Horizon && year <= whole.LastYear()+1; year++ {
		fished := min(year, whole.LastYear())
		if whole.General == nil {
			later = append(later, whole.Seasons[fished-whole.FirstYear])
			continue
		}
		landings, err := landed(whole.General, cut.Stock, fished)
		if err != nil {
			return nil, err
		}
		later = append(later, stock.Season{Landings: landings})
	}
	return later, nil
}

// measure is one way in which catches are recorded. It is 0 for a catch that is recorded otherwise.
type measure func(general.Catch) float64

func counted(part general.Part, unit general.Unit) measure {
	return func(c general.Catch) float64 {
		if c.Part != part || c.Unit != unit {
			return 0
		}
		return c.Value
	}
}

// in adds up the directed fleets' catches of a year.
func (m measure) in(s *general.Stock, year int) (sum float64) {
	for _, series := range s.Catches {
		for _, c := range series.Rows {
			if c.Year == year && s.Fleets[s.FleetIndex(c.Fleet)].Directed {
				sum += m(c)
			}
		}
	}
	return sum
}

// landed is the weight that a general stock's directed fleets kept in a year after a cut. It
// is the best record of that year's catch, times the weight that one unit of such a record
// last stood for in the fit to the cut stock. So no fit to later data has a part in it.
func landed(whole *general.Stock, cut *stock.Stock, year int) (float64, error) {
	weight := counted(general.Retained, general.Biomass)
	measures := []measure{
		weight,
		counted(general.Retained, general.Numbers),
		counted(general.Total, general.Biomass),
		counted(general.Total, general.Numbers),
		func(c general.Catch) float64 { return c.Effort },
	}
	fished := false
	for _, m := range measures {
		now := m.in(whole, year)
		fished = fished || now > 0
		for then := cut.LastYear(); now > 0 && then >= cut.FirstYear; then-- {
			before := m.in(cut.General, then)
			if before > 0 {
				return now * cut.Seasons[then-cut.FirstYear].Landings / before, nil
			}
		}
		if weight.in(whole, year) > 0 {
			return now, nil
		}
	}
	if fished {
		return 0, fault.New("", "Give that year’s retained catch as a weight",
			"the catch of %d is recorded in a way that no earlier catch is, so its weight is not known", year)
	}
	return 0, nil
}
