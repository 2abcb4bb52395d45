// Package infer finds modes, draws from posteriors and checks the draws. It
// knows nothing of fisheries: a model is a Density on unconstrained numbers.
package infer

import (
	"math"
	"slices"
)

// Density is a function to minimise, or minus the log of a density to sample.
// Its coordinates should be unbounded, and scaled so that 1 is a large step.
type Density interface {
	// Eval returns the value at x and, unless grad is nil, writes the gradient.
	// Outside the support it returns +Inf or NaN.
	Eval(x, grad []float64) float64
}

// Func makes a Density of a function.
type Func func(x, grad []float64) float64

// Eval calls f.
func (f Func) Eval(x, grad []float64) float64 { return f(x, grad) }

// Numeric makes a Density of a function with no gradient, by central differences.
func Numeric(f func(x []float64) float64) Density {
	var moved []float64
	return Func(func(x, grad []float64) float64 {
		moved = append(moved[:0], x...)
		for i := range grad {
			h := 1e-5 * max(1, math.Abs(x[i])/10)
			moved[i] = x[i] + h
			up := f(moved)
			moved[i] = x[i] - h
			grad[i] = (up - f(moved)) / (2 * h)
			moved[i] = x[i]
		}
		return f(x)
	})
}

// Hessian returns the second derivatives at x, by central differences of the gradient.
func Hessian(f Density, x []float64) [][]float64 { return HessianOver(f, x, 1e-4) }

// HessianOver is Hessian with steps of h. An exact gradient allows shorter ones.
func HessianOver(f Density, x []float64, h float64) [][]float64 {
	n := len(x)
	hessian, moved, down := Square(n), slices.Clone(x), make([]float64, n)
	for i, row := range hessian {
		moved[i] = x[i] + h
		f.Eval(moved, row)
		moved[i] = x[i] - h
		f.Eval(moved, down)
		moved[i] = x[i]
		for j := range row {
			row[j] = (row[j] - down[j]) / (2 * h)
		}
	}
	for i := range n {
		for j := range i {
			mean := (hessian[i][j] + hessian[j][i]) / 2
			hessian[i][j], hessian[j][i] = mean, mean
		}
	}
	return hessian
}

// Covariance returns the inverse Hessian at a mode, and true. Where the Hessian
// is not positive definite it returns false, with the inverse of the nearest
// ridged matrix that is: good enough for a sampler, but no standard error.
func Covariance(f Density, mode []float64) (covariance [][]float64, ok bool) {
	hessian := Hessian(f, mode)
	if inverse, ok := Invert(hessian); ok {
		return inverse, true
	}
	return invertRidged(hessian), false
}
