package backtest

import (
	"slices"

	"echino/internal/core/stats"
)

// misses returns the chance of each number of observations falling outside their 90%
// intervals, if the model is right. The logs are by observation and draw. A draw is one
// future, so a stock that is misjudged in one year is misjudged in the next too.
func misses(logs [][]float64) []float64 {
	if len(logs) == 0 {
		return []float64{1}
	}
	outside := make([]int, len(logs[0]))
	for _, draws := range logs {
		interval := stats.Summarise(draws)
		for d, x := range draws {
			if x < interval.Q05 || x > interval.Q95 {
				outside[d]++
			}
		}
	}
	chances := make([]float64, len(logs)+1)
	for _, k := range outside {
		chances[k] += 1 / float64(len(outside))
	}
	return chances
}

// ChanceOfMisses is the chance, if the model is right, that at least so many of one stock's
// observations fall outside their 90% intervals. The cuts are in order of year.
//
// Cuts that are a Horizon apart forecast different years, and each knows what the one before
// was judged on, so their counts are independent. Closer cuts share observations. So the cuts
// are dealt into sets within which none overlap, and the sets are taken to be as closely
// tied as they can be: all have their bad luck together.
func ChanceOfMisses(cuts []Cut, outside int) float64 {
	type set struct {
		lastCut int
		misses  []float64
	}
	var sets []set
	for _, c := range cuts {
		i := slices.IndexFunc(sets, func(s set) bool { return s.lastCut+Horizon <= c.Year })
		if i < 0 {
			sets = append(sets, set{c.Year, c.Misses})
		} else {
			sets[i] = set{c.Year, convolve(sets[i].misses, c.Misses)}
		}
	}
	// Under one shared stroke of luck, each set gains a miss as that passes one of its tails.
	var tails []float64
	for _, s := range sets {
		for k := 1; k < len(s.misses); k++ {
			tails = append(tails, stats.Sum(s.misses[k:]))
		}
	}
	slices.Sort(tails)
	switch {
	case outside <= 0:
		return 1
	case outside > len(tails):
		return 0
	}
	return min(1, tails[len(tails)-outside])
}

// convolve returns the distribution of the sum of two independent counts.
func convolve(a, b []float64) []float64 {
	sum := make([]float64, len(a)+len(b)-1)
	for i, p := range a {
		for j, q := range b {
			sum[i+j] += p * q
		}
	}
	return sum
}
