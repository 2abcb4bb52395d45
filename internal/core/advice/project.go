package advice

import "echino/internal/core/stats"

// Risk holds the shares of draws in which something is true at the start of a year.
type Risk struct {
	Year int `json:"year"`
	// The biomass is below the draw's own at the start of the first projected
	// year. Exploitable biomass is measured under the scenario's limits both times.
	TotalBiomassLower       float64 `json:"totalBiomassLower"`
	ExploitableBiomassLower float64 `json:"exploitableBiomassLower"`
	// Recruitment is below that of the last year of data.
	RecruitsLower float64 `json:"recruitsLower"`
	// Total biomass is below the stock's target, and below its limit.
	BelowTarget float64 `json:"belowTarget"`
	BelowLimit  float64 `json:"belowLimit"`
	// The cap on exploitation has cut the landings in some season so far.
	Shortfall float64 `json:"shortfall"`
}

// Outcome is a projection of every draw.
type Outcome struct {
	// Risk is at the horizon, and ByYear after each season.
	Risk
	ByYear []Risk `json:"byYear"`
	// These run from the first year after the data to the horizon.
	TotalBiomass       []stats.Fan `json:"totalBiomass"`
	ExploitableBiomass []stats.Fan `json:"exploitableBiomass"`
	Recruits           []stats.Fan `json:"recruits"`
	// These have one entry for each season. Asked is nil under a constant rate.
	Exploitation []stats.Fan `json:"exploitation"`
	Asked        []float64   `json:"landingsAsked,omitempty"`
	Achieved     []stats.Fan `json:"landingsAchieved"`
	// Start and End hold every draw in the first year after the data, and at the horizon.
	Start Snapshot `json:"-"`
	End   Snapshot `json:"-"`
}

// Snapshot holds one year's values, by draw.
type Snapshot struct{ TotalBiomass, ExploitableBiomass, Recruits []float64 }

// paths holds values by year and draw.
type paths struct{ total, exploitable, recruits, rate, landed [][]float64 }

// Risks returns the risks after each season, so the last is at the horizon. It
// is the quick part of Project.
func (p *Posterior) Risks(sc Scenario) ([]Risk, error) {
	if err := sc.Validate(p.Stock); err != nil {
		return nil, err
	}
	return p.run(sc, nil), nil
}

// Project fishes every draw until the scenario's horizon.
func (p *Posterior) Project(sc Scenario) (Outcome, error) {
	if err := sc.Validate(p.Stock); err != nil {
		return Outcome{}, err
	}
	n := sc.Seasons(p.Stock)
	all := &paths{p.table(n + 1), p.table(n + 1), p.table(n + 1), p.table(n), p.table(n)}
	risks := p.run(sc, all)
	o := Outcome{
		Risk:               risks[n-1],
		ByYear:             risks,
		TotalBiomass:       stats.Fans(all.total),
		ExploitableBiomass: stats.Fans(all.exploitable),
		Recruits:           stats.Fans(all.recruits),
		Exploitation:       stats.Fans(all.rate),
		Achieved:           stats.Fans(all.landed),
		Start:              Snapshot{all.total[0], all.exploitable[0], all.recruits[0]},
		End:                Snapshot{all.total[n], all.exploitable[n], all.recruits[n]},
	}
	for t := 0; t < n && len(sc.Landings) > 0; t++ {
		o.Asked = append(o.Asked, sc.landings(t))
	}
	return o, nil
}

// table has room for every draw in some years.
func (p *Posterior) table(years int) (rows [][]float64) {
	for range years {
		rows = append(rows, make([]float64, len(p.starts)))
	}
	return rows
}

// run counts the risks and, unless all is nil, fills it in.
func (p *Posterior) run(sc Scenario, all *paths) []Risk {
	risks := make([]Risk, sc.Seasons(p.Stock))
	f := p.newFuture(sc)
	p.each(sc, f, func(i int) {
		d := &p.starts[i]
		if all != nil {
			all.note(i, d, f)
		}
		short := false
		for t := range risks {
			r, biomass := &risks[t], f.total[t+1]
			short = short || f.landed[t] < f.asked[t]
			count(&r.TotalBiomassLower, biomass < f.total[0])
			count(&r.ExploitableBiomassLower, f.exploitable[t+1] < f.exploitable[0])
			count(&r.RecruitsLower, f.recruits[t] < d.last)
			count(&r.BelowTarget, biomass < d.target)
			count(&r.BelowLimit, biomass < d.limit)
			count(&r.Shortfall, short)
		}
	})
	draws := float64(len(p.starts))
	for t, r := range risks {
		risks[t] = Risk{
			Year:                    p.Stock.LastYear() + 2 + t,
			TotalBiomassLower:       r.TotalBiomassLower / draws,
			ExploitableBiomassLower: r.ExploitableBiomassLower / draws,
			RecruitsLower:           r.RecruitsLower / draws,
			BelowTarget:             r.BelowTarget / draws,
			BelowLimit:              r.BelowLimit / draws,
			Shortfall:               r.Shortfall / draws,
		}
	}
	return risks
}

// note keeps a draw's future.
func (all *paths) note(draw int, d *start, f *future) {
	for year := range f.total {
		all.total[year][draw] = f.total[year]
		all.exploitable[year][draw] = f.exploitable[year]
	}
	all.recruits[0][draw] = d.present
	for t := range f.rate {
		all.recruits[t+1][draw] = f.recruits[t]
		all.rate[t][draw] = f.rate[t]
		all.landed[t][draw] = f.landed[t]
	}
}

func count(total *float64, happened bool) {
	if happened {
		*total++
	}
}
