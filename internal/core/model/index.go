package model

import (
	"math"

	"echino/internal/core/engine"
	"echino/internal/core/stock"
)

// indexTerm compares one index with the model. It is predicted to be q·B^power.
type indexTerm struct {
	value      Vector
	lnQ, power Vector
	// One for each point. A residual is z = ln(observed/predicted)/sd.
	predicted, sd, residuals Vector
}

// followed returns the biomass B that an index follows in year t.
func (m *Model) followed(h *History, kind stock.IndexKind, t int) Vector {
	if kind == stock.CPUE {
		return h.Exposure[t].Exploitable
	}
	return h.surveyed(t).Dot(m.weight)
}

func (m *Model) compareIndex(index stock.Index, h *History, v Values) indexTerm {
	var values, sds []float64
	var biomass []Vector
	for _, point := range index.Points {
		sd := index.SD
		if point.CV > 0 {
			sd = math.Sqrt(math.Log1p(point.CV * point.CV))
		}
		values = append(values, point.Value)
		sds = append(sds, sd)
		biomass = append(biomass, m.followed(h, index.Kind, point.Year-m.Stock.FirstYear))
	}

	term := indexTerm{power: engine.Of(1), sd: engine.Of(sds...)}
	if index.Kind == stock.CPUE && m.options.CPUEPower {
		term.power = v[stock.Power]
	}
	lnBiomass := engine.Join(biomass...).Log()
	lnRatios := engine.Of(values...).Log().Minus(lnBiomass.Times(term.power))
	term.lnQ = m.lnCatchability(lnRatios, term.sd)
	term.predicted = term.predict(lnBiomass)
	term.residuals = lnRatios.Minus(term.lnQ).Times(engine.Of(1).Over(term.sd))
	term.value = indexLikelihood(m.options.IndexLikelihood, term.residuals, term.sd)
	return term
}

func (term indexTerm) predict(lnBiomass Vector) Vector {
	return term.lnQ.Plus(lnBiomass.Times(term.power)).Exp()
}

// lnCatchability returns ln q, where q is the mean of the ratios I/B^power, weighted
// by 1/σ². The mean is geometric under the balanced rule, and otherwise arithmetic.
func (m *Model) lnCatchability(lnRatios, sd Vector) Vector {
	precision := engine.Of(1).Over(sd.Square())
	weights := precision.Over(precision.Sum())
	if m.options.Exploitation == stock.Balanced || sd.Len() == 0 {
		return lnRatios.Dot(weights)
	}
	return lnRatios.Exp().Dot(weights).Log()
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
