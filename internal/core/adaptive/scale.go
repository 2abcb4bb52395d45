package adaptive

import (
	"math"

	"echino/internal/core/engine"
)

// ScalePrior is minus the log of the prior UsualExploitation at a rate.
func ScalePrior(usual Vector) Vector {
	z := usual.Log().Shift(-math.Log(UsualExploitation.Median)).AtMost(engine.Of(0)).Scale(1 / UsualExploitation.SD)
	return z.Square().Scale(0.5)
}
