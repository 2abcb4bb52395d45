package infer

import (
	"math"
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/stats"
)

// Warp stretches one coordinate so that its density is roughly standard normal, even if it
// is a narrow peak beside a long plateau. It is plain data. The coordinate for y is
//
//	Offset + Slope·y + Σₖ Rises[k]·logistic((y − Knots[k])/softness)
type Warp struct {
	Coordinate    int
	Offset, Slope float64
	Knots, Rises  []float64
}

// The knots lie this far apart, out to a normal score on each side.
const (
	knotSpacing = 0.25
	softness    = 0.6 * knotSpacing
	lastScore   = 4
)

// Apply returns the coordinate for y, and the log of its slope.
func (w Warp) Apply(y engine.Vector) (x, lnSlope engine.Vector) {
	risen := y.Minus(engine.Of(w.Knots...)).Scale(1 / softness).Logistic()
	rises := engine.Of(w.Rises...)
	x = risen.Dot(rises).Plus(y.Scale(w.Slope)).Shift(w.Offset)
	return x, risen.Times(risen.Complement()).Dot(rises).Scale(1 / softness).Shift(w.Slope).Log()
}

// NewWarp fits one to a coordinate's profile about a peak, where the covariance is known.
// The peak is at y = 0. It returns false if the profile cannot be walked.
func NewWarp(f Density, peak []float64, covariance [][]float64, coordinate int) (w Warp, ok bool) {
	walked := (&profiler{f: f, peak: peak, covariance: covariance}).along(coordinate)
	places, rises := walked.places, walked.rises
	if len(places) < 3 {
		return w, false
	}
	// The profile is taken to be straight between its points, and cut into slivers.
	const slivers = 20
	at, masses := places[:1:1], []float64{0}
	for i := 1; i < len(places); i++ {
		width := (places[i] - places[i-1]) / slivers
		for k := range slivers {
			rise := rises[i-1] + (rises[i]-rises[i-1])*(float64(k)+0.5)/slivers
			at = append(at, places[i-1]+float64(k+1)*width)
			masses = append(masses, masses[len(masses)-1]+width*math.Exp(slices.Min(rises)-rise))
		}
	}
	quantile := func(score float64) float64 {
		mass := masses[len(masses)-1] * stats.NormalCDF(score)
		i, _ := slices.BinarySearch(masses, mass)
		return at[i-1] + (at[i]-at[i-1])*(mass-masses[i-1])/(masses[i]-masses[i-1])
	}

	w.Coordinate = coordinate
	atPeak := 0.0
	for score := float64(-lastScore); score < lastScore; score += knotSpacing {
		low, high := quantile(score), quantile(score+knotSpacing)
		w.Knots = append(w.Knots, score+knotSpacing/2)
		w.Rises = append(w.Rises, high-low)
		if low <= peak[coordinate] && peak[coordinate] < high {
			atPeak = score + knotSpacing*(peak[coordinate]-low)/(high-low)
		}
	}
	// The tails, whose end the profile may cut short, are no steeper than the middle half.
	least := slices.Min(w.Rises[len(w.Rises)/4 : len(w.Rises)*3/4])
	w.Slope = least / knotSpacing
	for k := range w.Knots {
		w.Knots[k] -= atPeak
		w.Rises[k] = max(0, w.Rises[k]-least)
	}
	x, _ := w.Apply(engine.Of(0))
	w.Offset = peak[coordinate] - x.Value()
	return w, w.Slope > 0 && stats.Finite(w.Offset)
}
