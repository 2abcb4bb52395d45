package fittable

import (
	"context"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/fit"
	"echino/internal/core/format/gmacs"
	"echino/internal/core/stats"
	"echino/internal/core/trust"
	"echino/internal/job"
)

// Assessment is the JSON of the assess command and of the Fit page.
// Where the data put no upper bound on
// biomass, what depends on the size of the stock is null or left out.
type Assessment struct {
	Stock          string                     `json:"stock"`
	Model          adaptive.Model             `json:"model"`
	Parts          []adaptive.Part            `json:"parts,omitempty"`
	WeightUnit     string                     `json:"weightUnit"`
	SizeUnit       string                     `json:"sizeUnit"`
	Unbounded      bool                       `json:"unbounded"`
	Mode           map[string]any             `json:"mode"`
	StandardErrors map[string]float64         `json:"standardErrors"`
	Summary        map[string]*stats.Interval `json:"summary,omitempty"`
	Diagnostics    *fit.Diagnostics           `json:"diagnostics,omitempty"`
	Status         *fit.Status                `json:"status,omitempty"`
	Standing       *advice.Standing           `json:"standing,omitempty"`
	Verdict        trust.Verdict              `json:"verdict"`
	Years          []int                      `json:"years"`
	Series         *fit.Series                `json:"series,omitempty"`
	ModeSeries     map[string][]float64       `json:"modeSeries,omitempty"`
	// A general stock has these two.
	CatchLimits *advice.CatchLimits `json:"catchLimits,omitempty"`
	GMACS       *gmacs.Results      `json:"gmacs,omitempty"`
	Warnings    []string            `json:"warnings"`
}

// NewAssessment gathers a fit and its Standing.
func NewAssessment(r *fit.Result, standing *advice.Standing) Assessment {
	m, s := r.Mode, r.Stock
	a := Assessment{
		Stock:          s.Name,
		Model:          s.Model().Name(),
		Parts:          s.Model().Plain().With,
		WeightUnit:     s.WeightUnit,
		SizeUnit:       s.SizeUnit,
		Unbounded:      r.Unbounded,
		StandardErrors: r.StandardErrors,
		Standing:       standing,
		Verdict:        r.Trust().Verdict(),
		Warnings:       append([]string{}, r.Warnings...),
		Mode: map[string]any{"objective": m.Objective(), "sizes": m.Sizes, "index": m.Index,
			"priors": m.Priors, "penalty": m.Penalty},
	}
	for t := range m.TotalBiomass {
		a.Years = append(a.Years, s.FirstYear+t)
	}
	summary := map[string]*stats.Interval{}
	for _, q := range r.Quantities {
		a.Mode[q.Name], summary[q.Name] = nil, nil
		if r.Known(&q) {
			a.Mode[q.Name], summary[q.Name] = m.Values[q.Name], &q.Interval
		}
	}
	if !r.Unbounded {
		a.ModeSeries = map[string][]float64{
			"totalBiomass": m.TotalBiomass, "exploitableBiomass": m.ExploitableBiomass, "spawningBiomass": m.SpawningBiomass,
			"recruits": m.Recruits, "exploitation": m.Exploitation,
		}
	}
	if !r.ModeOnly() {
		a.Summary, a.Diagnostics = summary, &r.Diagnostics
		if !r.Unbounded {
			a.Series = &r.Series
		}
		if !r.Unbounded && m.General == nil {
			a.Status = new(r.Status())
		}
	}
	general := m.General
	if general != nil {
		a.Mode["objective"], a.Mode["catches"], a.Mode["growth"] = general.Objective, m.Catches, m.Growth
		if !r.Unbounded {
			a.CatchLimits = &general.Limits
			a.GMACS = gmacs.NewResults(s.General, general.Report, general.Rule)
		}
	}
	return a
}

// Standing is nil for a fit that has no draws, or no upper bound on biomass.
func Standing(ctx context.Context, runner job.Runner, r *fit.Result) (*advice.Standing, error) {
	if r.Unbounded || r.ModeOnly() {
		return nil, nil
	}
	sample, err := r.Sample()
	if err != nil {
		return nil, err
	}
	standing, err := advice.StandingOf(ctx, runner, sample)
	return &standing, err
}
