package model

import (
	"math"
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/stock"
)

// Report is everything that the model says under one parameter vector. It owns
// its memory. Yearly slices run as in State.
type Report struct {
	Parameters []float64
	Parts
	// These two parts of the Priors are those of the yearly innovations, in recruitment and in M.
	RecruitmentPrior, MortalityPrior float64
	TotalBiomass, ExploitableBiomass []float64
	Recruits, SpawningBiomass        []float64
	Exploitation                     []float64
	// RecruitWeight is the mean weight of one recruit.
	RecruitWeight float64
	// Theta is the precision of the Dirichlet-multinomial, if that is the size likelihood.
	Theta float64
	// Selectivity has a curve for each block.
	Selectivity       [][]float64
	SurveySelectivity []float64

	Indices                 []IndexFit // in the order of the stock's
	CatchSizes, SurveySizes SizesFit
}

// Parts are the terms of the objective.
type Parts struct {
	Sizes   float64 `json:"sizes"`
	Index   float64 `json:"index"`
	Priors  float64 `json:"priors"`
	Penalty float64 `json:"penalty"`
	// Only a general stock has these.
	Catches float64 `json:"catches,omitempty"`
	Growth  float64 `json:"growth,omitempty"`
}

// Objective is the sum of the parts.
func (p Parts) Objective() float64 {
	return p.Sizes + p.Index + p.Priors + p.Penalty + p.Catches + p.Growth
}

// IndexFit compares one index with the model.
type IndexFit struct {
	// Value is the series' term of the objective.
	Value float64
	// The index is predicted to be Q·abundance^Power.
	Q, Power float64
	// One for each point. A residual is ln(observed/predicted)/SD. Where q drifts, each
	// point is predicted from those before it, and Q is the long-run one.
	Predicted, SD, Residuals []float64
}

// SizesFit compares the size samples from one source with the model.
type SizesFit struct {
	// Value is the source's term of the objective.
	Value float64
	// Sizes holds each bin's midpoint; the last is that of its first class.
	Sizes []float64
	// Shares by sample and bin.
	Observed, Predicted [][]float64
	// N is each sample's effective size, times the data weight.
	N []float64
}

// reportProgram works out the vectors that a Report needs beyond the State.
type reportProgram struct {
	*engine.Program
	innovations Vector
}

// Report evaluates the model at p.
func (m *Model) Report(p []float64) *Report {
	o, h := m.recordedObjective(), m.recordedHistory()
	if m.replay.report == nil {
		m.replay.report = m.compileReport(o, h)
	}
	out := m.replay.report
	copy(out.Values(m.replay.parameters), p)
	out.Run()

	state := m.Run(p)
	r := &Report{
		Parameters: slices.Clone(p),
		Parts: Parts{
			Sizes:   out.number(o.sizes),
			Index:   out.number(o.index),
			Priors:  out.number(o.priors),
			Penalty: out.number(o.penalty),
		},
		TotalBiomass:       slices.Clone(state.TotalBiomass),
		ExploitableBiomass: slices.Clone(state.ExploitableBiomass),
		Recruits:           slices.Clone(state.Recruits),
		SpawningBiomass:    slices.Clone(state.SpawningBiomass),
		Exploitation:       slices.Clone(state.Exploitation),
		RecruitWeight:      state.RecruitWeight,
		SurveySelectivity:  out.copy(h.SurveySelectivity),
		CatchSizes:         out.sizesFit(o.catchSizes, m.binSizes(m.Stock.CatchSizes.Bins)),
		SurveySizes:        out.sizesFit(o.surveySizes, m.binSizes(m.Stock.SurveySizes.Bins)),
	}
	r.RecruitmentPrior = out.Values(out.innovations)[0]
	r.MortalityPrior = out.Values(out.innovations)[1]
	for _, place := range m.Places(stock.Theta) {
		r.Theta = p[place]
	}
	for _, curve := range h.Selectivity {
		r.Selectivity = append(r.Selectivity, out.copy(curve))
	}
	for _, term := range o.indices {
		r.Indices = append(r.Indices, out.indexFit(term))
	}
	return r
}

func (m *Model) compileReport(o *Objective, h *History) *reportProgram {
	wanted := []Vector{m.replay.parameters, o.sizes, o.index, o.priors, o.penalty, h.SurveySelectivity}
	wanted = append(wanted, h.Selectivity...)
	for _, term := range o.indices {
		wanted = append(wanted, term.value, term.lnQ, term.power, term.predicted, term.sd, term.residuals)
	}
	for _, term := range []sizesTerm{o.catchSizes, o.surveySizes} {
		wanted = append(wanted, term.value, term.predicted)
	}
	v := m.Split(m.replay.parameters)
	priorsOn := func(kinds ...stock.Parameter) Vector {
		absent := func(kind stock.Parameter) bool { return len(m.Places(kind)) == 0 }
		return m.priors(h, v, slices.DeleteFunc(kinds, absent)...)
	}
	innovations := engine.Join(priorsOn(stock.Eps, stock.NextEps), priorsOn(stock.MDrift))
	return &reportProgram{engine.Compile(append(wanted, innovations)...), innovations}
}

func (out *reportProgram) number(x Vector) float64 { return out.Values(x)[0] }

func (out *reportProgram) copy(x Vector) []float64 { return slices.Clone(out.Values(x)) }

func (out *reportProgram) indexFit(term indexTerm) IndexFit {
	return IndexFit{
		Value:     out.number(term.value),
		Q:         math.Exp(out.number(term.lnQ)),
		Power:     out.number(term.power),
		Predicted: out.copy(term.predicted),
		SD:        out.copy(term.sd),
		Residuals: out.copy(term.residuals),
	}
}

func (out *reportProgram) sizesFit(term sizesTerm, sizes []float64) SizesFit {
	if term.n.Len() == 0 {
		return SizesFit{}
	}
	return SizesFit{
		Value:     out.number(term.value),
		Sizes:     sizes,
		Observed:  slices.Collect(slices.Chunk(out.copy(term.observed), term.bins)),
		Predicted: slices.Collect(slices.Chunk(out.copy(term.predicted), term.bins)),
		N:         out.copy(term.n),
	}
}

// binSizes returns each bin's midpoint. The last is that of its first class.
func (m *Model) binSizes(bins []int) (sizes []float64) {
	for i, first := range bins {
		last := first
		if i+1 < len(bins) {
			last = bins[i+1] - 1
		}
		sizes = append(sizes, (m.Stock.Classes.Mid(first)+m.Stock.Classes.Mid(last))/2)
	}
	return sizes
}
