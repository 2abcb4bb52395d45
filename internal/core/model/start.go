package model

// Start returns the Equilibrium in which the first year finds the stock. It is
// unfished, or fished at the rate U0 with the first year's gear and size limits.
func (m *Model) Start(p Processes, survival Vector) Equilibrium {
	if !m.options.FishedStart {
		return m.Unfished(survival)
	}
	gear := m.Gear(p.Selectivity[0], m.Stock.Seasons[0].Limits)
	return m.Equilibrium(survival, m.Vulnerability(gear), p.EarlierRate)
}
