package diagnose

import (
	"math"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/general"
	"echino/internal/core/stock"
)

// addGeneral adds the cases of a general stock.
func (v *variants) addGeneral() {
	g := v.base.General
	if g.Start == general.Fished {
		v.add("exploitation", "unfished at the start", func(s *stock.Stock) {
			s.General.Start = general.Unfished
			s.General.Parameters = slices.DeleteFunc(s.General.Parameters,
				func(p general.Parameter) bool { return p.Kind == general.StartF })
		})
	}
	for _, change := range mortalityChanges {
		name := change.name
		if parameter(g, firstMortality(g)).Estimated() {
			name = "prior on " + name
		}
		v.addChanged(name, func(p *general.Parameter) bool {
			scale(p, change.factor)
			return p.Kind == general.M && assumed(*p)
		})
	}
	v.addChanged("priors twice as wide", func(p *general.Parameter) bool {
		p.Spread *= 2
		return p.HasPrior() && !p.Kind.Deviation() && p.Kind != general.Unused && !v.base.OfAPart(stock.Parameter(p.Kind))
	})
	v.addChanged("more variable recruitment", func(p *general.Parameter) bool {
		p.Value += math.Log(1.5)
		return p.Kind == general.LnSigmaR && !p.Estimated() && !g.CarriesRecruitment()
	})
	v.addSizeCases()
	for _, index := range fittedIndices(g) {
		v.add("index", "without "+index.Name, func(s *stock.Stock) { s.General = g.WithoutIndex(index.Name) })
		q := catchability(g, index)
		if assumed(q) && len(g.PointsOf(index.Name)) > 1 {
			free := general.Parameter{Key: q.Key, Value: q.Value, Lower: q.Value / 100, Upper: q.Value * 100,
				Phase: max(q.Phase, lastPhase(g))}
			v.add("index", "free catchability for "+index.Name, func(s *stock.Stock) { s.General.SetParameter(free) })
		}
	}
}

// addChanged adds a case in which each parameter that change accepts is as it leaves it, if there are any.
func (v *variants) addChanged(name string, change func(*general.Parameter) bool) {
	var changed []general.Parameter
	for _, p := range v.base.General.AllParameters() {
		if change(&p) {
			changed = append(changed, p)
		}
	}
	if changed == nil {
		return
	}
	v.add("priors", name, func(s *stock.Stock) {
		for _, p := range changed {
			s.General.SetParameter(p)
		}
	})
}

func (v *variants) addSizeCases() {
	g := v.base.General
	if !hasSizes(g) {
		return
	}
	add := func(name string, change func(*general.SizeSeries)) {
		v.add("likelihood", name, func(s *stock.Stock) {
			for i := range s.General.Sizes {
				change(&s.General.Sizes[i])
			}
		})
	}
	for _, likelihood := range []general.SizeLikelihood{general.Multinomial, general.Robust} {
		differs := func(z general.SizeSeries) bool { return z.Weight > 0 && z.Likelihood != likelihood }
		if slices.ContainsFunc(g.Sizes, differs) && !g.Has(adaptive.SizeWeight) {
			add(string(likelihood)+" sizes", func(z *general.SizeSeries) { z.Likelihood = likelihood })
		}
	}
	add("size samples half as large", func(z *general.SizeSeries) { z.Precision /= 2 })
}

// scale makes a parameter that of a multiple.
func scale(p *general.Parameter, factor float64) {
	p.Value *= factor
	p.Lower *= factor
	p.Upper *= factor
	p.Centre *= factor
	if p.Prior == general.Normal {
		p.Spread *= factor
	}
}

// firstMortality is the key of the M that the control rule uses: that of the mature males,
// where those are kept apart.
func firstMortality(s *general.Stock) general.Key {
	return general.Key{Kind: general.M, Group: s.Sorts()[0]}
}

func lastPhase(s *general.Stock) int {
	last := 1
	for _, p := range s.AllParameters() {
		last = max(last, p.Phase)
	}
	return last
}
