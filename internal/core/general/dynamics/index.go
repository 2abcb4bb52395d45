package dynamics

import (
	"math"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/general"
	"echino/internal/core/stats"
)

// indexTerm compares an index with the model.
type indexTerm struct {
	seriesTerm
	response
	// errorSD is that of each point about the catchability of its year.
	errorSD Vector
	// ratios has the points in order of time.
	ratios adaptive.Ratios
}

// response is how an index follows abundance B: as B·(B/B̄)^(power − 1), where B̄ is the
// geometric mean over its points. So q is the catchability at B̄, whatever the power.
type response struct{ power, lnMean Vector }

func (r response) to(abundance Vector) Vector {
	return abundance.Times(abundance.Shift(seed).Log().Minus(r.lnMean).Times(r.power.Shift(-1)).Exp())
}

// compareIndex gives each point a lognormal error, with σ² = ln(1 + cv²)/λ + ln(1 + c²) + e²
// for an additional CV c and SD e. With a constant q its term is Σ ln σ + r²/(2σ²).
func (m *Model) compareIndex(index general.Index, h *history) (term indexTerm) {
	points := m.Stock.PointsOf(index.Name)
	if points == nil {
		return indexTerm{seriesTerm: seriesTerm{engine.Of(0), engine.Of(), engine.Of(), engine.Of()}}
	}
	var seen, extra []Vector
	var lnObserved, variances []float64
	for _, p := range points {
		t := m.place(p.Year)
		seen = append(seen, m.surveyed(p, m.sight(index, p, h), h.starts[t], h.deaths[t]))
		c := m.values.base(general.Key{Kind: general.ExtraCV, Of: p.ErrorOf()})
		e := m.values.or(general.Key{Kind: general.ExtraSD, Of: p.ErrorOf()}, 0)
		extra = append(extra, c.Square().Shift(1).Log().Plus(e.Square()))
		lnObserved = append(lnObserved, math.Log(p.Value))
		variances = append(variances, stats.LogVariance(p.CV)/index.Precision)
	}
	abundance, q := engine.Join(seen...), m.catchability(index.Name)
	term.power = m.values.or(general.Key{Kind: general.Power, Of: index.Name}, 1)
	term.lnMean = abundance.Shift(seed).Log().Mean()
	term.errorSD = engine.Of(variances...).Plus(engine.Join(extra...)).Sqrt()
	term.sd = term.errorSD
	term.predicted = term.to(abundance).Times(q)
	term.residuals = engine.Of(lnObserved...).Minus(term.predicted.Shift(seed).Log())
	term.value = normal(term.residuals, term.sd).Shift(-halfLn2Pi * float64(len(seen)))
	if index.Weight == 0 {
		return term
	}
	order, years := inOrderOfTime(points)
	term.ratios = adaptive.Ratios{
		Years:   years,
		Logs:    term.residuals.Plus(q.Log()).Pick(order),
		ErrorSD: term.errorSD.Pick(order).Scale(1 / math.Sqrt(index.Weight)),
		DriftSD: m.values.or(general.Key{Kind: general.SigmaQ}, 0),
		Level:   new(q.Log()),
	}
	if m.Stock.Has(adaptive.CatchabilityDrift) {
		term.seriesTerm = term.oneStepAhead(order, index.Weight)
	}
	return term
}

// oneStepAhead integrates out the drift of q, which the points of a year share, and predicts
// each point from those before it. A weight w raises the likelihood of the errors to that
// power, but not that of the drift: the filter sees errors of σ/√w.
func (t indexTerm) oneStepAhead(order []int, weight float64) seriesTerm {
	f, n := t.ratios.Filter(), len(order)
	weighted := f.Surprises.Dot(f.Surprises).Scale(0.5).Plus(f.LnScale).Minus(t.ratios.ErrorSD.Log().Sum())
	residuals := f.Surprises.Times(f.SD).Pool(order, n)
	return seriesTerm{
		value:     weighted.Scale(1 / weight).Plus(t.errorSD.Log().Sum()),
		predicted: t.predicted.Times(t.residuals.Minus(residuals).Exp()),
		residuals: residuals,
		sd:        f.SD.Scale(math.Sqrt(weight)).Pool(order, n),
	}
}

// inOrderOfTime returns the places of some points in that order, and their years.
func inOrderOfTime(points []general.Point) (order, years []int) {
	for i := range points {
		order = append(order, i)
	}
	slices.SortStableFunc(order, func(a, b int) int { return points[a].Compare(points[b].Time) })
	for _, i := range order {
		years = append(years, points[i].Year)
	}
	return order, years
}

func (m *Model) catchability(index string) Vector {
	return m.values.base(general.Key{Kind: general.Catchability, Of: index})
}

// sight returns, by group, what an animal of each class adds to a point: w·S, or w·S·R for an
// index of what is retained.
func (m *Model) sight(index general.Index, p general.Point, h *history) (sight []Vector) {
	part := general.Total
	if index.Retained {
		part = general.Retained
	}
	for _, group := range m.groups {
		gear := h.gears[m.Stock.FleetIndex(p.Fleet)][group.Sex.Index()][m.place(p.Year)]
		counts := m.measure(p.Unit, group, p.Year).Times(m.shareOf(p.Maturity, group, p.Year))
		sight = append(sight, gear.counted(part).Times(counts))
	}
	return sight
}

// surveyed returns Σ N·sight·e^(−timing·Z*) in a year, given its starts and its deaths.
func (m *Model) surveyed(p general.Point, sight []Vector, starts []population, seasons [][]deaths) Vector {
	j := p.Season - 1
	return m.sumOver(general.Group{Sex: p.Sex}, func(g int) Vector {
		numbers := starts[j][g]
		if p.Timing != 0 {
			numbers = numbers.Times(m.deathsSeen(seasons[j], g).rate.Scale(-p.Timing).Exp())
		}
		return numbers.Dot(sight[g])
	})
}

// deathsSeen are a group's deaths in a season, as an index or a size sample takes them to be.
func (m *Model) deathsSeen(season []deaths, g int) deaths {
	return season[m.groupOf(m.gmacs.dyingAs(m.groups[g]))]
}
