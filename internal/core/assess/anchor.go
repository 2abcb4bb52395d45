package assess

import (
	"math"
	"slices"

	"echino/internal/core/kernel"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// Anchor samples, in place of ln R0, roughly the log of the biomass in the year
// when the stock is most depleted. That biomass is a small difference between
// past recruitment and past landings, R0·A − B, so the posterior of ln R0 and
// the deviations is a thin curved ridge, and this straightens it:
//
//	ln R0 = Level + ln(Debt + e^θ) + leak·θ − ln A + Tilt·p + Bend·ΔM²
//	A = Start·s^StartAge + Σₜ Weights[t]·(Rₜ/R0)·s^(Year−t)
//
// where ΔM = M − Mortality and s = e^−ΔM. The leak lets θ reach every ln R0, so
// the map is exact however rough A and B are. Debt is B, as a share of R0·A.
type Anchor struct {
	Year                         int
	Weights, Tilt                []float64
	Start, StartAge              float64 // for the animals there before the first year
	Debt, Level, Mortality, Bend float64
}

const (
	leak = 0.002
	// nudge is the step of the differences that fit an Anchor.
	nudge = 1e-6
)

// newAnchor linearises the model at p. It returns nil if there is no ridge to
// straighten, or if the bounds on ln R0 are near enough to matter.
func (m *Model) newAnchor(p []float64) *Anchor {
	if prior := m.Parameters[LnR0].Prior; prior.Distribution == stock.Fixed || p[LnR0] < prior.Lower+1.5 || p[LnR0] > prior.Upper-5 {
		return nil
	}
	w := &m.scratch
	m.Run(p)
	base := slices.Clone(w.base)
	slopes := func(i int) []float64 { // of each year's log biomass
		moved := slices.Clone(p)
		moved[i] += nudge
		m.Run(moved)
		out := make([]float64, m.years)
		for t := range out {
			out[t] = math.Log(w.base[t]/base[t]) / nudge
		}
		return out
	}
	levers := slopes(LnR0)
	year := slices.Index(levers, slices.Max(levers))
	if year < 0 || !(levers[year] > 1.05) {
		return nil
	}
	// Everything is a share of R0·A, whose slope in ln R0 is the lever.
	lever := levers[year]
	a := &Anchor{Year: year, Tilt: make([]float64, len(p)), Debt: 1 - 1/lever, Level: p[LnR0], Mortality: p[M]}
	for i, q := range m.Parameters {
		if q.Kind == stock.M || q.Kind == stock.L50 || q.Kind == stock.Slope {
			a.Tilt[i] = -slopes(i)[year] / lever
		}
	}
	m.Run(p)
	m.weighCohorts(a, lever)
	for i, tilt := range a.Tilt {
		a.Level -= tilt * p[i]
	}
	m.bend(a, p, lever)
	return a
}

// weighCohorts sets the terms of A from the model's last Run, and takes their
// slope in M out of the Tilt.
func (m *Model) weighCohorts(a *Anchor, lever float64) {
	s, w := &m.state, &m.scratch
	base := w.base[a.Year]
	share := func() float64 {
		m.advance()
		return max(0, math.Log(w.base[a.Year]/base)/nudge/lever)
	}
	a.Start, a.StartAge = 1, float64(a.Year)
	for t, recruits := range s.Recruits[:a.Year+1] {
		s.Recruits[t] *= 1 + nudge
		part := share()
		s.Recruits[t] = recruits
		a.Weights, a.Start = append(a.Weights, part/w.share[t]), max(0, a.Start-part)
		a.Tilt[M] -= part * float64(a.Year-t)
	}
	if a.Start > 1e-6 {
		kernel.Combine(w.keep, m.ones, m.ones, s.Survival*math.Exp(nudge), 0)
		m.Settle(w.unfished, w.keep, m.Entry)
		a.StartAge += share() / a.Start
	}
	a.Tilt[M] -= a.Start * a.StartAge
}

// bend cancels the curvature in M that is left in the biomass at a fixed θ.
func (m *Model) bend(a *Anchor, p []float64, lever float64) {
	space, step, moved := m.anchored(a), 0.05*p[M], slices.Clone(p)
	theta := space.coordinate(p)
	lnBiomass := func(mortality float64) float64 {
		moved[M] = mortality
		space.forward(moved, theta)
		m.Run(moved)
		return math.Log(m.scratch.base[a.Year])
	}
	if bend := (2*lnBiomass(p[M]) - lnBiomass(p[M]-step) - lnBiomass(p[M]+step)) / (2 * step * step * lever); stats.Finite(bend) {
		a.Bend = bend
	}
}

func (m *Model) anchored(a *Anchor) *anchored {
	return &anchored{Anchor: a, recruitment: newRecruitment(m.years), terms: make([]float64, m.years+1)}
}

// anchored is an Anchor with the working memory of one evaluation.
type anchored struct {
	*Anchor
	recruitment
	terms             []float64
	start, sum, stand float64 // stand is e^θ/(Debt + e^θ)
}

// offset returns the terms of ln R0 that do not hold θ, as shift − ln a.sum.
func (a *anchored) offset(p []float64) (shift float64) {
	a.set(p)
	survival, discount := math.Exp(a.Mortality-p[M]), 1.0
	a.sum = 0
	for t := a.Year; t >= 0; t-- {
		a.terms[t] = a.Weights[t] * a.share[t] * discount
		a.sum += a.terms[t]
		discount *= survival
	}
	a.start = a.Start * math.Exp((a.Mortality-p[M])*a.StartAge)
	a.sum += a.start
	for i, tilt := range a.Tilt {
		shift += tilt * p[i]
	}
	return shift + a.Level + a.Bend*(p[M]-a.Mortality)*(p[M]-a.Mortality)
}

// forward sets ln R0 from θ and the other parameters, and returns the log of the Jacobian.
func (a *anchored) forward(p []float64, theta float64) float64 {
	p[LnR0] = 0 // the last one, which offset multiplies by zero, may be infinite
	shift, biomass := a.offset(p), math.Exp(theta)
	p[LnR0] = shift + leak*theta + math.Log((a.Debt+biomass)/a.sum)
	a.stand = biomass / (a.Debt + biomass)
	return math.Log(a.stand + leak)
}

// back passes the derivative by ln R0 on to the other parameters, and returns that by θ.
func (a *anchored) back(p, grad []float64) float64 {
	d, age := grad[LnR0], a.start*a.StartAge
	for i, tilt := range a.Tilt {
		grad[i] += d * tilt
	}
	for t := range a.Year + 1 {
		age += a.terms[t] * float64(a.Year-t)
		a.terms[t] *= -d / a.sum
	}
	grad[M] += d * (age/a.sum + 2*a.Bend*(p[M]-a.Mortality))
	a.recruitment.back(p, a.terms, grad)
	return d*(a.stand+leak) - a.stand*(1-a.stand)/(a.stand+leak)
}

// coordinate finds the θ of p, by bisection.
func (a *anchored) coordinate(p []float64) float64 {
	lo, hi, trial := -1e4, 100.0, slices.Clone(p)
	for range 60 {
		if a.forward(trial, (lo+hi)/2); trial[LnR0] < p[LnR0] {
			lo = (lo + hi) / 2
		} else {
			hi = (lo + hi) / 2
		}
	}
	return hi
}
