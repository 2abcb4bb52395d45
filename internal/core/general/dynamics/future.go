package dynamics

import (
	"math"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// Future runs the years after the data, one at a time, under the rule's average
// conditions. The directed fleets fish at a multiple k of their mean F, and the others
// at their mean. The control rule and the projections both use it.
type Future struct {
	// ExtraM is added to natural mortality in the years that are run, but not at equilibrium.
	ExtraM float64
	// MultipleOfM is the next year's M over the long-run one, which equilibria keep to.
	// Unless it is set, it is what the drift so far leads one to expect.
	MultipleOfM float64

	m   *Model
	end End
	// numbers are those at the start of the next year to be run.
	numbers []float64
	// parents are the spawners whose recruits are still to come, the earliest first.
	parents []float64
	// early says that the mature biomass is counted before a year's fishing is over.
	early bool

	unfished, equilibrium, landings, year, limits replay

	curve struct {
		*engine.Program
		spawners, steepness, share []float64
	}
}

// replay is a program from the Future's inputs to some results.
type replay struct {
	*engine.Program
	average, numbers, multiple, recruits []float64
	extraM, multipleOfM, results         []float64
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
	f.MultipleOfM = end.MultipleOfM
	f.end = end
	f.numbers = append(f.numbers[:0], end.Numbers...)
	f.parents = append(f.parents[:0], end.Parents...)
	for _, r := range []*replay{&f.unfished, &f.equilibrium, &f.landings, &f.year, &f.limits} {
		r.loaded = false
	}
	return f
}

// futureInputs are those of a replay.
type futureInputs struct {
	graph *engine.Graph
	// average rests on packed, and numbers on stacked.
	average *average
	numbers population

	packed, stacked, multiple, recruits, extraM, multipleOfM Vector
}

func (m *Model) newFutureInputs() *futureInputs {
	g, classes := new(engine.Graph), m.sizes.Len()
	in := &futureInputs{graph: g, average: m.average()}
	_, in.packed = in.average.detach(g)
	in.stacked = g.Input(len(m.groups) * classes)
	in.multiple, in.recruits, in.extraM, in.multipleOfM = g.Input(1), g.Input(1), g.Input(1), g.Input(1)
	for i := range m.groups {
		in.numbers = append(in.numbers, in.stacked.Slice(i*classes, (i+1)*classes))
	}
	return in
}

func (in *futureInputs) outlets(r *replay, results ...Vector) engine.Outlets {
	return engine.Outlets{
		&r.average:     in.packed,
		&r.numbers:     in.stacked,
		&r.multiple:    in.multiple,
		&r.recruits:    in.recruits,
		&r.extraM:      in.extraM,
		&r.multipleOfM: in.multipleOfM,
		&r.results:     engine.Join(results...),
	}
}

// comingYear returns the hauls and the conditions of a year that is run, with its own M.
func (m *Model) comingYear(in *futureInputs) ([][]haul, conditions) {
	a := *in.average
	a.mortality = nil
	for _, longRun := range in.average.mortality {
		a.mortality = append(a.mortality, longRun.Times(in.multipleOfM).Plus(in.extraM))
	}
	hauls := m.seasonalHauls(&a, in.multiple, false)
	return hauls, m.conditionsUnder(&a, hauls, in.recruits)
}

func (m *Model) recordFuture() *Future {
	f, in, growthYear := &Future{m: m}, m.newFutureInputs(), m.Stock.FullRule().GrowthYear
	a, numbers, weights := in.average, in.numbers, m.weights(growthYear)
	compile := func(r *replay, results ...Vector) { r.Program = in.outlets(r, results...).Compile() }
	virgin := m.equilibrium(m.conditionsUnder(a, m.noHauls(), in.recruits))
	compile(&f.unfished, m.matureBiomass(virgin, growthYear))
	steady := m.equilibrium(m.conditionsUnder(a, m.seasonalHauls(a, in.multiple, true), in.recruits))
	compile(&f.equilibrium, m.matureBiomass(steady, growthYear))

	spawners, steepness := in.graph.Input(1), in.graph.Input(1)
	share := adaptive.BevertonHolt(spawners.Shift(seed), steepness)
	f.curve.Program = engine.Outlets{
		&f.curve.spawners:  spawners,
		&f.curve.steepness: steepness,
		&f.curve.share:     share,
	}.Compile()

	hauls, c := m.comingYear(in)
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
	r.multipleOfM[0] = f.MultipleOfM
	r.Run()
	return r.results
}

// Landed is the weight that the directed fleets would keep in the next year.
func (f *Future) Landed(k, recruits float64) float64 { return f.run(&f.landings, k, recruits)[0] }

// Legal is the biomass that they would keep if they caught it, at the start of that year.
func (f *Future) Legal() float64 { return f.run(&f.landings, 0, 1)[1] }

// mature is the next year's mature biomass, with mean recruits.
func (f *Future) mature(k float64) float64 { return f.run(&f.year, k, 1)[0] }

// Offspring is the mean number of the next year's recruits, of both sexes, by the fit's own curve.
func (f *Future) Offspring() float64 {
	f.curve.spawners[0] = f.parents[0] / f.end.UnfishedSpawners
	f.curve.steepness[0] = f.end.Steepness
	f.curve.Run()
	return f.end.UnfishedRecruits * f.curve.share[0]
}

// Advance runs a year, with recruits at a multiple of their mean. It returns the first
// count of mature biomass that shows all of that year's directed fishing.
func (f *Future) Advance(k, recruits float64) float64 {
	results := f.run(&f.year, k, recruits)
	copy(f.numbers, results[1:])
	f.parents = append(f.parents[:copy(f.parents, f.parents[1:])], results[0])
	f.MultipleOfM = math.Pow(f.MultipleOfM, adaptive.MortalityCorrelation)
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
