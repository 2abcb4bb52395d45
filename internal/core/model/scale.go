package model

import (
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// Once M or q may drift, a vast stock on which fishing leaves no mark can often fit as well
// as any. So, unless the user has said something of its size, the adaptive model assumes
// that the fishery takes an appreciable share.

// AssumesScale reports whether the model has that prior. A stock with only its landings has
// none, so that it is refused an answer, and not given one from priors alone.
func (m *Model) AssumesScale() bool {
	s := m.Stock
	lnR0, _ := s.Prior(stock.LnR0)
	given := lnR0.Distribution != stock.Uniform || len(s.Catchabilities()) > 0
	return m.options.Loosens() && !m.unscaled && !given && s.Observed() && slices.Max(m.landings()) > 0
}

// Unscaled returns the same model without that prior.
func (m *Model) Unscaled() *Model {
	other := *m
	other.unscaled = true
	other.replay = replay{}
	return &other
}

func (m *Model) landings() (all []float64) {
	for _, season := range m.Stock.Seasons {
		all = append(all, season.Landings)
	}
	return all
}

// scalePrior is flat while the usual exploitation rate, Ū = Σ landings·U/Σ landings, is
// above a knee. Below that it is lognormal.
func (m *Model) scalePrior(h *History) Vector {
	if !m.AssumesScale() {
		return engine.Of(0)
	}
	landings := m.landings()
	usual := engine.Join(h.Exploitation...).Dot(engine.Of(landings...)).Scale(1 / stats.Sum(landings))
	return adaptive.ScalePrior(usual)
}
