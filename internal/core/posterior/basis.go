package posterior

import (
	"math"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/infer"
	"echino/internal/core/model"
	"echino/internal/core/stock"
)

// Basis samples patterns of recruitment deviations in place of the innovations:
//
//	d = Σᵢ yᵢ·Patterns[i],  yᵢ = Weighted[i]/Pᵢ + zᵢ/√Pᵢ,  Pᵢ = DataPrecision[i] + qᵢ(ρ)
//
// where qᵢ is the prior's precision along pattern i. A pattern that the data
// fix is then sampled as it is ("centred"), and one that only the prior fixes
// is scaled with ρ ("non-centred"), so neither ties ρ down. Where the spread σ is a
// parameter, d is σ times the deviations of ε, and qᵢ is divided by σ².
type Basis struct {
	// Duals inverts Patterns: yᵢ = Duals[i]·d.
	Patterns, Duals [][]float64
	// Weighted is the data's estimate of each y, times its precision.
	DataPrecision, Weighted []float64
	// PriorPrecision is that of one innovation. Zero leaves every pattern centred.
	PriorPrecision float64
}

// spread is σ, or 1 where ε is not in units of it.
func spread(v model.Values) engine.Vector {
	sigma, estimated := v[stock.SigmaR]
	if !estimated {
		return engine.Of(1)
	}
	return sigma
}

// innovations returns ε from z, ρ and σ, and the log of the Jacobian.
func (b *Basis) innovations(z engine.Vector, v model.Values) (innovations, lnJacobian engine.Vector) {
	rho := v[stock.Rho]
	sd := engine.Of(1).Over(b.precision(v).Sqrt())
	y := engine.Of(b.Weighted...).Times(sd).Plus(z).Times(sd)
	deviations := engine.MatrixOf(b.Patterns).Transposed().Apply(y)
	lnJacobian = sd.Log().Sum().Minus(rho.Complement().Log().Scale(float64(z.Len()-1) / 2))
	lnJacobian = lnJacobian.Minus(spread(v).Log().Scale(float64(z.Len())))
	return adaptive.Innovations(deviations, rho).Times(engine.Of(1).Over(spread(v))), lnJacobian
}

// coordinates returns z, and so inverts innovations.
func (b *Basis) coordinates(v model.Values) engine.Vector {
	root := b.precision(v).Sqrt()
	return b.amounts(v).Times(root).Minus(engine.Of(b.Weighted...).Over(root))
}

// amounts returns y.
func (b *Basis) amounts(v model.Values) engine.Vector {
	return engine.MatrixOf(b.Duals).Apply(model.Deviations(v[stock.Eps], v[stock.Rho]).Times(spread(v)))
}

// precision returns P. Along a pattern v, the prior's part is PriorPrecision times
//
//	v₁² + (Σvₜ² − 2√ρ·Σvₜ·vₜ₋₁ + ρ·Σvₜ₋₁²)/(1 − ρ)
func (b *Basis) precision(values model.Values) engine.Vector {
	n, rho := len(b.Patterns), values[stock.Rho]
	first, later, lagged, earlier := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for i, v := range b.Patterns {
		first[i] = v[0] * v[0]
		for t := 1; t < n; t++ {
			later[i] += v[t] * v[t]
			lagged[i] -= 2 * v[t] * v[t-1]
			earlier[i] += v[t-1] * v[t-1]
		}
	}
	sums := engine.Of(lagged...).Times(rho.Sqrt()).Plus(engine.Of(earlier...).Times(rho)).Plus(engine.Of(later...))
	prior := sums.Over(rho.Complement()).Plus(engine.Of(first...))
	prior = prior.Times(engine.Of(1).Over(spread(values).Square()))
	return prior.Scale(b.PriorPrecision).Plus(engine.Of(b.DataPrecision...))
}

// centredBasis samples the deviations themselves. It returns nil unless the
// innovations are normal, with bounds too far out to matter.
func centredBasis(m *model.Model) *Basis {
	prior := m.Parameters[model.Eps].Prior
	room := min(prior.Upper-prior.Centre, prior.Centre-prior.Lower)
	if prior.Distribution != stock.Normal || room < 4.5*prior.Spread || m.Parameters[model.Rho].Prior.Value() >= 1 {
		return nil
	}
	years := m.Years()
	b := &Basis{
		Patterns:      infer.Square(years),
		DataPrecision: slices.Repeat([]float64{1}, years),
		Weighted:      make([]float64, years),
	}
	for t := range years {
		b.Patterns[t][t] = 1
	}
	b.Duals = b.Patterns
	return b
}

// fittedBasis chooses patterns that are independent in the posterior given ρ,
// and stay so as ρ moves: they diagonalise both its precision and the slope of
// that precision in ρ. The space must have the centredBasis.
func fittedBasis(m *model.Model, centred *Space, p []float64) *Basis {
	years := m.Years()
	patterns, duals, ok := infer.Decouple(covarianceGivenRho(centred, p), precisionSlope(max(p[model.Rho], 1e-9), years))
	switch {
	case !ok && m.Standard(stock.Eps): // centred, the density would peak where σ is 0
		return nil
	case !ok:
		return centredBasis(m)
	}
	sd := m.Parameters[model.Eps].Prior.Spread
	b := &Basis{Patterns: patterns, Duals: duals, DataPrecision: make([]float64, years), PriorPrecision: 1 / (sd * sd)}
	v := m.Split(engine.Of(p...))
	// Each pattern has a precision of 1 in all.
	for i, fromPrior := range b.precision(v).Values() {
		b.DataPrecision[i] = max(0, 1-fromPrior)
	}
	b.Weighted = b.amounts(v).Times(b.precision(v)).Values()
	return b
}

// covarianceGivenRho returns that of the deviations at p, with ρ and σ held.
func covarianceGivenRho(centred *Space, p []float64) [][]float64 {
	x := centred.coordinates(p)
	held := infer.Hold(centred, x, slices.Concat(centred.coordinatesOf[stock.Rho], centred.coordinatesOf[stock.SigmaR]))
	covariance, _ := infer.Covariance(held, held.Pick(x))
	first, years := slices.Index(held.Moving, centred.coordinatesOf[stock.Eps][0]), centred.m.Years()
	deviations := covariance[first:][:years]
	for t, row := range deviations {
		deviations[t] = row[first:][:years]
	}
	return deviations
}

// precisionSlope returns the slope in ρ of Σ (dₜ − √ρ·dₜ₋₁)²/(1 − ρ), times (1 − ρ)².
func precisionSlope(rho float64, years int) [][]float64 {
	slope := infer.Square(years)
	for t := 1; t < years; t++ {
		slope[t][t]++
		slope[t-1][t-1]++
		slope[t][t-1] = -(1 + rho) / (2 * math.Sqrt(rho))
		slope[t-1][t] = slope[t][t-1]
	}
	return slope
}
