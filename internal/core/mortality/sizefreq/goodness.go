package sizefreq

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"echino/internal/core/mortality"
	"echino/internal/core/stats"
	"echino/internal/numfmt"
)

// simulations is the number of samples behind a test of fit.
const simulations = 999

// Test is a Monte Carlo chi-square test (Roff and Bentzen 1989). P is the share
// of samples from the fitted model that fit it no better than the data do.
type Test struct {
	ChiSquare float64 `json:"chiSquare"`
	Classes   int     `json:"classes"` // after pooling
	P         float64 `json:"p"`
}

// Poor reports whether the test rejects the model.
func (t Test) Poor() bool { return t.P < 0.01 }

// String gives the test in a line.
func (t Test) String() string {
	return fmt.Sprintf("χ² = %s over %d classes, p = %s", numfmt.Fixed(t.ChiSquare, 1), t.Classes, numfmt.Fixed(t.P, 3))
}

func chiSquareTest(observed, expected []float64, random *rand.Rand) Test {
	observed, expected = pool(observed, expected)
	t := Test{ChiSquare: chiSquare(observed, expected), Classes: len(observed)}
	worse, drawn := 1, make([]float64, len(expected))
	for range simulations {
		mortality.Multinomial(drawn, math.Round(stats.Sum(observed)), expected, random)
		if chiSquare(drawn, expected) >= t.ChiSquare*(1-1e-12) {
			worse++
		}
	}
	t.P = float64(worse) / (simulations + 1)
	return t
}

// pool joins neighbouring classes until each expects at least one animal, so
// that one stray in an empty tail cannot decide the test.
func pool(observed, expected []float64) (o, e []float64) {
	for i := range expected {
		if last := len(e) - 1; last >= 0 && (e[last] < 1 || stats.Sum(expected[i:]) < 1) {
			o[last] += observed[i]
			e[last] += expected[i]
		} else {
			o, e = append(o, observed[i]), append(e, expected[i])
		}
	}
	return o, e
}

func chiSquare(observed, expected []float64) (total float64) {
	for i, e := range expected {
		total += (observed[i] - e) * (observed[i] - e) / e
	}
	return total
}

// evenTest tests that chances are spread evenly between 0 and 1, as the ranks of
// increments within their fitted distributions should be.
func evenTest(chances []float64, random *rand.Rand) Test {
	classes := min(max(len(chances)/5, 3), 20)
	observed := make([]float64, classes)
	for _, p := range chances {
		observed[min(int(p*float64(classes)), classes-1)]++
	}
	return chiSquareTest(observed, slices.Repeat([]float64{float64(len(chances)) / float64(classes)}, classes), random)
}

// modes returns the sizes, below limit, of peaks that the steady state does not
// explain. A peak is a run of classes that holds more than the equal runs on
// either side, and more than its fitted share of the three by a quarter and by
// 3.5 standard errors.
func modes(c Classes, expected []float64, limit float64) []float64 {
	type peak struct {
		from, to int
		z        float64
	}
	var peaks []peak
	for run := 1; run <= len(c.Counts)/6; run++ {
		for from := run; from+2*run <= len(c.Counts) && c.Edge(from)+float64(run)*c.Width/2 < limit; from++ {
			to := from + run
			left, middle, right := stats.Sum(c.Counts[from-run:from]), stats.Sum(c.Counts[from:to]), stats.Sum(c.Counts[to:to+run])
			n := left + middle + right
			share := stats.Sum(expected[from:to]) / stats.Sum(expected[from-run:to+run])
			// The arcsine keeps the test honest when counts are small.
			z := 2 * math.Sqrt(n) * (math.Asin(math.Sqrt(middle/n)) - math.Asin(math.Sqrt(share)))
			if middle > max(left, right) && middle*(1-share) > 1.25*share*(left+right) && z > 3.5 {
				peaks = append(peaks, peak{from, to, z})
			}
		}
	}
	slices.SortStableFunc(peaks, func(a, b peak) int { return cmp.Compare(b.z, a.z) })
	var kept []peak
	sizes := []float64{}
	for _, p := range peaks {
		if !slices.ContainsFunc(kept, func(k peak) bool { return p.from <= k.to && k.from <= p.to }) {
			kept = append(kept, p)
			sizes = append(sizes, (c.Edge(p.from)+c.Edge(p.to))/2)
		}
	}
	slices.Sort(sizes)
	return sizes
}
