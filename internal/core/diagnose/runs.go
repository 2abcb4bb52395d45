package diagnose

import "math"

// runsTest counts the runs of one sign in x, leaving out zeros, and returns the
// exact chance of so few if every order of those signs were equally likely (the
// Wald–Wolfowitz test). For values all of one sign it is the chance of that
// from a fair coin. P is nil when there are too few values to reach 0.05.
func runsTest(x []float64) (runs int, p *float64) {
	var above, below int
	last := 0.0
	for _, v := range x {
		if v == 0 {
			continue
		}
		if v > 0 {
			above++
		} else {
			below++
		}
		if last == 0 || v > 0 != (last > 0) {
			runs++
		}
		last = v
	}
	switch n := above + below; {
	case n < fewestForRuns:
		return runs, nil
	case runs == 1:
		return runs, new(math.Ldexp(1, 1-n))
	}
	// Each order splits the values of each sign into runs, which then alternate.
	splits := func(n, parts int) float64 { return choose(n-1, parts-1) }
	orders := 0.0
	for r := 2; r <= runs; r++ {
		orders += splits(above, r/2)*splits(below, r-r/2) + splits(above, r-r/2)*splits(below, r/2)
	}
	return runs, new(min(1, orders/choose(above+below, above)))
}

// fewestForRuns is the shortest series that the test can reject: six of one sign.
const fewestForRuns = 6

func choose(n, k int) float64 {
	ways := 1.0
	for i := range k {
		ways *= float64(max(0, n-i)) / float64(i+1)
	}
	return ways
}
