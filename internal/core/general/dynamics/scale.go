package dynamics

import (
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// AssumesScale reports whether the model has adaptive.ScalePrior. It does once M or q may
// drift, unless a fixed value or a prior for recruitment or some q says how large the stock is.
func (m *Model) AssumesScale() bool {
	const vague = 5 // an SD of the log that leaves all but flat
	says := func(key general.Key) bool {
		p := m.values.all[m.values.inForce(key, noYear)].Parameter
		return !p.Estimated() || p.HasPrior() && (p.Prior != general.Lognormal || p.Spread < vague)
	}
	absolute := func(strand general.Strand) bool {
		return says(general.Key{Kind: general.Catchability, Of: strand.Index.Name})
	}
	return m.Stock.Loosens() && !m.unscaled && !says(general.Key{Kind: general.LnRecruits}) &&
		!slices.ContainsFunc(m.Stock.Strands(), absolute)
}

// Unscaled returns the same model without that prior.
func (m *Model) Unscaled() *Model {
	other := Unchecked(m.Stock)
	other.unscaled = true
	return other
}

func (m *Model) scalePrior(h *history) Vector {
	if !m.AssumesScale() {
		return engine.Of(0)
	}
	_, landed, exploitation := m.exploitation(h)
	return adaptive.ScalePrior(exploitation.Dot(landed).Over(landed.Sum().Shift(seed)).Shift(seed))
}
