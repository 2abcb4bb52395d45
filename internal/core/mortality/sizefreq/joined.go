package sizefreq

import (
	"math"
	"slices"

	"echino/internal/core/mortality"
	"echino/internal/core/stats"
	"echino/internal/numfmt"
)

// hair keeps rounding from putting an edge on the wrong side of another. It is a share of a class.
const hair = 1e-6

// join allows for sizes that were recorded in wider classes than these. A plus group becomes
// the last class, and the classes that any other span touches are joined.
func (c *Classes) join(spans []mortality.Span) {
	place := func(size float64) float64 { return (size - c.First) / c.Width }
	for _, span := range spans {
		if last := int(max(place(span.Low)+hair, 0)); span.Open && last < len(c.Counts) {
			c.Counts[last] = stats.Sum(c.Counts[last:])
			c.Counts = c.Counts[:last+1]
		}
	}
	tied := make([]bool, len(c.Counts)) // to the class below
	for _, span := range spans {
		for k := 1; k < len(tied) && !span.Open; k++ {
			tied[k] = tied[k] || place(span.Low)+hair < float64(k) && float64(k) < place(span.High)-hair
		}
	}
	for k := 1; k < len(tied); k++ {
		switch {
		case tied[k] && tied[k-1]:
			c.Joined[len(c.Joined)-1][1] = k
		case tied[k]:
			c.Joined = append(c.Joined, [2]int{k - 1, k})
		}
	}
	c.level(c.Counts)
}

// level shares some numbers evenly within each run of joined classes. With both the counts and the
// shares levelled, Σ O·ln(O/P) is the same as if each run were one class.
func (c Classes) level(numbers []float64) {
	for _, run := range c.Joined {
		parts := numbers[run[0] : run[1]+1]
		mean := stats.Mean(parts)
		for i := range parts {
			parts[i] = mean
		}
	}
}

// merged returns some numbers with one total for each run of joined classes.
func (c Classes) merged(numbers []float64) []float64 {
	numbers = slices.Clone(numbers)
	for _, run := range slices.Backward(c.Joined) {
		numbers = slices.Replace(numbers, run[0], run[1]+1, stats.Sum(numbers[run[0]:run[1]+1]))
	}
	return numbers
}

// widthAmong narrows a width of class until its edges are those of the spans too. Otherwise a
// class would lie across each pair of spans, and all would be joined into one.
func widthAmong(spans []mortality.Span, first, top, step, width float64) float64 {
	if len(spans) < 2 || step == 0 {
		return width
	}
	for steps := math.Round(width / step); steps >= 1 && top/(steps*step) <= mostClasses; steps-- {
		narrower := numfmt.Round(steps*step, 8)
		cut := func(span mortality.Span) bool {
			return span.Low > first && math.Abs(math.Remainder(span.Low-first, narrower)) > 1e-4*narrower
		}
		if !slices.ContainsFunc(spans, cut) {
			return narrower
		}
	}
	return width
}

// clearOf moves a smallest size up to the end of any span that it would cut.
func clearOf(spans []mortality.Span, from float64) float64 {
	for _, span := range spans {
		if max(span.Low, 0) < from && from < span.High {
			from = span.High
		}
	}
	return from
}
