package estimate

import (
	"math"

	"echino/internal/core/engine"
	"echino/internal/core/stats"
)

// sexRatios returns the logits, and the log of the Jacobian. The data fix the number of
// the commoner sex, but often only bound that of the other, so a logit has a narrow peak
// and long tails. Its coordinate is therefore its asinh. Where the logits are centred,
// their mean is held tightly, so it is made that of the coordinates, in which it is straight.
func sexRatios(x engine.Vector, centred bool) (logits, lnSlope engine.Vector) {
	up, down := x.Exp().Scale(0.5), x.Scale(-1).Exp().Scale(0.5)
	logits, slopes := up.Minus(down), up.Plus(down)
	lnSlope = slopes.Log().Sum()
	if centred {
		logits = logits.Plus(x.Mean().Minus(logits.Mean()))
		lnSlope = lnSlope.Plus(engine.Of(1).Over(slopes).Mean().Log())
	}
	return logits, lnSlope
}

// sexRatioCoordinates inverts sexRatios.
func sexRatioCoordinates(logits []float64, centred bool) []float64 {
	x, shift := make([]float64, len(logits)), 0.0
	for range 200 {
		for i, logit := range logits {
			x[i] = math.Asinh(logit + shift)
		}
		if centred {
			shift += stats.Mean(logits) - stats.Mean(x)
		}
	}
	return x
}
