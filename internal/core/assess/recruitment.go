package assess

import (
	"math"

	"echino/internal/core/kernel"
)

// recruitment turns innovations into yearly recruitment, as a share of R0:
//
//	d₁ = ε₁,  dₜ = √ρ·dₜ₋₁ + √(1−ρ)·εₜ,  Rₜ/R0 = exp(dₜ − v/2)
//
// where v is the variance of d₁ … d_T, and ε is zero in year T+1.
type recruitment struct {
	years        int
	d, share     []float64
	mean         float64
	carry, fresh float64 // √ρ and √(1−ρ)
}

func newRecruitment(years int) recruitment {
	return recruitment{years: years, d: kernel.Vector(years + 1), share: kernel.Vector(years + 1)}
}

func (r *recruitment) set(p []float64) {
	r.carry, r.fresh = math.Sqrt(p[Rho]), math.Sqrt(1-p[Rho])
	var d, sum, squares float64
	for t, eps := range p[Eps : Eps+r.years] {
		if d = r.carry*d + r.fresh*eps; t == 0 {
			d = eps
		}
		r.d[t] = d
		sum += d
		squares += d * d
	}
	r.d[r.years] = r.carry * d
	r.mean = sum / float64(r.years)
	kernel.Exp(r.share, r.d, -(squares/float64(r.years)-r.mean*r.mean)/2)
}

// back adds to grad the effect on ρ and ε of dLog, the derivatives by each
// year's log recruitment. It returns their sum.
func (r *recruitment) back(p, dLog, grad []float64) (sum float64) {
	for _, v := range dLog[:r.years+1] {
		sum += v
	}
	perGap := sum / float64(r.years)
	var dCarry, dFresh float64
	later := dLog[r.years] // the derivative by the next year's deviation
	for t := r.years - 1; t >= 0; t-- {
		dCarry += later * r.d[t]
		later = later*r.carry + dLog[t] - perGap*(r.d[t]-r.mean)
		if t > 0 {
			grad[Eps+t] += later * r.fresh
			dFresh += later * p[Eps+t]
		}
	}
	grad[Eps] += later
	if r.carry > 0 && r.fresh > 0 { // otherwise ρ is fixed at an end of its range
		grad[Rho] += (dCarry/r.carry - dFresh/r.fresh) / 2
	}
	return sum
}
