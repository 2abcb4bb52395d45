// Package advice turns a fit into reference points, projections and risks.
// docs/model.md gives the methods.
package advice

import (
	"cmp"
	"math"

	"echino/internal/core/assess"
	"echino/internal/core/kernel"
)

// Point is the equilibrium at F0.1: the fishing mortality at which the slope
// of yield falls to a tenth of its slope at zero.
type Point struct{ F, Yield, Biomass float64 }

// Rate is the exploitation rate that F stands for.
func (p Point) Rate() float64 { return -math.Expm1(-p.F) }

// Equilibrium finds reference points under recruitment R0. It holds working memory.
type Equilibrium struct {
	*assess.Biology
	ones, v, keep, n, dn, exposed []float64
}

// NewEquilibrium prepares to find a stock's reference points.
func NewEquilibrium(b *assess.Biology) *Equilibrium {
	e := &Equilibrium{b, b.Vector(), b.Vector(), b.Vector(), b.Vector(), b.Vector(), b.Vector()}
	for k := range e.ones {
		e.ones[k] = 1
	}
	return e
}

// AsFished uses the last year's selectivity and size limits. A guess at F
// speeds the search, and may be zero.
func (e *Equilibrium) AsFished(s *assess.State, guess float64) Point {
	kernel.Times(e.v, s.Kept, e.Removal(s.Selected))
	return e.solve(s, e.v, guess)
}

// AllSizes takes every animal to be vulnerable, as the Maine report does.
func (e *Equilibrium) AllSizes(s *assess.State, guess float64) Point {
	return e.solve(s, e.ones, guess)
}

// solve uses secant steps, and halves the bracket when one would leave it.
func (e *Equilibrium) solve(s *assess.State, v []float64, guess float64) Point {
	unfished, first := e.at(s, v, 0)
	if !(first > 0) {
		return unfished
	}
	lo, hi, f := 0.0, 20.0, cmp.Or(guess, 0.2)
	var p Point
	var lastF, lastGap float64
	for i := range 100 {
		var slope float64
		p, slope = e.at(s, v, f)
		gap := slope/first - 0.1
		if gap > 0 {
			lo = f
		} else {
			hi = f
		}
		next := f - gap*(f-lastF)/(gap-lastGap)
		if i == 0 { // near F0.1 the slope falls roughly as F⁻²
			next = f * (1 + 5*gap)
		}
		if math.Abs(next-f) < 2e-5*f {
			break
		}
		if !(next > lo && next < hi) {
			next = (lo + min(hi, 3*f)) / 2
		}
		lastF, lastGap, f = f, gap, next
	}
	return p
}

// at returns the equilibrium at f, and the slope of its yield per recruit.
func (e *Equilibrium) at(s *assess.State, v []float64, f float64) (p Point, slope float64) {
	u := -math.Expm1(-f)
	kernel.Combine(e.keep, e.ones, v, s.Survival, -s.Survival*u)
	e.Settle(e.n, e.keep, e.Entry)
	kernel.Times(e.exposed, e.n, v)
	slope = kernel.Dot(e.exposed, e.Weight)
	p = Point{F: f, Yield: s.R0 * u * slope, Biomass: s.R0 * kernel.Dot(e.n, e.Weight)}
	if f > 0 { // ∂N/∂u is the steady state of the inflow −survival·Gᵀ·(V∘N)
		e.Grow(e.dn, e.exposed)
		e.Settle(e.dn, e.keep, e.dn)
		kernel.Times(e.dn, e.dn, v)
		slope -= u * s.Survival * kernel.Dot(e.dn, e.Weight)
	}
	return p, slope * (1 - u)
}
