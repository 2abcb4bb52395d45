package assess

import (
	"math"

	"echino/internal/core/kernel"
)

// State is the population under one parameter vector. Yearly slices start in
// the stock's first year. Those for the start of a year run to T+1, and those
// for what happens during it to T. Vectors by class are padded.
type State struct {
	R0, Survival       float64
	Numbers            [][]float64
	TotalBiomass       []float64
	ExploitableBiomass []float64
	Recruits           []float64
	SpawningBiomass    []float64
	// Exploitation is U, before the soft limit that keeps numbers positive.
	Exploitation []float64
	// Kept and Selected are the retention and selectivity of year T.
	Kept, Selected []float64
}

// scratch is what one evaluation passes from its forward to its backward sweep.
type scratch struct {
	recruitment
	unfished    []float64   // N* for one recruit a year
	caught      [][]float64 // N·P·S
	base, taken []float64   // what U divides by, and u
	surveyed    []float64   // the biomass that a survey sees
	seen        [][]float64 // the numbers that it sees; nil in years without one

	// Derivatives of the objective by the above.
	dCaught, dSeen              [][]float64 // the latter nil in years without a survey
	dExploitable, dSurveyed, dU []float64
	dLogRecruits, dSums         []float64
	keep, dn, dNext, spare      []float64
}

func (m *Model) allocate() {
	n := m.years + 1
	yearly := func() []float64 { return make([]float64, n) }
	m.state = State{
		Numbers: kernel.Vectors(n, m.classes), TotalBiomass: yearly(), ExploitableBiomass: yearly(), Recruits: yearly(),
		SpawningBiomass: yearly()[:m.years], Exploitation: yearly()[:m.years], Kept: m.kept[m.years], Selected: m.selected[m.years],
	}
	w := &m.scratch
	w.recruitment, w.caught, w.dCaught = newRecruitment(m.years), kernel.Vectors(n, m.classes), kernel.Vectors(n, m.classes)
	w.seen, w.dSeen = make([][]float64, n), make([][]float64, n)
	for _, v := range []*[]float64{&w.base, &w.taken, &w.surveyed, &w.dExploitable, &w.dSurveyed, &w.dU, &w.dLogRecruits} {
		*v = yearly()
	}
	for _, v := range []*[]float64{&w.unfished, &w.dSums, &w.keep, &w.dn, &w.dNext, &w.spare} {
		*v = m.Vector()
	}
}

// surveyIn makes room for a survey in year t.
func (m *Model) surveyIn(t int) {
	if w := &m.scratch; w.seen[t] == nil {
		w.seen[t], w.dSeen[t] = m.Vector(), m.Vector()
	}
}

// Run returns the population under the parameters p. The State is the model's
// own memory: the next call of any method overwrites it.
func (m *Model) Run(p []float64) *State {
	s, w := &m.state, &m.scratch
	s.R0, s.Survival = math.Exp(p[LnR0]), math.Exp(-p[M])
	w.set(p)
	for t := range s.Recruits {
		s.Recruits[t] = s.R0 * w.share[t]
	}
	for _, c := range m.blocks {
		kernel.Logistic(c.values, m.mids, p[c.at], p[c.at+1])
	}
	if c := m.survey; c.at > 0 {
		kernel.Logistic(c.values, m.mids, p[c.at], p[c.at+1])
	}
	kernel.Combine(w.keep, m.ones, m.ones, s.Survival, 0)
	m.Settle(w.unfished, w.keep, m.Entry)
	m.advance()
	return s
}

// Unfished is the equilibrium total biomass with no fishing, at the mean
// recruitment and natural mortality of the last Run.
func (m *Model) Unfished() float64 { return m.state.R0 * kernel.Dot(m.scratch.unfished, m.Weight) }

// advance fishes the population through the years, from its R0 and Recruits.
func (m *Model) advance() {
	s, w := &m.state, &m.scratch
	kernel.Combine(s.Numbers[0], w.unfished, m.Entry, s.R0, s.Recruits[0]-s.R0)
	for t, n := range s.Numbers {
		b := m.Measure(w.caught[t], n, m.kept[t], m.selected[t])
		s.TotalBiomass[t], s.ExploitableBiomass[t], w.base[t] = b.Total, b.Exploitable, b.Base
		if t == m.years {
			break
		}
		if w.seen[t] != nil {
			kernel.Expose(w.seen[t], n, m.ones, m.survey.values, m.Weight, m.sums)
			w.surveyed[t] = m.sums[2]
		}
		s.Exploitation[t] = m.Stock.Seasons[t].Landings / b.Base
		w.taken[t] = soften(s.Exploitation[t])
		s.SpawningBiomass[t] = m.Year(s.Numbers[t+1], n, m.kept[t], m.selected[t], w.taken[t], s.Survival, s.Recruits[t+1])
	}
}

// soften bends an exploitation rate above 0.9 so that it stays below 1.
func soften(u float64) float64 {
	if u > 0.9 {
		return 0.9 + 0.1*math.Tanh((u-0.9)/0.1)
	}
	return u
}

// softenSlope is the derivative of soften where its result is u.
func softenSlope(u float64) float64 {
	bend := max(0, (u-0.9)/0.1)
	return 1 - bend*bend
}
