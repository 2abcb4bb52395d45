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
	moved, atMode := m.reach(p, numbers), m.reach(engine.Of(mode...), numbers)
	for f := range moved {
		for h := range moved[f] {
			moved[f][h] = moved[f][h].Over(atMode[f][h]).Log()
		}
	}
	return moved
}

func (m *Model) reach(p Vector, numbers [][][]float64) (all [][]Vector) {
	other := Model{Stock: m.Stock, sizes: m.sizes, gmacs: m.gmacs, values: newValues(m.Stock.AllParameters(), p)}
	for f, gears := range other.gears() {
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
