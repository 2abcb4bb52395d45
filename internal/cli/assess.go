package cli

import (
	"flag"

	"echino/internal/core/advice"
	"echino/internal/core/fit"
	"echino/internal/core/stock"
	"echino/internal/fittable"
	"echino/internal/numfmt"
)

func init() {
	register(command{name: "assess", args: "STOCK", summary: "Fit the length-structured model and summarise the posterior", setup: func(flags *flag.FlagSet) func(*env, []string) error {
		load, asJSON := fitFlags(flags), jsonFlag(flags)
		modeOnly := flags.Bool("mode-only", false, "find the mode, and draw nothing")
		at := flags.String("at", "",
			"evaluate the model at the parameters in a JSON `file`, or a .par file for GMACS's, and fit nothing")
		return func(e *env, args []string) error {
			s, settings, err := load(e, args)
			if err != nil {
				return err
			}
			e.fits(s)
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
			standing, err := fittable.Standing(e.ctx, e.runner, r)
			if err != nil {
				return err
			}
			e.warn(r.Warnings)
			if *asJSON {
				return e.json(fittable.NewAssessment(r, standing))
			}
			e.printAssessment(r, standing, given(flags, "at"))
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

// printAssessment writes a fit or, if evaluated is set, what the model says at parameters that were given.
func (e *env) printAssessment(r *fit.Result, standing *advice.Standing, evaluated bool) {
	var names []string
	for _, q := range r.Quantities {
		if !q.Yearly {
			names = append(names, q.Name)
		}
	}
	estimates, point := fittable.Estimates(r, names, 4), "the mode"
	if evaluated {
		point = "the given parameters"
		estimates.Title, estimates.Header[1] = "Values at "+point, "Value"
	}
	e.printf("%s\nObjective at %s: %.3f\n\n", heading(r.Stock), point, r.Mode.Objective())
	e.table(estimates)
	if r.Mode.General != nil && !r.Unbounded {
		e.printf("\n%s\n", fittable.LimitsText(r))
	}
	e.printDrifts(r)
	e.printStanding(standing)
	e.printSoundness(r)
}

func (e *env) printDrifts(r *fit.Result) {
	t := fittable.Drifts(r)
	if t.Rows == nil || r.Unbounded {
		return
	}
	e.printf("\n")
	e.table(t)
	for _, drift := range r.Series.Drifts {
		e.printf("\n%s\n", drift.Text())
	}
}

func (e *env) printStanding(s *advice.Standing) {
	if s == nil {
		return
	}
	percent := func(share float64) string { return numfmt.Percent(share, 0) }
	e.printf("\n%s at %s of its unfished size (%s to %s).\n",
		s.Subject(), percent(s.Depletion.Median), percent(s.Depletion.Q05), percent(s.Depletion.Q95))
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
