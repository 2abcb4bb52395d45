package infer

import (
	"math"
	"slices"

	"echino/internal/core/kernel"
	"echino/internal/core/stats"
)

// profile is the least value of a Density at each of some places along one coordinate.
type profile struct {
	// The places are in rising order. Each has how far that value is above the peak's, and where it lies.
	places, rises []float64
	points        [][]float64
	// peak is the index of the place at which the walk began.
	peak int
}

// profileOf walks out from a peak, where the covariance is known, until little mass is left.
// If it leads, each search starts where the last two points lead, and otherwise at the last.
// Leading is far quicker where the other coordinates are many and tightly tied.
func profileOf(f Density, peak []float64, covariance [][]float64, coordinate int, leads bool) profile {
	const farEnough, mostSteps = 10, 25
	lowest := f.Eval(peak, make([]float64, len(peak)))
	p := profile{places: []float64{peak[coordinate]}, rises: []float64{0}, points: [][]float64{peak}}
	for _, side := range []float64{-1, 1} {
		slices.Reverse(p.places)
		slices.Reverse(p.rises)
		slices.Reverse(p.points)
		p.peak = len(p.places) - 1
		rest := Hold(f, peak, []int{coordinate})
		search, tangent := Search{Tolerance: 0.1, MaxIterations: 25}, make([]float64, len(peak))
		if leads {
			search = Search{Gain: 0.02, MaxIterations: 40}
			axpy(tangent, 1/covariance[coordinate][coordinate], covariance[coordinate])
		}
		tangent[coordinate] = 1
		// What the tangent leaves of the covariance guides the search.
		given := rest.Pick(covariance[coordinate])
		for _, i := range rest.Moving {
			row := rest.Pick(covariance[i])
			axpy(row, -tangent[i], given)
			search.Inverse = append(search.Inverse, row)
		}
		here, last := peak, 0.0
		step := side * min(0.5, 0.7*math.Sqrt(covariance[coordinate][coordinate]))
		for i := 0; i < mostSteps && last < farEnough; i++ {
			copy(rest.X, here)
			axpy(rest.X, step, tangent)
			found := Minimize(rest, rest.Pick(rest.X), search)
			rise := found.Value - lowest
			if !stats.Finite(rise) {
				break
			}
			next := slices.Clone(rest.Whole(found.X))
			if leads {
				kernel.Combine(tangent, next, here, 1/step, -1/step)
			}
			if math.Abs(rise-last) < 0.5 {
				step *= 1.4
			}
			here, last = next, rise
			p.places = append(p.places, here[coordinate])
			p.rises = append(p.rises, rise)
			p.points = append(p.points, here)
		}
	}
	return p
}
