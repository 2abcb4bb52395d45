package sizefreq

import (
	"math"
	"slices"

	"echino/internal/core/growth"
	"echino/internal/core/infer"
)

// axis is a free parameter and the range in which it is sought. The search runs
// on an angle u, with (1 − cos u)/2 the share of the way up the range. Unlike a
// logit, that lets a parameter reach a bound, such as F = 0, and leave it again.
type axis struct {
	name      Name
	low, high float64 // the range is divided evenly if low is 0, and geometrically if not
}

func (a axis) value(u float64) float64 {
	share := (1 - math.Cos(u)) / 2
	if a.low == 0 {
		return a.high * share
	}
	return a.low * math.Exp(share*math.Log(a.high/a.low))
}

func (a axis) angle(x float64) float64 {
	share := x / a.high
	if a.low > 0 {
		share = math.Log(max(x, a.low)/a.low) / math.Log(a.high/a.low)
	}
	return math.Acos(1 - 2*min(max(share, 0), 1))
}

// slope is the change in the parameter for a unit of the angle.
func (a axis) slope(x float64) float64 {
	half := math.Sin(a.angle(x)) / 2
	if a.low == 0 {
		return a.high * half
	}
	return x * math.Log(a.high/a.low) * half
}

// problem is a likelihood and the parameters over which to maximise it.
type problem struct {
	sizes *steady // may be nil
	tags  []growth.Return
	axes  []axis
	// progress is called at every gradient or so, which lets a fit be cancelled.
	progress func()
}

func (p problem) misfit(v Values) float64 {
	total := incrementsMisfit(v, p.tags)
	if p.sizes != nil {
		total += p.sizes.misfit(v)
	}
	return total
}

// over returns the misfit as a function of the angles of some axes, and the angles at v.
func (p problem) over(axes []axis, v Values) (infer.Density, []float64) {
	angles := make([]float64, len(axes))
	for i, a := range axes {
		angles[i] = a.angle(*v.At(a.name))
	}
	f := infer.Numeric(func(u []float64) float64 { return p.misfit(moved(v, axes, u)) })
	return infer.Func(func(u, grad []float64) float64 {
		p.progress()
		return f.Eval(u, grad)
	}), angles
}

func moved(v Values, axes []axis, angles []float64) Values {
	for i, a := range axes {
		*v.At(a.name) = a.value(angles[i])
	}
	return v
}

// solution is a maximum of the likelihood.
type solution struct {
	Values
	misfit    float64
	converged bool
	inside    []axis // free parameters with a maximum inside their range
	atLimit   []axis // the others
	// covariance is that of the angles of inside. It is nil if the maximum is not a peak.
	covariance [][]float64
}

// solve searches from each start and keeps the best.
func (p problem) solve(starts ...Values) solution {
	best := solution{Values: starts[0], misfit: math.Inf(1)}
	for _, v := range starts {
		f, u := p.over(p.axes, v)
		for i := range u {
			u[i] = min(max(u[i], 0.05), math.Pi-0.05) // the ends are stationary
		}
		m := infer.Minimize(f, u, infer.Search{MaxStep: 0.25, Tolerance: 1e-3, MaxIterations: 300})
		if m.Value < best.misfit-1e-6 {
			best = solution{Values: moved(v, p.axes, m.X), misfit: m.Value, converged: m.Converged || m.Slope < 0.1}
		}
	}
	return best
}

// examine sorts the free parameters into those inside and at a limit of their
// range, and finds the covariance of the first kind.
func (p problem) examine(s solution) solution {
	for _, a := range p.axes {
		v, limit := s.Values, a.low
		if a.angle(*v.At(a.name)) > math.Pi/2 {
			limit = a.high
		}
		*v.At(a.name) = limit
		if there := p.misfit(v); there < s.misfit+1e-3 {
			s.Values, s.misfit, s.atLimit = v, there, append(s.atLimit, a)
		} else {
			s.inside = append(s.inside, a)
		}
	}
	hessian := infer.Hessian(p.over(s.inside, s.Values))
	for i := range hessian {
		// This ridge is a prior as wide as the whole range. It gives a flat
		// direction a huge variance in place of none, and changes nothing else.
		hessian[i][i] += 0.1
	}
	if covariance, ok := infer.Invert(hessian); ok {
		s.covariance = covariance
	}
	return s
}

// between is the covariance of two parameters. It is 0 unless both are inside their ranges.
func (s *solution) between(a, b Name) float64 {
	i, j := index(s.inside, a), index(s.inside, b)
	if i < 0 || j < 0 || s.covariance == nil {
		return 0
	}
	return s.covariance[i][j] * s.inside[i].slope(*s.At(a)) * s.inside[j].slope(*s.At(b))
}

func index(axes []axis, name Name) int {
	return slices.IndexFunc(axes, func(a axis) bool { return a.name == name })
}

// carry adds to the covariance of a second step the part that comes from
// holding parameters at a first step's estimates (Murphy and Topel 1985). With H
// the Hessian of the second misfit, the second estimates move with the first by
// G = −H₂₂⁻¹H₂₁, and the samples are independent, so the total is V₂ + G·V₁·Gᵀ.
func (p problem) carry(second, first solution) [][]float64 {
	if second.covariance == nil || first.covariance == nil {
		return nil
	}
	var shared []int // positions in first.inside
	axes, n := slices.Clone(second.inside), len(second.inside)
	for i, a := range first.inside {
		if a.name != MuPsi && a.name != SigmaPsi {
			shared, axes = append(shared, i), append(axes, a)
		}
	}
	hessian := infer.Hessian(p.over(axes, second.Values))
	pull, total := make([][]float64, n), make([][]float64, n)
	for i := range n {
		pull[i] = make([]float64, len(shared))
		for j := range shared {
			for k := range n {
				pull[i][j] -= second.covariance[i][k] * hessian[k][n+j]
			}
		}
	}
	for i := range n {
		total[i] = slices.Clone(second.covariance[i])
		for j := range n {
			for a, row := range shared {
				for b, column := range shared {
					total[i][j] += pull[i][a] * first.covariance[row][column] * pull[j][b]
				}
			}
		}
	}
	return total
}
