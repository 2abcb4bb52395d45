package cli

import (
	"flag"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/fit"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/fault"
	"echino/internal/fittable"
)

func init() {
	register(command{name: "risk", args: "STOCK", summary: "Fit the model and give the risks of each catch level", setup: func(flags *flag.FlagSet) func(*env, []string) error {
		load, plan, asJSON := fitFlags(flags), scenarioFlags(flags), jsonFlag(flags)
		modeOnly := flags.Bool("mode-only", false, "project the mode alone, so that only future recruitment is uncertain")
		at := flags.String("at", "", "project the parameters in a JSON `file` alone, or a .par file for GMACS's, and fit nothing")
		return func(e *env, args []string) error {
			s, settings, err := load(e, args)
			if err != nil {
				return err
			}
			e.fits(s)
			// The flags are checked before the fit, which a general stock needs for its usual levels.
			if _, err := plan(s, []float64{0}); err != nil {
				return err
			}
			r := &fit.Result{Stock: s, Warnings: s.Notes}
			switch {
			case given(flags, "at") && s.General != nil:
				r, err = evaluateGeneral(args[0], s, *at)
			case given(flags, "at"):
				_, r.Mode, err = evaluate(s, *at)
			case *modeOnly:
				r, err = fit.Mode(e.ctx, e.runner, s)
			default:
				r, err = fit.Run(e.ctx, e.runner, s, settings, e.progress("sampling"))
			}
			if err != nil {
				return err
			}
			scenarios, err := plan(r.Stock, r.CatchLevels())
			if err != nil {
				return err
			}
			out := risks{Stock: s.Name, WeightUnit: s.WeightUnit, Diagnostics: &r.Diagnostics, Verdict: r.Trust().Verdict(), Warnings: []string{}}
			out.Model, out.Parts = s.Model().Name(), s.Model().Plain().With
			if r.ModeOnly() {
				r.Settings, out.Diagnostics, out.Warnings = settings.WithDefaults(), nil, []string{onePoint}
			}
			out.Warnings = append(append(out.Warnings, r.Warnings...), scenarios[0].Doubts(s)...)
			if out.Risk, err = e.project(r, scenarios); err != nil {
				return err
			}
			if out.Standing, err = fittable.Standing(e.ctx, e.runner, r); err != nil {
				return err
			}
			if e.warn(out.Warnings); *asJSON {
				return e.json(out)
			}
			e.printRisks(r, out.Risk, out.Standing)
			return nil
		}
	}})
}

const onePoint = "These risks take one set of parameters as true, so they leave out all doubt about the stock's present size. They are not fit for advice."

// risks is the JSON of risk.
type risks struct {
	Stock       string           `json:"stock"`
	Model       adaptive.Model   `json:"model"`
	Parts       []adaptive.Part  `json:"parts,omitempty"`
	WeightUnit  string           `json:"weightUnit"`
	Risk        []level          `json:"risk"`
	Standing    *advice.Standing `json:"standing,omitempty"`
	Verdict     trust.Verdict    `json:"verdict"`
	Diagnostics *fit.Diagnostics `json:"diagnostics,omitempty"`
	Warnings    []string         `json:"warnings"`
}

// scenarioFlags declares the flags that describe the future, and returns a
// function that lists a stock's scenarios: by default, its usual catch levels.
func scenarioFlags(flags *flag.FlagSet) func(s *stock.Stock, usual []float64) ([]advice.Scenario, error) {
	catches := numbersFlag(flags, "catch", "`landings` a year to compare, between commas and with no thousands separator")
	byYear := numbersFlag(flags, "catch-by-year", "`landings` for each season in turn, between commas")
	rates := numbersFlag(flags, "rate", "constant exploitation `rates` to compare, between commas")
	multiples := numbersFlag(flags, "f-ofl", "`multiples` of F_OFL to compare, between commas, for a stock with fleets")
	var chosen advice.Scenario
	choiceFlag(flags, &chosen.Recruitment, "recruitment",
		"`outlook` for recruitment (fitted under the adaptive model)", advice.Recruitments)
	numberVar(flags, &chosen.MinSize, "min-size", 0, "smallest legal `size`, or 0 for none (the stock's own)")
	numberVar(flags, &chosen.MaxSize, "max-size", 0, "largest legal `size`, or 0 for none (the stock's own)")
	numberVar(flags, &chosen.Tolerance, "tolerance", 0,
		"`share` of animals outside the limits that is kept (the last season's)")
	flags.IntVar(&chosen.Horizon, "horizon", 0, "`year` at whose start the risks are counted (after four seasons)")
	numberVar(flags, &chosen.Sigma, "sigma", 0,
		"`SD` of future log recruitment (the stock's own, or 0.6), under any outlook but fitted")
	numberVar(flags, &chosen.ExtraM, "extra-m", 0, "`rate` added to natural mortality")
	return func(s *stock.Stock, usual []float64) (all []advice.Scenario, err error) {
		sc := advice.DefaultScenario(s)
		override(flags, "recruitment", &sc.Recruitment, chosen.Recruitment)
		override(flags, "min-size", &sc.MinSize, chosen.MinSize)
		override(flags, "max-size", &sc.MaxSize, chosen.MaxSize)
		override(flags, "tolerance", &sc.Tolerance, chosen.Tolerance)
		override(flags, "horizon", &sc.Horizon, chosen.Horizon)
		override(flags, "sigma", &sc.Sigma, chosen.Sigma)
		sc.ExtraM = chosen.ExtraM
		if len(*byYear) > sc.Seasons(s) && sc.Seasons(s) > 0 {
			return nil, fault.New("--catch-by-year", "Give fewer, or a later --horizon", "there are %d landings, but %d seasons before %d", len(*byYear), sc.Seasons(s), sc.Horizon)
		}
		levels := *catches
		if len(levels)+len(*byYear)+len(*rates)+len(*multiples) == 0 {
			levels = usual
		}
		for _, landings := range levels {
			all = append(all, sc.WithCatch(landings))
		}
		if sc.Landings = *byYear; sc.Landings != nil {
			all = append(all, sc)
		}
		for _, rate := range *rates {
			sc.Landings, sc.Rate = nil, rate
			all = append(all, sc)
		}
		for _, multiple := range *multiples {
			all = append(all, sc.WithOFL(multiple))
		}
		for _, sc := range all {
			if err := sc.Validate(s); err != nil {
				return nil, err
			}
		}
		return all, advice.CheckCount(all)
	}
}

// level is one entry of the JSON of risk.
type level struct {
	// Catch is null unless the landings are the same in every season.
	Catch *float64 `json:"catch"`
	advice.Outcome
	Scenario      advice.Scenario `json:"scenario"`
	Deterministic advice.Path     `json:"deterministic"`
}

func (e *env) project(r *fit.Result, scenarios []advice.Scenario) ([]level, error) {
	sample, err := r.Sample()
	if err != nil {
		return nil, err
	}
	outcomes, err := advice.ProjectAll(e.ctx, e.runner, sample, scenarios, nil)
	if err != nil {
		return nil, err
	}
	paths, err := advice.Deterministic(r.Stock, r.Mode.Parameters, scenarios)
	if err != nil {
		return nil, err
	}
	levels := make([]level, len(scenarios))
	for i, sc := range scenarios {
		if levels[i] = (level{nil, outcomes[i], sc, paths[i]}); len(sc.Landings) > 0 && slices.Min(sc.Landings) == slices.Max(sc.Landings) {
			levels[i].Catch = &sc.Landings[0]
		}
	}
	return levels, nil
}

func (e *env) printRisks(r *fit.Result, levels []level, standing *advice.Standing) {
	var scenarios []advice.Scenario
	var outcomes []advice.Outcome
	for _, l := range levels {
		scenarios = append(scenarios, l.Scenario)
		outcomes = append(outcomes, l.Outcome)
	}
	e.printf("%s\n\n", heading(r.Stock))
	e.table(advice.RiskTable(r.Stock, scenarios, outcomes))
	if r.Mode.General != nil {
		e.printf("\n%s\n", fittable.LimitsText(r))
	}
	if r.ModeOnly() {
		e.printf("\n%s\n", onePoint)
	}
	e.printStanding(standing)
	e.printSoundness(r)
}
