package assess

import (
	"math"

	"echino/internal/core/stock"
)

// Parts are the terms of the objective, the negative log posterior.
type Parts struct {
	Sizes   float64 `json:"sizes"`
	Index   float64 `json:"index"`
	Priors  float64 `json:"priors"`
	Penalty float64 `json:"penalty"`
}

// Objective is the sum of the parts.
func (p Parts) Objective() float64 { return p.Sizes + p.Index + p.Priors + p.Penalty }

// Evaluate returns the objective at p and, unless grad is nil, writes its
// gradient. It takes no notice of the bounds, and allocates nothing.
func (m *Model) Evaluate(p, grad []float64) Parts {
	m.Run(p)
	w := &m.scratch
	clear(w.dExploitable)
	clear(w.dSurveyed)
	power, theta := 1.0, 0.0
	if m.power > 0 {
		power = p[m.power]
	}
	if m.theta > 0 {
		theta = p[m.theta]
	}

	parts := Parts{Penalty: m.penalty()}
	dPower := 0.0
	for i := range m.indices {
		dPower += m.indices[i].evaluate(&m.options, power)
		parts.Index += m.indices[i].value
	}
	dTheta := m.catchSizes.evaluate(m.options.SizeLikelihood, theta) + m.surveySizes.evaluate(m.options.SizeLikelihood, theta)
	parts.Sizes = m.catchSizes.value + m.surveySizes.value
	for i := range m.Parameters {
		value, slope := priorTerm(&m.Parameters[i].Prior, p[i])
		parts.Priors += value
		if grad != nil {
			grad[i] = slope
		}
	}
	if grad != nil {
		if m.power > 0 {
			grad[m.power] += dPower
		}
		if m.theta > 0 {
			grad[m.theta] += dTheta
		}
		m.back(p, grad)
	}
	return parts
}

// penalty keeps the exploitation rate below its limit.
func (m *Model) penalty() (sum float64) {
	for t, u := range m.state.Exploitation {
		excess := 0.0
		if u > m.options.MaxExploitation {
			excess = u - m.options.MaxExploitation
		}
		sum += m.options.PenaltyWeight * excess * excess
		m.scratch.dU[t] = 2 * m.options.PenaltyWeight * excess
	}
	return sum
}

// priorTerm returns minus the log of a prior's density at x, without its
// constant, and the derivative.
func priorTerm(p *stock.Prior, x float64) (value, slope float64) {
	switch p.Distribution {
	case stock.Normal:
		z := (x - p.Centre) / p.Spread
		return z * z / 2, z / p.Spread
	case stock.Lognormal:
		z := math.Log(x/p.Centre) / p.Spread
		return z*z/2 + math.Log(x), (z/p.Spread + 1) / x
	case stock.Cauchy:
		scale := 0.675 * p.Spread * p.Centre
		z := (x - p.Centre) / scale
		return math.Log1p(z * z), 2 * z / (scale * (1 + z*z))
	default:
		return 0, 0
	}
}

// PriorDensity returns the density of a prior that is not fixed, normalised
// within its bounds.
func PriorDensity(p stock.Prior) func(x float64) float64 {
	cdf := func(x float64) float64 {
		switch p.Distribution {
		case stock.Normal:
			return math.Erf((x-p.Centre)/p.Spread/math.Sqrt2) * p.Spread * math.Sqrt(math.Pi/2)
		case stock.Lognormal:
			return math.Erf(math.Log(x/p.Centre)/p.Spread/math.Sqrt2) * p.Spread * math.Sqrt(math.Pi/2)
		case stock.Cauchy:
			scale := 0.675 * p.Spread * p.Centre
			return scale * math.Atan((x-p.Centre)/scale)
		default:
			return x
		}
	}
	mass := cdf(p.Upper) - cdf(p.Lower)
	return func(x float64) float64 {
		value, _ := priorTerm(&p, x)
		if x < p.Lower || x > p.Upper || math.IsNaN(value) || mass == 0 {
			return 0
		}
		return math.Exp(-value) / mass
	}
}
