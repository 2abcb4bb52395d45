package posterior

import (
	"math"
	"slices"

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
	// Warps stretch the coordinates of selectivity, in a model with Spreads.
	Warps []infer.Warp
	// Centre and Covariance are the normal approximation in these coordinates.
	Centre     []float64
	Covariance [][]float64
	// Rivals are the same about other modes, of a general stock.
	Rivals []Rival
	// Gradients counts the evaluations that it took to find.
	Gradients int
}

// Rival is the normal approximation about another mode.
type Rival struct {
	Centre     []float64
	Covariance [][]float64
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
	f.Covariance, _ = infer.Covariance(infer.Firm(space, make([]float64, len(f.Centre))), f.Centre)
	f.Gradients += 2 * len(f.Centre)
	if Spreads(m) != nil {
		f.warp(space)
	}
	return f
}

// warp gives the frame its Warps. Where the size limits leave no small animals in the
// catch, every low L50 fits alike, and a sampler would be slow to cross that plateau.
func (f *Frame) warp(space *Space) {
	rest := infer.Hold(space, f.Centre, space.coordinatesAt(Spreads(space.m)))
	peak := rest.Pick(f.Centre)
	covariance, _ := infer.Covariance(infer.Firm(rest, peak), peak)
	for _, kind := range []stock.Parameter{stock.L50, stock.Slope, stock.SurveyL50, stock.SurveySlope} {
		for _, j := range space.coordinatesOf[kind] {
			w, ok := infer.NewWarp(rest, peak, covariance, slices.Index(rest.Moving, j))
			if !ok {
				continue
			}
			w.Coordinate = j
			f.Warps = append(f.Warps, w)
			f.Centre[j] = 0
			sd := math.Sqrt(f.Covariance[j][j])
			for i := range f.Covariance {
				f.Covariance[i][j] /= sd
				f.Covariance[j][i] /= sd
			}
		}
	}
	f.Gradients += rest.Evaluations
}
