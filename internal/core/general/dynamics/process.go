package dynamics

import (
	"math"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// mortalityDrift returns the deviation of ln M in each year. It is 0 where M does not drift.
func (m *Model) mortalityDrift() Vector {
	if !m.Stock.Has(adaptive.MortalityDrift) {
		return engine.Repeat(0, m.years())
	}
	innovations := m.values.deviations(general.Key{Kind: general.MDrift})
	return adaptive.Drift(innovations, m.values.of(general.SigmaM), engine.Of(adaptive.MortalityCorrelation))
}

// drifted returns each group's M, given its long-run M and a deviation of the log.
func drifted(longRun []Vector, deviation Vector) (rates []Vector) {
	for _, rate := range longRun {
		rates = append(rates, rate.Times(deviation.Exp()))
	}
	return rates
}

// stockRecruit is the Beverton–Holt curve. Under it LnRecruits gives those of the unfished stock.
type stockRecruit struct{ steepness, unfished Vector }

// stockRecruit takes the unfished spawners under the first year's conditions, with the long-run M.
func (m *Model) stockRecruit(h *history) stockRecruit {
	if !m.Stock.Has(adaptive.StockRecruit) {
		return stockRecruit{engine.Of(1), engine.Of(1)}
	}
	starts := m.earlyEquilibrium(h, m.noHauls())
	return stockRecruit{m.values.of(general.Steepness), m.matureBiomass(starts, m.Stock.FirstYear).Shift(seed)}
}

// lnShare is the log of the share of unfished recruitment that some spawners give.
func (c stockRecruit) lnShare(spawners Vector) Vector {
	if c.steepness.Constant() && c.steepness.Value() == 1 {
		return engine.Repeat(0, spawners.Len())
	}
	return adaptive.BevertonHolt(spawners.Over(c.unfished).Shift(seed), c.steepness).Log()
}

// spawners returns the parents of the recruits of some years, given by their places. Those
// from before the data are taken to be the first year's.
func (m *Model) spawners(h *history, from, to int) Vector {
	var places []int
	for t := from; t < to; t++ {
		places = append(places, max(0, t-m.Stock.RecruitLag()))
	}
	return h.mature.Pick(places)
}

// surplus is each year's deviation of log recruitment from the curve.
func (m *Model) surplus(h *history) Vector {
	return h.recruitment.deviations.Minus(m.stockRecruit(h).lnShare(m.spawners(h, 0, m.years())))
}

// autoregression is the law of that surplus in the long run.
type autoregression struct{ mean, sd, correlation Vector }

// recruitLaw is estimated, with LnRecruits for the log of the mean. Otherwise it follows
// from the stock's own σ, ρ and last correction for bias.
func (m *Model) recruitLaw() autoregression {
	if m.Stock.Has(adaptive.RecruitmentSpread) {
		sd := m.values.of(general.SigmaR)
		return autoregression{sd.Square().Scale(-0.5), sd, m.values.of(general.Persistence).Sqrt()}
	}
	most := math.Sqrt(adaptive.Persistence.Upper) // a random walk has no long run
	rho := m.values.of(general.RecruitRho).AtMost(engine.Of(most)).AtLeast(engine.Of(-most))
	sigma := m.values.of(general.LnSigmaR).Exp()
	ramp := biasRamp(m.Stock.Recruitment.Ramp, m.gmacs.rampYear(m.Stock.LastYear))
	mean := sigma.Square().Scale(-0.5 * ramp).Over(rho.Complement())
	return autoregression{mean, sigma.Over(rho.Square().Complement().Sqrt()), rho}
}

// spreadTerm stands in for recruitTerm where the spread is estimated. It is minus the log
// density of a stationary autoregression.
func (m *Model) spreadTerm(h *history) Vector {
	if !m.estimatesSpread() {
		return engine.Of(0)
	}
	law, rho := m.recruitLaw(), m.values.of(general.Persistence)
	surplus := m.surplus(h).Slice(m.place(m.Stock.RecruitYears().First), m.years())
	narrowing := rho.Complement().Log().Scale(float64(surplus.Len()-1) / 2)
	return normal(adaptive.Innovations(surplus.Minus(law.mean), rho), law.sd).Plus(narrowing)
}

// estimatesSpread reports whether there are deviations for the spread to be estimated from.
func (m *Model) estimatesSpread() bool {
	return m.Stock.Has(adaptive.RecruitmentSpread) && m.values.estimated(general.Key{Kind: general.RecruitDeviation})
}

// Carried is what the adaptive model hands on from the last year of data.
type Carried struct {
	adaptive.Last
	// MultipleOfM is the next year's expected M over the long-run one.
	MultipleOfM float64
	// The curve gives a mean of UnfishedRecruits, of both sexes, from UnfishedSpawners.
	UnfishedRecruits, UnfishedSpawners float64
}

// carried returns the numbers of a Carried, in the order of its fields.
func (m *Model) carried(h *history) []Vector {
	last, law, curve := m.years()-1, m.recruitLaw(), m.stockRecruit(h)
	drift, sigmaM := h.drift.At(last), m.values.or(general.Key{Kind: general.SigmaM}, 0)
	mean := law.mean.Plus(law.sd.Square().Scale(0.5)).Exp().Times(h.recruitment.median)
	return []Vector{
		drift, sigmaM, m.surplus(h).At(last).Minus(law.mean), law.sd, law.correlation, curve.steepness,
		drift.Scale(adaptive.MortalityCorrelation).Exp(), mean.Scale(float64(len(m.Stock.Sexes))), curve.unfished,
	}
}

func (c *Carried) fields() []*float64 {
	return append(c.Fields(), &c.MultipleOfM, &c.UnfishedRecruits, &c.UnfishedSpawners)
}

// countedMortality is each year's M among the animals that the rule counts, by their weight.
func (m *Model) countedMortality(h *history) Vector {
	var dying []Vector
	for t, year := range m.Stock.Years().Each() {
		starts, mating := slices.Clone(h.starts[t]), m.Stock.Calendar.Mating-1
		starts[mating] = nil
		for g, rate := range drifted(h.mortality[t], h.drift.At(t)) {
			starts[mating] = append(starts[mating], h.starts[t][mating][g].Times(rate))
		}
		dying = append(dying, m.matureBiomass(starts, year))
	}
	return engine.Join(dying...).Over(h.mature.Shift(seed))
}
