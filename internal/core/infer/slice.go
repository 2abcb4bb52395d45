package infer

import "math/rand/v2"

// Slice updates one bounded coordinate of a Gibbs sampler, by stepping out and
// shrinking (Neal 2003). It needs no tuning, so a hierarchical model can change its
// coordinates between updates to pass through a funnel, which NUTS cannot.
type Slice struct {
	// Width is a guess at the width of the density.
	Width        float64
	Lower, Upper float64
}

// Update returns the draw that follows x.
func (s Slice) Update(x float64, r *rand.Rand, lnDensity func(float64) float64) float64 {
	level := lnDensity(x) - r.ExpFloat64()
	left := x - s.Width*r.Float64()
	right := left + s.Width
	for left > s.Lower && lnDensity(left) > level {
		left -= s.Width
	}
	for right < s.Upper && lnDensity(right) > level {
		right += s.Width
	}
	left = max(left, s.Lower)
	right = min(right, s.Upper)
	for range 100 {
		try := left + (right-left)*r.Float64()
		switch {
		case lnDensity(try) > level:
			return try
		case try < x:
			left = try
		default:
			right = try
		}
	}
	return x
}
