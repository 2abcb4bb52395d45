package adaptive

import (
	"math"

	"echino/internal/core/engine"
)

// Ratios are the points of one index, set against a model. Each is
//
//	ln(I/B^power) = level + x + error
//
// where x is the drift of ln q. Both it and the errors are normal, so a Kalman filter
// integrates the drift out, and a sampler never meets it.
type Ratios struct {
	// Years may repeat, but never fall.
	Years []int
	// Logs and ErrorSD have an element for each point.
	Logs, ErrorSD Vector
	// DriftSD is the long-run SD of x. It is 0 where q is constant.
	DriftSD Vector
	// Level is the long-run ln q, if that is a parameter. If nil, it has a flat prior,
	// and is integrated out too.
	Level *Vector
}

// Filtered says how each point compares with what those before it led one to expect.
type Filtered struct {
	// Surprises are standard normal and independent if the model is right. SD is their unit.
	Surprises, SD Vector
	// Level is the long-run ln q that was given, or else that which fits best, with its error.
	Level, LevelSD Vector
	// LnScale is what minus the log likelihood adds to ½·Σ surprise².
	LnScale Vector
	// Drift is the best guess at x in the last point's year.
	Drift Vector
}

// Filter runs through the points, of which there must be one or more.
func (r Ratios) Filter() Filtered {
	errorVariance, longRun := r.ErrorSD.Square(), r.DriftSD.Square()
	// The filter is linear, so it follows the ratios and a level of 1 side by side.
	expected, variance := engine.Of(0, 0), longRun
	var gaps, variances []Vector
	for i, year := range r.Years {
		if i > 0 {
			kept := math.Pow(CatchabilityCorrelation, float64(year-r.Years[i-1]))
			expected = expected.Scale(kept)
			variance = variance.Scale(kept * kept).Plus(longRun.Scale(1 - kept*kept))
		}
		gap := engine.Join(r.Logs.At(i), engine.Of(1)).Minus(expected)
		total := variance.Plus(errorVariance.At(i))
		gain := variance.Over(total)
		expected = expected.Plus(gap.Times(gain))
		variance = gain.Times(errorVariance.At(i))
		gaps = append(gaps, gap)
		variances = append(variances, total)
	}

	f := Filtered{SD: engine.Join(variances...).Sqrt(), LevelSD: engine.Of(0)}
	ofRatios := engine.Join(gaps...).Dots(engine.Of(1, 0)).Over(f.SD)
	ofLevel := engine.Join(gaps...).Dots(engine.Of(0, 1)).Over(f.SD)
	f.LnScale = f.SD.Log().Sum()
	if r.Level != nil {
		f.Level = *r.Level
	} else {
		precision := ofLevel.Dot(ofLevel)
		f.Level = ofLevel.Dot(ofRatios).Over(precision)
		f.LevelSD = engine.Of(1).Over(precision.Sqrt())
		f.LnScale = f.LnScale.Minus(f.LevelSD.Log())
	}
	f.Surprises = ofRatios.Minus(ofLevel.Times(f.Level))
	f.Drift = expected.At(0).Minus(expected.At(1).Times(f.Level))
	return f
}
