package estimate

import (
	"math"

	"echino/internal/core/engine"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/infer"
	"echino/internal/core/posterior"
)

// Space is minus the log posterior, as an infer.Density. A parameter's coordinate is the
// logit of its place between its bounds, scaled so that a logarithm moves by about 1.
type Space struct {
	m     *dynamics.Model
	units []float64
	// mapping takes x to the parameters, their slopes by x, and the Jacobian's part of the density.
	mapping                          *engine.Program
	x, p, slopes, jacobian, byLogits []float64
	gradient                         []float64
}

// NewSpace records the map from the coordinates to the parameters.
func NewSpace(m *dynamics.Model) *Space {
	s := &Space{m: m, gradient: make([]float64, len(m.Parameters))}
	var lower, width []float64
	for _, p := range m.Parameters {
		unit := 1.0
		if p.Kind.Logarithm() {
			unit = min(1, 4/(p.Upper-p.Lower))
		}
		s.units = append(s.units, unit)
		lower = append(lower, p.Lower)
		width = append(width, p.Upper-p.Lower)
	}
	x := new(engine.Graph).Input(len(lower))
	logits := x.Times(engine.Of(s.units...))
	above, below := logits.Logistic(), logits.Scale(-1).Logistic()
	jacobian := above.Times(below).Log().Sum().Scale(-1)
	s.mapping = engine.Outlets{
		&s.x:        x,
		&s.p:        above.Times(engine.Of(width...)).Plus(engine.Of(lower...)),
		&s.slopes:   above.Times(below).Times(engine.Of(width...).Times(engine.Of(s.units...))),
		&s.jacobian: jacobian,
		&s.byLogits: engine.Gradient(jacobian, x),
	}.Compile()
	return s
}

// Parameters returns the parameters at x. The next call overwrites them.
func (s *Space) Parameters(x []float64) []float64 {
	copy(s.x, x)
	s.mapping.Run()
	return s.p
}

// Eval implements infer.Density.
func (s *Space) Eval(x, gradient []float64) float64 {
	if gradient == nil {
		return s.m.Evaluate(s.Parameters(x), nil) + s.jacobian[0]
	}
	value := s.m.Evaluate(s.Parameters(x), s.gradient)
	for i := range gradient {
		gradient[i] = s.gradient[i]*s.slopes[i] + s.byLogits[i]
	}
	return value + s.jacobian[0]
}

// coordinates inverts Parameters, for a point that is first moved off its bounds.
func (s *Space) coordinates(p []float64) []float64 {
	x := make([]float64, len(p))
	for i, q := range s.m.Parameters {
		share := (p[i] - q.Lower) / (q.Upper - q.Lower)
		if onBound(q, p[i]) {
			share = min(max(share, 1e-3), 1-1e-3)
		}
		x[i] = math.Log(share/(1-share)) / s.units[i]
	}
	return x
}

// NewFrame finds the normal approximation in a Space's coordinates. With its Jacobian,
// the density peaks away from the mode.
func NewFrame(m *dynamics.Model, mode []float64) *posterior.Frame {
	space := NewSpace(m)
	found := infer.Minimize(space, space.coordinates(mode), infer.Search{Tolerance: 0.05, MaxIterations: 200 + 2*len(mode)})
	covariance, _ := infer.Covariance(space, found.X)
	return &posterior.Frame{Centre: found.X, Covariance: covariance, Gradients: found.Evaluations + 2*len(mode)}
}
