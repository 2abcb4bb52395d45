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
		x = math.Exp(y)
		x, slope = x-s.offset, x*cos
	}
	return min(max(x, s.lower), s.upper), slope
}

// coordinate inverts value, but stays a margin of y inside the bounds.
func (s swing) coordinate(x, margin float64) float64 {
	most := max(0, 1-margin/s.reach)
	sin := (s.y(min(max(x, s.lower), s.upper)) - s.middle) / s.reach
	return s.reach * math.Asin(min(max(sin, -most), most))
}

// swings is a general model's objective as a Density on some of its parameters.
type swings struct {
	m                   *dynamics.Model
	free                []int
	maps                []swing
	p, gradient, slopes []float64
}

// newSwings frees the parameters that pass a test, and holds the rest at start's.
func newSwings(m *dynamics.Model, start []float64, free func(place int) bool) *swings {
	s := &swings{m: m, p: slices.Clone(start), gradient: make([]float64, len(start))}
	for i, p := range m.Parameters {
		if free(i) {
			s.free = append(s.free, i)
			s.maps = append(s.maps, swingOf(p))
		}
	}
	s.slopes = make([]float64, len(s.free))
	return s
}

func (s *swings) coordinates(p []float64, margin float64) []float64 {
	u := make([]float64, len(s.free))
	for j, i := range s.free {
		u[j] = s.maps[j].coordinate(p[i], margin)
	}
	return u
}

func (s *swings) parameters(u []float64) []float64 {
	for j, i := range s.free {
		s.p[i], s.slopes[j] = s.maps[j].value(u[j])
	}
	return s.p
}

func (s *swings) Eval(u, gradient []float64) float64 {
	value := s.m.Evaluate(s.parameters(u), s.gradient)
	for j := range gradient {
		gradient[j] = s.gradient[s.free[j]] * s.slopes[j]
	}
	return value
}
