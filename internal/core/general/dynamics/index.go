package dynamics

import (
	"cmp"
	"math"

	"echino/internal/core/engine"
	"echino/internal/core/general"
	"echino/internal/core/stats"
)

// compareIndex gives each point a lognormal error, with σ² = ln(1 + cv²)/λ + ln(1 + c²)
// for an additional CV c. Its term is Σ ln σ + r²/(2σ²).
func (m *Model) compareIndex(index general.Index, h *history) seriesTerm {
	var seen, extra []Vector
	var lnObserved, variances []float64
	for _, p := range m.Stock.PointsOf(index.Name) {
		seen = append(seen, m.surveyed(index, p, h))
		c := m.values.base(general.Key{Kind: general.ExtraCV, Of: cmp.Or(p.ExtraCVOf, p.Index)})
		extra = append(extra, c.Square().Shift(1).Log())
		lnObserved = append(lnObserved, math.Log(p.Value))
		variances = append(variances, stats.LogVariance(p.CV)/index.Precision)
	}
	if seen == nil {
		return seriesTerm{engine.Of(0), engine.Of(), engine.Of(), engine.Of()}
	}
	term := seriesTerm{
		predicted: engine.Join(seen...).Times(m.catchability(index.Name)),
		sd:        engine.Of(variances...).Plus(engine.Join(extra...)).Sqrt(),
	}
	term.residuals = engine.Of(lnObserved...).Minus(term.predicted.Shift(seed).Log())
	term.value = normal(term.residuals, term.sd).Shift(-halfLn2Pi * float64(len(seen)))
	return term
}

func (m *Model) catchability(index string) Vector {
	return m.values.base(general.Key{Kind: general.Catchability, Of: index})
}

// surveyed returns Σ N·w·S·e^(−timing·Z*), with S·R for an index of what is retained.
func (m *Model) surveyed(index general.Index, p general.Point, h *history) Vector {
	t, j, f := m.place(p.Year), p.Season-1, m.Stock.FleetIndex(p.Fleet)
	part := general.Total
	if index.Retained {
		part = general.Retained
	}
	return m.sumOver(general.Group{Sex: p.Sex}, func(g int) Vector {
		group, numbers := m.groups[g], h.starts[t][j][g]
		if p.Timing != 0 {
			numbers = numbers.Times(m.deathsSeen(h, t, j, g).rate.Scale(-p.Timing).Exp())
		}
		counts := m.measure(p.Unit, group, p.Year).Times(m.shareOf(p.Maturity, group, p.Year))
		return numbers.Dot(h.gears[f][group.Sex.Index()][t].counted(part).Times(counts))
	})
}

// deathsSeen are a group's deaths, as an index or a size sample takes them to be.
func (m *Model) deathsSeen(h *history, t, j, g int) deaths {
	return h.deaths[t][j][m.groupOf(m.gmacs.dyingAs(m.groups[g]))]
}
