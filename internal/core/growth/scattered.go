package growth

import (
	"math"

	"echino/internal/core/infer"
	"echino/internal/core/stats"
)

// Scattered is a yearly transition matrix (row = from) on equal classes, of which the
// last is a plus group. Animals lie evenly across their class, so that a step of a
// tenth of its width takes a tenth of them out, and none stick however wide it is.
// The step is normal, with the variance of Increment, and one below zero is no growth.
// The curve must have some error.
func (v VonBertalanffy) Scattered(first, width float64, count int) [][]float64 {
	matrix := infer.Square(count)
	for k, row := range matrix {
		size := first + float64(k)*width
		mean := (v.Linf - size) * -math.Expm1(-v.K) // negative above L∞, so that growth fades there
		_, variance := v.Increment(size)
		sd := max(math.Sqrt(variance), 1e-9*width)
		// excess is the mean of the part of a step that lies beyond some classes, in classes.
		excess := func(classes int) float64 {
			z := (mean - float64(classes)*width) / sd
			return sd / width * (z*stats.NormalCDF(z) + math.Exp(-z*z/2)/math.Sqrt(2*math.Pi))
		}
		reaching := 1.0
		for j := k; j < count-1; j++ {
			passing := min(max(excess(j-k)-excess(j-k+1), 0), reaching)
			row[j] = reaching - passing
			reaching = passing
		}
		row[count-1] = reaching
	}
	return matrix
}
