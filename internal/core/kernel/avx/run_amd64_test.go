//go:build !purego

package avx

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"golang.org/x/sys/cpu"

	"echino/internal/core/kernel"
)

// edges are the ends of float64, and of the ranges of the special functions.
var edges = []float64{
	0, math.Copysign(0, -1), 1, -1, math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, -math.MaxFloat64,
	5e-324, -5e-324, 1e-310, 0x1p-1022, 1e-160, 1e160, -709.1, -708.8, 709.5, 709.9, math.Sqrt2, math.Nextafter(8, 0), 8,
}

// numbers returns ordinary ones, among which a share are edges or any bits at all.
func numbers(r *rand.Rand, n int, wild float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		switch {
		case r.Float64() >= wild:
			x[i] = (r.NormFloat64() + 1) * math.Exp(2*r.NormFloat64())
		case r.IntN(3) > 0:
			x[i] = edges[r.IntN(len(edges))]
		default:
			x[i] = math.Float64frombits(r.Uint64())
		}
	}
	return x
}

// forEveryLength calls check on ordinary numbers, on a few wild ones, and on many.
func forEveryLength(t *testing.T, check func(r *rand.Rand, n int, wild float64)) {
	if !cpu.X86.HasAVX2 {
		t.Skip("the processor has no AVX2")
	}
	r := rand.New(rand.NewPCG(1, 2))
	for n := range 75 {
		for _, wild := range []float64{0, 0, 0.02, 0.8} {
			check(r, n, wild)
		}
	}
}

// difference returns the first place where the bits differ, other than between NaNs, or −1.
func difference(got, want []float64) int {
	for i, w := range want {
		if g := got[i]; math.Float64bits(g) != math.Float64bits(w) && !(math.IsNaN(g) && math.IsNaN(w)) {
			return i
		}
	}
	return -1
}

// room is the memory that a test gives to each vector or table.
const room = 1000

// instruction returns one that sets about n numbers, at any alignment.
func instruction(r *rand.Rand, op kernel.Op, n int32) (in kernel.Instruction, tables []int32) {
	place := func(k int32) int32 { return k*room + r.Int32N(8) }
	in = kernel.Instruction{Op: op, N: n, Z: place(1), X: place(2), Y: place(3), W: place(4), A: r.Int32N(room), B: r.Int32N(room)}
	switch op {
	case kernel.DotOne:
		in.N, in.W = 1, n
	case kernel.Dots:
		in.N, in.W = r.Int32N(5), n
	case kernel.Outer:
		in.N, in.W = n*r.Int32N(5), n
	case kernel.Mix:
		in.W = 1 + r.Int32N(5)
	case kernel.Product:
		in.W = 0
		for range (n + kernel.Block - 1) / kernel.Block {
			first := r.Int32N(20)
			tables = append(tables, first, first+r.Int32N(20))
		}
	case kernel.Pairs:
		in.N, in.A, in.W = 0, in.W, 0
		for range n / kernel.Block {
			first, columns := r.Int32N(20), r.Int32N(12)
			tables = append(tables, first, first+columns)
			in.N += kernel.Block * columns
		}
	default:
		in.Z = []int32{in.Z, in.X, in.Y, in.W}[r.IntN(4)]
	}
	return in, tables
}

func TestInstructionsGiveTheSameBits(t *testing.T) {
	ops := []kernel.Op{kernel.Dots, kernel.Outer, kernel.Mix, kernel.Product, kernel.Pairs}
	for op := range kernel.Digamma + 1 {
		ops = append(ops, op)
	}
	forEveryLength(t, func(r *rand.Rand, n int, wild float64) {
		memory := numbers(r, 5*room, wild)
		for _, op := range ops {
			in, tables := instruction(r, op, int32(n))
			got, want := slices.Clone(memory), slices.Clone(memory)
			kernel.Run([]kernel.Instruction{in}, tables, got)
			plainRun([]kernel.Instruction{in}, tables, want)
			if i := difference(got, want); i >= 0 {
				t.Fatalf("%+v: AVX leaves %v at %d, and plain Go %v", in, got[i], i, want[i])
			}
		}
	})
}

func TestDotAndCombineGiveTheSameBits(t *testing.T) {
	forEveryLength(t, func(r *rand.Rand, n int, wild float64) {
		got, y := numbers(r, n+2, wild), numbers(r, n+2, wild)
		want := slices.Clone(got)
		got[n+1], want[n+1] = kernel.Dot(got[:n], y), plainDot(want[:n], y)
		kernel.Combine(got[:n], got, y, y[n], y[n+1])
		plainCombine(want[:n], want, y, y[n], y[n+1])
		if i := difference(got, want); i >= 0 {
			t.Fatalf("length %d: AVX leaves %v at %d, and plain Go %v", n, got[i], i, want[i])
		}
	})
}

// A slip in the last term of a series changes only a few results in a great many.
func TestSpecialFunctionsGiveTheSameBitsOnManyNumbers(t *testing.T) {
	const n = 200_000
	memory := numbers(rand.New(rand.NewPCG(3, 4)), n, 0.1)
	for _, op := range []kernel.Op{kernel.Exp, kernel.Log, kernel.LnGamma, kernel.Digamma} {
		code, got, want := []kernel.Instruction{{Op: op, N: n}}, slices.Clone(memory), slices.Clone(memory)
		kernel.Run(code, nil, got)
		plainRun(code, nil, want)
		if i := difference(got, want); i >= 0 {
			t.Errorf("operation %d on %v: AVX gives %v, and plain Go %v", op, memory[i], got[i], want[i])
		}
	}
}
