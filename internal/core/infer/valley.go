package infer

import (
	"slices"

	"echino/internal/core/stats"
)

// Valley finds where some draws fall most clearly into two groups, each a twentieth of them
// or more. Its depth is the density in the lesser group's thickest part, over that in the
// valley. A thousand independent draws around one mode give about 1, and seldom 2.
func Valley(draws []float64) (place, depth float64) {
	const parts = 40
	shares := make([]float64, parts+1)
	for i := range shares {
		shares[i] = float64(i) / parts
	}
	edges, widths := stats.Quantiles(draws, shares...), make([]float64, parts)
	for i := range widths {
		widths[i] = edges[i+1] - edges[i]
	}
	for i := 2; i < parts-2; i++ {
		thickest := max(slices.Min(widths[:i]), slices.Min(widths[i+1:]))
		if thickest > 0 && widths[i]/thickest > depth {
			place = edges[i] + widths[i]/2
			depth = widths[i] / thickest
		}
	}
	return place, depth
}
