package growth

import (
	"math"

	"echino/internal/core/infer"
)

// pieces is the number of straight pieces that stand for the curve within a class.
const pieces = 64

// SemiEmpirical is the matrix (row = from) of Rogers-Bennett and Rogers (2006):
// animals are spread evenly over each class and moved along the curve for a
// year. None shrinks.
//
// Shift moves the curve within its 95% band, from the lower limit at −1 to the
// upper at +1.
func (e Estimate) SemiEmpirical(classes Classes, shift float64) [][]float64 {
	matrix, band := infer.Square(classes.Count()), e.Band()
	for k, row := range matrix {
		e.sample(classes, k, band).land(row, classes, shift)
	}
	return matrix
}

// Limits returns the least and the greatest value that each element of the
// semi-empirical matrix takes as the curve moves across its 95% band. Where
// animals jump classes, the greatest can come from inside the band.
func (e Estimate) Limits(classes Classes) (lower, upper [][]float64) {
	n, band := classes.Count(), e.Band()
	lower, upper = infer.Square(n), infer.Square(n)
	row := make([]float64, n)
	for k := range n {
		s := e.sample(classes, k, band)
		// Each step moves the animals by about a fiftieth of their class.
		steps := int(min(max(math.Ceil(50*s.band[pieces/2]/classes.Width(k)), 4), 200))
		for step := -steps; step <= steps; step++ {
			s.land(row, classes, float64(step)/float64(steps))
			if step == -steps {
				copy(lower[k], row)
			}
			for j, p := range row {
				lower[k][j], upper[k][j] = min(lower[k][j], p), max(upper[k][j], p)
			}
		}
	}
	return lower, upper
}

// classSample is the curve and its band at even steps across one class.
type classSample struct {
	size, increment, band [pieces + 1]float64
}

func (e Estimate) sample(classes Classes, k int, band func(float64) float64) *classSample {
	s := new(classSample)
	for i := range s.size {
		size := classes.Edges[k] + classes.Width(k)*float64(i)/pieces
		s.size[i], s.increment[i], s.band[i] = size, e.Curve.Increment(size, 1), band(size)
	}
	return s
}

// land fills row with the share of the class that ends the year in each class.
func (s *classSample) land(row []float64, classes Classes, shift float64) {
	clear(row)
	end := func(i int) float64 { return s.size[i] + max(s.increment[i]+shift*s.band[i], 0) }
	for i := range pieces {
		// A steep curve can carry smaller animals past larger ones.
		low, high := min(end(i), end(i+1)), max(end(i), end(i+1))
		placed := 0.0
		for j := classes.find(low); j < len(row) && placed < 1; j++ {
			below := 1.0
			if top := classes.top(j); top < high {
				below = (top - low) / (high - low)
			}
			row[j] = min(row[j]+(below-placed)/pieces, 1)
			placed = below
		}
	}
}
