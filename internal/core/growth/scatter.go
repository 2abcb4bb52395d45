package growth

import (
	"math"

	"echino/internal/core/infer"
	"echino/internal/core/stats"
)

// WithSpread is the matrix (row = from) in which animals start evenly over each
// class and grow by normal increments with the fitted spread. An animal that
// would shrink keeps its size, and the normal is moved down so that the mean
// increment is still the curve's. Shift is as for SemiEmpirical.
func (e Estimate) WithSpread(classes Classes, shift float64) [][]float64 {
	matrix, band := infer.Square(classes.Count()), e.Band()
	for k, row := range matrix {
		// Starting sizes are at most an eighth of an SD apart, within reason.
		starts := int(min(max(math.Ceil(8*classes.Width(k)/e.Spread.At(classes.Mid(k))), 4), 512))
		for i := range starts {
			size := classes.Edges[k] + classes.Width(k)*(float64(i)+0.5)/float64(starts)
			sd := e.Spread.At(size)
			centre := size + sd*flooredCentre((e.Curve.Increment(size, 1)+shift*band(size))/sd)
			placed := 0.0
			for j := k; j < len(row) && placed < 1; j++ {
				below := stats.NormalCDF((classes.top(j) - centre) / sd)
				row[j] = min(row[j]+(below-placed)/float64(starts), 1)
				placed = below
			}
		}
	}
	return matrix
}

// flooredCentre returns the c at which max(N(c, 1), 0) has a given mean, which is
// c·Φ(c) + φ(c). That is convex, so Newton's method falls steadily to the root.
func flooredCentre(mean float64) float64 {
	if !(mean > 1e-9) {
		return -40 // no growth
	}
	c := mean
	for step := 1.0; step > 1e-9 && c < 8; c -= step {
		above := stats.NormalCDF(c)
		step = (c*above + math.Exp(-c*c/2)/math.Sqrt(2*math.Pi) - mean) / above
	}
	return c
}
