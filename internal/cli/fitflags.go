package cli

import (
	"cmp"
	"flag"

	"echino/internal/core/fit"
	"echino/internal/core/stock"
	"echino/internal/fault"
)

// modelFlags declares the flags that change a stock's model, and returns a
// function that applies them.
func modelFlags(flags *flag.FlagSet) func(*stock.Stock) *stock.Stock {
	var preset string
	var o stock.Options
	choiceFlag(flags, &preset, "preset", "`name` of the settings closest to the Maine report's", []string{"report"})
	choiceFlag(flags, &o.Exploitation, "exploitation", "`rule` by which landings are taken", stock.Exploitations)
	choiceFlag(flags, &o.IndexLikelihood, "index-likelihood", "`likelihood` of the indices", stock.IndexLikelihoods)
	choiceFlag(flags, &o.SizeLikelihood, "size-likelihood", "`likelihood` of the sizes", stock.SizeLikelihoods)
	flags.BoolVar(&o.CPUEPower, "cpue-power", false, "make CPUE proportional to an estimated power of biomass")
	flags.BoolVar(&o.SurveySelectivity, "survey-selectivity", false, "estimate a selectivity for the surveys")
	flags.BoolVar(&o.Francis, "francis", false, "reweight the sizes by the method of Francis")
	return func(s *stock.Stock) *stock.Stock {
		if s = s.Clone(); preset != "" {
			s = s.WithReportPreset()
		}
		override(flags, "exploitation", &s.Options.Exploitation, o.Exploitation)
		override(flags, "index-likelihood", &s.Options.IndexLikelihood, o.IndexLikelihood)
		override(flags, "size-likelihood", &s.Options.SizeLikelihood, o.SizeLikelihood)
		override(flags, "cpue-power", &s.Options.CPUEPower, o.CPUEPower)
		override(flags, "survey-selectivity", &s.Options.SurveySelectivity, o.SurveySelectivity)
		override(flags, "francis", &s.Options.Francis, o.Francis)
		return s
	}
}

// override sets *to if the user gave the flag.
func override[T any](flags *flag.FlagSet, name string, to *T, value T) {
	if given(flags, name) {
		*to = value
	}
}

// fitFlags declares the flags of every command that fits a STOCK. It returns a
// function that loads the command's argument and applies them.
func fitFlags(flags *flag.FlagSet) func(e *env, args []string) (*stock.Stock, fit.Settings, error) {
	choice, model, seed := modelChoiceFlags(flags), modelFlags(flags), seedFlag(flags)
	var sampler fit.Sampler
	choiceFlag(flags, &sampler, "sampler", "`name` of the sampler", fit.Samplers)
	counts := []struct {
		name, usage string
		field       func(*fit.Settings) *int
	}{
		{"chains", "`number` of chains (4, or 1 for metropolis)", func(s *fit.Settings) *int { return &s.Chains }},
		{"draws", "`number` of draws in each chain (1000, or 500 for a stock with fleets)",
			func(s *fit.Settings) *int { return &s.Draws }},
		{"max-draws", "`number` of draws up to which chains are extended until they converge " +
			"(8 times --draws; with neither, 16000 for a stock with fleets)", func(s *fit.Settings) *int { return &s.MaxDraws }},
		{"iterations", "`number` of metropolis iterations in each chain (500000)", func(s *fit.Settings) *int { return &s.Iterations }},
		{"thin", "`number` of metropolis iterations for each draw kept (200)", func(s *fit.Settings) *int { return &s.Thin }},
	}
	var chosen fit.Settings
	for _, c := range counts {
		flags.IntVar(c.field(&chosen), c.name, 0, c.usage)
	}
	return func(e *env, args []string) (*stock.Stock, fit.Settings, error) {
		arg, err := oneArg(args, "STOCK")
		if err != nil {
			return nil, chosen, err
		}
		loaded, err := e.stock(arg)
		if err != nil {
			return nil, chosen, err
		}
		s, settings := loaded.Stock, loaded.Settings
		e.readings = append(e.readings, loaded.Readings()...)
		override(flags, "seed", &settings.Seed, *seed)
		override(flags, "sampler", &settings.Sampler, sampler)
		for _, c := range counts {
			if given(flags, c.name) && *c.field(&chosen) < 1 {
				return nil, settings, fault.New("--"+c.name, "Use 1 or more", "%d is too few", *c.field(&chosen))
			}
			override(flags, c.name, c.field(&settings), *c.field(&chosen))
		}
		if settings.Sampler == fit.Metropolis && given(flags, "draws") && !given(flags, "iterations") {
			settings.Iterations = settings.Draws * settings.WithDefaults().Thin
		}
		s = model(s)
		s.OverrideModel(*choice)
		if s.General != nil {
			err = fault.In(arg, s.Validate())
		}
		return s, settings, cmp.Or(err, settings.Validate())
	}
}
