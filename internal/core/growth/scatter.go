package growth

import "math"

// WithSpread is the matrix (row = from) in which animals start evenly over each
// class and grow by normal increments, with the curve's mean and the fitted
// spread. An animal that would shrink stays in its class. Shift is as for
// SemiEmpirical.
func (e Estimate) WithSpread(classes Classes, shift float64) [][]float64 {
	matrix, band := Square(classes.Count()), e.Band()
	for k, row := range matrix {
		// Starting sizes are at most a quarter of an SD apart, within reason.
		starts := int(min(max(math.Ceil(4*classes.Width(k)/e.Spread.At(classes.Mid(k))), 4), 512))
		for i := range starts {
			size := classes.Edges[k] + classes.Width(k)*(float64(i)+0.5)/float64(starts)
			mean, sd := size+e.Curve.Increment(size, 1)+shift*band(size), e.Spread.At(size)
			placed := 0.0
			for j := k; j < len(row) && placed < 1; j++ {
				below := math.Erfc((mean-classes.top(j))/(sd*math.Sqrt2)) / 2
				row[j] = min(row[j]+(below-placed)/float64(starts), 1)
				placed = below
			}
		}
	}
	return matrix
}
