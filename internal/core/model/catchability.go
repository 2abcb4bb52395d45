package model

import (
	"echino/internal/core/engine"
	"echino/internal/core/stock"
)

// lnCatchability returns ln q for an index that has no prior on it. It is the mean of the
// ratios I/B^power: geometric under the balanced rule, and otherwise arithmetic.
func (m *Model) lnCatchability(lnRatios, sd Vector) Vector {
	if m.options.Exploitation == stock.Balanced || sd.Len() == 0 {
		return weightedMean(lnRatios, sd)
	}
	return weightedMean(lnRatios.Exp(), sd).Log()
}

// absoluteLikelihood returns minus the log likelihood of an index whose q is a parameter.
// The stock's likelihood judges the scatter of the log ratios about their mean, and that
// mean is normal about ln q, with a precision of Σ 1/σ². Under the normal likelihood the
// two add up to Σ z²/2. A robust one may then drop a year, but not the level of the whole
// series, which would leave the size of the stock without a bound.
func (m *Model) absoluteLikelihood(lnRatios, lnQ, sd Vector) Vector {
	level := weightedMean(lnRatios, sd)
	scatter := indexLikelihood(m.options.IndexLikelihood, standardised(lnRatios, level, sd), sd)
	return scatter.Plus(level.Minus(lnQ).Square().Times(precisionOf(sd).Sum()).Scale(0.5))
}

func precisionOf(sd Vector) Vector { return engine.Of(1).Over(sd.Square()) }

// weightedMean weights each x by 1/σ².
func weightedMean(x, sd Vector) Vector {
	precision := precisionOf(sd)
	return x.Dot(precision.Over(precision.Sum()))
}
