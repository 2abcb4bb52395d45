package cli

import (
	"flag"

	"echino/internal/core/advice"
	"echino/internal/core/fit"
	"echino/internal/core/format/gmacs"
	"echino/internal/core/general"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/fittable"
	"echino/internal/numfmt"
)

func init() {
	register(command{name: "assess", args: "STOCK", summary: "Fit the length-structured model and summarise the posterior", setup: func(flags *flag.FlagSet) func(*env, []string) error {
		load, asJSON := fitFlags(flags), jsonFlag(flags)
		modeOnly := flags.Bool("mode-only", false, "find the mode, and draw nothing")
		at := flags.String("at", "", "evaluate the model at the parameters in a JSON `file`, or a .par file for GMACS's, and fit nothing")
		return func(e *env, args []string) error {
			s, settings, err := load(args)
			if err != nil {
				return err
			}
			var r *fit.Result
			switch {
			case given(flags, "at") && s.General != nil:
				r, err = evaluateGeneral(args[0], s, *at)
			case given(flags, "at"):
				return e.assessAt(args[0], s, *at, *asJSON)
			case *modeOnly:
				r, err = e.modeWithErrors(s)
			default:
				r, err = fit.Run(e.ctx, e.runner, s, settings, e.progress("sampling"))
			}
			if err != nil {
				return err
			}
			standing, err := e.standing(r)
			if err != nil {
				return err
			}
			e.warn(r.Warnings)
			if *asJSON {
				return e.json(newAssessment(r, standing))
			}
			e.printAssessment(r, standing)
			return nil
		}
	}})
}

func (e *env) modeWithErrors(s *stock.Stock) (*fit.Result, error) {
	r, err := fit.Mode(e.ctx, e.runner, s)
	if err != nil {
		return nil, err
	}
	return r, r.EstimateErrors(e.ctx, e.runner)
}

// assessment is the JSON of assess. Where the data put no upper bound on
// biomass, what depends on the size of the stock is null or left out.
type assessment struct {
	Stock          string                     `json:"stock"`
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

func newAssessment(r *fit.Result, standing *advice.Standing) assessment {
	m, s := r.Mode, r.Stock
	a := assessment{
		Stock:          s.Name,
		WeightUnit:     s.WeightUnit,
		SizeUnit:       s.SizeUnit,
		Unbounded:      r.Unbounded,
		StandardErrors: r.StandardErrors,
		Standing:       standing,
		Verdict:        r.Trust().Verdict(),
		Warnings:       append([]string{}, r.Warnings...),
		Mode:           map[string]any{"objective": m.Objective(), "sizes": m.Sizes, "index": m.Index, "priors": m.Priors, "penalty": m.Penalty},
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
	if r.Diagnostics.Draws > 0 {
		a.Summary, a.Diagnostics = summary, &r.Diagnostics
		if !r.Unbounded {
			a.Series = &r.Series
		}
		if !r.Unbounded && m.General == nil {
			a.Status = new(r.Status())
		}
	}
	if general := m.General; general != nil {
		a.Mode["objective"], a.Mode["catches"], a.Mode["growth"] = general.Objective, m.Catches, m.Growth
		if !r.Unbounded {
			a.CatchLimits = &general.Limits
			a.GMACS = gmacs.NewResults(s.General, general.Report, general.Rule)
		}
	}
	return a
}

func (e *env) printAssessment(r *fit.Result, standing *advice.Standing) {
	e.printf("%s\nObjective at the mode: %.3f\n\n", r.Stock.Name, r.Mode.Objective())
	var names []string
	for _, q := range r.Quantities {
		if !q.Yearly {
			names = append(names, q.Name)
		}
	}
	e.table(fittable.Estimates(r, names, 4))
	if r.Mode.General != nil && !r.Unbounded {
		e.printf("\n%s\n", fittable.LimitsText(r))
	}
	e.printStanding(standing)
	e.printSoundness(r)
}

// standing is nil for a fit that has no draws, or no upper bound on biomass.
func (e *env) standing(r *fit.Result) (*advice.Standing, error) {
	if r.Unbounded || r.Diagnostics.Draws == 0 {
		return nil, nil
	}
	sample, err := r.Sample()
	if err != nil {
		return nil, err
	}
	standing, err := advice.StandingOf(e.ctx, e.runner, sample)
	return &standing, err
}

func (e *env) printStanding(s *advice.Standing) {
	if s == nil {
		return
	}
	subject := "The stock is"
	if s.Limits != nil {
		subject = "The biomass of " + general.Rule{Spawners: s.Limits.Spawners}.Spawning() + " is"
	}
	percent := func(share float64) string { return numfmt.Percent(share, 0) }
	e.printf("\n%s at %s of its unfished size (%s to %s).\n", subject, percent(s.Depletion.Median), percent(s.Depletion.Q05), percent(s.Depletion.Q95))
	e.printf("%s\n", s.Chances())
}

// printSoundness says how any chains ran, and whether the fit has failed.
func (e *env) printSoundness(r *fit.Result) {
	if d := r.Diagnostics; d.Draws > 0 {
		e.printf("\n%d draws from %s: largest R-hat %.3f, smallest ESS %.0f (bulk) and %.0f (tail), %d divergent.\n",
			d.Draws, r.Settings.Sampler, d.MaxRhat, d.MinBulkESS, d.MinTailESS, d.Divergences)
	}
	if caveat := r.Caveat(); caveat != "" {
		e.printf("%s\n", caveat)
	}
	if miss := r.GrossMiss(); miss != nil {
		e.printf("\nThis fit fails. %s\n", miss.Finding().Text())
	}
}
