package assess

import (
	"math"
	"slices"

	"echino/internal/core/stock"
)

// bounded maps the whole line onto an interval, by the logistic function.
type bounded struct{ lower, width float64 }

func boundsOf(p stock.Prior) bounded { return bounded{p.Lower, p.Upper - p.Lower} }

// value returns the point for u, and its share of the way up the interval.
func (b bounded) value(u float64) (x, share float64) {
	share = 1 / (1 + math.Exp(-u))
	return b.lower + b.width*share, share
}

// coordinate inverts value, after moving x to at least margin inside the interval.
func (b bounded) coordinate(x, margin float64) float64 {
	share := min(max((x-b.lower)/b.width, margin), 1-margin)
	return math.Log(share / (1 - share))
}

// box is the objective as a Density on the parameters that are not held, each
// mapped to within its bounds. It has no Jacobian, so its minimum is the mode.
type box struct {
	m               *Model
	free            []int
	bounds          []bounded
	p, grad, slopes []float64
}

// newBox holds the fixed parameters at their values, and those in held at start's.
func (m *Model) newBox(start []float64, held ...int) *box {
	b := &box{m: m, p: slices.Clone(start), grad: make([]float64, len(start))}
	for i, p := range m.Parameters {
		switch {
		case slices.Contains(held, i):
		case p.Prior.Distribution == stock.Fixed:
			b.p[i] = p.Prior.Value()
		default:
			b.free, b.bounds = append(b.free, i), append(b.bounds, boundsOf(p.Prior))
		}
	}
	b.slopes = make([]float64, len(b.free))
	return b
}

func (b *box) coordinates(p []float64, margin float64) []float64 {
	u := make([]float64, len(b.free))
	for j, i := range b.free {
		u[j] = b.bounds[j].coordinate(p[i], margin) / b.unit(j)
	}
	return u
}

// unit scales a coordinate so that a step of 1 moves ln R0 by about 1, however
// wide its bounds.
func (b *box) unit(j int) float64 {
	if b.free[j] == LnR0 {
		return min(1, 4/b.bounds[j].width)
	}
	return 1
}

func (b *box) parameters(u []float64) []float64 {
	for j, i := range b.free {
		x, share := b.bounds[j].value(u[j] * b.unit(j))
		b.p[i], b.slopes[j] = x, b.unit(j)*b.bounds[j].width*share*(1-share)
	}
	return b.p
}

func (b *box) Eval(u, grad []float64) float64 {
	value := b.m.Evaluate(b.parameters(u), b.grad).Objective()
	for j := range grad {
		grad[j] = b.grad[b.free[j]] * b.slopes[j]
	}
	return value
}
