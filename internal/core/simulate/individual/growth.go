package individual

import (
	"math"
	"math/rand/v2"

	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// growthTable draws from any row of a growth matrix in constant time, by
// Walker's alias method.
type growthTable struct {
	classes int
	cells   []cell // row by row
}

// A cell yields its own class for a draw below keep, and otherwise other.
type cell struct{ keep, other uint32 }

func newGrowthTable(matrix [][]float64) *growthTable {
	n := len(matrix[0])
	g := &growthTable{n, make([]cell, len(matrix)*n)}
	for from, row := range matrix {
		cells, mass := g.cells[from*n:], make([]float64, n)
		var light, heavy []int
		file := func(k int) {
			if mass[k] < 1 {
				light = append(light, k)
			} else {
				heavy = append(heavy, k)
			}
		}
		for k, share := range row {
			mass[k], cells[k].other = share*float64(n), uint32(k)
			file(k)
		}
		for len(light) > 0 && len(heavy) > 0 {
			k, donor := light[0], heavy[0]
			light, heavy = light[1:], heavy[1:]
			cells[k] = cell{uint32(threshold(mass[k])), uint32(donor)}
			mass[donor] -= 1 - mass[k]
			file(donor)
		}
	}
	return g
}

func (g *growthTable) draw(from int, draw uint32) int {
	scaled := uint64(draw) * uint64(g.classes)
	to := int(scaled >> 32)
	if c := g.cells[from*g.classes+to]; uint32(scaled) >= c.keep {
		to = int(c.other)
	}
	return to
}

// A curve is one animal's von Bertalanffy growth. Sizes are in class widths
// from the lower edge of the first class, and pace is 1 − e^−K.
type curve struct{ size, linf, pace float32 }

// grow adds a year's growth and returns the class.
func (c *curve) grow(classes int) int {
	c.size += float32((c.linf - c.size) * c.pace) // the conversion forbids a fused step, which only some processors have
	return min(int(c.size), classes-1)
}

// Spread is the joint normal distribution of L∞ and K between animals.
type Spread struct{ Linf, LinfSD, K, KSD, Correlation float64 }

// SpreadOf takes the errors of a stock's L∞ and K as differences between
// animals. For a stock that has only a matrix, it fits a line to the mean
// increments of the smaller half of the classes, and puts their variance down to L∞.
func SpreadOf(s *stock.Stock) Spread {
	if s.Growth.Matrix == nil {
		g := s.Growth.Curve()
		return Spread{g.Linf, g.LinfSE, g.K, g.KSE, g.Correlation}
	}
	mids := s.Classes.Mids()
	var increments, variances []float64
	for from, row := range s.GrowthMatrix()[:max(2, len(mids)/2)] {
		var mean, square float64
		for to, share := range row {
			step := mids[to] - mids[from]
			mean, square = mean+share*step, square+share*step*step
		}
		increments, variances = append(increments, mean), append(variances, max(0, square-mean*mean))
	}
	sizes := mids[:len(increments)]
	_, slope := stats.Line(sizes, increments)
	pace := min(max(-slope, 0.02), 0.95)
	return Spread{Linf: stats.Mean(sizes) + stats.Mean(increments)/pace, LinfSD: math.Sqrt(stats.Mean(variances)) / pace, K: -math.Log1p(-pace)}
}

// draw returns an animal somewhere in the first class. One whose K is negative,
// or whose L∞ is below its size, does not grow.
func (s Spread) draw(r *rand.Rand, classes stock.Classes) curve {
	a, b, size := r.NormFloat64(), r.NormFloat64(), r.Float64()
	linf := (s.Linf + s.LinfSD*a - classes.Edge(0)) / classes.Width
	k := s.K + s.KSD*(s.Correlation*a+math.Sqrt(1-s.Correlation*s.Correlation)*b)
	return curve{float32(size), float32(min(max(linf, size), 1e6)), float32(1 - math.Exp(-max(k, 0)))}
}
