package assess

import (
	"math"
	"slices"

	"echino/internal/core/infer"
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
	// Centre and Covariance are the normal approximation in these coordinates.
	Centre     []float64
	Covariance [][]float64
	// Gradients counts the evaluations that it took to find.
	Gradients int
}

// NewFrame chooses coordinates around a mode.
func (m *Model) NewFrame(mode []float64) *Frame {
	f, p := &Frame{}, slices.Clone(mode)
	for i, q := range m.Parameters { // a mode on a bound has no coordinate
		if b := boundsOf(q.Prior); q.Prior.Distribution != stock.Fixed {
			p[i], _ = b.value(b.coordinate(p[i], 1e-3))
		}
	}
	// With its Jacobian the density peaks away from the mode, and far away in ρ.
	// Each round fits the frame to the last peak, and finds the next.
	for round, moved := 0, true; moved && round < 5; round++ {
		f.Anchor, f.Basis = m.newAnchor(p), m.centredBasis()
		if f.Basis != nil && m.Parameters[Rho].Prior.Distribution != stock.Fixed {
			f.Basis = m.fittedBasis(m.Space(f), p)
		}
		s := m.Space(f)
		start := s.coordinates(p)
		found := infer.Minimize(s, start, infer.Search{Tolerance: 0.05, MaxIterations: 100 + 2*len(p)})
		f.Centre, f.Gradients = found.X, f.Gradients+found.Evaluations+3*len(p)
		moved = s.Eval(start, nil) > found.Value+0.1
		p = slices.Clone(s.Parameters(f.Centre))
	}
	s := m.Space(f)
	f.Covariance, _ = infer.Covariance(infer.Func(func(x, grad []float64) float64 {
		value := s.Eval(x, grad)
		for i := range grad { // so that a flat direction has an SD of 10, and not of millions
			grad[i] += x[i] / 100
		}
		return value
	}), f.Centre)
	f.Gradients += 2 * len(f.Centre)
	return f
}

// Space is minus the log posterior in a Frame's coordinates, as an infer.Density.
type Space struct {
	m       *Model
	places  []int // each parameter's coordinate, or −1 if it is fixed
	boxed   []int // the parameters that take the logit
	dim     int
	anchor  *anchored
	basis   *rotated
	p, grad []float64
	shares  []float64
}

// Space returns the model's posterior in a frame. It shares the model's memory.
func (m *Model) Space(f *Frame) *Space {
	n := len(m.Parameters)
	s := &Space{m: m, p: make([]float64, n), grad: make([]float64, n), shares: make([]float64, n)}
	for i, q := range m.Parameters {
		if q.Prior.Distribution == stock.Fixed {
			s.p[i], s.places = q.Prior.Value(), append(s.places, -1)
			continue
		}
		s.places = append(s.places, s.dim)
		s.dim++
		if (q.Kind != stock.LnR0 || f.Anchor == nil) && (q.Kind != stock.Eps || f.Basis == nil) {
			s.boxed = append(s.boxed, i)
		}
	}
	if f.Anchor != nil {
		s.anchor = m.anchored(f.Anchor)
	}
	if f.Basis != nil {
		s.basis = f.Basis.rotated()
	}
	return s
}

// Parameters returns the parameters at x. The next call overwrites them.
func (s *Space) Parameters(x []float64) []float64 {
	s.forward(x)
	return s.p
}

// forward sets the parameters, and returns the log of the Jacobian.
func (s *Space) forward(x []float64) (lnJacobian float64) {
	product := 1.0
	for _, i := range s.boxed {
		s.p[i], s.shares[i] = boundsOf(s.m.Parameters[i].Prior).value(x[s.places[i]])
		if product *= 4 * s.shares[i] * (1 - s.shares[i]); product < 1e-100 {
			lnJacobian, product = lnJacobian+math.Log(product), 1
		}
	}
	lnJacobian += math.Log(product)
	if s.basis != nil {
		lnJacobian += s.basis.forward(s.p, x[s.places[Eps]:])
	}
	if s.anchor != nil {
		lnJacobian += s.anchor.forward(s.p, x[0])
	}
	return lnJacobian
}

// Eval implements infer.Density.
func (s *Space) Eval(x, grad []float64) float64 {
	lnJacobian := s.forward(x)
	for i := range Eps + s.m.years {
		if prior := &s.m.Parameters[i].Prior; s.places[i] >= 0 && !(s.p[i] >= prior.Lower && s.p[i] <= prior.Upper) {
			return math.Inf(1)
		}
	}
	if grad == nil {
		return s.m.Evaluate(s.p, nil).Objective() - lnJacobian
	}
	value := s.m.Evaluate(s.p, s.grad).Objective() - lnJacobian
	if s.anchor != nil {
		grad[0] = s.anchor.back(s.p, s.grad)
	}
	if s.basis != nil {
		s.basis.back(s.p, s.grad, grad[s.places[Eps]:])
	}
	for _, i := range s.boxed {
		prior, share := &s.m.Parameters[i].Prior, s.shares[i]
		grad[s.places[i]] = s.grad[i]*(prior.Upper-prior.Lower)*share*(1-share) + 2*share - 1
	}
	return value
}

// coordinates inverts Parameters.
func (s *Space) coordinates(p []float64) []float64 {
	x := make([]float64, s.dim)
	for _, i := range s.boxed {
		x[s.places[i]] = boundsOf(s.m.Parameters[i].Prior).coordinate(p[i], 0)
	}
	if s.basis != nil {
		s.basis.coordinates(p, x[s.places[Eps]:])
	}
	if s.anchor != nil {
		x[0] = s.anchor.coordinate(p)
	}
	return x
}
