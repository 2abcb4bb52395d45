package estimate

import (
	"math"
	"slices"

	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
)

// swing maps the whole line onto a parameter's bounds, to and fro, by a sine. A bound is
// then a point like any other: a search can end on it, or leave it. Under a logit it is
// infinitely far, and a parameter that strays towards it stays there.
//
// The sine swings a y in which 1 is a large step: a logarithm, or a multiple of the parameter.
type swing struct {
	middle, reach float64 // of y
	// y is ln(x + offset) if unit is 0, and otherwise x/unit.
	offset, unit float64
	lower, upper float64
}

func swingOf(p general.Parameter) swing {
	s := swing{lower: p.Lower, upper: p.Upper}
	typical := max(math.Abs(p.Value), 1e-4*(p.Upper-p.Lower))
	switch {
	case p.Kind.Logarithm():
		s.unit = 1
	case p.Lower >= 0:
		s.offset = max(0, typical/10-p.Lower)
	default:
		s.unit = max(typical, (p.Upper-p.Lower)/100)
	}
	s.middle = (s.y(p.Upper) + s.y(p.Lower)) / 2
	s.reach = s.y(p.Upper) - s.middle
	return s
}

func (s swing) y(x float64) float64 {
	if s.unit == 0 {
		return math.Log(x + s.offset)
	}
	return x / s.unit
}

// value returns the parameter at u, and its slope.
func (s swing) value(u float64) (x, slope float64) {
	sin, cos := math.Sincos(u / s.reach)
	y := s.middle + s.reach*sin
	x, slope = y*s.unit, s.unit*cos
	if s.unit == 0 {
		x = math.Exp2(y * math.Log2E) // math.Exp rounds differently in a browser, and a search would part ways
		x, slope = x-s.offset, x*cos
	}
	if x < s.lower || x > s.upper {
		x = min(max(x, s.lower), s.upper)
	}
	return x, slope
}

// coordinate inverts value, but stays a margin of y inside the bounds.
func (s swing) coordinate(x, margin float64) float64 {
	most := max(0, 1-margin/s.reach)
	sin := (s.y(min(max(x, s.lower), s.upper)) - s.middle) / s.reach
	return s.reach * math.Asin(min(max(sin, -most), most))
}

// swings is a general model's objective as a Density, with a coordinate for each parameter.
// One that is held keeps its value and has no slope, so a search leaves its coordinate alone.
type swings struct {
	m                   *dynamics.Model
	maps                []swing
	held                func(place int) bool
	p, gradient, slopes []float64
}

func newSwings(m *dynamics.Model, start []float64, held func(place int) bool) *swings {
	n := len(start)
	s := &swings{m: m, held: held, p: slices.Clone(start), gradient: make([]float64, n), slopes: make([]float64, n)}
	for _, p := range m.Parameters {
		s.maps = append(s.maps, swingOf(p))
	}
	return s
}

// coordinates returns those of the start, once it is a margin inside its bounds.
func (s *swings) coordinates(margin float64) []float64 {
	u := make([]float64, len(s.p))
	for i := range u {
		u[i] = s.maps[i].coordinate(s.p[i], margin)
	}
	return u
}

func (s *swings) parameters(u []float64) []float64 {
	for i := range u {
		s.slopes[i] = 0
		if !s.held(i) {
			s.p[i], s.slopes[i] = s.maps[i].value(u[i])
		}
	}
	return s.p
}

func (s *swings) Eval(u, gradient []float64) float64 {
	value := s.m.Evaluate(s.parameters(u), s.gradient)
	for i := range gradient {
		gradient[i] = s.gradient[i] * s.slopes[i]
	}
	return value
}
