package infer

import (
	"math"
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/stats"
)

// Bend is a change of coordinates that straightens funnels and curved ridges. A few outer
// coordinates, such as the SDs of random effects, are left as they are. The inner ones
// follow their best values as each outer one moves, and stretch with their spread. So a
// sampler sees much the same shape wherever the outer ones lie. A Bend is plain data.
type Bend struct {
	Centre       []float64
	Outer, Inner []int
	// Stages has one for each outer coordinate.
	Stages []Stage
}

// Stage moves the inner coordinates u, given an outer one's distance t from the centre:
//
//	u + Σᵢ (e^(Stretch[i]·t) − 1)·(Duals[i]·u)·Directions[i] + Slope·t + Curve·t²
//
// Beyond Reach, t grows ever more slowly, since the shape was measured no further out.
type Stage struct {
	Reach             float64
	Slope, Curve      []float64
	Stretch           []float64
	Directions, Duals [][]float64
}

// Apply returns the coordinates that y stands for, and the log of the Jacobian.
func (b *Bend) Apply(y engine.Vector) (x, lnJacobian engine.Vector) {
	gaps := y.Minus(engine.Of(b.Centre...))
	u, lnJacobian := gaps.Pick(b.Inner), engine.Of(0)
	for k, s := range b.Stages {
		t := gaps.At(b.Outer[k])
		near := s.near(t)
		if s.Stretch != nil {
			lnStretch := engine.Of(s.Stretch...).Times(near)
			amounts := engine.MatrixOf(s.Duals).Apply(u).Times(lnStretch.Exp().Shift(-1))
			u = u.Plus(engine.MatrixOf(s.Directions).Transposed().Apply(amounts))
			lnJacobian = lnJacobian.Plus(lnStretch.Sum())
		}
		u = u.Plus(engine.Of(s.Slope...).Times(t)).Plus(engine.Of(s.Curve...).Times(t.Times(near)))
	}
	whole := engine.Join(gaps.Pick(b.Outer), u).Pool(slices.Concat(b.Outer, b.Inner), y.Len())
	return whole.Plus(engine.Of(b.Centre...)), lnJacobian
}

// near is t close to the centre, and never beyond three times the Reach.
func (s Stage) near(t engine.Vector) engine.Vector {
	return t.Over(t.Scale(1 / (3 * s.Reach)).Square().Shift(1).Sqrt())
}

// NewBend measures a density's shape on both sides of a centre, at a reach for each outer
// coordinate. The inner ones must be at their best there.
func NewBend(f Density, centre []float64, outer []int, reach []float64) (b *Bend, evaluations int) {
	const leastStretch = 0.05 // at the reach
	inner := Hold(f, centre, outer)
	from := inner.Pick(centre)
	firm := Firm(inner, from)
	covariance, _ := Covariance(firm, from)
	b = &Bend{Centre: centre, Outer: outer, Inner: inner.Moving}
	for k, i := range outer {
		side := func(t float64) (best []float64, hessian [][]float64) {
			best = from
			for _, share := range []float64{0.5, 1} {
				inner.X[i] = centre[i] + share*t
				search := Search{Tolerance: 0.02, MaxIterations: 60, Inverse: blend(1, covariance, 0, covariance)}
				best = Minimize(firm, best, search).X
			}
			return best, Hessian(firm, best)
		}
		up, upHessian := side(reach[k])
		down, downHessian := side(-reach[k])
		inner.X[i] = centre[i]

		s := Stage{Reach: reach[k]}
		near := s.near(engine.Of(reach[k])).Value()
		for j := range from {
			s.Slope = append(s.Slope, (up[j]-down[j])/(2*reach[k]))
			s.Curve = append(s.Curve, (up[j]+down[j]-2*from[j])/(2*reach[k]*near))
		}
		directions, duals, _ := Decouple(covariance, blend(1, upHessian, -1, downHessian))
		for j, d := range directions {
			stretch := math.Log(along(downHessian, d)/along(upHessian, d)) / 4
			if stats.Finite(stretch) && math.Abs(stretch) > leastStretch {
				s.Stretch = append(s.Stretch, stretch/near)
				s.Directions = append(s.Directions, d)
				s.Duals = append(s.Duals, duals[j])
			}
		}
		b.Stages = append(b.Stages, s)
	}
	return b, inner.Evaluations
}

// along returns the curvature in a direction where the centre's is 1. It is kept
// well above zero, where the density is far from normal.
func along(hessian [][]float64, direction []float64) float64 {
	curvature := 0.0
	for i, row := range hessian {
		curvature += direction[i] * dot(row, direction)
	}
	return max(curvature, 0.2)
}
