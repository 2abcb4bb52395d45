package infer

import "slices"

// Holding is a Density with some of its coordinates held.
type Holding struct {
	f Density
	// X is the whole point as last evaluated, and Gradient the whole gradient there.
	X, Gradient []float64
	// Moving lists the coordinates that are left.
	Moving []int
	// Evaluations counts the calls.
	Evaluations int
}

// Hold keeps some coordinates as they are in x.
func Hold(f Density, x []float64, held []int) *Holding {
	h := &Holding{f: f, X: slices.Clone(x), Gradient: make([]float64, len(x))}
	for i := range x {
		if !slices.Contains(held, i) {
			h.Moving = append(h.Moving, i)
		}
	}
	return h
}

// Pick returns the moving elements of a whole vector.
func (h *Holding) Pick(whole []float64) []float64 {
	part := make([]float64, len(h.Moving))
	for k, i := range h.Moving {
		part[k] = whole[i]
	}
	return part
}

// Whole sets the moving coordinates, and returns X.
func (h *Holding) Whole(moving []float64) []float64 {
	for k, i := range h.Moving {
		h.X[i] = moving[k]
	}
	return h.X
}

// Eval implements Density.
func (h *Holding) Eval(moving, gradient []float64) float64 {
	h.Evaluations++
	value := h.f.Eval(h.Whole(moving), h.Gradient)
	for k := range gradient {
		gradient[k] = h.Gradient[h.Moving[k]]
	}
	return value
}

// Firm adds a weak normal prior about a point, so that a flat direction has an SD of 10,
// and not of millions.
func Firm(f Density, centre []float64) Density {
	return Func(func(x, gradient []float64) float64 {
		value := f.Eval(x, gradient)
		for i := range x {
			value += (x[i] - centre[i]) * (x[i] - centre[i]) / 200
		}
		for i := range gradient {
			gradient[i] += (x[i] - centre[i]) / 100
		}
		return value
	})
}
