package posterior

import (
	"math"
	"slices"
	"strings"

	"echino/internal/core/infer"
	"echino/internal/core/model"
	"echino/internal/core/stock"
)

// Frame defines the coordinates in which the posterior is sampled. They are a
// one-to-one map of the parameters, with its Jacobian, so they change how fast
// a sampler mixes and never what it draws. A Frame is plain data.
//
// A parameter's coordinate is the logit of its place between its bounds, unless
// the Anchor takes over ln R0, or the Basis the innovations.
type Frame struct {
	Anchor *Anchor
	Basis  *Basis
	// Bend comes before both, in a model with Spreads.
	Bend *infer.Bend
	// Centre and Covariance are the normal approximation in these coordinates.
	Centre     []float64
	Covariance [][]float64
	// Gradients counts the evaluations that it took to find.
	Gradients int
}

// NewFrame chooses coordinates around a mode.
func NewFrame(m *model.Model, mode []float64) *Frame {
	f, p := &Frame{}, slices.Clone(mode)
	for i, q := range m.Parameters {
		if !q.Fixed() { // a mode on a bound has no coordinate
			p[i] = boundsOf(q.Prior).inside(p[i], 1e-3)
		}
	}
	// With its Jacobian the density peaks away from the mode, and far away in ρ.
	// Each round fits the frame to the last peak, and finds the next.
	var space *Space
	for round, moved := 0, true; moved && round < 5; round++ {
		f.Anchor = newAnchor(m, p)
		f.Basis = centredBasis(m)
		if f.Basis != nil && (!m.Parameters[model.Rho].Fixed() || m.Standard(stock.Eps)) {
			f.Basis = fittedBasis(m, NewSpace(m, f), p)
		}
		space = NewSpace(m, f)
		start := space.coordinates(p)
		rest := infer.Hold(space, start, space.coordinatesAt(Spreads(m)))
		found := infer.Minimize(rest, rest.Pick(start), infer.Search{Tolerance: 0.05, MaxIterations: 100 + 2*len(p)})
		f.Centre = rest.Whole(found.X)
		f.Gradients += found.Evaluations + 3*len(p)
		moved = space.Eval(start, make([]float64, len(start))) > found.Value+0.1
		p = slices.Clone(space.Parameters(f.Centre))
	}
	if Spreads(m) != nil {
		space = f.bend(space)
	}
	f.Covariance, _ = infer.Covariance(infer.Func(func(x, gradient []float64) float64 {
		value := space.Eval(x, gradient)
		for i := range gradient { // so that a flat direction has an SD of 10, and not of millions
			gradient[i] += x[i] / 100
		}
		return value
	}), f.Centre)
	f.Gradients += 2 * len(f.Centre)
	return f
}

// bend gives the frame its Bend, and returns the new space.
func (f *Frame) bend(space *Space) *Space {
	outer := space.coordinatesAt(Spreads(space.m))
	reach := slices.Repeat([]float64{0.45}, len(outer))
	rest := infer.Hold(space, f.Centre, outer)
	covariance, _ := infer.Covariance(infer.Firm(rest, rest.Pick(f.Centre)), rest.Pick(f.Centre))
	for _, kind := range strings.Fields(Outer) {
		for _, j := range space.coordinatesOf[stock.Parameter(kind)] {
			k := slices.Index(rest.Moving, j)
			outer = append(outer, j)
			reach = append(reach, 1.5*math.Sqrt(covariance[k][k]))
		}
	}
	var evaluations int
	f.Bend, evaluations = infer.NewBend(space, f.Centre, outer, reach)
	f.Gradients += rest.Evaluations + evaluations
	return NewSpace(space.m, f)
}

// Outer lists more kinds of parameter to bend around.
var Outer = "lnR0 power"
