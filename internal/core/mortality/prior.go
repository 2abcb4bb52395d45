package mortality

import (
	"math"

	"echino/internal/core/stock"
	"echino/internal/numfmt"
)

// Prior turns an estimate of natural mortality into a lognormal prior with that
// median and coefficient of variation. It keeps the bounds of the prior that it
// replaces, widened if need be to hold three SDs on either side. It reports
// false for an estimate that is not above zero, or whose SD is over twice its value.
func Prior(replaces stock.Prior, value, sd float64) (stock.Prior, bool) {
	if !(value > 0 && sd > 0 && sd <= 2*value) || math.IsInf(value, 0) {
		return stock.Prior{}, false
	}
	centre := numfmt.Round(value, 3)
	spread := numfmt.Round(math.Sqrt(math.Log1p(sd*sd/(value*value))), 3)
	return stock.Prior{
		Lower:        min(replaces.Lower, numfmt.Round(centre*math.Exp(-3*spread), 2)),
		Upper:        max(replaces.Upper, numfmt.Round(centre*math.Exp(3*spread), 2)),
		Distribution: stock.Lognormal, Centre: centre, Spread: spread,
	}, true
}
