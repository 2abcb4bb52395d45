package brief

import (
	"context"
	"fmt"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/job"
)

// Request asks for the Curve that answers a scenario.
type Request struct {
	Sample   []byte
	Scenario advice.Scenario
	Levels   []float64
}

// Request returns what to Compute for a scenario. The brief needs its Sample.
func (b *Brief) Request(sc advice.Scenario) Request { return Request{b.Sample, sc, b.Levels(sc)} }

// Key is the same for all the scenarios that one Curve answers.
func Key(sc advice.Scenario) string { return fmt.Sprint(atLevel(sc, 0)) }

// Level is where a scenario lies on its Curve: its rate or its constant landings.
// Landings that are set year by year have a curve of one point, at level 0.
func Level(sc advice.Scenario) float64 {
	switch len(sc.Landings) {
	case 0:
		return sc.Rate
	case 1:
		return sc.Landings[0]
	}
	return 0
}

func atLevel(sc advice.Scenario, level float64) advice.Scenario {
	switch len(sc.Landings) {
	case 0:
		sc.Rate = min(level, 1)
	case 1:
		sc = sc.WithCatch(min(level, advice.MaxLandings))
	}
	return sc
}

// Compute shares the requests among the workers, and returns their curves in order.
func Compute(ctx context.Context, r job.Runner, requests []Request, progress job.Progress) ([]*Curve, error) {
	return curveTask.Map(ctx, r, requests, progress)
}

var curveTask = job.Define("brief.curve", func(req Request, progress job.Progress) (*Curve, error) {
	sample, err := ReadSample(req.Sample)
	if err != nil {
		return nil, err
	}
	p, err := advice.NewPosterior(sample)
	if err != nil {
		return nil, err
	}
	if err := req.Scenario.Validate(p.Stock); err != nil {
		return nil, err
	}
	return project(p, req, progress), nil
})

func project(p *advice.Posterior, req Request, progress job.Progress) *Curve {
	c := &Curve{Key: Key(req.Scenario), ByRate: len(req.Scenario.Landings) == 0}
	for year := p.Stock.LastYear() + 2; year <= req.Scenario.Horizon; year++ {
		c.Years = append(c.Years, year)
	}
	most := 0.0 // the largest that the stock gets
	add := func(level float64) {
		if slices.Contains(c.Levels, level) {
			return
		}
		o, _ := p.Project(atLevel(req.Scenario, level)) // valid at every level
		c.insert(level, o)
		for _, fan := range slices.Concat(o.TotalBiomass, o.ExploitableBiomass) {
			most = max(most, fan.Q95)
		}
		progress(float64(len(c.Levels)) / float64(len(c.Levels)+max(3, len(req.Levels)+12-len(c.Levels))))
	}
	if len(req.Scenario.Landings) > 1 {
		add(0)
		return c
	}
	for _, level := range req.Levels {
		add(level)
	}
	switch {
	case !c.ByRate:
		// Go on until the landings are above the whole stock, beyond which nothing changes.
		for level, factor := slices.Max(req.Levels), 1.25; level < most; factor = min(1.2*factor, 3) {
			level *= factor
			add(level)
		}
	case p.Stock.General != nil: // it is F that is capped, and not the rate
		for _, rate := range []float64{0.8, 0.9, 1} {
			add(rate)
		}
	default:
		// Every rate above the cap falls short.
		limit := p.Stock.Options.WithDefaults().MaxExploitation
		add(limit)
		add(min(1, limit+finestRate))
	}
	const passes = 8
	for range passes {
		for i := len(c.Levels) - 1; i > 0; i-- {
			if c.abrupt(i) && (!c.ByRate || c.Levels[i]-c.Levels[i-1] > 2*finestRate) {
				add((c.Levels[i-1] + c.Levels[i]) / 2)
			}
		}
	}
	c.NeverFall()
	return c
}

// finestRate is the least difference between rates that a curve tells apart.
const finestRate = 1e-6

// abrupt reports whether the step up to the i-th level is too long to interpolate over.
func (c *Curve) abrupt(i int) bool {
	const jump = 0.12
	from, to := c.Rows[i-1][len(c.Years)-1], c.Rows[i][len(c.Years)-1]
	return slices.ContainsFunc(Dangers, func(column Column) bool { return to[column]-from[column] > jump })
}
