package assess

import (
	"math"
	"slices"

	"echino/internal/core/stock"
)

// Anchor samples, in place of ln R0, roughly the log of the biomass in the year
// when the stock is most depleted. That biomass is a small difference between
// past recruitment and past landings, R0·A − B, so the posterior of ln R0 and
// the deviations is a thin curved ridge, and this straightens it:
//
//	ln R0 = Level + ln(Debt + e^θ) + leak·θ − ln A + Tilt·p
//	A = Start·s^Year + Σₜ Weights[t]·(Rₜ/R0)·s^(Year−t),  s = e^−(M − Mortality)
//
// The leak lets θ reach every ln R0, so the map is exact however rough A and B
// are. Debt is B plus most of the biomass at which the exploitation penalty
// begins, which stretches that steep wall into a slope.
type Anchor struct {
	Year                          int
	Weights, Tilt                 []float64
	Start, Debt, Level, Mortality float64
}

const leak = 0.002

// newAnchor linearises the model at p. It returns nil if there is no ridge to
// straighten, or if the bounds on ln R0 are near enough to matter.
func (m *Model) newAnchor(p []float64) *Anchor {
	if prior := m.Parameters[LnR0].Prior; prior.Distribution == stock.Fixed || p[LnR0] < prior.Lower+1.5 || p[LnR0] > prior.Upper-5 {
		return nil
	}
	const h = 1e-6
	w, moved := &m.scratch, slices.Clone(p)
	m.Run(p)
	base := slices.Clone(w.base)
	slopes := func(i int) []float64 { // of each year's log biomass
		moved[i] += h
		m.Run(moved)
		moved[i] = p[i]
		out := make([]float64, m.years)
		for t := range out {
			out[t] = math.Log(w.base[t]/base[t]) / h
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
	a := &Anchor{Year: year, Weights: make([]float64, year+1), Tilt: make([]float64, len(p)), Start: 1, Mortality: p[M]}
	for i, q := range m.Parameters {
		if q.Kind == stock.M || q.Kind == stock.L50 || q.Kind == stock.Slope {
			a.Tilt[i] = -slopes(i)[year] / lever
		}
	}
	state := m.Run(p)
	wall := state.Exploitation[year] / m.options.MaxExploitation
	a.Debt = 1 - (1-0.3*min(wall, 1))/lever
	for t := range a.Weights {
		recruits := state.Recruits[t]
		state.Recruits[t] *= 1 + h
		m.advance()
		state.Recruits[t] = recruits
		share := math.Log(w.base[year]/base[year]) / h / lever
		a.Weights[t] = max(0, share) / w.share[t]
		a.Start -= share
		a.Tilt[M] -= share * float64(year-t)
	}
	a.Start = max(0, a.Start)
	a.Tilt[M] -= a.Start * float64(year)
	a.Level = p[LnR0]
	for i, tilt := range a.Tilt {
		a.Level -= tilt * p[i]
	}
	return a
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
		a.terms[t], a.start = a.Weights[t]*a.share[t]*discount, a.Start*discount
		a.sum += a.terms[t]
		discount *= survival
	}
	a.sum += a.start
	for i, tilt := range a.Tilt {
		shift += tilt * p[i]
	}
	return shift + a.Level
}

// forward sets ln R0 from θ and the other parameters, and returns the log of the Jacobian.
func (a *anchored) forward(p []float64, theta float64) float64 {
	shift, biomass := a.offset(p), math.Exp(theta)
	p[LnR0] = shift + leak*theta + math.Log((a.Debt+biomass)/a.sum)
	a.stand = biomass / (a.Debt + biomass)
	return math.Log(a.stand + leak)
}

// back passes the derivative by ln R0 on to the other parameters, and returns that by θ.
func (a *anchored) back(p, grad []float64) float64 {
	d, age := grad[LnR0], a.start*float64(a.Year)
	for i, tilt := range a.Tilt {
		grad[i] += d * tilt
	}
	for t := range a.Year + 1 {
		age += a.terms[t] * float64(a.Year-t)
		a.terms[t] *= -d / a.sum
	}
	grad[M] += d * age / a.sum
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
