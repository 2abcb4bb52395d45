package advice

import (
	"math"

	"echino/internal/core/assess"
	"echino/internal/core/kernel"
	"echino/internal/core/stats"
)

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
	table := func(years int) (rows [][]float64) {
		for range years {
			rows = append(rows, make([]float64, len(p.starts)))
		}
		return rows
	}
	all := &paths{table(n + 1), table(n + 1), table(n + 1), table(n), table(n)}
	risks := p.run(sc, all)
	o := Outcome{
		Risk: risks[n-1], ByYear: risks,
		TotalBiomass: stats.Fans(all.total), ExploitableBiomass: stats.Fans(all.exploitable), Recruits: stats.Fans(all.recruits),
		Exploitation: stats.Fans(all.rate), Achieved: stats.Fans(all.landed),
		Start: Snapshot{all.total[0], all.exploitable[0], all.recruits[0]}, End: Snapshot{all.total[n], all.exploitable[n], all.recruits[n]},
	}
	for t := 0; t < n && len(sc.Landings) > 0; t++ {
		o.Asked = append(o.Asked, sc.asked(t, 0))
	}
	return o, nil
}

// asked returns the landings wanted in a season, from a biomass.
func (sc *Scenario) asked(season int, base float64) float64 {
	if len(sc.Landings) == 0 {
		return sc.Rate * base
	}
	return sc.Landings[min(season, len(sc.Landings)-1)]
}

// run counts the risks and, unless all is nil, fills it in.
func (p *Posterior) run(sc Scenario, all *paths) []Risk {
	seasons, limit := sc.Seasons(p.Stock), p.Stock.Options.WithDefaults().MaxExploitation
	p.drawLuck(seasons, sc.Sigma)
	if sc.Recruitment == Ricker && !HasCurve(p.Stock) {
		sc.Recruitment = Average
	}
	kept, n, caught, extra := kernel.Copy(p.Stock.Retention(sc.Limits)), p.Vector(), p.Vector(), math.Exp(-sc.ExtraM)
	risks := make([]Risk, seasons)
	var spawning []float64
	for i := range p.starts {
		d := &p.starts[i]
		first := p.Measure(caught, d.numbers, kept, d.selected)
		all.note(0, i, first, d.present)
		b, from, short := first, d.numbers, false
		spawning = append(spawning[:0], d.spawning...)
		for t := range seasons {
			asked, u := sc.asked(t, b.Base), 0.0
			landed := min(asked, limit*b.Base)
			if short = short || landed < asked; landed > 0 {
				u = landed / b.Base
			}
			spawning = append(spawning, p.Year(n, from, kept, d.selected, u, d.survival*extra, 0))
			recruits := d.meanRecruits(sc.Recruitment, spawning[t]) * p.luck[t][i]
			kernel.Combine(n, n, p.Entry, 1, recruits)
			b, from = p.Measure(caught, n, kept, d.selected), n
			if all.note(t+1, i, b, recruits); all != nil {
				all.rate[t][i], all.landed[t][i] = u, landed
			}
			r := &risks[t]
			count(&r.TotalBiomassLower, b.Total < first.Total)
			count(&r.ExploitableBiomassLower, b.Exploitable < first.Exploitable)
			count(&r.RecruitsLower, recruits < d.last)
			count(&r.BelowTarget, b.Total < d.target)
			count(&r.BelowLimit, b.Total < d.limit)
			count(&r.Shortfall, short)
		}
	}
	for t, r := range risks {
		draws := float64(len(p.starts))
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

func (d *start) meanRecruits(outlook Recruitment, spawning float64) float64 {
	switch outlook {
	case Recent:
		return d.recent
	case Average:
		return d.average
	case Poor:
		return d.recent / 2
	default:
		return d.curve.At(spawning)
	}
}

func (all *paths) note(year, draw int, b assess.Biomass, recruits float64) {
	if all != nil {
		all.total[year][draw], all.exploitable[year][draw], all.recruits[year][draw] = b.Total, b.Exploitable, recruits
	}
}

func count(total *float64, happened bool) {
	if happened {
		*total++
	}
}
