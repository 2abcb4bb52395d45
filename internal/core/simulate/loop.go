package simulate

import (
	"math"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/model"
	"echino/internal/core/posterior"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/job"
)

// Future is one replicate's years under one rule.
type Future struct {
	Number int  `json:"replicate"`
	Rule   Rule `json:"rule"`
	// Catch is what was truly taken, reported or not.
	Quota []float64 `json:"quota"`
	Catch []float64 `json:"catch"`
	// Depletion is true total biomass over that of the stock's first year, at the
	// start of the trial and after each of its seasons.
	Depletion []float64 `json:"depletion"`
	// Shortfalls counts the seasons in which the stock could not bear the quota.
	Shortfalls int `json:"shortfalls"`
	// Failures counts those in which the fit gave no biomass, so that the quota was rolled over.
	Failures int `json:"failures"`
}

var trialTask = job.Define("simulate.trial", func(req request, progress job.Progress) (out []Future, _ error) {
	past := req.fishery(progress.Part(0, 0.05)).observe(req.Cases[0], req.Number)
	var first manager
	first.refit(past.data)
	rules := req.World.Trial.Rules
	for i, rule := range rules {
		step := 0.95 / float64(len(rules))
		out = append(out, past.fork().future(rule, first, progress.Part(0.05+step*float64(i), 0.05+step*float64(i+1))))
	}
	return out, nil
})

// fork returns a copy of the fishery and its data, for one rule to fish.
func (o *observer) fork() *observer {
	f := o.clone(rng.New(o.Seed, "future animals", o.replicate))
	return &observer{f, o.Case, o.replicate, o.data.Clone()}
}

// future runs the loop: assess, set the quota, fish, sample.
func (o *observer) future(rule Rule, m manager, progress job.Progress) Future {
	trial, limit := o.Trial, o.Stock.Options.WithDefaults().MaxExploitation
	luck, recruits := rng.New(o.Seed, "future recruits", o.replicate), o.recruitment()
	out := Future{Number: o.replicate, Rule: rule, Depletion: []float64{ratio(o.now().total, o.years[0].total)}}
	quota := o.data.Seasons[len(o.data.Seasons)-1].Landings
	for t := range trial.Years {
		if t > 0 && rule.Kind != Catch { // no fit could change a constant catch
			m.refit(o.data)
		}
		switch {
		case rule.Kind == Catch:
			quota = rule.Level
		case m.seen.ok:
			quota = trial.quota(rule, m.seen)
		default:
			out.Failures++
		}
		if o.fish(quota/(1-o.Unreported), limit) {
			out.Shortfalls++
		}
		o.next()
		out.Quota, out.Catch = append(out.Quota, quota), append(out.Catch, o.now().landings)
		o.begin(recruits()*math.Exp(trial.Sigma*luck.NormFloat64()-trial.Sigma*trial.Sigma/2), o.now().limits)
		o.surveyAhead()
		out.Depletion = append(out.Depletion, ratio(o.now().total, o.years[0].total))
		progress(float64(t+1) / float64(trial.Years))
	}
	return out
}

// recruitment returns a function that gives the mean recruits of the year about to begin.
func (o *observer) recruitment() func() float64 {
	h := o.Trial.Steepness
	curve := func(t int) float64 {
		spawners := ratio(o.years[max(0, t-o.Stock.Lag())].spawning, o.years[0].spawning)
		return ratio(4*h*spawners, 1-h+(5*h-1)*spawners) * o.spared(o.Stock.FirstYear+t)
	}
	level := o.R0
	if o.Trial.Recruitment == advice.Recent {
		var arrived, expected float64
		for t := max(0, len(o.Stock.Seasons)-5); t < len(o.Stock.Seasons); t++ {
			arrived, expected = arrived+float64(o.years[t].recruited)*o.scale, expected+curve(t)
		}
		level = ratio(arrived, expected)
	}
	// A shallow curve through a depleted stock would otherwise promise any number.
	most := 2 * o.R0 * slices.Max(o.pattern)
	return func() float64 { return min(level*curve(len(o.years)), most*o.spared(o.thisYear()+1)) }
}

// A manager knows only the data, and last year's fit.
type manager struct {
	mode map[string]float64
	seen outlook
}

// An outlook is the stock at the start of the coming season, as the fit sees it.
type outlook struct {
	// base is the biomass of which the exploitation rate is a share.
	base, depletion float64
	ok              bool
}

// refit finds the mode from last year's. If that search goes astray, it starts afresh,
// as it always does for a model with weights or spreads, which such a search would leave as they were.
func (m *manager) refit(s *stock.Stock) {
	last := m.mode
	*m = manager{}
	fitted, err := model.New(s)
	if err == nil && last != nil && !s.Options.Francis && posterior.Spreads(fitted) == nil {
		start := make([]float64, len(fitted.Parameters))
		for i, p := range fitted.Parameters {
			value, known := last[p.Name]
			if !known {
				value = p.Prior.Value()
			}
			start[i] = value
		}
		mode := posterior.Descend(fitted, start)
		if mode.Converged && m.accept(fitted, mode) {
			return
		}
	}
	fitted, mode, err := posterior.Fit(s)
	if err == nil {
		m.accept(fitted, mode)
	}
}

// accept takes up a mode, unless its stock is so large that fishing leaves no mark on it.
func (m *manager) accept(fitted *model.Model, mode posterior.Mode) bool {
	state, now := fitted.Run(mode.Parameters), fitted.Years()
	seen := outlook{state.Base[now], state.TotalBiomass[now] / state.TotalBiomass[0], true}
	if !stats.Finite(seen.base, seen.depletion) || slices.Max(state.Exploitation) < 0.002 {
		return false
	}
	m.mode, m.seen = map[string]float64{}, seen
	for i, name := range fitted.Names() {
		m.mode[name] = mode.Parameters[i]
	}
	return true
}
