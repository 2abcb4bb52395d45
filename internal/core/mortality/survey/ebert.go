package survey

import (
	"math"

	"echino/internal/core/growth"
)

// Ebert returns the mortality at which a steady population, entering all year
// round at size start and following the curve, has a given mean size (Ebert and
// Russell 1993). It reports false if no rate from 0.003 to 10 a year does.
//
// With growth taken as straight within each step of h years, the mean size is
// start + Σ ΔLₜ·e^(−Zt)·(1 − e^(−Zh))/Zh.
func Ebert(c growth.Curve, start, meanSize float64) (z float64, ok bool) {
	const years = 2000
	h := 1.0 // the step by which a curve of annual increments is defined
	if c.Exact() {
		h = 0.125
	}
	steps, size, increment := make([]float64, int(years/h)), start, c.Increments()
	for t := range steps {
		steps[t] = max(increment(size, h), 0)
		size += steps[t]
	}
	mean := func(z float64) float64 {
		survival, total := math.Exp(-z*h), 0.0
		for t := len(steps) - 1; t >= 0; t-- {
			total = steps[t] + survival*total
		}
		return start + total*(1-survival)/(z*h)
	}
	low, high := 0.003, 10.0
	if !(mean(low) > meanSize && mean(high) < meanSize) {
		return 0, false
	}
	for range 30 {
		if z = math.Sqrt(low * high); mean(z) > meanSize {
			low = z
		} else {
			high = z
		}
	}
	return z, true
}
