package infer

import (
	"math"

	"echino/internal/core/kernel"
	"echino/internal/core/stats"
)

// A step that changes the energy by more than the tolerance is halved, until it is in maxParts.
const maxParts = 16

// phase is a site with a momentum.
type phase struct {
	site
	momentum []float64
	energy   float64
}

func (p *site) set(q *site) {
	copy(p.x, q.x)
	copy(p.grad, q.grad)
	p.value = q.value
}

func (p *phase) copy(q *phase) {
	p.set(&q.site)
	copy(p.momentum, q.momentum)
	p.energy = q.energy
}

// stride moves p by one step, in as few leapfrog parts as keep its energy
// steady. This is the within-orbit adaptation of the WALNUTS sampler: the
// step can suit the bulk of a density and still turn at a
// steep wall. The move may be used only if the way back takes as many parts.
func (s *nuts) stride(p *phase, step float64) (reversible bool) {
	s.from.copy(p)
	parts, steady := 1, s.integrate(p, step, 1)
	if rise := p.energy - s.energy; rise < divergence { // warm-up tunes the whole step
		s.accepted += math.Exp(min(0, -rise))
	}
	for !steady && parts < maxParts {
		parts *= 2
		p.copy(&s.from)
		steady = s.integrate(p, step, parts)
	}
	for parts /= 2; parts > 0; parts /= 2 {
		s.back.copy(p)
		if s.integrate(&s.back, -step, parts) {
			return false
		}
	}
	return true
}

func (s *nuts) integrate(p *phase, step float64, parts int) (steady bool) {
	step /= float64(parts)
	for range parts {
		kernel.Combine(p.momentum, p.momentum, p.grad, 1, -step/2)
		kernel.Combine(p.x, p.x, p.momentum, 1, step)
		p.value = s.eval(p.x, p.grad)
		if !stats.Finite(p.value) {
			break
		}
		kernel.Combine(p.momentum, p.momentum, p.grad, 1, -step/2)
	}
	before := p.energy
	p.energy = p.value + kernel.Dot(p.momentum, p.momentum)/2
	return math.Abs(p.energy-before) < s.tolerance
}
