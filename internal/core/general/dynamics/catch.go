package dynamics

import (
	"math"

	"echino/internal/core/engine"
	"echino/internal/core/general"
	"echino/internal/core/stats"
)

// seriesTerm compares a series of catches, or an index, with the model.
type seriesTerm struct {
	value Vector
	// One for each row. A residual is on the log scale, as is its SD.
	predicted, residuals, sd Vector
}

// compareCatches gives each catch a lognormal error. Where only effort e is known, the
// catch that φ = q·e would take stands in, and ln q is the mean of ln(φ/e) over the
// rows that have both.
func (m *Model) compareCatches(series general.CatchSeries, h *history) seriesTerm {
	var predicted, byEffort []Vector
	var lnObserved, sds []float64
	var observed, withEffort, calibrating, standingIn []int
	for i, c := range series.Rows {
		caught, perF := m.catch(c, h)
		predicted = append(predicted, caught)
		sds = append(sds, stats.LogSD(c.CV))
		if c.Value > 0 {
			observed = append(observed, i)
			lnObserved = append(lnObserved, math.Log(c.Value))
		}
		if c.Effort == 0 {
			continue
		}
		if c.Value > 0 {
			calibrating = append(calibrating, len(withEffort))
		} else {
			standingIn = append(standingIn, len(withEffort))
		}
		withEffort = append(withEffort, i)
		byEffort = append(byEffort, perF.Scale(c.Effort))
	}
	term := seriesTerm{predicted: engine.Join(predicted...), sd: engine.Of(sds...)}
	lnPredicted := term.predicted.Shift(seed).Log()
	term.residuals = engine.Of(lnObserved...).Minus(lnPredicted.Pick(observed)).Pool(observed, len(sds))
	if standingIn != nil {
		lnRatios := lnPredicted.Pick(withEffort).Minus(engine.Join(byEffort...).Shift(seed).Log())
		gaps := lnRatios.Pick(calibrating).Mean().Minus(lnRatios.Pick(standingIn))
		term.residuals = term.residuals.Plus(gaps.Pool(standingIn, len(withEffort)).Pool(withEffort, len(sds)))
	}
	term.value = normal(term.residuals, term.sd)
	return term
}

// catch returns Ĉ = Σ N·w·φ·S·K·A(Z*), and the same sum without φ.
func (m *Model) catch(c general.Catch, h *history) (caught, perF Vector) {
	t, j, f := m.place(c.Year), c.Season-1, m.Stock.FleetIndex(c.Fleet)
	one, fished := haulOf(h.hauls[t][j], f)
	caught, perF = engine.Of(0), engine.Of(0)
	for g, group := range m.groups {
		if !fished || !(general.Group{Sex: c.Sex}).Takes(group) {
			continue
		}
		sex := group.Sex.Index()
		counted := h.gears[f][sex][t].counted(c.Part).Times(m.measure(c.Unit, group, c.Year))
		exposed := h.starts[t][j][g].Times(h.deaths[t][j][g].exposed()).Dot(counted)
		caught = caught.Plus(exposed.Times(one.f[sex]))
		perF = perF.Plus(exposed)
	}
	return caught, perF
}

// measure is what one animal of each class counts for in a unit.
func (m *Model) measure(unit general.Unit, group general.Group, year int) Vector {
	if unit == general.Numbers {
		return m.everyClass(1)
	}
	return m.schedule(general.Weight, group, year)
}
