package growth

import (
	"math"

	"echino/internal/fault"
)

// Return is one tagged animal that was caught again.
type Return struct {
	Size      float64 // at release
	Increment float64 // may be negative, through error in measuring
	Years     float64 // at liberty
}

// MinReturns is the fewest animals to which curves are fitted: one more than
// the largest model has parameters.
const MinReturns = 6

// CheckReturns reports why no curve can be fitted to the returns, if so.
func CheckReturns(returns []Return) error {
	sizes, grew, informative := map[float64]bool{}, false, 0
	for _, r := range returns {
		if r.Years > 0 {
			informative++
			sizes[r.Size] = true
			grew = grew || r.Increment > 0
		}
	}
	switch {
	case informative < MinReturns:
		return fault.New("tag returns", "Add returns, or widen the filter",
			"too few animals: a growth curve needs at least %d with some time at liberty, and there are %d", MinReturns, informative)
	case len(sizes) == 1:
		return fault.New("tag returns", "Add animals of other sizes, and check that the right column holds the size at release",
			"all the animals were the same size at release, so nothing shows how growth changes with size")
	case len(sizes) == 2:
		return fault.New("tag returns", "Add animals of other sizes",
			"the animals were of only two sizes at release, too few to show the shape of a curve")
	case !grew:
		return fault.New("tag returns", "Check that the sizes at release and at recapture are not swapped", "no animal grew")
	}
	return nil
}

// SizeRange is the smallest and the largest size at release.
func SizeRange(returns []Return) (smallest, largest float64) {
	smallest, largest = math.Inf(1), math.Inf(-1)
	for _, r := range returns {
		smallest, largest = min(smallest, r.Size), max(largest, r.Size)
	}
	return smallest, largest
}
