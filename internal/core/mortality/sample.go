// Package mortality holds what the two ways of estimating natural mortality
// share: samples of sizes, and the step from an estimate to a prior. The methods
// are in its sub-packages, and docs/mortality.md describes them.
package mortality

import (
	"maps"
	"math"
	"slices"

	"echino/internal/core/stats"
	"echino/internal/numfmt"
)

// Sample is a set of measured animals.
type Sample struct {
	Sizes  []float64 // distinct and rising
	Counts []float64 // animals of each size, above zero
	// Spans are the classes in which sizes were recorded more coarsely than the rest.
	Spans []Span `json:",omitempty"`
}

// Span is a class that is wider than the step between a sample's sizes. The sample has its
// animals spread evenly over it or, if it is open above, all in its first step.
type Span struct {
	Low, High float64
	Open      bool // a plus group, which has no High
}

// Tally counts animals by size.
type Tally map[float64]float64

// Sample puts a tally in order.
func (t Tally) Sample() Sample {
	var s Sample
	for _, size := range slices.Sorted(maps.Keys(t)) {
		if t[size] > 0 {
			s.Sizes, s.Counts = append(s.Sizes, size), append(s.Counts, t[size])
		}
	}
	return s
}

// Pool adds samples together, without their spans.
func Pool(samples ...Sample) Sample {
	t := Tally{}
	for _, s := range samples {
		for i, size := range s.Sizes {
			t[size] += s.Counts[i]
		}
	}
	return t.Sample()
}

// N is the number of animals.
func (s Sample) N() float64 { return stats.Sum(s.Counts) }

// Mean is the mean size of a sample that is not empty.
func (s Sample) Mean() float64 {
	total := 0.0
	for i, size := range s.Sizes {
		total += size * s.Counts[i]
	}
	return total / s.N()
}

// Quantile is the size that a share p of the animals do not exceed.
func (s Sample) Quantile(p float64) float64 {
	left := p * s.N()
	for i, count := range s.Counts {
		if left -= count; left <= 0 {
			return s.Sizes[i]
		}
	}
	return s.Sizes[len(s.Sizes)-1]
}

// From returns the animals of at least a given size.
func (s Sample) From(size float64) Sample {
	i, _ := slices.BinarySearch(s.Sizes, size)
	return Sample{Sizes: s.Sizes[i:], Counts: s.Counts[i:], Spans: s.Spans}
}

// Scaled returns the sample in another unit of size.
func (s Sample) Scaled(factor float64) Sample {
	sizes := make([]float64, len(s.Sizes))
	for i, size := range s.Sizes {
		sizes[i] = size * factor
	}
	var spans []Span
	for _, span := range s.Spans {
		spans = append(spans, Span{span.Low * factor, span.High * factor, span.Open})
	}
	return Sample{Sizes: sizes, Counts: s.Counts, Spans: spans}
}

// Resolution is the step in which sizes were recorded: 1 for the nearest
// millimetre, or 5 for the midpoints of 5 mm classes. It is 0 for sizes that
// were not rounded. A recorded size stands for half a step on either side.
func (s Sample) Resolution() float64 {
	if len(s.Sizes) < 2 {
		return 0
	}
	unit := math.Pow(10, math.Floor(math.Log10(s.Quantile(0.5)))-6)
	var step int64
	for _, size := range s.Sizes[1:] {
		for b := int64(math.Round((size - s.Sizes[0]) / unit)); b != 0; {
			step, b = b, step%b
		}
	}
	if step < 1000 {
		return 0
	}
	return numfmt.Round(float64(step)*unit, 8)
}
