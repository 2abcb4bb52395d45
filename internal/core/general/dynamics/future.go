package dynamics

import (
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// Future runs the years after the data, one at a time, under the rule's average
// conditions. The directed fleets fish at a multiple k of their mean F, and the others
// at their mean. The control rule and the projections both use it.
type Future struct {
	// ExtraM is added to natural mortality in the years that are run, but not at equilibrium.
	ExtraM float64

	m   *Model
	end End
	// numbers are those at the start of the next year to be run.
	numbers []float64
	// early says that the mature biomass is counted before a year's fishing is over.
	early bool

	unfished, equilibrium, landings, year, limits replay
}

// replay is a program from the Future's inputs to some results.
type replay struct {
	*engine.Program
	average, numbers, multiple, recruits []float64
	extraM, results                      []float64
	// loaded says that the average is that of the Future's End.
	loaded bool
}

// Future returns the model's own, at the start of the year after the data.
func (m *Model) Future(end End) *Future {
	if m.future == nil {
		m.future = m.recordFuture()
	}
	f := m.future
	f.ExtraM = 0
	f.end = end
	f.numbers = append(f.numbers[:0], end.Numbers...)
	for _, r := range []*replay{&f.unfished, &f.equilibrium, &f.landings, &f.year, &f.limits} {
		r.loaded = false
	}
	return f
}

func (m *Model) recordFuture() *Future {
	g, a := new(engine.Graph), m.average()
	_, average := a.detach(g)
	classes, growthYear := m.sizes.Len(), m.Stock.FullRule().GrowthYear
	stacked, multiple, recruits := g.Input(len(m.groups)*classes), g.Input(1), g.Input(1)
	extraM := g.Input(1)
	var numbers population
	for i := range m.groups {
		numbers = append(numbers, stacked.Slice(i*classes, (i+1)*classes))
	}
	compile := func(r *replay, results ...Vector) {
		r.Program = engine.Outlets{
			&r.average:  average,
			&r.numbers:  stacked,
			&r.multiple: multiple,
			&r.recruits: recruits,
			&r.extraM:   extraM,
			&r.results:  engine.Join(results...),
		}.Compile()
	}
	f := &Future{m: m}
	virgin := m.equilibrium(m.conditionsUnder(a, make([][]haul, len(m.Stock.Calendar.Seasons)), recruits))
	compile(&f.unfished, m.matureBiomass(virgin, growthYear))
	steady := m.equilibrium(m.conditionsUnder(a, m.seasonalHauls(a, multiple, true), recruits))
	compile(&f.equilibrium, m.matureBiomass(steady, growthYear))

	for i := range a.mortality {
		a.mortality[i] = a.mortality[i].Plus(extraM)
	}
	hauls, weights := m.seasonalHauls(a, multiple, false), m.weights(growthYear)
	c := m.conditionsUnder(a, hauls, recruits)
	starts := m.advance(numbers, c)
	next := starts[len(starts)-1]
	landed := m.landed(starts, c.deaths, hauls, weights)
	legal := m.sumOver(general.Group{}, func(g int) Vector {
		return numbers[g].Dot(weights[g].Times(a.legal[m.groups[g].Sex.Index()]))
	})
	compile(&f.landings, landed, legal)
	compile(&f.year, append([]Vector{m.matureBiomass(starts, growthYear)}, next...)...)
	compile(&f.limits, m.limits(starts, c.deaths, hauls, weights)...)
	for _, season := range hauls[m.Stock.Calendar.Mating-1:] {
		f.early = f.early || slices.ContainsFunc(season, func(one haul) bool { return m.Stock.Fleets[one.fleet].Directed })
	}
	return f
}

func (f *Future) run(r *replay, k, recruits float64) []float64 {
	if !r.loaded {
		copy(r.average, f.end.Average)
		r.loaded = true
	}
	copy(r.numbers, f.numbers)
	r.multiple[0] = k
	r.recruits[0] = recruits
	r.extraM[0] = f.ExtraM
	r.Run()
	return r.results
}

// Landed is the weight that the directed fleets would keep in the next year.
func (f *Future) Landed(k, recruits float64) float64 { return f.run(&f.landings, k, recruits)[0] }

// Legal is the biomass that they would keep if they caught it, at the start of that year.
func (f *Future) Legal() float64 { return f.run(&f.landings, 0, 1)[1] }

// mature is the next year's mature biomass, with mean recruits.
func (f *Future) mature(k float64) float64 { return f.run(&f.year, k, 1)[0] }

// Advance runs a year, with recruits at a multiple of their mean. It returns the first
// count of mature biomass that shows all of that year's directed fishing.
func (f *Future) Advance(k, recruits float64) float64 {
	results := f.run(&f.year, k, recruits)
	copy(f.numbers, results[1:])
	if f.early {
		return f.mature(0)
	}
	return results[0]
}

// Standings returns a history's last count of mature biomass before each year's fishing,
// up to the year after the data. The first year has none unless the count is early.
func (m *Model) Standings(s *State) []float64 {
	standings, f := slices.Clone(s.Mature), m.Future(s.End)
	if f.early {
		standings = append(standings, f.mature(0))
	}
	return standings
}

// Directed adds up the directed fleets' part of something that is given by fleet.
func Directed(s *general.Stock, byFleet []float64) (sum float64) {
	for i, fleet := range s.Fleets {
		if fleet.Directed {
			sum += byFleet[i]
		}
	}
	return sum
}

// ToLand returns the k, up to a most, at which the next year lands a weight, and what
// is then landed. A guess at k speeds the search.
func (f *Future) ToLand(weight, recruits, guess, most float64) (k, landed float64) {
	if weight == 0 {
		return 0, 0
	}
	k = root(func(k float64) float64 {
		landed = f.Landed(k, recruits)
		return 1 - landed/weight
	}, 1, guess, most, 1e-7)
	if k < most {
		return k, weight
	}
	return k, landed
}
