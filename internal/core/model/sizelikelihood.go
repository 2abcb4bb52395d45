package model

import (
	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
)

// Each of these is minus the log likelihood of every sample from one source.

// robust is the likelihood of Fournier et al. (1990), over Ω bins:
//
//	−Σ ln(exp(−n·(p − p̂)²/(2·(p·(1 − p) + 0.1/Ω))) + 0.01)
func (t sizesTerm) robust() Vector {
	variance := t.observed.Times(t.observed.Complement()).Shift(0.1 / float64(t.bins))
	precision := t.byBin(t.n).Over(variance)
	squares := t.predicted.Minus(t.observed).Square()
	bell := squares.Times(precision.Scale(-0.5)).Exp()
	return bell.Shift(0.01).Log().Sum().Scale(-1)
}

// multinomial is Σ n·p·ln(p/p̂), so that a perfect fit scores about zero.
func (t sizesTerm) multinomial() Vector {
	seen := adaptive.Seen(t.observed)
	observed := t.observed.Pick(seen)
	counts := t.byBin(t.n).Pick(seen).Times(observed)
	return counts.Dot(observed.Log().Minus(adaptive.Floored(t.predicted, t.bins).Pick(seen).Log()))
}

// byBin repeats each sample's number for each of its bins.
func (t sizesTerm) byBin(bySample Vector) Vector { return bySample.Outer(engine.Repeat(1, t.bins)) }
