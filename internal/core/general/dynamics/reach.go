package dynamics

import (
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// LnReach returns, by fleet and sex, the log of the weight within reach of the fleet's gear
// under the parameters p, which may belong to any graph. The population is held as it is at
// a mode, and the result is 0 there. A catch fixes F times that weight.
func (m *Model) LnReach(p Vector, mode []float64) [][]Vector {
	numbers := m.Report(mode).Numbers
	return lnRatios(m.reach(p, numbers), m.reach(engine.Of(mode...), numbers))
}

func lnRatios(moved, atMode [][]Vector) [][]Vector {
	for f := range moved {
		for h := range moved[f] {
			moved[f][h] = moved[f][h].Over(atMode[f][h]).Log()
		}
	}
	return moved
}

func (m *Model) reach(p Vector, numbers [][][]float64) (all [][]Vector) {
	for f, gears := range m.under(p).gears() {
		name := m.Stock.Fleets[f].Name
		all = append(all, nil)
		for h, sex := range m.Stock.SexNames() {
			part := m.countedPart(name, sex)
			// Years that share a curve are added up first.
			var curves, biomass []Vector
			for _, at := range m.Stock.Openings(name, "") {
				t := m.place(at.Year)
				curve := gears[h][t].counted(part)
				if !slices.Contains(curves, curve) {
					curves = append(curves, curve)
					biomass = append(biomass, engine.Of(0))
				}
				i, weights := slices.Index(curves, curve), m.weights(at.Year)
				biomass[i] = biomass[i].Plus(m.sumOver(general.Group{Sex: sex}, func(g int) Vector {
					return engine.Of(numbers[t][g]...).Times(weights[g])
				}))
			}
			all[f] = append(all[f], engine.Join(curves...).Dot(engine.Join(biomass...)).Shift(seed))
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

// LnPresence is LnReach for a population that follows p, and has an element for each of the
// fleet's openings. Only the parameters of F are held as they are at the mode. It costs as much
// as the model itself, but the adaptive model leaves a year's biomass far less sure than its catch.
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
	return lnRatios(m.under(engine.Join(held...)).presence(), m.under(engine.Of(mode...)).presence())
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
