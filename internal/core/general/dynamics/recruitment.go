package dynamics

import (
	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// recruitment is that of the years of data.
type recruitment struct {
	// median is that of one sex, and deviations are δ, for each year.
	median, deviations Vector
	// logits are η, for each of the stock's RecruitYears.
	logits Vector
	// By sex: the number in each year, and the share that enters each class.
	numbers, entry []Vector
}

// recruitment gives one sex e^(ln R + δ) recruits. Two share twice that, with the
// share 1/(1 + e^−η) male.
func (m *Model) recruitment() (r recruitment) {
	var places []int
	for _, year := range m.Stock.RecruitYears().Each() {
		places = append(places, m.place(year))
	}
	r.median = m.values.of(general.LnRecruits).Exp()
	r.deviations = m.values.deviations(general.Key{Kind: general.RecruitDeviation}).Pool(places, m.years())
	each := r.deviations.Exp().Times(r.median)
	size, scale := m.values.of(general.RecruitSize), m.values.of(general.RecruitScale)
	r.entry = []Vector{m.entry(size, scale, m.Stock.Sexes[0].RecruitClasses)}
	if len(m.Stock.Sexes) == 1 {
		r.numbers = []Vector{each}
		return r
	}
	size = size.Times(m.values.of(general.LnFemaleSize).Exp())
	scale = scale.Times(m.values.of(general.LnFemaleScale).Exp())
	r.entry = append(r.entry, m.entry(size, scale, m.Stock.Sexes[1].RecruitClasses))

	ratio := general.Key{Kind: general.SexRatio}
	r.logits = m.gmacs.centre(m.values.deviations(ratio), m.values.estimated(ratio))
	males := r.logits.Pool(places, m.years()).Logistic()
	r.numbers = []Vector{each.Times(males).Scale(2), each.Times(males.Complement()).Scale(2)}
	return r
}

// entry spreads recruits over the first n classes, by a gamma distribution.
func (m *Model) entry(mean, scale Vector, n int) Vector {
	shares := engine.Of(1)
	if n > 1 {
		const mostShape = 1e5 // beyond it the sizes are as good as one, and the series is too long
		scale = scale.AtLeast(mean.Scale(1 / mostShape))
		edges := engine.Of(m.Stock.Edges[:n+1]...).AtLeast(engine.Of(leastStep))
		below := engine.GammaShare(mean.Over(scale), edges.Over(scale))
		shares = below.Slice(1, n+1).Minus(below.Slice(0, n)).Shift(seed)
	}
	return engine.Join(shares.Over(shares.Sum()), engine.Repeat(0, m.sizes.Len()-n))
}

// spread returns each sex's recruits in each class, given their number.
func spread(entry []Vector, number func(h int) Vector) (recruits []Vector) {
	for h := range entry {
		recruits = append(recruits, entry[h].Times(number(h)))
	}
	return recruits
}

// recruitTerm is minus the log density of the deviations, whose residuals are
//
//	r(y) = δ(y) − ρ·δ(y − 1) + ½σ²·a(y)
//
// Under a stock–recruit curve, δ here is the deviation from that curve.
func (m *Model) recruitTerm(h *history) Vector {
	if m.Stock.Has(adaptive.RecruitmentSpread) {
		return m.spreadTerm(h)
	}
	var ramp []float64
	for _, year := range m.Stock.Years().Each() {
		ramp = append(ramp, biasRamp(m.Stock.Recruitment.Ramp, m.gmacs.rampYear(year)))
	}
	sigma := m.values.of(general.LnSigmaR).Exp()
	surplus := m.surplus(h)
	before := engine.Join(engine.Of(0), surplus.Slice(0, m.years()-1))
	residuals := surplus.Minus(before.Times(m.values.of(general.RecruitRho)))
	return normal(residuals.Plus(engine.Of(ramp...).Times(sigma.Square().Scale(0.5))), sigma)
}

// biasRamp is a(y), the share of the correction for bias that a year gets.
func biasRamp(a [4]int, year int) float64 {
	switch {
	case year <= a[0]:
		return 0
	case year <= a[1]:
		return float64(year-a[0]) / float64(a[1]-a[0])
	case year <= a[2]:
		return 1
	case year <= a[3]:
		return float64(a[3]-year) / float64(a[3]-a[2])
	}
	return 0
}

// sexRatioTerm gives estimated logits a normal density with an SD of 2.
func (m *Model) sexRatioTerm(r recruitment) Vector {
	if !m.values.estimated(general.Key{Kind: general.SexRatio}) {
		return engine.Of(0)
	}
	return normal(r.logits, engine.Of(2))
}
