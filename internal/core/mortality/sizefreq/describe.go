package sizefreq

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"echino/internal/core/growth"
	"echino/internal/core/mortality"
	"echino/internal/core/stats"
	"echino/internal/numfmt"
)

// describeSizes compares a size distribution with its fit, and warns of what it finds.
func (r *report) describeSizes(s *steady, v Values, random *rand.Rand) SizesFit {
	fit := SizesFit{N: stats.Sum(s.classes.Counts), Classes: s.classes}
	times := func(shares []float64, n float64) []float64 {
		counts := slices.Clone(shares)
		for i := range counts {
			counts[i] *= n
		}
		return counts
	}
	fit.Expected = times(s.predict(v), fit.N)
	if v.F > 0 {
		fished, unfished := s.recorded, v
		unfished.F = 0
		shares := s.predict(unfished)
		fit.Unfished = times(shares, fit.N*s.recorded/fished)
	}
	fit.Test = chiSquareTest(fit.merged(fit.Counts), fit.merged(fit.Expected), random)
	// The mode of old animals near their final size is part of the steady state.
	fit.Modes = modes(fit.Classes, fit.Expected, v.MuL-v.SigmaL)

	if len(fit.Modes) > 0 {
		var at []string
		for _, size := range fit.Modes {
			at = append(at, numfmt.Short(size, 3))
		}
		r.warn("The sizes peak near %s, where steady recruitment would give no peak. Recruitment may come in pulses, which biases mortality. Pooling samples from several years helps.", strings.Join(at, " and "))
	}
	if fit.Test.Poor() {
		r.warn("The model fits the sizes poorly (p = %s), so the standard errors are too small. Try freeing b or the selectivity, or fit one species and site at a time.", numfmt.Fixed(fit.Test.P, 3))
	}
	if v.MuPsi > 0.4*v.MuL {
		r.warn("Half of the animals of size %s are missed, which is well over a third of the final size. Mortality rests on the small animals, so it is unreliable here.", numfmt.Number(v.MuPsi))
	}
	return fit
}

// incrementStep is the step in which increments were recorded, or 0.
func incrementStep(tags []growth.Return) float64 {
	tally := mortality.Tally{}
	for _, t := range tags {
		if x := math.Abs(t.Increment); x > 1e-6*t.Size {
			tally[x]++
		}
	}
	return tally.Sample().Resolution()
}

// describeIncrements compares increments with their fit.
func (r *report) describeIncrements(tags []growth.Return, v Values, random *rand.Rand) *IncrementsFit {
	years, ranks := make([]float64, len(tags)), make([]float64, len(tags))
	for i, t := range tags {
		years[i] = t.Years
	}
	fit := &IncrementsFit{N: len(tags), Years: stats.Median(years)}
	usual, step := newLapse(v, fit.Years), incrementStep(tags)
	for i, t := range tags {
		own := newLapse(v, t.Years)
		// A rounded increment has a range of ranks. The test needs one drawn
		// evenly from that range, or every zero would count against the model.
		d := newIncrement(v, t.Size, own)
		from, to := d.below(t.Increment-step/2), d.below(t.Increment+step/2)
		ranks[i] = min(max(from+(to-from)*random.Float64(), 0), 1)
		fit.Size = append(fit.Size, t.Size)
		fit.Increment = append(fit.Increment, t.Increment*usual.mean/math.Max(own.mean, 1e-9))
		fit.Residual = append(fit.Residual, stats.NormalQuantile(min(max((from+to)/2, 1e-9), 1-1e-9)))
	}
	const points = 40
	low, high := slices.Min(fit.Size), slices.Max(fit.Size)
	for i := range points + 1 {
		size := low + (high-low)*float64(i)/points
		d, c := newIncrement(v, size, usual), &fit.Curve
		c.Size, c.Mean = append(c.Size, size), append(c.Mean, d.mean())
		c.Lower, c.Upper = append(c.Lower, d.quantile(0.05)), append(c.Upper, d.quantile(0.95))
	}
	if fit.Test = evenTest(ranks, random); fit.Test.Poor() {
		r.warn("The model fits the increments poorly (p = %s). Try freeing σK or the measurement error. If growth is not von Bertalanffy, the rates will be biased.", numfmt.Fixed(fit.Test.P, 3))
	}
	return fit
}
