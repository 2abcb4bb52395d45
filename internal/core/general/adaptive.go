package general

import (
	"cmp"
	"slices"

	"echino/internal/core/adaptive"
)

// adaptive adds the parameters of every part, on or off. They are freed last.
func (n *needs) adaptive() {
	phase := 3
	for _, p := range n.Parameters {
		phase = max(phase, min(p.Phase, MaxPhase))
	}
	add := func(key Key, family Prior, centre, spread, lower, upper float64) {
		n.all = append(n.all, Need{Parameter: Parameter{
			Key: key, Value: centre, Lower: lower, Upper: upper, Phase: phase, Prior: family, Centre: centre, Spread: spread,
		}})
	}
	lognormal := func(kind Kind, of string, p adaptive.Lognormal) {
		add(Key{Kind: kind, Of: of}, Lognormal, p.Median, p.SD, p.Lower, p.Upper)
	}
	normal := func(kind Kind, p adaptive.Normal) { add(Key{Kind: kind}, Normal, p.Mean, p.SD, p.Lower, p.Upper) }
	lognormal(SigmaR, "", adaptive.RecruitmentSD)
	lognormal(Persistence, "", adaptive.Persistence)
	normal(Steepness, adaptive.Steepness)
	lognormal(SigmaM, "", adaptive.MortalitySD)
	normal(MDrift, adaptive.Innovation)
	lognormal(SigmaQ, "", adaptive.CatchabilitySD)
	for _, index := range n.Indices {
		lognormal(ExtraSD, index.Name, adaptive.ExtraSD)
		lognormal(Power, index.Name, adaptive.Power)
	}
	for _, series := range n.Sizes {
		lognormal(Theta, series.Name, adaptive.SizePrecision)
	}
}

// uses reports whether the parts that are on give a parameter any work. One that has none
// may stay in the tables, so that a part can be switched without editing them.
func (s *Stock) uses(k Key) bool {
	switch k.Kind {
	case LnSigmaR, RecruitRho:
		return !s.Has(adaptive.RecruitmentSpread)
	case SigmaR, Persistence:
		return s.Has(adaptive.RecruitmentSpread)
	case Steepness:
		return s.Has(adaptive.StockRecruit)
	case SigmaM, MDrift:
		return s.Has(adaptive.MortalityDrift)
	case SigmaQ:
		return s.Has(adaptive.CatchabilityDrift) && s.fitsPoint(func(Point) bool { return true })
	case ExtraSD:
		return s.Has(adaptive.IndexError) && !s.estimates(Key{Kind: ExtraCV, Of: k.Of}) &&
			s.fitsPoint(func(p Point) bool { return p.ErrorOf() == k.Of })
	case Power:
		return s.Has(adaptive.Hyperstability) && s.fitsPoint(func(p Point) bool { return p.Index == k.Of }) &&
			!slices.ContainsFunc(s.PointsOf(k.Of), func(p Point) bool { return !s.Fishes(p.Fleet) })
	case Theta:
		return s.Has(adaptive.SizeWeight) &&
			slices.ContainsFunc(s.Sizes, func(z SizeSeries) bool { return z.Name == k.Of && z.Weight > 0 })
	}
	return true
}

// fitsPoint reports whether an index with a weight has a point that passes a test.
func (s *Stock) fitsPoint(test func(Point) bool) bool {
	return slices.ContainsFunc(s.Indices, func(index Index) bool {
		return index.Weight > 0 && slices.ContainsFunc(s.PointsOf(index.Name), test)
	})
}

// estimates reports whether the tables free a parameter.
func (s *Stock) estimates(k Key) bool {
	return slices.ContainsFunc(s.Parameters, func(p Parameter) bool { return p.Key == k && p.Estimated() })
}

// DefaultLag is a round figure for the age at which a crab or lobster is first seen in the gear.
const DefaultLag = 5

// RecruitLag is the Recruitment.Lag in force.
func (s *Stock) RecruitLag() int { return cmp.Or(s.Recruitment.Lag, DefaultLag) }
