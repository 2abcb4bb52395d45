package dynamics

import (
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// LnReach returns, by fleet and sex, the log of the weight within reach of the fleet's gear at
// each of its openings, under the parameters p, which may belong to any graph. The population
// is held as it is at a mode, and the result is 0 there. A catch fixes F times that weight.
func (m *Model) LnReach(p Vector, mode []float64) [][]Vector {
	numbers := m.Report(mode).Numbers
	return m.lnRatios(m.reach(p, numbers), m.reach(engine.Of(mode...), numbers))
}

func (m *Model) lnRatios(moved, atMode [][]Vector) [][]Vector {
	for f, fleet := range m.Stock.Fleets {
		for h, sex := range m.Stock.SexNames() {
			moved[f][h] = m.followEffort(moved[f][h].Over(atMode[f][h]).Log(), fleet.Name, sex)
		}
	}
	return moved
}

// followEffort gives the openings of which only the effort is known the mean of those that
// also have a catch, since their F follows the mean of those.
func (m *Model) followEffort(byOpening Vector, fleet string, sex general.Sex) Vector {
	openings := m.Stock.Openings(fleet, "")
	var calibrating []int
	standsIn := make([]float64, len(openings))
	for _, series := range m.Stock.Catches {
		for _, c := range series.Rows {
			if c.Fleet != fleet || c.Effort == 0 || c.Sex != sex && c.Sex != "" {
				continue
			}
			if i := slices.Index(openings, c.Time); c.Value > 0 {
				calibrating = append(calibrating, i)
			} else {
				standsIn[i] = 1
			}
		}
	}
	if calibrating == nil {
		return byOpening
	}
	return byOpening.Plus(byOpening.Pick(calibrating).Mean().Minus(byOpening).Times(engine.Of(standsIn...)))
}

func (m *Model) reach(p Vector, numbers [][][]float64) (all [][]Vector) {
	for f, gears := range m.under(p).gears() {
		name := m.Stock.Fleets[f].Name
		all = append(all, nil)
		for h, sex := range m.Stock.SexNames() {
			part := m.countedPart(name, sex)
			var openings []Vector
			for _, at := range m.Stock.Openings(name, "") {
				t, weights := m.place(at.Year), m.weights(at.Year)
				biomass := m.sumOver(general.Group{Sex: sex}, func(g int) Vector {
					return engine.Of(numbers[t][g]...).Times(weights[g])
				})
				openings = append(openings, gears[h][t].counted(part).Dot(biomass))
			}
			all[f] = append(all[f], engine.Join(openings...).Shift(seed))
		}
	}
	return all
}

// countedPart is Retained if any of a fleet's catches of a sex are, and otherwise Total.
func (m *Model) countedPart(fleet string, sex general.Sex) general.Part {
	for _, series := range m.Stock.Catches {
		for _, c := range series.Rows {
			if c.Fleet == fleet && c.Sex == sex && c.Part == general.Retained {
				return c.Part
			}
		}
	}
	return general.Total
}

// LnPresence is LnReach for a population that follows p. Only the parameters of F are held as
// they are at the mode. It costs as much as the model itself, but the adaptive model leaves a
// year's biomass far less sure than its catch.
func (m *Model) LnPresence(p Vector, mode []float64) [][]Vector {
	var held []Vector
	for i, q := range m.Parameters {
		switch q.Kind {
		case general.LnF, general.FDeviation, general.LnFemaleF, general.FemaleDeviation:
			held = append(held, engine.Of(mode[i]))
		default:
			held = append(held, p.At(i))
		}
	}
	return m.lnRatios(m.under(engine.Join(held...)).presence(), m.under(engine.Of(mode...)).presence())
}

func (m *Model) presence() (all [][]Vector) {
	h := m.recordedHistory()
	for f, fleet := range m.Stock.Fleets {
		all = append(all, nil)
		for s, sex := range m.Stock.SexNames() {
			var openings []Vector
			for _, at := range m.Stock.Openings(fleet.Name, "") {
				t, weights := m.place(at.Year), m.weights(at.Year)
				curve := h.gears[f][s][t].counted(m.countedPart(fleet.Name, sex))
				openings = append(openings, m.sumOver(general.Group{Sex: sex}, func(g int) Vector {
					return h.starts[t][at.Season-1][g].Dot(curve.Times(weights[g]))
				}))
			}
			all[f] = append(all[f], engine.Join(openings...).Shift(seed))
		}
	}
	return all
}

// under returns the model on the parameters p of any graph.
func (m *Model) under(p Vector) *Model {
	values := newValues(m.Stock.AllParameters(), p)
	return &Model{Stock: m.Stock, groups: m.groups, sizes: m.sizes, gmacs: m.gmacs, values: values}
}
