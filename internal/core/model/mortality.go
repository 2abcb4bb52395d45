package model

import (
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/stock"
)

// survival is e^−M, the share of animals that natural deaths leave in a year. Where M
// drifts, it is that under the long-run M.
func (m *Model) survival(v Values) Vector {
	return v[stock.M].Scale(-1).Exp()
}

// MortalityDrift returns ln(Mₜ/M) for each year of data.
func (m *Model) MortalityDrift(v Values) Vector {
	if !m.options.Has(adaptive.MortalityDrift) {
		return engine.Repeat(0, m.Years())
	}
	return adaptive.Drift(v[stock.MDrift], v[stock.SigmaM], engine.Of(adaptive.MortalityCorrelation))
}

// YearlySurvival returns that of some years, whose M is a multiple of the long-run one.
func (m *Model) YearlySurvival(longRun, multiples Vector) (years []Vector) {
	if !m.options.Has(adaptive.MortalityDrift) {
		return slices.Repeat([]Vector{longRun}, multiples.Len())
	}
	table := multiples.Outer(longRun.Log()).Exp()
	for t := range multiples.Len() {
		years = append(years, table.Slice(t*longRun.Len(), (t+1)*longRun.Len()))
	}
	return years
}
