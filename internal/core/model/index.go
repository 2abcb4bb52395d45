package model

import (
	"math"

	"echino/internal/core/engine"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// indexTerm compares one index with the model. It is predicted to be q·B^power.
type indexTerm struct {
	value      Vector
	lnQ, power Vector
	// One for each point. A residual is z = ln(observed/predicted)/sd.
	predicted, sd, residuals Vector
}

// followed returns the abundance B that an index follows in year t: a biomass, or a number.
func (m *Model) followed(h *History, index stock.Index, t int) Vector {
	seen := h.Exposure[t].Available
	if index.Kind == stock.Survey {
		seen = h.surveyed(t)
	}
	if index.Numbers != "" {
		return seen.Sum().Scale(1 / index.Numbers.Size())
	}
	return seen.Dot(m.weight)
}

// compareIndex compares the stock's index i with a history.
func (m *Model) compareIndex(i int, h *History, v Values) indexTerm {
	index := m.Stock.Indices[i]
	var values, sds []float64
	var biomass []Vector
	for _, point := range index.Points {
		sd := index.SD
		if point.CV > 0 {
			sd = stats.LogSD(point.CV)
		}
		values = append(values, point.Value)
		sds = append(sds, sd)
		biomass = append(biomass, m.followed(h, index, point.Year-m.Stock.FirstYear))
	}

	term := indexTerm{power: engine.Of(1), sd: engine.Of(sds...)}
	if index.Kind == stock.CPUE && m.options.CPUEPower {
		term.power = v[stock.Power]
	}
	lnBiomass := engine.Join(biomass...).Log()
	lnRatios := engine.Of(values...).Log().Minus(lnBiomass.Times(term.power))
	if index.Absolute() {
		term.lnQ = v[stock.Catchability(i)].Log()
		term.value = m.absoluteLikelihood(lnRatios, term.lnQ, term.sd)
	} else {
		term.lnQ = m.lnCatchability(lnRatios, term.sd)
		term.value = indexLikelihood(m.options.IndexLikelihood, standardised(lnRatios, term.lnQ, term.sd), term.sd)
	}
	term.predicted = term.predict(lnBiomass)
	term.residuals = standardised(lnRatios, term.lnQ, term.sd)
	return term
}

func standardised(x, mean, sd Vector) Vector { return x.Minus(mean).Times(engine.Of(1).Over(sd)) }

func (term indexTerm) predict(lnBiomass Vector) Vector {
	return term.lnQ.Plus(lnBiomass.Times(term.power)).Exp()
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
