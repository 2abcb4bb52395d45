package model

import (
	"maps"

	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/stock"
)

// Where recruitment is carried on, ln(Rₜ/R0) is an autoregression about a curve:
//
//	ln(Rₜ/R0) = ln BevertonHolt(spawners) − σ²/2 + xₜ
//
// The parameters give each Rₜ outright, and the curve is in their prior. That is the same
// model, but its history has no feedback, and is far easier to sample.

// parents returns the spawning biomass behind each year's recruits, as a share of the
// unfished. It runs from the first year for as long as the spawning is known.
func (m *Model) parents(h *History) Vector {
	before := engine.Repeat(1, m.Stock.Lag()).Times(h.Start.Numbers.Dot(m.spawningWeight))
	perRecruit := engine.Join(before, engine.Join(h.Spawning...).Over(h.R0))
	return perRecruit.Over(h.Unfished.Numbers.Dot(m.spawningWeight))
}

// steepness is 1, at which recruitment never falls, unless it is a parameter.
func (m *Model) steepness(v Values) Vector {
	if !m.options.Has(adaptive.StockRecruit) {
		return engine.Of(1)
	}
	return v[stock.Steepness]
}

// recruitResiduals returns x for each year to T+1.
func (m *Model) recruitResiduals(h *History, v Values) Vector {
	residuals := carriedDeviations(v).Plus(v[stock.SigmaR].Square().Scale(0.5))
	if !m.options.Has(adaptive.StockRecruit) {
		return residuals
	}
	parents := m.parents(h).Slice(0, m.Years()+1)
	return residuals.Minus(adaptive.BevertonHolt(parents, v[stock.Steepness]).Log())
}

// carriedDeviations returns ln(Rₜ/R0) for each year to T+1.
func carriedDeviations(v Values) Vector {
	return Deviations(engine.Join(v[stock.Eps], v[stock.NextEps]), v[stock.Rho]).Times(v[stock.SigmaR])
}

// aboutCurve returns the values with the innovations of x in place of ε. It is they that
// have the prior. One is the other shifted, so there is no Jacobian.
func (m *Model) aboutCurve(h *History, v Values) Values {
	innovations := adaptive.Innovations(m.recruitResiduals(h, v), v[stock.Rho]).Over(v[stock.SigmaR])
	about := maps.Clone(v)
	about[stock.Eps] = innovations.Slice(0, m.Years())
	about[stock.NextEps] = innovations.At(m.Years())
	return about
}
