package plan

import (
	"context"
	"math"
	"slices"

	"echino/internal/core/mortality/sizefreq"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/numfmt"
)

// Outcome is how well a design estimates each quantity.
type Outcome struct {
	Design     Design                        `json:"design"`
	Replicates int                           `json:"replicates"`
	Estimates  map[sizefreq.Name]Performance `json:"estimates"`
}

// Performance sums up one quantity's estimates. Bias, Spread and Reported are
// in per cent of the truth, as in the paper's Table 1.
type Performance struct {
	Truth    float64 `json:"truth"`
	Bias     float64 `json:"bias"`
	Spread   float64 `json:"spread"`     // SD of the estimates
	Reported float64 `json:"reportedSe"` // mean standard error, over the fits that identify it
	// Coverage is the share of all fits whose 95% interval holds the truth. A fit
	// that does not identify the quantity has no interval, and counts as a miss.
	Coverage     float64 `json:"coverage"`
	Unidentified int     `json:"unidentified"`
	stats.Interval
	Values []float64 `json:"values"`
}

// batch is a few replicates of one design: enough to make a trip to a worker worthwhile.
type batch struct {
	Design   Design
	Seed     uint64
	From, To int
}

const batchSize = 10

type estimates = map[sizefreq.Name]sizefreq.Estimate

var replicate = job.Define("mortality.plan", func(b batch, progress job.Progress) ([]estimates, error) {
	d := b.Design
	var fits []estimates
	for i := b.From; i < b.To; i++ {
		progress(float64(i-b.From) / float64(b.To-b.From))
		sample, tags, err := d.Simulate(rng.New(b.Seed, "plan", i))
		if err != nil {
			return nil, err
		}
		var classes *sizefreq.Classes
		if d.Sizes > 0 {
			classes = new(sizefreq.Bin(sample, 0, d.ClassWidth))
		}
		fits = append(fits, sizefreq.Quick(classes, tags, d.LegalSize, d.free()))
	}
	return fits, nil
})

// Study simulates and fits each design many times. Replicate n depends only on
// the design, the seed and n.
func Study(ctx context.Context, runner job.Runner, designs []Design, replicates int, seed uint64, progress job.Progress) ([]Outcome, error) {
	if replicates < 2 || replicates > MostReplicates {
		return nil, fault.New("replicates", "Ask for 2 to "+numfmt.Int(MostReplicates), "%d replicates cannot be run", replicates)
	}
	var batches []batch
	for _, d := range designs {
		if err := d.Validate(); err != nil {
			return nil, err
		}
		for from := 0; from < replicates; from += batchSize {
			batches = append(batches, batch{d, seed, from, min(from+batchSize, replicates)})
		}
	}
	results, err := replicate.Map(ctx, runner, batches, progress)
	if err != nil {
		return nil, err
	}
	fits := slices.Concat(results...)
	outcomes := make([]Outcome, len(designs))
	for i, d := range designs {
		own := fits[i*replicates:][:replicates]
		outcomes[i] = Outcome{Design: d, Replicates: replicates, Estimates: map[sizefreq.Name]Performance{}}
		for name := range own[0] {
			outcomes[i].Estimates[name] = summarise(own, name, d.truth(name))
		}
	}
	return outcomes, nil
}

func summarise(fits []estimates, name sizefreq.Name, truth float64) Performance {
	p := Performance{Truth: truth}
	var errs []float64
	covered := 0
	for _, fit := range fits {
		e := fit[name]
		p.Values = append(p.Values, e.Value)
		low, high, ok := e.Interval()
		if !ok {
			p.Unidentified++
			continue
		}
		errs = append(errs, *e.SE)
		if low <= truth && truth <= high {
			covered++
		}
	}
	p.Bias, p.Spread = 100*(stats.Mean(p.Values)/truth-1), 100*stats.SD(p.Values)/truth
	p.Reported = 100 * stats.Sum(errs) / math.Max(float64(len(errs)), 1) / truth
	p.Coverage, p.Interval = float64(covered)/float64(len(fits)), stats.Summarise(p.Values)
	return p
}

func short(x float64) string { return numfmt.Short(x, 3) }
