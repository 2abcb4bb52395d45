package model

import "echino/internal/core/engine"

// Objective is minus the log posterior, on the natural scale and with no Jacobian.
type Objective struct {
	Total Vector

	sizes, index, priors, penalty Vector
	indices                       []indexTerm
	catchSizes, surveySizes       sizesTerm
}

// Objective compares a history with the stock's data, and its parameters with their priors.
func (m *Model) Objective(h *History, v Values) *Objective {
	o := &Objective{
		catchSizes:  m.compareSizes(m.Stock.CatchSizes, h.catchable, v),
		surveySizes: m.compareSizes(m.Stock.SurveySizes, h.surveyed, v),
		index:       engine.Of(0),
		priors:      m.priors(h, v, m.Kinds()...).Plus(m.scalePrior(h)),
		penalty:     m.penalty(engine.Join(h.Exploitation...)),
	}
	for i := range m.Stock.Indices {
		term := m.compareIndex(i, h, v)
		o.indices = append(o.indices, term)
		o.index = o.index.Plus(term.value)
	}
	o.sizes = o.catchSizes.value.Plus(o.surveySizes.value)
	o.Total = o.sizes.Plus(o.index).Plus(o.priors).Plus(o.penalty)
	return o
}
