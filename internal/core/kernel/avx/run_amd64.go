//go:build !purego

package avx

import (
	"golang.org/x/sys/cpu"

	"echino/internal/core/kernel"
)

var plainRun, plainDot, plainCombine = kernel.Run, kernel.Dot, kernel.Combine

func init() {
	if cpu.X86.HasAVX2 {
		kernel.Run = run
		kernel.Dot = func(x, y []float64) float64 { return dot(x, y[:len(x)]) }
		kernel.Combine = func(z, x, y []float64, a, b float64) { combine(z, x[:len(z)], y[:len(z)], a, b) }
	}
}

// run is kernel.Run. The assembly checks no bounds, so each vector is cut here to
// the length that will be read.
func run(code []kernel.Instruction, tables []int32, m []float64) {
	for i := range code {
		in := &code[i]
		at := func(place int32) []float64 { return m[place : place+in.N] }
		switch in.Op {
		case kernel.ScaleOne:
			m[in.Z] = m[in.A] * m[in.X]
		case kernel.CombineOne:
			m[in.Z] = float64(m[in.A]*m[in.X]) + float64(m[in.B]*m[in.Y])
		case kernel.DotOne:
			m[in.Z] = dot(m[in.X:in.X+in.W], m[in.Y:in.Y+in.W])
		case kernel.DivideOne:
			m[in.Z] = m[in.X] / m[in.Y]
		case kernel.Scale:
			scale(at(in.Z), at(in.X), m[in.A])
		case kernel.CombineAll:
			combine(at(in.Z), at(in.X), at(in.Y), m[in.A], m[in.B])
		case kernel.Multiply:
			multiply(at(in.Z), at(in.X), at(in.Y), m[in.A])
		case kernel.MultiplyAdd:
			multiplyAdd(at(in.Z), at(in.X), at(in.Y), at(in.W), m[in.A], m[in.B])
		case kernel.Divide:
			divide(at(in.Z), at(in.X), at(in.Y))
		case kernel.Larger:
			larger(at(in.Z), at(in.X), at(in.Y))
		case kernel.Smaller:
			smaller(at(in.Z), at(in.X), at(in.Y))
		case kernel.Below:
			below(at(in.Z), at(in.X), at(in.Y))
		case kernel.Exp:
			exponentials(at(in.Z), at(in.X))
		case kernel.Log:
			logarithms(at(in.Z), at(in.X))
		case kernel.LnGamma:
			lnGammas(at(in.Z), at(in.X))
		case kernel.Digamma:
			digammas(at(in.Z), at(in.X))
		case kernel.Dots:
			dots(at(in.Z), m[in.X:], m[in.Y:in.Y+in.W])
		case kernel.Outer:
			outer(at(in.Z), m[in.X:], m[in.Y:in.Y+in.W])
		case kernel.Mix:
			mix(at(in.Z), m[in.X:], m[in.Y:in.Y+in.W])
		case kernel.Product:
			product(at(in.Z), m[in.X:], m[in.Y:], tables[in.W:])
		case kernel.Pairs:
			pairs(at(in.Z), m[in.X:], m[in.Y:], at(in.A), tables[in.W:])
		default:
			plainRun(code[i:i+1], tables, m)
		}
	}
}

func dots(z, x, y []float64) {
	for row := range z {
		z[row] = dot(x[row*len(y):][:len(y)], y)
	}
}

func outer(z, x, y []float64) {
	for row := 0; row*len(y) < len(z); row++ {
		scale(z[row*len(y):][:len(y)], y, x[row])
	}
}

func mix(z, x, y []float64) {
	scale(z, x[:len(z)], y[0])
	for row := 1; row < len(y); row++ {
		combine(z, z, x[row*len(z):][:len(z)], 1, y[row])
	}
}

func product(z, x, entries []float64, spans []int32) {
	for first := 0; first < len(z); first += kernel.Block {
		span := x[spans[first>>2]:spans[first>>2+1]]
		size := kernel.Block * len(span)
		block((*[8]float64)(z[first:first+kernel.Block]), span, entries[:size])
		entries = entries[size:]
	}
}

func pairs(z, x, y, total []float64, spans []int32) {
	for first := 0; len(z) > 0; first += kernel.Block {
		span := y[spans[first>>2]:spans[first>>2+1]]
		size := kernel.Block * len(span)
		blockOfPairs(z[:size], (*[8]float64)(x[first:first+kernel.Block]), span, total[:size])
		z, total = z[size:], total[size:]
	}
}

// The rest are in loops_amd64.s. Z may be one of the other vectors, but may not
// otherwise overlap them.

//go:noescape
func scale(z, x []float64, a float64)

//go:noescape
func combine(z, x, y []float64, a, b float64)

//go:noescape
func multiply(z, x, y []float64, a float64)

//go:noescape
func multiplyAdd(z, x, y, w []float64, a, b float64)

//go:noescape
func divide(z, x, y []float64)

//go:noescape
func larger(z, x, y []float64)

//go:noescape
func smaller(z, x, y []float64)

//go:noescape
func below(z, x, y []float64)

//go:noescape
func exponentials(z, x []float64)

//go:noescape
func logarithms(z, x []float64)

//go:noescape
func lnGammas(z, x []float64)

//go:noescape
func digammas(z, x []float64)

//go:noescape
func dot(x, y []float64) float64

// block sets z to the sum of the columns, each times its element of x.
//
//go:noescape
func block(z *[8]float64, x, columns []float64)

// blockOfPairs sets each column of z to that of the total, plus x times its element of y.
//
//go:noescape
func blockOfPairs(z []float64, x *[8]float64, y, total []float64)
