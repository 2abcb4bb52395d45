package infer

import (
	"cmp"
	"math"
	"slices"

	"echino/internal/core/stats"
)

// Search controls Minimize. Zero values are the defaults.
type Search struct {
	// MaxStep bounds the change of any coordinate in one step (1). It keeps a
	// long first step from landing on a far plateau.
	MaxStep float64
	// Tolerance is the largest slope that counts as flat (1e-5).
	Tolerance float64
	// Gain, if set, ends the search once a step is expected to lower the value by less.
	Gain float64
	// MaxIterations defaults to 2,000.
	MaxIterations int
	// Inverse is a guess at the inverse Hessian, which the search improves in place, and
	// so may hand on to the next. Nil is the identity.
	Inverse [][]float64
}

// Minimum is where a search ended.
type Minimum struct {
	X     []float64
	Value float64 // +Inf if the start was outside the support
	// Slope is the largest element of the gradient, in size.
	Slope float64
	// Converged is true if the slope is within tolerance, or is small and
	// rounding error allows no further descent.
	Converged   bool
	Evaluations int
}

// Minimize descends from start by BFGS with a weak Wolfe line search (Nocedal
// and Wright 2006, chapter 6). It starts afresh whenever its curvature estimate
// leads nowhere, and steps back from points outside the support.
func Minimize(f Density, start []float64, s Search) Minimum {
	n := len(start)
	maxStep, tolerance := cmp.Or(s.MaxStep, 1), cmp.Or(s.Tolerance, 1e-5)
	l := line{f: f, direction: make([]float64, n)}
	for _, p := range []*site{&l.from, &l.best, &l.trial} {
		p.x, p.grad = slices.Clone(start), make([]float64, n)
	}
	if !l.eval(&l.from) {
		return Minimum{X: l.from.x, Value: math.Inf(1), Slope: math.Inf(1), Evaluations: 1}
	}
	inverse, fresh, stalled := s.Inverse, false, false
	if inverse == nil {
		inverse, fresh = identity(n), true
	}
	step, change, scratch := make([]float64, n), make([]float64, n), make([]float64, n)
	for range cmp.Or(s.MaxIterations, 2000) {
		if largest(l.from.grad) <= tolerance {
			break
		}
		for i, row := range inverse {
			l.direction[i] = -dot(row, l.from.grad)
		}
		if s.Gain > 0 && !fresh && -dot(l.direction, l.from.grad)/2 < s.Gain {
			break
		}
		if !l.search(maxStep / largest(l.direction)) {
			stalled = fresh
			if stalled {
				break
			}
			for i, row := range inverse {
				clear(row)
				row[i] = 1
			}
			fresh = true
			continue
		}
		for i := range step {
			step[i], change[i] = l.best.x[i]-l.from.x[i], l.best.grad[i]-l.from.grad[i]
		}
		l.from, l.best = l.best, l.from
		fresh = !updateBFGS(inverse, step, change, scratch) && fresh
	}
	slope := largest(l.from.grad)
	converged := slope <= tolerance || stalled && slope <= 1e-3*max(1, math.Sqrt(math.Abs(l.from.value)))
	return Minimum{X: l.from.x, Value: l.from.value, Slope: slope, Converged: converged, Evaluations: l.evaluations}
}

// updateBFGS folds a step and its change of gradient into the inverse Hessian,
// unless they show no positive curvature.
func updateBFGS(inverse [][]float64, step, change, hy []float64) bool {
	sy := dot(step, change)
	if !(sy > 1e-10*math.Sqrt(dot(step, step)*dot(change, change))) {
		return false
	}
	for i, row := range inverse {
		hy[i] = dot(row, change)
	}
	gain := 1 + dot(change, hy)/sy
	for i, row := range inverse {
		a, b := (gain*step[i]-hy[i])/sy, step[i]/sy
		if len(row) >= long {
			axpy(row, a, step)
			axpy(row, -b, hy)
			continue
		}
		for j := range row {
			row[j] += a*step[j] - b*hy[j]
		}
	}
	return true
}

func largest(x []float64) (size float64) {
	for _, v := range x {
		if !(math.Abs(v) <= size) { // in a browser, max is a slow call
			size = max(size, math.Abs(v))
		}
	}
	return size
}

// site is a point with its value and gradient.
type site struct {
	x, grad []float64
	value   float64
}

// line searches along one direction.
type line struct {
	f                 Density
	from, best, trial site
	direction         []float64
	evaluations       int
}

func (l *line) eval(p *site) bool {
	l.evaluations++
	p.value = l.f.Eval(p.x, p.grad)
	return stats.Finite(p.value + largest(p.grad))
}

// search leaves a lower point in l.best, no further than limit along the
// direction, or returns false.
func (l *line) search(limit float64) (found bool) {
	slope := dot(l.from.grad, l.direction)
	hi, t := math.Inf(1), min(1, limit)
	for try := 0; try < 40 && -slope*t > 1e-15*math.Abs(l.from.value); try++ {
		copy(l.trial.x, l.from.x)
		axpy(l.trial.x, t, l.direction)
		ok := l.eval(&l.trial)
		rise := l.trial.value - l.from.value
		if !ok || rise > 1e-4*t*slope {
			if found {
				break
			}
			hi, t = t, 0.2*t
			if ok { // the lowest point of the parabola through what is known
				t = max(0.1*hi, -slope*hi*hi/(2*(rise-slope*hi)))
			}
			continue
		}
		l.best, l.trial, found = l.trial, l.best, true
		if dot(l.best.grad, l.direction) >= 0.9*slope || t >= limit {
			break
		}
		t = min(4*t, (t+hi)/2, limit)
	}
	return found
}
