package simulate

import (
	"cmp"
	"slices"

	"echino/internal/core/stock"
)

// Study is a question that a few cases answer between them.
type Study struct {
	Name, Label string
	cases       []string
}

// Studies lists those that share their fisheries.
var Studies = []Study{
	{"noise", "Observation noise", []string{"exact", "noise", "noise-plain", "small", "small-plain"}},
	{"outliers", "Outliers", []string{"noise", "noise-plain", "outliers-robust", "outliers-plain"}},
	{"under-reporting", "Under-reported landings", []string{"noise", "under-reporting"}},
	{"hyperstable", "CPUE that stays high", []string{"noise", "hyperstable", "hyperstable-power"}},
	{"wrong-prior", "A wrong prior", []string{"noise", "noise-cauchy", "low-prior", "low-prior-cauchy", "high-prior", "high-prior-cauchy"}},
	{"individual-growth", "Individual growth", []string{"noise", "individual-growth"}},
}

// EveryStudy names all the Studies together.
const EveryStudy = "all"

// Forecasts is a study apart from the others: its recruitment has Scatter, and it is run with Design.Falls.
var Forecasts = Study{"forecasts", "Forecasts", []string{"noise", "outliers", "hyperstable", "m-jump", "recruitment-fall"}}

// Usual is the size of each flaw in a study, unless another is asked for. Maine's
// sizes scatter about their fit as samples of 240 to 280 animals would, and the
// factor puts the prior where Maine's data files have it, on 0.1.
var Usual = Flaws{
	IndexSD: 0.2, Measured: 250, Outliers: 0.15, Unreported: 0.3, Power: 0.5, PriorFactor: 2.0 / 3,
	Shifts: Shifts{MJump: 2, RecruitmentFall: 0.5},
}

// Noisy returns the flaws with the Usual observation noise where they have none.
func (f Flaws) Noisy() Flaws {
	f.IndexSD, f.Measured = cmp.Or(f.IndexSD, Usual.IndexSD), cmp.Or(f.Measured, Usual.Measured)
	return f
}

// StudyCases returns the cases of a study, or of EveryStudy. They take their recruitment from
// base, and the size of each flaw from its Flaws. All but "exact" have observation noise.
func StudyCases(base Case, study string) (cases []Case) {
	size, studies := base.Noisy(), Studies
	if study == Forecasts.Name {
		studies = []Study{Forecasts}
		base.RecruitSD = cmp.Or(base.RecruitSD, UsualScatter.RecruitSD)
	}
	add := func(name, label string, f Flaws, m Method) {
		asked := func(s Study) bool { return (study == s.Name || study == EveryStudy) && slices.Contains(s.cases, name) }
		if name != "exact" {
			f.IndexSD, f.Measured = size.IndexSD, cmp.Or(f.Measured, size.Measured)
		}
		if slices.ContainsFunc(studies, asked) {
			cases = append(cases, Case{
				Name: name, Label: label, Pattern: base.Pattern, Shape: base.Shape, Scatter: base.Scatter, Flaws: f, Method: m,
			})
		}
	}
	robust, plain := Method{IndexLikelihood: stock.FatTail, SizeLikelihood: stock.Robust}, Method{IndexLikelihood: stock.NormalIndex, SizeLikelihood: stock.Multinomial}
	small := Flaws{Measured: max(1, size.Measured*2/5)}
	outliers := Flaws{Outliers: cmp.Or(size.Outliers, Usual.Outliers)}
	stable := Flaws{Power: cmp.Or(size.Power, Usual.Power)}
	factor := cmp.Or(size.PriorFactor, Usual.PriorFactor)
	low, high := Flaws{PriorFactor: min(factor, 1/factor)}, Flaws{PriorFactor: max(factor, 1/factor)}
	jump := Shifts{MJump: cmp.Or(size.MJump, Usual.MJump), MJumpYear: size.MJumpYear}
	fall := Shifts{RecruitmentFallYear: size.RecruitmentFallYear}
	fall.RecruitmentFall = cmp.Or(size.RecruitmentFall, Usual.RecruitmentFall)
	add("exact", "No noise", Flaws{}, Method{})
	add("noise", "Noise", Flaws{}, Method{})
	add("noise-plain", "Noise, plain likelihoods", Flaws{}, plain)
	add("small", "Small size samples", small, Method{})
	add("small-plain", "Small size samples, plain likelihoods", small, plain)
	add("noise-cauchy", "Noise, Cauchy priors", Flaws{}, Method{Tails: stock.Cauchy})
	add("outliers", "Outliers", outliers, Method{})
	add("outliers-robust", "Outliers, robust likelihoods", outliers, robust)
	add("outliers-plain", "Outliers, plain likelihoods", outliers, plain)
	add("under-reporting", "Under-reported landings", Flaws{Unreported: cmp.Or(size.Unreported, Usual.Unreported)}, Method{})
	add("hyperstable", "CPUE stays high", stable, Method{})
	add("hyperstable-power", "CPUE stays high, power estimated", stable, Method{CPUEPower: true})
	add("low-prior", "Prior on M too low, lognormal", low, Method{Tails: stock.Lognormal})
	add("low-prior-cauchy", "Prior on M too low, Cauchy", low, Method{Tails: stock.Cauchy})
	add("high-prior", "Prior on M too high, lognormal", high, Method{Tails: stock.Lognormal})
	add("high-prior-cauchy", "Prior on M too high, Cauchy", high, Method{Tails: stock.Cauchy})
	add("individual-growth", "Individual growth", Flaws{OwnGrowth: true}, Method{})
	add("m-jump", "A jump in M", Flaws{Shifts: jump}, Method{})
	add("recruitment-fall", "A fall in recruitment", Flaws{Shifts: fall}, Method{})
	return cases
}

// Gain compares the Error of one Measure without and with a robust method.
type Gain struct {
	Label, Measure string
	Without, With  float64
}

// Gains lists the comparisons for which the results have both cases.
func (r *Results) Gains() (gains []Gain) {
	if r.General != nil { // only its size likelihood changes, and the scores show that
		return nil
	}
	// The case "noise" is fitted by the stock's own method.
	robust := r.Method.IndexLikelihood == stock.FatTail && r.Method.SizeLikelihood == stock.Robust
	for _, pair := range []struct {
		label, without, with string
		fair                 bool
	}{
		{"Robust likelihoods, outliers", "outliers-plain", "outliers-robust", true},
		{"Robust likelihoods, no outliers", "noise-plain", "noise", robust},
		{"Cauchy priors, M too low", "low-prior", "low-prior-cauchy", true},
		{"Cauchy priors, M too high", "high-prior", "high-prior-cauchy", true},
		{"Cauchy priors, M right", "noise", "noise-cauchy", r.Method.Tails == stock.Lognormal},
	} {
		for _, m := range Measures {
			without, ok := r.score(pair.without, m.Name)
			with, both := r.score(pair.with, m.Name)
			if pair.fair && ok && both && slices.Contains([]string{"totalBiomass", "finalBiomass", "M"}, m.Name) {
				gains = append(gains, Gain{pair.label, m.Label, without.Error, with.Error})
			}
		}
	}
	return gains
}

func (r *Results) score(name, measure string) (score Score, ok bool) {
	if i := slices.IndexFunc(r.Summary, func(s Summary) bool { return s.Case == name }); i >= 0 {
		score, ok = r.Summary[i].Scores[measure]
	}
	return score, ok
}

// PatternCases returns base under each of the report's four patterns.
func PatternCases(base Case) (cases []Case) {
	for _, p := range Patterns {
		cases = append(cases, Case{Pattern: p, Scatter: base.Scatter, Flaws: base.Flaws, Method: base.Method})
	}
	return cases
}
