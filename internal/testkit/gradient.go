package testkit

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

// CheckGradient compares the gradient that f writes with five-point differences.
func CheckGradient(t testing.TB, what string, f func(x, grad []float64) float64, x []float64) {
	t.Helper()
	grad := make([]float64, len(x))
	f(x, grad)
	for i := range x {
		const h = 1e-5
		at := func(steps float64) float64 {
			moved := slices.Clone(x)
			moved[i] += steps * h
			return f(moved, nil)
		}
		want := (8*(at(1)-at(-1)) - at(2) + at(-2)) / (12 * h)
		Near(t, fmt.Sprintf("%s: derivative %d", what, i), grad[i], want, 1e-6*(1+math.Abs(want)))
	}
}
