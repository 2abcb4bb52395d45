package columns

import "math"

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

// leastStep is the smallest gap between rising sizes.
func leastStep(sizes []float64) float64 {
	step := sizes[1] - sizes[0]
	for i := 2; i < len(sizes); i++ {
		step = min(step, sizes[i]-sizes[i-1])
	}
	return step
}
