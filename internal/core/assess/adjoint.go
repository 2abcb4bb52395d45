package assess

import (
	"echino/internal/core/kernel"
	"echino/internal/core/stock"
)

// back sweeps through the years in reverse, and adds to grad the effect on each
// parameter of the derivatives that the likelihoods left in the scratch. It
// mirrors Run and advance line by line.
func (m *Model) back(p, grad []float64) {
	s, w := &m.state, &m.scratch
	for _, c := range m.blocks {
		clear(c.d)
	}
	clear(m.survey.d)
	exploitable, base := m.biomassPlaces()
	dn, dNext := w.dn, w.dNext // derivatives by this year's numbers and the next's
	clear(dNext)
	w.dLogRecruits[m.years] = 0 // no datum sees year T+1
	dLogSurvival := 0.0

	for t := m.years - 1; t >= 0; t-- {
		n, kept, selected, dSelected := s.Numbers[t], m.kept[t], m.selected[t], m.blocks[m.blockOf[t]].d
		m.growBack.Mul(dn, s.Survival, dNext, 0, m.Entry)
		dRemoval := dSelected
		if m.rule == stock.Total {
			dRemoval = w.spare
		}
		dTaken := kernel.FishBack(dn, dRemoval, n, kept, m.Removal(selected), w.taken[t])
		dU := w.dU[t] + dTaken*softenSlope(w.taken[t])

		clear(w.dSums[:3])
		w.dSums[exploitable] = w.dExploitable[t]
		w.dSums[base] -= dU * s.Exploitation[t] / w.base[t]
		kernel.ExposeBack(dn, dSelected, w.dCaught[t], n, kept, selected, m.Weight, w.dSums)
		if w.seen[t] != nil {
			w.dSums[0], w.dSums[1], w.dSums[2] = 0, 0, w.dSurveyed[t]
			kernel.ExposeBack(dn, m.survey.d, w.dSeen[t], n, m.ones, m.survey.values, m.Weight, w.dSums)
		}

		w.dLogRecruits[t] = s.Recruits[t] * kernel.Dot(dn, m.Entry)
		if t > 0 { // all of this year's animals but its recruits are survivors
			dLogSurvival += kernel.Dot(dn, n) - w.dLogRecruits[t]
		}
		dn, dNext = dNext, dn
	}

	// The first year's survivors are R0·(N* − g), and s·∂N*/∂s solves the
	// steady state with N* − g as its inflow.
	kernel.Combine(dn, w.unfished, m.Entry, s.R0, -s.R0)
	grad[LnR0] += kernel.Dot(dNext, dn) + w.back(p, w.dLogRecruits, grad)
	m.Settle(dn, w.keep, dn)
	grad[M] -= dLogSurvival + kernel.Dot(dNext, dn)

	for _, c := range m.blocks {
		m.curveBack(c, p, grad)
	}
	if m.survey.at > 0 {
		m.curveBack(m.survey, p, grad)
	}
}

func (m *Model) curveBack(c curve, p, grad []float64) {
	sums := m.scratch.dSums
	kernel.LogisticBack(c.d, c.values, m.mids, sums, p[c.at])
	grad[c.at] -= sums[0] * p[c.at+1]
	grad[c.at+1] += sums[1]
}
