package survey

import (
	"context"

	"echino/internal/core/growth"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/numfmt"
)

// Recovery is how well fits to simulated surveys find one true M.
type Recovery struct {
	Area   string  `json:"area"`
	Truth  float64 `json:"truth"`
	Mean   float64 `json:"mean"`   // of the posterior means
	Spread float64 `json:"spread"` // their SD
	// Reported is the mean posterior SD, and Coverage the share of 95% intervals that hold the truth.
	Reported float64 `json:"reportedSd"`
	Coverage float64 `json:"coverage"`
	Ebert    float64 `json:"ebert,omitempty"` // the mean of Ebert's estimates
}

// Example simulates the paper's design. Replicate n depends only on the seed and n.
func Example(s Settings, replicate int) Request {
	req := Request{Growth: map[string]growth.Estimate{}, Settings: s}
	req.Surveys = Simulate(Studies(), rng.New(s.Seed, "surveys", replicate))
	for _, area := range Studies() {
		req.Growth[area.Name] = area.Growth
	}
	return req
}

const mostReplicates = 2000

type trial struct {
	Settings
	Replicate int
}

var replicate = job.Define("mortality.recovery", func(t trial, progress job.Progress) (Result, error) {
	req := Example(t.Settings, t.Replicate)
	req.Seed = rng.New(t.Seed, "fit", t.Replicate).Uint64()
	return fit(req, progress)
})

// Recover simulates and fits the paper's design many times. It returns a row
// for each area, and then one for the mean over areas.
func Recover(ctx context.Context, runner job.Runner, s Settings, replicates int, progress job.Progress) ([]Recovery, error) {
	if replicates < 2 || replicates > mostReplicates {
		return nil, fault.New("replicates", "Ask for 2 to "+numfmt.Int(mostReplicates), "%d replicates cannot be run", replicates)
	}
	trials := make([]trial, replicates)
	for i := range trials {
		trials[i] = trial{s, i}
	}
	fits, err := replicate.Map(ctx, runner, trials, progress)
	if err != nil {
		return nil, err
	}
	var rows []Recovery
	var truths []float64
	for i, area := range Studies() {
		row := recovery(area.Name, area.M, fits, func(r Result) Posterior { return r.Areas[i].M })
		var eberts []float64
		for _, r := range fits {
			if z := r.Areas[i].Ebert; z != nil {
				eberts = append(eberts, *z)
			}
		}
		if len(eberts) > 0 {
			row.Ebert = stats.Mean(eberts)
		}
		rows, truths = append(rows, row), append(truths, area.M)
	}
	return append(rows, recovery("Overall", stats.Mean(truths), fits, func(r Result) Posterior { return r.Overall })), nil
}

func recovery(name string, truth float64, fits []Result, pick func(Result) Posterior) Recovery {
	var means, sds []float64
	covered := 0
	for _, r := range fits {
		p := pick(r)
		means, sds = append(means, p.Mean), append(sds, p.SD)
		if p.Lower <= truth && truth <= p.Upper {
			covered++
		}
	}
	return Recovery{
		Area: name, Truth: truth, Mean: stats.Mean(means), Spread: stats.SD(means),
		Reported: stats.Mean(sds), Coverage: float64(covered) / float64(len(fits)),
	}
}
