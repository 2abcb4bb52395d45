package model

import (
	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/stock"
)

// extraSD is the error of index i beyond any that is given.
func (m *Model) extraSD(i int, v Values) Vector {
	if !m.options.Has(adaptive.IndexError) {
		return engine.Of(0)
	}
	return v[stock.ExtraSD].At(i)
}

// filterIndex completes the term of index i, given its ratios. Each point is predicted
// from those before it, so the residuals are independent although q drifts.
func (m *Model) filterIndex(i int, term *indexTerm, v Values) {
	ratios := &term.ratios
	ratios.ErrorSD = ratios.ErrorSD.Square().Plus(m.extraSD(i, v).Square()).Sqrt()
	if m.options.Has(adaptive.CatchabilityDrift) {
		ratios.DriftSD = v[stock.SigmaQ]
	}
	if m.Stock.Indices[i].Absolute() {
		ratios.Level = new(v[stock.Catchability(i)].Log())
	}
	filtered := ratios.Filter()
	term.lnQ = filtered.Level
	term.lnQSD = filtered.LevelSD
	term.drift = filtered.Drift
	term.sd = filtered.SD
	term.residuals = filtered.Surprises
	term.value = indexLikelihood(m.options.IndexLikelihood, term.residuals, term.sd).Plus(filtered.LnScale)
	if m.options.IndexLikelihood == stock.FatTail { // which has its own Σ ln sd
		term.value = term.value.Minus(term.sd.Log().Sum())
	}
}
