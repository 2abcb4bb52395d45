package model

import "echino/internal/core/stock"

// Start returns the Equilibrium in which the first year finds the stock. It is
// unfished, or fished at the rate U0 with the first year's gear and size limits.
func (m *Model) Start(v Values) Equilibrium { return m.StartUnder(v, m.survival(v)) }

// StartUnder is Start with another survival than that of the parameters.
func (m *Model) StartUnder(v Values, survival Vector) Equilibrium {
	if !m.options.FishedStart {
		return m.Unfished(survival)
	}
	gear := m.Gear(m.FisherySelectivity(v)[0], m.Stock.Seasons[0].Limits)
	return m.Equilibrium(survival, m.Vulnerability(gear), v[stock.U0])
}
