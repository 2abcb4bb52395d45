// Package graphs makes random graphs for the tests of the engine and its SIMD.
package graphs

import (
	"math/rand/v2"

	"echino/internal/core/engine"
)

type vector = engine.Vector

// Builder adds random steps to a graph. Every vector in it stays near 1 in size, and
// off the kinks of the operations, so that finite differences can check it.
type Builder struct {
	*rand.Rand
	Input vector
	// At is a point for the input.
	At   []float64
	made []vector
}

// Operation is one way to make a vector from x and from others that the builder has.
type Operation struct {
	Name string
	Make func(b *Builder, x vector) vector
}

// New returns a builder with an input of up to 20 numbers.
func New(r *rand.Rand) *Builder {
	b := &Builder{Rand: r}
	b.At = b.numbers(1 + r.IntN(20))
	b.Input = new(engine.Graph).Input(len(b.At))
	b.made = []vector{b.Input}
	return b
}

// Add applies an operation to a vector that is already there.
func (b *Builder) Add(op Operation) {
	result := op.Make(b, b.made[b.IntN(len(b.made))])
	b.made = append(b.made, result.Scale(0.5), tanh(result))
}

// Total is a number that depends on the last vector made, and on some before it.
func (b *Builder) Total() engine.Vector {
	total := engine.Of(0)
	for i, x := range b.made {
		if i == len(b.made)-1 || b.IntN(3) == 0 {
			total = total.Plus(x.Dot(engine.Of(b.numbers(x.Len())...)))
		}
	}
	return total
}

func (b *Builder) numbers(n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = 2*b.Float64() - 1
	}
	return values
}

func (b *Builder) places(count, among int) []int {
	places := make([]int, count)
	for i := range places {
		places[i] = b.IntN(among)
	}
	return places
}

// other returns n numbers: usually from the graph, and sometimes a constant of a
// kind that recording treats specially.
func (b *Builder) other(n int) vector {
	x := b.made[b.IntN(len(b.made))]
	switch choice := b.IntN(12); {
	case choice < 3:
		return engine.Repeat([]float64{0, 1, -0.7}[choice], n)
	case choice == 3:
		return engine.Of(b.numbers(n)...)
	case x.Len() < n:
		return x.Pick(b.places(n, x.Len()))
	}
	from := b.IntN(x.Len() - n + 1)
	return x.Slice(from, from+n)
}

// beside returns a vector as long as x, or one number.
func (b *Builder) beside(x vector) vector {
	if b.IntN(4) == 0 {
		return b.other(1)
	}
	return b.other(x.Len())
}

func tanh(x vector) vector { return x.Scale(2).Logistic().Scale(2).Shift(-1) }

func positive(x vector) vector { return x.Square().Shift(0.5) }

// apart returns a vector whose elements lie well above or below those of x.
func (b *Builder) apart(x vector) vector {
	signs := make([]float64, x.Len())
	for i := range signs {
		signs[i] = float64(2*b.IntN(2) - 1)
	}
	return x.Plus(positive(b.beside(x)).Times(engine.Of(signs...)))
}

// matrix returns one whose entries lie in a band, and are small enough for a steady state.
func (b *Builder) matrix(rows, columns, under, over int) *engine.Matrix {
	var to, from []int
	for i := range rows {
		for j := max(0, i-under); j < min(columns, i+over+1); j++ {
			if b.IntN(5) > 0 {
				to = append(to, i)
				from = append(from, j)
			}
		}
	}
	entries := engine.Of()
	if len(to) > 0 {
		entries = tanh(b.other(len(to))).Scale(0.8 / float64(1+under+over))
	}
	return engine.NewMatrix(rows, columns, to, from, entries)
}

func steady(under, over int) func(b *Builder, x vector) vector {
	return func(b *Builder, x vector) vector {
		m := b.matrix(x.Len(), x.Len(), under*(1+b.IntN(10)), over*(1+b.IntN(10)))
		return m.Steady(b.beside(x).Logistic(), x)
	}
}

// Smooth lists the operations that can be differentiated any number of times.
var Smooth = []Operation{
	{"Plus", func(b *Builder, x vector) vector { return x.Plus(b.beside(x)) }},
	{"Minus", func(b *Builder, x vector) vector { return b.beside(x).Minus(x) }},
	{"Times", func(b *Builder, x vector) vector { return x.Times(b.beside(x)) }},
	{"Times and Plus", func(b *Builder, x vector) vector { return b.beside(x).Times(x).Plus(b.beside(x)) }},
	{"Over", func(b *Builder, x vector) vector { return x.Over(positive(b.beside(x))) }},
	{"Under", func(b *Builder, x vector) vector { return b.beside(x).Over(positive(x)) }},
	{"AtLeast", func(b *Builder, x vector) vector { return x.AtLeast(b.apart(x)) }},
	{"AtMost", func(b *Builder, x vector) vector { return x.AtMost(b.apart(x)) }},
	{"Below", func(b *Builder, x vector) vector { return x.Below(b.apart(x)).Times(x) }},
	{"Exp", func(_ *Builder, x vector) vector { return tanh(x).Exp() }},
	{"Log", func(_ *Builder, x vector) vector { return positive(x).Log() }},
	{"Sum of logs", func(_ *Builder, x vector) vector { return positive(x).Log().Sum().Scale(0.2) }},
	{"Sqrt", func(_ *Builder, x vector) vector { return positive(x).Sqrt() }},
	{"Logistic", func(_ *Builder, x vector) vector { return x.Logistic() }},
	{"Join", func(b *Builder, x vector) vector { return engine.Join(b.other(1+b.IntN(3)), x, b.other(1)) }},
	{"Pick", func(b *Builder, x vector) vector { return x.Pick(b.places(1+b.IntN(20), x.Len())) }},
	{"Pool", func(b *Builder, x vector) vector { return x.Pool(b.places(x.Len(), 5), 5) }},
	{"Reversed", func(_ *Builder, x vector) vector { return x.Reversed() }},
	{"Carry", func(b *Builder, x vector) vector { return x.Carry(tanh(b.other(1)).Scale(0.8)) }},
	{"Dot", func(b *Builder, x vector) vector { return x.Dot(b.other(x.Len())).Plus(x.Mean()) }},
	{"Dots", func(b *Builder, x vector) vector { return b.other(3 * x.Len()).Dots(x) }},
	{"Mix", func(b *Builder, x vector) vector { return b.other(3 * x.Len()).Mix(x) }},
	{"Outer", func(b *Builder, x vector) vector { return b.other(1 + b.IntN(3)).Outer(x.Slice(0, min(x.Len(), 11))) }},
	{"Apply", func(b *Builder, x vector) vector {
		return b.matrix(1+b.IntN(20), x.Len(), b.IntN(12), b.IntN(12)).Apply(x)
	}},
	{"Steady, lower", steady(1, 0)},
	{"Steady, upper", steady(0, 1)},
	{"Steady, band", steady(1, 1)},
}

// All adds those that can be differentiated only once.
var All = append([]Operation{
	{"SoftCap", func(_ *Builder, x vector) vector { return x.SoftCap(0.3) }},
	{"LnGamma", func(_ *Builder, x vector) vector { return tanh(x).Scale(3).Exp().LnGamma().Scale(0.1) }},
	{"GammaShare", func(b *Builder, x vector) vector {
		return engine.GammaShare(tanh(x).Scale(3).Exp(), tanh(b.beside(x)).Scale(4).Exp())
	}},
}, Smooth...)

// Random returns a builder with up to 25 steps drawn from some operations.
func Random(r *rand.Rand, operations []Operation) *Builder {
	b := New(r)
	for range 1 + r.IntN(25) {
		b.Add(operations[r.IntN(len(operations))])
	}
	return b
}
