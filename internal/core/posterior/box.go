package posterior

import (
	"math"
	"slices"

	"echino/internal/core/model"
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

// inside moves x to at least a share of the width inside the interval.
func (b bounded) inside(x, margin float64) float64 {
	return min(max(x, b.lower+margin*b.width), b.lower+(1-margin)*b.width)
}

// coordinate inverts value.
func (b bounded) coordinate(x float64) float64 {
	share := min(max((x-b.lower)/b.width, 0), 1)
	return math.Log(share / (1 - share))
}

// box is the objective as a Density on the parameters that are not held, each
// mapped to within its bounds. It has no Jacobian, so its minimum is the mode.
// It wraps the model's own program, since each search may hold other parameters.
type box struct {
	m      *model.Model
	free   []int
	bounds []bounded
	// slopes are those of each free parameter by its coordinate.
	p, gradient, slopes []float64
}

// newBox holds the fixed parameters at their values, and those in held at start's.
func newBox(m *model.Model, start []float64, held ...int) *box {
	b := &box{m: m, p: slices.Clone(start), gradient: make([]float64, len(start))}
	for i, p := range m.Parameters {
		switch {
		case slices.Contains(held, i):
		case p.Fixed():
			b.p[i] = p.Prior.Value()
		default:
			b.free = append(b.free, i)
			b.bounds = append(b.bounds, boundsOf(p.Prior))
		}
	}
	b.slopes = make([]float64, len(b.free))
	return b
}

// coordinates returns those of p, once it is at least a margin inside its bounds.
func (b *box) coordinates(p []float64, margin float64) []float64 {
	u := make([]float64, len(b.free))
	for j, i := range b.free {
		u[j] = b.bounds[j].coordinate(b.bounds[j].inside(p[i], margin)) / b.unit(j)
	}
	return u
}

// unit scales a coordinate so that a step of 1 moves ln R0 or a standard innovation
// by about 1, however wide its bounds.
func (b *box) unit(j int) float64 {
	if b.free[j] == model.LnR0 || b.m.Standard(b.m.Parameters[b.free[j]].Kind) {
		return min(1, 4/b.bounds[j].width)
	}
	return 1
}

func (b *box) parameters(u []float64) []float64 {
	for j, i := range b.free {
		x, share := b.bounds[j].value(u[j] * b.unit(j))
		b.p[i] = x
		b.slopes[j] = b.unit(j) * b.bounds[j].width * share * (1 - share)
	}
	return b.p
}

func (b *box) Eval(u, gradient []float64) float64 {
	value := b.m.Evaluate(b.parameters(u), b.gradient)
	for j := range gradient {
		gradient[j] = b.gradient[b.free[j]] * b.slopes[j]
	}
	return value
}
