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

// profiler walks out from a peak, where the covariance is known.
type profiler struct {
	f          Density
	peak       []float64
	covariance [][]float64
	// leads starts each search where the last two points lead, and not at the last.
	// That is far quicker where the other coordinates are many and tightly tied.
	leads   bool
	inverse [][]float64 // scratch
}

// along walks one coordinate each way, until little mass is left.
func (w *profiler) along(coordinate int) profile {
	f, peak := w.f, w.peak
	const farEnough, mostSteps = 10, 25
	lowest := f.Eval(peak, make([]float64, len(peak)))
	p := profile{places: []float64{peak[coordinate]}, rises: []float64{0}, points: [][]float64{peak}}
	for _, side := range []float64{-1, 1} {
		slices.Reverse(p.places)
		slices.Reverse(p.rises)
		slices.Reverse(p.points)
		p.peak = len(p.places) - 1
		rest := Hold(f, peak, []int{coordinate})
		search, tangent := w.start(rest, coordinate)
		here, last := peak, 0.0
		step := side * min(0.5, 0.7*math.Sqrt(w.covariance[coordinate][coordinate]))
		for i := 0; i < mostSteps && last < farEnough; i++ {
			copy(rest.X, here)
			axpy(rest.X, step, tangent)
			found := Minimize(rest, rest.Pick(rest.X), search)
			rise := found.Value - lowest
			if !stats.Finite(rise) {
				break
			}
			next := slices.Clone(rest.Whole(found.X))
			if w.leads {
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

// start returns the search for the rest, and how they move with the coordinate at first.
// What that leaves of their covariance guides the search.
func (w *profiler) start(rest *Holding, coordinate int) (search Search, tangent []float64) {
	search, tangent = Search{Tolerance: 0.1, MaxIterations: 25}, make([]float64, len(w.peak))
	if w.leads {
		search = Search{Gain: 0.02, MaxIterations: 40}
		axpy(tangent, 1/w.covariance[coordinate][coordinate], w.covariance[coordinate])
	}
	tangent[coordinate] = 1
	if w.inverse == nil {
		w.inverse = Square(len(rest.Moving))
	}
	given := rest.Pick(w.covariance[coordinate])
	for k, i := range rest.Moving {
		copy(w.inverse[k], w.covariance[i][:coordinate])
		copy(w.inverse[k][coordinate:], w.covariance[i][coordinate+1:])
		axpy(w.inverse[k], -tangent[i], given)
	}
	search.Inverse = w.inverse
	return search, tangent
}
