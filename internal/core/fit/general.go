package fit

import (
	"fmt"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/general/estimate"
	"echino/internal/core/model"
	"echino/internal/core/posterior"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/numfmt"
)

// GeneralEstimate is what the model of a general stock says under one parameter vector.
type GeneralEstimate struct {
	*dynamics.Report
	// Keys say which each of the Parameters is.
	Keys []general.Key
	// Rule is the control rule, with its searches stopped as the stock's conventions say.
	Rule   dynamics.Reference
	Limits advice.CatchLimits
}

// generalSubject is the model of a general stock.
type generalSubject struct {
	s *stock.Stock
	m *dynamics.Model
}

func newGeneralSubject(s *stock.Stock) (subject, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	return generalSubject{s, dynamics.Unchecked(s.General)}, nil
}

// AtValues evaluates a general stock at its parameters' own values, which may lie outside their bounds.
func AtValues(s *stock.Stock) *Result {
	g := generalSubject{s, dynamics.Unchecked(s.General)}
	p := g.m.Start()
	r := newResult(s, Settings{}, peak{Mode: p, ModeConverged: true}, g.describe(p))
	r.Warnings = s.Notes
	return r
}

func (g generalSubject) search(progress job.Progress) (*stock.Stock, peak, int, error) {
	mode, err := estimate.FindMode(g.m, progress)
	found := peak{mode.Parameters, mode.Converged, farWorse}
	if err == nil && g.m.AssumesScale() {
		headroom, gradients := estimate.Headroom(g.m, mode.Parameters)
		found.Headroom = min(headroom, farWorse)
		mode.Gradients += gradients
	}
	for i, p := range g.m.Parameters {
		if err == nil && p.Kind == general.LnRecruits && mode.Parameters[i] > p.Upper-0.01 {
			found.Headroom = 0
		}
	}
	return g.s, found, mode.Gradients, err
}

func (g generalSubject) describe(p []float64) description {
	report := g.m.Report(p)
	future := g.m.Future(report.End)
	e := &GeneralEstimate{Report: report, Rule: future.Official()}
	e.Limits = advice.NewCatchLimits(g.s.General, future, e.Rule)
	for _, parameter := range g.m.Parameters {
		e.Keys = append(e.Keys, parameter.Key)
	}
	d := description{Quantities: g.quantities(), AtBounds: estimate.AtBounds(g.m, p), Doubts: ruleDoubts(g.s, e.Rule)}
	d.AssumesScale = g.m.AssumesScale()
	d.Estimate = Estimate{
		General: e,
		Values:  byName(d.Quantities, ruleValues(slices.Clone(p), generalDerivedOf(g.s), report.State, e.Rule)),
		Report: &model.Report{
			Parameters:         report.Parameters,
			Parts:              g.parts(report),
			TotalBiomass:       report.Total,
			ExploitableBiomass: report.Legal,
			SpawningBiomass:    report.Mature,
			Recruits:           report.Recruits,
			Exploitation:       report.Exploitation,
		},
	}
	return d
}

// parts sorts the objective's weighted terms. Those of recruitment count as priors.
func (g generalSubject) parts(r *dynamics.Report) (p model.Parts) {
	s := g.s.General
	for i, fit := range r.Catches {
		p.Catches += s.Catches[i].Weight * fit.Value
	}
	for i, fit := range r.Indices {
		p.Index += s.Indices[i].Weight * fit.Value
	}
	for i, fit := range r.Sizes {
		p.Sizes += s.Sizes[i].Weight * fit.Value
	}
	for sex := range r.Tags {
		p.Growth += s.TagWeight*r.Tags[sex] + r.Increments[sex]
	}
	p.Priors = r.Priors + r.RecruitTerm + r.SexRatioTerm
	p.Penalty = r.Penalty
	return p
}

func ruleDoubts(s *stock.Stock, rule dynamics.Reference) (doubts []string) {
	if rule.Unreached {
		const text = "No directed F up to %d takes the %s down to %s of their unfished biomass, because too many of " +
			"them are never caught or kept. F_MSY then means little, and the OFL is all that could be taken. " +
			"Check selectivity, retention and maturity, or use tier 4."
		own := s.General.Rule
		doubts = append(doubts, fmt.Sprintf(text, dynamics.MostF, own.Spawning(), numfmt.Percent(own.Target, 0)))
	}
	if rule.Closed {
		doubts = append(doubts, fmt.Sprintf("The stock is below %s of B_MSY even with no fishing, so the rule closes the "+
			"directed fishery, and the OFL is bycatch alone.", numfmt.Percent(s.General.Rule.Beta, 0)))
	}
	return doubts
}

func (g generalSubject) deriver(mode []float64) func(p []float64) []float64 {
	values := g.stateDeriver(mode)
	return func(p []float64) []float64 { return values(p, g.m.Run(p)) }
}

// stateDeriver is deriver for a caller that has run the model.
func (g generalSubject) stateDeriver(mode []float64) func(p []float64, state *dynamics.State) []float64 {
	derived, guess := generalDerivedOf(g.s), g.m.Future(g.m.Run(mode).End).Reference(0).K
	var row []float64
	return func(p []float64, state *dynamics.State) []float64 {
		row = ruleValues(append(row[:0], p...), derived, state, g.m.Future(state.End).Reference(guess))
		return row
	}
}

// standardErrors also gives those of each year's mature biomass and recruits.
func (g generalSubject) standardErrors(mode []float64) map[string]float64 {
	curvature := estimate.NewCurvature(g.m, mode)
	if curvature == nil {
		return map[string]float64{}
	}
	named := g.quantities()
	for _, series := range []string{"matureBiomass", "recruits"} {
		for _, year := range g.s.General.Years().Each() {
			named = append(named, Quantity{Name: YearlyName(series, year)})
		}
	}
	values := g.stateDeriver(mode)
	return byName(named, curvature.Errors(func(p []float64) []float64 {
		state := g.m.Run(p)
		return slices.Concat(values(p, state), state.Mature, state.Recruits)
	}))
}

// YearlyName is the name, among a general stock's StandardErrors, of one year's
// "matureBiomass" or "recruits".
func YearlyName(series string, year int) string { return fmt.Sprintf("%s[%d]", series, year) }

func (g generalSubject) frame(mode []float64, progress job.Progress) *posterior.Frame {
	return estimate.NewFrame(g.m, mode, progress)
}

func (g generalSubject) space(mode []float64, _ *posterior.Frame) space {
	return estimate.NewSpace(g.m, mode)
}

func (g generalSubject) series(draws [][]float64) Series {
	var all seriesDraws
	var watch *dynamics.Watch
	if g.s.General.Has(adaptive.CatchabilityDrift) {
		watch = g.m.Watch()
	}
	for draw, p := range draws {
		if watch != nil {
			watch.Load(p)
			for i, index := range watch.Indices {
				all.addCatchability(i, g.s.General.Indices[i].Name, index.Catchability, draw)
			}
		}
		state := g.m.Run(p)
		all.mortality.add(state.CountedM)
		all.total.add(state.Total)
		all.exploitable.add(state.Legal)
		all.spawning.add(state.Mature)
		all.recruits.add(state.Recruits)
		all.exploitation.add(state.Exploitation)
		all.standing.add(g.m.Standings(state))
	}
	return all.fans(g.s.FirstYear)
}
