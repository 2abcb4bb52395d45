package assess

import (
	"math"
	"slices"

	"echino/internal/core/infer"
	"echino/internal/core/kernel"
	"echino/internal/core/stock"
)

// Basis samples patterns of recruitment deviations in place of the innovations:
//
//	d = Σᵢ yᵢ·Patterns[i],  yᵢ = Pull[i]/Pᵢ + zᵢ/√Pᵢ,  Pᵢ = Data[i] + qᵢ(ρ)
//
// where qᵢ is the prior's precision along pattern i. A pattern that the data
// fix is then sampled as it is ("centred"), and one that only the prior fixes
// is scaled with ρ ("non-centred"), so neither ties ρ down.
type Basis struct {
	// Duals inverts Patterns: yᵢ = Duals[i]·d.
	Patterns, Duals [][]float64
	Data, Pull      []float64
	// PriorPrecision is that of one innovation. Zero leaves every pattern centred.
	PriorPrecision float64
}

// centredBasis samples the deviations themselves. It returns nil unless the
// innovations are normal, with bounds too far out to matter.
func (m *Model) centredBasis() *Basis {
	prior := m.Parameters[Eps].Prior
	if prior.Distribution != stock.Normal || min(prior.Upper-prior.Centre, prior.Centre-prior.Lower) < 4.5*prior.Spread || m.Parameters[Rho].Prior.Value() >= 1 {
		return nil
	}
	b := &Basis{Pull: make([]float64, m.years)}
	for t := range m.years {
		b.Patterns, b.Data = append(b.Patterns, make([]float64, m.years)), append(b.Data, 1)
		b.Patterns[t][t] = 1
	}
	b.Duals = b.Patterns
	return b
}

// fittedBasis chooses patterns that are independent in the posterior given ρ,
// and stay so as ρ moves: they diagonalise both its precision and the slope of
// that precision in ρ. Centred must have the centredBasis.
func (m *Model) fittedBasis(centred *Space, p []float64) *Basis {
	x, first := centred.coordinates(p), centred.places[Eps]
	grad := make([]float64, len(x))
	covariance, _ := infer.Covariance(infer.Func(func(at, out []float64) float64 { // ρ, just before the deviations, is held
		copy(x, at[:first-1])
		copy(x[first:], at[first-1:])
		value := centred.Eval(x, grad)
		copy(out, grad[:first-1])
		copy(out[first-1:], grad[first:])
		return value
	}), slices.Delete(slices.Clone(x), first-1, first))
	given, slope := covariance[first-1:][:m.years], make([][]float64, m.years)
	for t := range given {
		given[t], slope[t] = given[t][first-1:][:m.years], make([]float64, m.years)
	}
	rho := p[Rho]
	for t := 1; t < m.years; t++ { // of (dₜ − √ρ·dₜ₋₁)²/(1 − ρ), times (1 − ρ)²
		slope[t][t]++
		slope[t-1][t-1]++
		slope[t][t-1] = -(1 + rho) / (2 * math.Sqrt(rho))
		slope[t-1][t] = slope[t][t-1]
	}
	patterns, duals, ok := infer.Decouple(given, slope)
	if !ok {
		return m.centredBasis()
	}
	spread := m.Parameters[Eps].Prior.Spread
	b := &Basis{Patterns: patterns, Duals: duals, Data: make([]float64, m.years), Pull: make([]float64, m.years), PriorPrecision: 1 / (spread * spread)}
	r := b.rotated()
	r.coordinates(p, make([]float64, m.years)) // leaves y and the prior's precisions
	for i := range patterns {
		b.Data[i] = max(0, 1-r.precision[i])
		b.Pull[i] = r.y[i] * (b.Data[i] + r.precision[i])
	}
	return b
}

// rotated is a Basis with the working memory of one evaluation.
type rotated struct {
	*Basis
	toYears, toPatterns *kernel.Matrix
	// A pattern v has q = first + (later − 2√ρ·lagged + ρ·earlier)/(1 − ρ), where
	// these are v₁², Σvₜ², Σvₜ·vₜ₋₁ and Σvₜ₋₁², times PriorPrecision.
	first, later, lagged, earlier []float64
	precision, sd, noise          []float64
	y, d, dy, dd                  []float64
}

func (b *Basis) rotated() *rotated {
	n := len(b.Patterns)
	r := &rotated{
		Basis:      b,
		toYears:    kernel.NewMatrix(n, n, func(t, i int) float64 { return b.Patterns[i][t] }),
		toPatterns: kernel.NewMatrix(n, n, func(i, t int) float64 { return b.Patterns[i][t] }),
	}
	for _, v := range []*[]float64{&r.first, &r.later, &r.lagged, &r.earlier, &r.precision, &r.sd, &r.noise, &r.y, &r.d, &r.dy, &r.dd} {
		*v = kernel.Vector(n)
	}
	for i, v := range b.Patterns {
		r.first[i] = b.PriorPrecision * v[0] * v[0]
		for t := 1; t < n; t++ {
			r.later[i] += b.PriorPrecision * v[t] * v[t]
			r.lagged[i] += b.PriorPrecision * v[t] * v[t-1]
			r.earlier[i] += b.PriorPrecision * v[t-1] * v[t-1]
		}
	}
	return r
}

// weigh sets each pattern's precision, and returns the log of the Jacobian.
func (r *rotated) weigh(rho float64) (lnJacobian float64) {
	carry, scale, product := math.Sqrt(rho), 1/(1-rho), 1.0
	for i, data := range r.Data {
		r.precision[i] = data + r.first[i] + (r.later[i]-2*carry*r.lagged[i]+rho*r.earlier[i])*scale
		r.sd[i] = 1 / math.Sqrt(r.precision[i])
		if product *= r.sd[i]; product < 1e-100 || product > 1e100 {
			lnJacobian, product = lnJacobian+math.Log(product), 1
		}
	}
	return lnJacobian + math.Log(product) + float64(len(r.Data)-1)*math.Log(scale)/2
}

// forward sets the innovations from z and ρ, and returns the log of the Jacobian.
func (r *rotated) forward(p, z []float64) float64 {
	lnJacobian := r.weigh(p[Rho])
	for i, pull := range r.Pull {
		r.noise[i] = z[i] * r.sd[i]
		r.y[i] = pull*r.sd[i]*r.sd[i] + r.noise[i]
	}
	r.toYears.Mul(r.d, 1, r.y, 0, r.first)
	carry, scale := math.Sqrt(p[Rho]), 1/math.Sqrt(1-p[Rho])
	p[Eps] = r.d[0]
	for t := 1; t < len(r.Pull); t++ {
		p[Eps+t] = (r.d[t] - carry*r.d[t-1]) * scale
	}
	return lnJacobian
}

// back passes the derivatives by the innovations on to ρ, and to z in dz.
func (r *rotated) back(p, grad, dz []float64) {
	n, rho := len(r.Pull), p[Rho]
	carry, scale := math.Sqrt(rho), 1/math.Sqrt(1-rho)
	dCarry, dLnScale := 0.0, -float64(n-1) // scale is 1/√(1−ρ)
	r.dd[0] = grad[Eps]
	for t := 1; t < n; t++ {
		r.dd[t] = grad[Eps+t] * scale
		r.dd[t-1] -= carry * r.dd[t]
		dCarry -= r.dd[t] * r.d[t-1]
		dLnScale += grad[Eps+t] * p[Eps+t]
	}
	r.toPatterns.Mul(r.dy, 1, r.dd, 0, r.first)
	for i, data := range r.Data {
		dz[i] = r.dy[i] * r.sd[i]
		dPrecision := (0.5 - r.dy[i]*(r.y[i]-r.noise[i]/2)) * r.sd[i] * r.sd[i]
		dCarry += dPrecision * 2 * (carry*r.earlier[i] - r.lagged[i]) * scale * scale
		dLnScale += dPrecision * 2 * (r.precision[i] - data - r.first[i])
	}
	if carry > 0 { // otherwise ρ is fixed
		grad[Rho] += (dCarry/carry + dLnScale*scale*scale) / 2
	}
}

// coordinates inverts forward.
func (r *rotated) coordinates(p, z []float64) {
	deviations := newRecruitment(len(r.Pull))
	deviations.set(p)
	r.weigh(p[Rho])
	for i, pull := range r.Pull {
		r.y[i] = kernel.Dot(kernel.Copy(r.Duals[i]), deviations.d)
		z[i] = r.y[i]/r.sd[i] - pull*r.sd[i]
	}
}
