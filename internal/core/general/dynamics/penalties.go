package dynamics

import (
	"math"

	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// penalties are GMACS's. A stock that gives them no weight pays nothing for them.
type penalties struct {
	total Vector
	// raw holds each before its weight, by its number less 1.
	raw   [13]Vector
	start Vector
}

func (m *Model) penalties(h *history) (p penalties) {
	for i := range p.raw {
		p.raw[i] = engine.Of(0)
	}
	p.start = m.scaledStartPenalty()
	p.total = p.start
	add := func(number int, weight float64, term Vector) {
		p.raw[number-1] = p.raw[number-1].Plus(term)
		p.total = p.total.Plus(term.Scale(weight))
	}
	w := m.Stock.Penalties
	for _, own := range w.Fleets {
		males := m.values.deviations(general.Key{Kind: general.FDeviation, Of: own.Fleet})
		females := m.values.deviations(general.Key{Kind: general.FemaleDeviation, Of: own.Fleet})
		add(1, w.MeanDeviation, squaredMean(males).Scale(own.MeanDeviation))
		add(1, w.MeanDeviation, squaredMean(females).Scale(own.MeanFemaleDeviation))
		add(2, w.MeanF, m.meanFPenalty(own, h))
		add(11, w.Deviations, males.Dot(males).Scale(own.Deviations))
		add(12, w.FemaleDeviations, females.Dot(females).Scale(own.FemaleDeviations))
	}
	if m.values.estimated(general.Key{Kind: general.RecruitDeviation}) && !m.estimatesSpread() {
		add(6, w.RecruitSteps, steps(h.recruitment.deviations))
	}
	if recruits := h.recruitment.numbers; len(recruits) == 2 {
		add(7, w.SexBalance, recruits[1].Sum().Over(recruits[0].Sum()).Log().Square())
	}
	add(9, w.CurveSteps, m.curveSteps(general.Capture).Plus(m.curveSteps(general.Retention)))
	for _, group := range m.groups {
		add(10, w.StartSteps, steps(m.lnStart(group)))
	}
	return p
}

func squaredMean(x Vector) Vector {
	if x.Len() == 0 {
		return engine.Of(0)
	}
	return x.Mean().Square()
}

// steps gives the differences between neighbours a standard normal density.
func steps(x Vector) Vector {
	return normal(x.Slice(1, x.Len()).Minus(x.Slice(0, x.Len()-1)), engine.Of(1))
}

// meanFPenalty draws a fleet's mean F in each season, over all years, towards a guess.
func (m *Model) meanFPenalty(own general.FleetPenalties, h *history) Vector {
	sum := engine.Of(0)
	for j := range m.Stock.Calendar.Seasons {
		for sex, guess := range []float64{own.F, own.FemaleF + 1e-14}[:len(m.Stock.Sexes)] {
			var rates []Vector
			for _, hauls := range h.hauls {
				one, fished := haulOf(hauls[j], m.Stock.FleetIndex(own.Fleet))
				if fished {
					rates = append(rates, one.f[sex])
				}
			}
			if rates != nil && guess > 0 && own.SD > 0 {
				gap := engine.Join(rates...).Sum().Log().Shift(-math.Log(guess * float64(m.years())))
				sum = sum.Plus(normal(gap, engine.Of(own.SD)))
			}
		}
	}
	return sum
}

// curveSteps smooths the log of each curve that is free in every class, once for each
// set of its blocks.
func (m *Model) curveSteps(use general.Use) Vector {
	sum := engine.Of(0)
	for f := range m.Stock.Fleets {
		fleet := &m.Stock.Fleets[f]
		for _, sex := range m.Stock.SexNames() {
			if fleet.Curve(use, sex).Form != general.ByClass {
				continue
			}
			keys := m.Stock.CurveKeys(fleet, use, sex)
			// Two sets count twice even if their values are the same.
			yearly(m, keys, func(year int) Vector {
				curve := m.values.joined(keys, year)
				sum = sum.Plus(steps(curve.Shift(seed).Log()))
				return curve
			})
		}
	}
	return sum
}

func (m *Model) scaledStartPenalty() Vector {
	var places []int
	for i, p := range m.Parameters {
		if p.Kind == general.LnStart && m.Stock.Start == general.Scaled && m.Stock.Follows(general.ScaledStartPenalty) {
			places = append(places, i)
		}
	}
	return m.input.Pick(places).Dot(m.input.Pick(places))
}
