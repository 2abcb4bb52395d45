package advice

import (
	"context"
	"fmt"
	"slices"

	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
)

type request struct {
	Sample    Sample
	Scenarios []Scenario
}

var projectTask = job.Define("advice.project", func(req request, progress job.Progress) ([]Outcome, error) {
	p, err := NewPosterior(req.Sample)
	if err != nil {
		return nil, err
	}
	outcomes := make([]Outcome, len(req.Scenarios))
	for i, sc := range req.Scenarios {
		progress(float64(i+1) / float64(len(outcomes)+1))
		if outcomes[i], err = p.Project(sc); err != nil {
			return nil, err
		}
	}
	return outcomes, nil
})

// MaxScenarios is the most that are compared at once.
const MaxScenarios = 200

// CheckCount refuses a list of scenarios that is too long.
func CheckCount(scenarios []Scenario) error {
	if len(scenarios) > MaxScenarios {
		return fault.New("catch levels", fmt.Sprintf("Give at most %d, rates and multiples included", MaxScenarios),
			"there are %d to compare", len(scenarios))
	}
	return nil
}

// ProjectAll shares the scenarios among the runner's workers, and returns their
// outcomes in order.
func ProjectAll(ctx context.Context, r job.Runner, sample Sample, scenarios []Scenario, progress job.Progress) ([]Outcome, error) {
	err := CheckCount(scenarios)
	if err != nil {
		return nil, err
	}
	var requests []request
	for part := range slices.Chunk(scenarios, max(1, (len(scenarios)+r.Workers()-1)/r.Workers())) {
		requests = append(requests, request{sample, part})
	}
	parts, err := projectTask.Map(ctx, r, requests, progress)
	return slices.Concat(parts...), err
}

// Path is one future, laid out like an Outcome.
type Path struct {
	TotalBiomass       []float64 `json:"totalBiomass"`
	ExploitableBiomass []float64 `json:"exploitableBiomass"`
	Recruits           []float64 `json:"recruits"`
	Exploitation       []float64 `json:"exploitation"`
	Achieved           []float64 `json:"landingsAchieved"`
}

// Deterministic projects one parameter vector, usually the mode, with no chance in it.
func Deterministic(s *stock.Stock, parameters []float64, scenarios []Scenario) ([]Path, error) {
	p, err := NewPosterior(Sample{Stock: s, Draws: [][]float64{parameters}, Calm: true})
	if err != nil {
		return nil, err
	}
	only := func(fans []stats.Fan) (values []float64) {
		for _, f := range fans {
			values = append(values, f.Median)
		}
		return values
	}
	var paths []Path
	for _, sc := range scenarios {
		sc.Sigma = 0
		o, err := p.Project(sc)
		if err != nil {
			return nil, err
		}
		paths = append(paths, Path{
			TotalBiomass:       only(o.TotalBiomass),
			ExploitableBiomass: only(o.ExploitableBiomass),
			Recruits:           only(o.Recruits),
			Exploitation:       only(o.Exploitation),
			Achieved:           only(o.Achieved),
		})
	}
	return paths, nil
}
