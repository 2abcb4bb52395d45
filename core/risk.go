package core

import (
	"cmp"
	"context"

	"echino/internal/core/advice"
	"echino/internal/core/stock"
	"echino/internal/fault"
)

// Recruitment is an outlook for mean recruitment.
type Recruitment string

// The outlooks.
const (
	Ricker  = Recruitment(advice.Ricker)  // follows spawning biomass
	Recent  = Recruitment(advice.Recent)  // the mean of the last five estimated years
	Average = Recruitment(advice.Average) // the long-term mean
	Poor    = Recruitment(advice.Poor)    // half of Recent
	Fitted  = Recruitment(advice.Fitted)  // goes on as the Adaptive model found it
)

// Scenario is one way of fishing the years after the data. What is left out, but
// for the landings, is the stock's own.
type Scenario struct {
	// Landings are those asked for in each season. The last holds until the horizon.
	// For a stock with fleets they are what the directed fleets keep.
	Landings []float64
	// Horizon is the year at whose start the last risks are counted: by default,
	// after four seasons.
	Horizon int
	// MinSize and MaxSize are new size limits, in which 0 is no limit. A stock with fleets has none.
	MinSize, MaxSize *float64
	// Recruitment is Fitted by default under the Adaptive model. Otherwise it is Ricker, or
	// Recent for a stock with fleets, which has no such curve.
	Recruitment Recruitment
}

// Risk holds chances, from 0 to 1, at the start of a year. A stock that has
// collapsed may be unlikely to fall further, so read BelowLimit with the rest.
//
// For a stock with fleets, total biomass stands for the mature biomass that its control
// rule counts, as last counted before that year's fishing, and exploitable biomass for
// what is legal. Its target is B_MSY, and its limit half of that.
type Risk struct {
	Year int
	// The biomass is lower than in the year after the data.
	TotalBiomassLower, ExploitableBiomassLower float64
	// Recruitment is lower than in the last year of data.
	RecruitsLower float64
	// Total biomass is below the stock's target, and below its limit.
	BelowTarget, BelowLimit float64
	// The stock could not bear the landings in some season so far.
	Shortfall float64
	// TotalBiomass is in the unit of the landings.
	TotalBiomass Interval
}

// Risks projects the posterior, and returns the risks after each season, so that
// the last is at the horizon.
func (a *Assessment) Risks(ctx context.Context, scenario Scenario) ([]Risk, error) {
	sc, err := scenario.on(a.result.Stock)
	if err != nil {
		return nil, err
	}
	sample, err := a.result.Sample()
	if err != nil {
		return nil, err
	}
	outcomes, err := advice.ProjectAll(ctx, everyCore(), sample, []advice.Scenario{sc}, nil)
	if err != nil {
		return nil, err
	}
	var risks []Risk
	for season, r := range outcomes[0].ByYear {
		biomass := outcomes[0].TotalBiomass[season+1]
		risks = append(risks, Risk{
			Year:                    r.Year,
			TotalBiomassLower:       r.TotalBiomassLower,
			ExploitableBiomassLower: r.ExploitableBiomassLower,
			RecruitsLower:           r.RecruitsLower,
			BelowTarget:             r.BelowTarget,
			BelowLimit:              r.BelowLimit,
			Shortfall:               r.Shortfall,
			TotalBiomass:            Interval{Q05: biomass.Q05, Median: biomass.Median, Q95: biomass.Q95},
		})
	}
	return risks, nil
}

// on fills a scenario in from a stock.
func (scenario Scenario) on(s *stock.Stock) (advice.Scenario, error) {
	sc := advice.DefaultScenario(s)
	sc.Landings = scenario.Landings
	sc.Horizon = cmp.Or(scenario.Horizon, sc.Horizon)
	sc.Recruitment = cmp.Or(advice.Recruitment(scenario.Recruitment), sc.Recruitment)
	sc.MinSize = *cmp.Or(scenario.MinSize, &sc.MinSize)
	sc.MaxSize = *cmp.Or(scenario.MaxSize, &sc.MaxSize)
	if err := sc.Validate(s); err != nil {
		return sc, err
	}
	if n := len(sc.Landings); n == 0 || n > sc.Seasons(s) {
		return sc, fault.New("landings", "Give one weight, or one for each season",
			"there are %d, for %d seasons before %d", n, sc.Seasons(s), sc.Horizon)
	}
	if doubts := sc.Doubts(s); doubts != nil {
		return sc, fault.New("size limits", "Use 0 for no limit", "%s", doubts[0][:len(doubts[0])-1])
	}
	return sc, nil
}
