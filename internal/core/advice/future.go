package advice

import (
	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/model"
	"echino/internal/core/stock"
)

// future carries one draw at a time through a scenario, by the model's own Year.
type future struct {
	// run projects a draw, once the caller has set the multipliers.
	run     func(d *start)
	outlook Recruitment
	// Each season's multipliers of recruitment, and of M where that drifts.
	multipliers, mortality []float64
	// The inputs of a classic stock.
	numbers, selectivity, surveySelectivity, survival []float64
	spawning, curve, meanRecruits                     []float64
	// The results. Biomass starts in the first year after the data, and recruits in the next.
	total, exploitable, recruits []float64
	rate, asked, landed          []float64
	// followed is the log of the abundance that each index follows, in each season.
	followed [][]float64
}

// tiny stands in for a biomass of zero, from which nothing is landed.
const tiny = 1e-300

// newFuture records a scenario for draws that have the lengths of one. Given size limits
// for each season, it takes those, and follows the indices too.
func newFuture(m *model.Model, sc Scenario, like *start, limits []stock.Limits) *future {
	f := &future{outlook: sc.Recruitment.on(m.Stock)}
	g, outlets := new(engine.Graph), engine.Outlets{}
	input := func(slice *[]float64, length int) model.Vector {
		outlets[slice] = g.Input(length)
		return outlets[slice]
	}
	seasons := sc.Seasons(m.Stock)
	numbers := input(&f.numbers, len(like.numbers))
	selectivity := input(&f.selectivity, len(like.selectivity))
	gear := m.Gear(selectivity, sc.Limits)
	surveySelectivity := engine.Of(1)
	if like.surveySelectivity != nil {
		surveySelectivity = input(&f.surveySelectivity, len(like.surveySelectivity))
	}
	survival := m.YearlySurvival(input(&f.survival, len(like.survival)), input(&f.mortality, seasons))
	spawners := input(&f.spawning, len(like.awaited(f.outlook)))
	curve := input(&f.curve, 2)
	meanRecruits := input(&f.meanRecruits, 1)
	multipliers := input(&f.multipliers, seasons)
	limit := m.Stock.Options.WithDefaults().MaxExploitation

	var spawning, total, exploitable, recruits, rate, asked, landed []model.Vector
	followed := make([][]model.Vector, len(m.Stock.Indices))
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
			switch f.outlook {
			case Ricker:
				spawning = append(spawning, spawned)
				return model.Ricker(spawning[t], curve.At(0), curve.At(1)).Times(multipliers.At(t))
			case Fitted:
				spawning = append(spawning, spawned.Over(curve.At(0)))
				share := adaptive.BevertonHolt(spawning[t].AtLeast(engine.Of(tiny)), curve.At(1))
				return meanRecruits.Times(share).Times(multipliers.At(t))
			}
			return meanRecruits.Times(multipliers.At(t))
		}
		if limits != nil {
			gear = m.Gear(selectivity, limits[t])
		}
		surviving := survival[t].Times(engine.Of(-sc.ExtraM).Exp())
		year := m.Year(numbers, model.Conditions{Gear: gear, Harvest: harvest, Survival: surviving, Recruit: recruit})
		for i, index := range m.Stock.Indices {
			followed[i] = append(followed[i], m.Followed(index, year.Available, numbers.Times(surveySelectivity)))
		}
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
	if limits != nil {
		f.followed = make([][]float64, len(followed))
		for i, years := range followed {
			outlets[&f.followed[i]] = engine.Join(years...).AtLeast(engine.Of(tiny)).Log()
		}
	}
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
	copy(f.surveySelectivity, d.surveySelectivity)
	copy(f.spawning, d.awaited(f.outlook))
	f.curve[0], f.curve[1] = d.curve.Alpha, d.curve.Beta
	if f.outlook == Fitted {
		f.curve[0], f.curve[1] = d.unfishedSpawning, d.carried.Steepness
	}
	f.meanRecruits[0] = d.meanRecruits(f.outlook)
}

// awaited returns the spawners whose recruits are still to come, as an outlook's curve takes them.
func (d *start) awaited(outlook Recruitment) []float64 {
	if outlook == Fitted {
		return d.parents
	}
	return d.spawning
}
