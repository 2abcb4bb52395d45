package advice

import (
	"echino/internal/core/engine"
	"echino/internal/core/model"
)

// future carries one draw at a time through a scenario, by the model's own Year.
type future struct {
	// run projects a draw, once the caller has set the multipliers.
	run     func(d *start)
	outlook Recruitment
	// The inputs. A general stock has only the last.
	numbers, selectivity, survival []float64
	spawning, curve, meanRecruits  []float64
	multipliers                    []float64
	// The results. Biomass starts in the first year after the data, and recruits in the next.
	total, exploitable, recruits []float64
	rate, asked, landed          []float64
}

// tiny stands in for a biomass of zero, from which nothing is landed.
const tiny = 1e-300

// newFuture records a scenario for draws that have the lengths of one.
func newFuture(m *model.Model, sc Scenario, like *start) *future {
	f := &future{outlook: sc.Recruitment.on(m.Stock)}
	g, outlets := new(engine.Graph), engine.Outlets{}
	input := func(slice *[]float64, length int) model.Vector {
		outlets[slice] = g.Input(length)
		return outlets[slice]
	}
	seasons := sc.Seasons(m.Stock)
	numbers := input(&f.numbers, len(like.numbers))
	gear := m.Gear(input(&f.selectivity, len(like.selectivity)), sc.Limits)
	survival := input(&f.survival, len(like.survival)).Times(engine.Of(-sc.ExtraM).Exp())
	spawners := input(&f.spawning, len(like.spawning))
	curve := input(&f.curve, 2)
	meanRecruits := input(&f.meanRecruits, 1)
	multipliers := input(&f.multipliers, seasons)
	limit := m.Stock.Options.WithDefaults().MaxExploitation

	var spawning, total, exploitable, recruits, rate, asked, landed []model.Vector
	for year := range spawners.Len() {
		spawning = append(spawning, spawners.At(year))
	}
	for t := range seasons {
		harvest := func(base model.Vector) model.Vector {
			asked = append(asked, sc.asked(t, base))
			landed = append(landed, asked[t].AtMost(base.Scale(limit)))
			return landed[t].Over(base.AtLeast(engine.Of(tiny)))
		}
		recruit := func(spawned model.Vector) model.Vector {
			spawning = append(spawning, spawned)
			if f.outlook == Ricker {
				return model.Ricker(spawning[t], curve.At(0), curve.At(1)).Times(multipliers.At(t))
			}
			return meanRecruits.Times(multipliers.At(t))
		}
		year := m.Year(numbers, model.Conditions{Gear: gear, Harvest: harvest, Survival: survival, Recruit: recruit})
		total = append(total, year.Total)
		exploitable = append(exploitable, year.Exploitable)
		recruits = append(recruits, year.Recruits)
		rate = append(rate, year.Rate)
		numbers = year.Next
	}
	horizon := m.Expose(numbers, gear)
	outlets[&f.total] = engine.Join(append(total, horizon.Total)...)
	outlets[&f.exploitable] = engine.Join(append(exploitable, horizon.Exploitable)...)
	outlets[&f.recruits] = engine.Join(recruits...)
	outlets[&f.rate] = engine.Join(rate...)
	outlets[&f.asked] = engine.Join(asked...)
	outlets[&f.landed] = engine.Join(landed...)
	program := outlets.Compile()
	f.run = func(d *start) {
		f.load(d)
		program.Run()
	}
	return f
}

// asked returns the landings wanted in a season, from a biomass.
func (sc Scenario) asked(season int, base model.Vector) model.Vector {
	if len(sc.Landings) == 0 {
		return base.Scale(sc.Rate)
	}
	return engine.Of(sc.landings(season))
}

// landings returns those of a season, in a scenario that has some.
func (sc Scenario) landings(season int) float64 { return sc.Landings[min(season, len(sc.Landings)-1)] }

func (f *future) load(d *start) {
	copy(f.numbers, d.numbers)
	copy(f.selectivity, d.selectivity)
	copy(f.survival, d.survival)
	copy(f.spawning, d.spawning)
	f.curve[0] = d.curve.Alpha
	f.curve[1] = d.curve.Beta
	f.meanRecruits[0] = d.meanRecruits(f.outlook)
}
