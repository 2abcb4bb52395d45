package model

import (
	"math"

	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// indexTerm compares one index with the model. It is predicted to be q·B^power.
type indexTerm struct {
	value  Vector
	ratios adaptive.Ratios
	// Where q drifts, lnQ is its long-run level, and drift its last known distance from that.
	lnQ, lnQSD, drift, power Vector
	// One for each point. A residual is z = ln(observed/predicted)/sd.
	predicted, sd, residuals Vector
}

// Followed returns the abundance B that an index follows, a biomass or a number, given
// the animals that are available to the fishery and those that a survey sees.
func (m *Model) Followed(index stock.Index, available, surveyed Vector) Vector {
	seen := available
	if index.Kind == stock.Survey {
		seen = surveyed
	}
	if index.Numbers != "" {
		return seen.Sum().Scale(1 / index.Numbers.Size())
	}
	return seen.Dot(m.weight)
}

// followed is Followed in year t of a history.
func (m *Model) followed(h *History, index stock.Index, t int) Vector {
	return m.Followed(index, h.Exposure[t].Available, h.surveyed(t))
}

// givenSD is the error that a point is said to have. Where the error is estimated,
// only a CV counts.
func (m *Model) givenSD(index stock.Index, point stock.IndexPoint) float64 {
	if point.CV > 0 || m.options.Has(adaptive.IndexError) {
		return stats.LogSD(point.CV)
	}
	return index.SD
}

// compareIndex compares the stock's index i with a history.
func (m *Model) compareIndex(i int, h *History, v Values) indexTerm {
	index := m.Stock.Indices[i]
	var years []int
	var values, sds []float64
	var biomass []Vector
	for _, point := range index.Points {
		years = append(years, point.Year)
		values = append(values, point.Value)
		sds = append(sds, m.givenSD(index, point))
		biomass = append(biomass, m.followed(h, index, point.Year-m.Stock.FirstYear))
	}

	none := engine.Of(0)
	term := indexTerm{power: engine.Of(1), sd: engine.Of(sds...), lnQSD: none, drift: none}
	if m.options.FollowsPower(index) {
		term.power = v[stock.Power]
	}
	lnBiomass := engine.Join(biomass...).Log()
	lnValues := engine.Of(values...).Log()
	lnRatios := lnValues.Minus(lnBiomass.Times(term.power))
	term.ratios = adaptive.Ratios{Years: years, Logs: lnRatios, ErrorSD: term.sd, DriftSD: none}
	switch {
	case m.options.FiltersIndices() && years != nil:
		m.filterIndex(i, &term, v)
		term.predicted = lnValues.Minus(term.residuals.Times(term.sd)).Exp()
		return term
	case index.Absolute():
		term.lnQ = v[stock.Catchability(i)].Log()
		term.value = m.absoluteLikelihood(lnRatios, term.lnQ, term.sd)
	default:
		term.lnQ = m.lnCatchability(lnRatios, term.sd)
		term.value = indexLikelihood(m.options.IndexLikelihood, standardised(lnRatios, term.lnQ, term.sd), term.sd)
	}
	term.predicted = term.predict(lnBiomass)
	term.residuals = standardised(lnRatios, term.lnQ, term.sd)
	return term
}

func standardised(x, mean, sd Vector) Vector { return x.Minus(mean).Times(engine.Of(1).Over(sd)) }

// predict returns the index at its long-run catchability.
func (term indexTerm) predict(lnBiomass Vector) Vector {
	return term.lnQ.Plus(lnBiomass.Times(term.power)).Exp()
}

// driftBy is what is expected to be left of the drift in ln q by a later year.
func (term indexTerm) driftBy(year int) Vector {
	years := term.ratios.Years
	if years == nil {
		return term.drift
	}
	return term.drift.Scale(math.Pow(adaptive.CatchabilityCorrelation, float64(year-years[len(years)-1])))
}

// indexLikelihood returns minus the log likelihood of the residuals z.
func indexLikelihood(kind stock.IndexLikelihood, z, sd Vector) Vector {
	switch kind {
	case stock.NormalIndex:
		return z.Dot(z).Scale(0.5)
	case stock.StudentT:
		return z.Square().Scale(0.25).Shift(1).Log().Sum().Scale(2.5)
	default:
		peak := engine.Of(1 / math.Sqrt(2*math.Pi)).Over(sd)
		density := z.Square().Scale(-0.5).Exp().Times(peak)
		return density.Shift(0.01).Log().Sum().Scale(-1)
	}
}
