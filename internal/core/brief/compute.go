package brief

import (
	"context"
	"fmt"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/job"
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
	sample, err := job.Unpack[advice.Sample](req.Sample)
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
	if len(req.Scenario.Landings) > 1 {
		req.Levels = []float64{0}
	}
	c := &Curve{Key: Key(req.Scenario), FirstYear: p.Stock.LastYear() + 1}
	add := func(level float64) {
		o, _ := p.Project(atLevel(req.Scenario, level)) // valid at every level
		c.insert(level, o)
		progress(float64(len(c.Levels)) / float64(len(c.Levels)+max(3, len(req.Levels)+8-len(c.Levels))))
	}
	for _, level := range req.Levels {
		add(level)
	}
	// Go on until the landings are above the whole stock, beyond which nothing changes.
	if len(req.Scenario.Landings) == 1 {
		most := 0.0
		for _, fan := range c.At(0).Biomass {
			most = max(most, fan.Q95)
		}
		for level, factor := slices.Max(req.Levels), 1.25; level < most; factor = min(1.2*factor, 3) {
			level *= factor
			add(level)
		}
	}
	// Halve the steps over which risk jumps.
	const jump, passes = 0.12, 5
	for range passes {
		for i := len(c.Levels) - 1; i > 0; i-- {
			if c.headline(i)-c.headline(i-1) > jump {
				add((c.Levels[i-1] + c.Levels[i]) / 2)
			}
		}
	}
	c.neverFall()
	return c, nil
})
