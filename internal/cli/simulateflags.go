package cli

import (
	"flag"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/maine"
	"echino/internal/core/simulate"
	"echino/internal/core/stock"
	"echino/internal/fault"
)

// everyPattern asks for the four patterns in turn.
const everyPattern = "all"

// simulation is what the flags of "simulate" and "simulate harvest" ask for.
type simulation struct {
	stock        *stock.Stock
	design       simulate.Design
	base         simulate.Case
	first, count int
}

// simulationFlags declares the flags that describe a simulated fishery and its
// data. It returns a function that loads the STOCK, zone1a by default, and applies them.
func simulationFlags(flags *flag.FlagSet, replicates int, patterns ...simulate.Pattern) func(e *env, args []string) (simulation, error) {
	var sim simulation
	model, seed, d, c := modelFlags(flags), seedFlag(flags), &sim.design, &sim.base
	choice := modelChoiceFlags(flags)
	flags.IntVar(&sim.count, "replicates", replicates, "`number` of replicates")
	flags.IntVar(&sim.first, "first-replicate", 1, "`number` of the first replicate, to split a study between machines")
	flags.IntVar(&d.Animals, "animals", simulate.DefaultAnimals, "`number` of animals simulated in the unfished stock")
	choiceFlag(flags, &c.Pattern, "pattern", "`course` of recruitment (fluctuating, or fitted for a general stock)",
		slices.Concat(simulate.Patterns, patterns))
	shape := numbersFlag(flags, "recruits", "your own course of recruitment: `values` on any scale between commas, spread evenly over the years")
	numberVar(flags, &c.RecruitSD, "recruit-sd", 0,
		"`SD` of log recruitment about its course, drawn afresh in each replicate (none, or 0.6 in the study of forecasts)")
	numberVar(flags, &c.RecruitCorrelation, "recruit-correlation", simulate.UsualScatter.RecruitCorrelation,
		"`correlation` of that scatter from one year to the next")
	numberVar(flags, &d.M, "m", 0,
		"true natural mortality, a yearly `rate` (0.1462 for Maine, otherwise the stock's mode)")
	numberVar(flags, &d.L50, "l50", 0, "true `size` at half selection (the stock's mode)")
	numberVar(flags, &d.Slope, "slope", 0, "true `slope` of selectivity (the stock's mode)")
	numberVar(flags, &d.PeakRate, "peak-rate", simulate.DefaultPeakRate,
		"true exploitation `rate` in the hardest year, which sets the size of the stock")
	flags.BoolVar(&d.OwnYears, "own-years", false, "sample only the years and sizes that the stock's own data cover")

	noise := flags.Bool("noise", false,
		"add observation noise: --index-sd 0.2 --measured 250, or a general stock's own CVs and sample sizes")
	numberVar(flags, &c.IndexSD, "index-sd", 0, "`SD` of the noise in the log of each index")
	flags.IntVar(&c.Measured, "measured", 0, "`number` of animals in each size sample (all that are caught)")
	numberVar(flags, &c.Outliers, "outliers", 0, "`share` of index points and size samples that are far out")
	numberVar(flags, &c.Unreported, "unreported", 0, "`share` of the catch that is missing from the landings")
	numberVar(flags, &c.Power, "hyperstability", 0,
		"`power` of biomass that the true CPUE follows; below 1 it stays high")
	numberVar(flags, &c.PriorFactor, "prior-factor", 0, "`factor` by which the centre of the prior on M is wrong")
	numberVar(flags, &c.MJump, "m-jump", 0, "`factor` by which the true M jumps for good, such as 2")
	flags.IntVar(&c.MJumpYear, "m-jump-year", 0, "first `year` of that jump (two thirds of the way through)")
	numberVar(flags, &c.RecruitmentFall, "recruitment-fall", 0, "`share` by which recruitment falls for good, such as 0.5")
	flags.IntVar(&c.RecruitmentFallYear, "recruitment-fall-year", 0, "first `year` of that fall (two thirds of the way through)")
	flags.BoolVar(&c.OwnGrowth, "individual-growth", false, "give each animal its own L∞ and K")
	choiceFlag(flags, &c.Tails, "priors", "`family` for the lognormal and Cauchy priors", []stock.Distribution{stock.Lognormal, stock.Cauchy})

	return func(e *env, args []string) (simulation, error) {
		if len(args) == 0 {
			args = []string{"zone1a"}
		}
		arg, err := oneArg(args, "STOCK")
		if err != nil {
			return sim, err
		}
		loaded, err := e.stock(arg)
		if err != nil {
			return sim, err
		}
		sim.stock = loaded.Stock
		err = notZero(flags, "animals", "m", "l50", "slope", "peak-rate", "hyperstability", "prior-factor",
			"recruit-sd", "m-jump", "m-jump-year", "recruitment-fall", "recruitment-fall-year")
		if err != nil {
			return sim, err
		}
		if sim.stock, d.Seed = model(sim.stock), *seed; d.M == 0 && maine.Title(arg) != "" {
			d.M = simulate.ReportM
		}
		sim.stock.OverrideModel(*choice)
		if *shape != nil {
			if c.Pattern != "" {
				return sim, fault.New("--recruits", "Leave one of them out", "it cannot be used with --pattern")
			}
			c.Pattern, c.Shape = simulate.Drawn, *shape
		}
		switch {
		case sim.stock.General != nil:
			c.OwnNoise = *noise
		case *noise:
			c.Flaws = c.Noisy()
		}
		if !given(flags, "peak-rate") {
			d.PeakRate = 0 // the default, for a stock that has one
		}
		d.Cases = []simulate.Case{*c}
		return sim, nil
	}
}

// notZero refuses a zero for flags that would take it for their default.
func notZero(flags *flag.FlagSet, names ...string) error {
	for _, name := range names {
		if given(flags, name) && flags.Lookup(name).Value.String() == "0" {
			return fault.New("--"+name, "Use a value above zero, or leave it out", "it cannot be 0")
		}
	}
	return nil
}

// studyFlags declares the flags that choose cases and intervals, and returns a function that applies them.
func studyFlags(flags *flag.FlagSet) func(*simulation) error {
	var study string
	var names []string
	for _, s := range simulate.Studies {
		names = append(names, s.Name)
	}
	choiceFlag(flags, &study, "study", "`name` of a study, which compares several cases",
		append(names, simulate.EveryStudy, simulate.Forecasts.Name))
	intervals := flags.Bool("intervals", false, "sample each fit, for its 90% intervals and their coverage (on in a study)")
	falls := flags.Bool("falls", false,
		"test each fit's stated chances of a fall against the true future (on in the study of forecasts)")
	modeOnly := flags.Bool("mode-only", false, "stop each fit of a study at the mode")
	chains := flags.Int("chains", simulate.DefaultChains, "`number` of chains for the intervals")
	draws := flags.Int("draws", simulate.DefaultDraws, "`number` of draws in each chain")
	detail := flags.Bool("detail", false, "add each replicate's CPUE and size compositions to the JSON")
	return func(sim *simulation) error {
		d, sampled := &sim.design, study != "" || *falls || given(flags, "chains") || given(flags, "draws")
		if override(flags, "intervals", &sampled, *intervals); sampled && !*modeOnly {
			d.Chains, d.Draws = *chains, *draws
		}
		d.Detail, d.Falls = *detail, study == simulate.Forecasts.Name
		override(flags, "falls", &d.Falls, *falls)
		switch {
		case study != "" && sim.base.Pattern == everyPattern:
			return fault.New("--pattern", "Name one pattern", "a study cannot be run under all of them at once")
		case study != "" && (sim.base.OwnGrowth || sim.base.Tails != ""):
			return fault.New("--study", "Leave out --individual-growth and --priors", "a study chooses the growth and the priors of each case itself")
		case study != "":
			d.Cases = simulate.StudyCasesOf(sim.stock, sim.base, study)
		case sim.base.Pattern == everyPattern:
			d.Cases = simulate.PatternCases(sim.base)
		}
		return notZero(flags, "chains", "draws")
	}
}

// trialFlags declares the flags of a closed-loop trial, and returns a function that makes it for a stock.
func trialFlags(flags *flag.FlagSet) func(*stock.Stock) *simulate.Trial {
	levels := map[simulate.Kind]*[]float64{
		simulate.Catch: numbersFlag(flags, "catch", "constant `quotas` to compare, between commas and with no thousands separator"),
		simulate.Rate:  numbersFlag(flags, "rate", "constant exploitation `rates` to compare, between commas"),
		simulate.Ramp:  numbersFlag(flags, "ramp", "full `rates` of the ramp rules to compare, between commas"),
	}
	t := simulate.DefaultTrial(&stock.Stock{})
	flags.IntVar(&t.Years, "years", t.Years, "`number` of seasons under each rule")
	choiceFlag(flags, &t.Recruitment, "recruitment", "`level` of future recruitment (recent)", []advice.Recruitment{advice.Recent, advice.Average})
	numberVar(flags, &t.Steepness, "steepness", t.Steepness, "`share` of unfished recruitment at a fifth of the spawners")
	numberVar(flags, &t.Depleted, "depleted", t.Depleted,
		"`share` of the first year's biomass below which the stock is depleted")
	numberVar(flags, &t.Limit, "limit", t.Limit, "estimated `depletion` at which a ramp closes the fishery")
	numberVar(flags, &t.Trigger, "trigger", t.Trigger, "estimated `depletion` at which a ramp reaches its full rate")
	sigma := numberFlag(flags, "sigma", 0, "`SD` of future log recruitment (the stock's own, or 0.6)")
	return func(s *stock.Stock) *simulate.Trial {
		own := simulate.DefaultTrial(s)
		t.Rules, t.Sigma = nil, own.Sigma
		override(flags, "sigma", &t.Sigma, *sigma)
		for _, kind := range simulate.Kinds {
			for _, level := range *levels[kind] {
				t.Rules = append(t.Rules, simulate.Rule{Kind: kind, Level: level})
			}
		}
		if t.Rules == nil {
			t.Rules = own.Rules
		}
		return &t
	}
}
