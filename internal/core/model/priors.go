package model

import (
	"math"

	"echino/internal/core/engine"
	"echino/internal/core/stock"
)

// priors returns minus the log density of the priors on some kinds of parameter, without its constant.
func (m *Model) priors(h *History, v Values, kinds ...stock.Parameter) Vector {
	if m.options.CarriesRecruitment() {
		v = m.aboutCurve(h, v)
	}
	sum := engine.Of(0)
	for _, kind := range kinds {
		sum = sum.Plus(priorTerms(m.prior(kind), v[kind]).Sum())
	}
	return sum
}

// priorTerms returns minus the log of a prior's density at each x, without its constant.
func priorTerms(p stock.Prior, x Vector) Vector {
	switch p.Distribution {
	case stock.Normal:
		z := x.Shift(-p.Centre).Scale(1 / p.Spread)
		return z.Square().Scale(0.5)
	case stock.Lognormal:
		z := x.Log().Shift(-math.Log(p.Centre)).Scale(1 / p.Spread)
		return z.Square().Scale(0.5).Plus(x.Log())
	case stock.Cauchy:
		z := x.Shift(-p.Centre).Scale(1 / cauchyScale(p))
		return z.Square().Shift(1).Log()
	default:
		return engine.Repeat(0, x.Len())
	}
}

func cauchyScale(p stock.Prior) float64 { return 0.675 * p.Spread * p.Centre }

// priorMass is the integral of e^−priorTerms up to x, but for a constant.
func priorMass(p stock.Prior, x float64) float64 {
	bell := func(gap float64) float64 {
		return math.Erf(gap/p.Spread/math.Sqrt2) * p.Spread * math.Sqrt(math.Pi/2)
	}
	switch p.Distribution {
	case stock.Normal:
		return bell(x - p.Centre)
	case stock.Lognormal:
		return bell(math.Log(x / p.Centre))
	case stock.Cauchy:
		return cauchyScale(p) * math.Atan((x-p.Centre)/cauchyScale(p))
	default:
		return x
	}
}

// PriorDensity returns the density at each x of a prior that is not fixed,
// normalised within its bounds.
func PriorDensity(p stock.Prior, x []float64) []float64 {
	mass := priorMass(p, p.Upper) - priorMass(p, p.Lower)
	densities := make([]float64, len(x))
	for i, term := range priorTerms(p, engine.Of(x...)).Values() {
		if x[i] >= p.Lower && x[i] <= p.Upper && !math.IsNaN(term) && mass != 0 {
			densities[i] = math.Exp(-term) / mass
		}
	}
	return densities
}
