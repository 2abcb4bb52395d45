package columns

import (
	"math"
	"slices"
)

// Widens looks for bins that are wider than the rest, among the single sizes that label a
// table's counts. Read as they stand, such bins would leave false zeros between their labels.
//
// Sizes rise, and animals holds all that were counted at each. The gap after size i is such a
// bin if it is over least wide, and too many animals lie beside it for the sizes within it to
// have had none. A table that is not complete may have left out sizes with no animals, even at
// the edge of a crowd, so both sides of the gap must then be crowded. The result is i, or −1.
func Widens(sizes, animals []float64, least float64, complete bool) int {
	if len(sizes) < 3 {
		return -1
	}
	step := leastStep(sizes)
	for i := range len(sizes) - 1 {
		gap := sizes[i+1] - sizes[i]
		beside := min(animals[i], animals[i+1])
		if complete {
			beside = math.Sqrt(animals[i] * animals[i+1])
		}
		unlisted := math.Min(gap/step-1, 4)
		if gap > least && gap > 1.4*step && unlisted*beside >= 12 {
			return i
		}
	}
	return -1
}

// Gaps returns the step from each size to the next.
func Gaps(sizes []float64) (gaps []float64) {
	for i := 1; i < len(sizes); i++ {
		gaps = append(gaps, sizes[i]-sizes[i-1])
	}
	return gaps
}

// leastStep is the smallest gap between rising sizes.
func leastStep(sizes []float64) float64 { return slices.Min(Gaps(sizes)) }

// EdgesAround returns the edges of classes of which some sizes are the middles, if the widths
// never narrow and end on two that are equal. Lower edges taken so give widths that zigzag.
func EdgesAround(sizes []float64) []float64 {
	step := leastStep(sizes)
	edges := []float64{sizes[0] - step/2}
	for i, size := range sizes {
		edges = append(edges, 2*size-edges[i])
	}
	widths := Gaps(edges)
	for i := 1; i < len(widths); i++ {
		if widths[i] < widths[i-1]-1e-6*step {
			return nil
		}
	}
	if n := len(widths); edges[0] < 0 || math.Abs(widths[n-1]-widths[n-2]) > 1e-6*step {
		return nil
	}
	return edges
}
