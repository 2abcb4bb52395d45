package dynamics

import (
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// State is the population under one parameter vector. Yearly slices start in the
// stock's first year. Those for the start of a year run to T+1, and the rest to T.
type State struct {
	// Total is the biomass of all animals at the start of a year, and Legal that of
	// those which the directed fleets would keep.
	Total, Legal []float64
	// Mature is the biomass that the rule counts, at the mating season.
	Mature []float64
	// Recruits counts both sexes.
	Recruits []float64
	// Landed is the weight that the directed fleets keep, and Exploitation its share of Legal.
	Landed, Exploitation []float64
	// CountedM is M among the animals that the rule counts. It is empty unless M drifts.
	CountedM []float64

	// LastF is the sum of the directed fleets' F in year T.
	LastF float64

	// End is what a Future starts from.
	End End
}

// End is a stock at the start of the year after its data.
type End struct {
	// Numbers are by group and class. Average is the rule's conditions, as a Future reads them.
	Numbers, Average []float64
	// The rule's means: of recruits by sex, of F by fleet and of mature biomass.
	Recruits, F []float64
	Mature      float64
	// M is the base natural mortality of the first group.
	M float64
	// Parents are the spawners whose recruits are still to come, the earliest first.
	Parents []float64
	Carried
}

type stateProgram struct {
	*engine.Program
	State
	parameters, lastF, mature, m, carried []float64
}

// Run returns the population under the parameters p. The State is the model's own
// memory: the next call overwrites it.
func (m *Model) Run(p []float64) *State {
	if m.state == nil {
		m.state = m.compileState()
	}
	s := m.state
	copy(s.parameters, p)
	s.Run()
	s.LastF = s.lastF[0]
	s.End.Mature = s.mature[0]
	s.End.M = s.m[0]
	for i, field := range s.End.fields() {
		*field = s.carried[i]
	}
	return &s.State
}

func (m *Model) compileState() *stateProgram {
	h, a := m.recordedHistory(), m.average()
	legal, landed, exploitation := m.exploitation(h)
	var total, rates []Vector
	for t, starts := range h.starts {
		weights := m.weights(m.Stock.FirstYear + t)
		total = append(total, m.sumOver(general.Group{}, func(g int) Vector { return starts[0][g].Dot(weights[g]) }))
	}
	for _, one := range a.hauls {
		rates = append(rates, one.f[0])
	}
	recruits := engine.Of(0)
	for _, numbers := range h.recruitment.numbers {
		recruits = recruits.Plus(numbers)
	}
	lastF := engine.Of(0)
	for _, one := range slices.Concat(h.hauls[m.years()-1]...) {
		if m.Stock.Fleets[one.fleet].Directed {
			lastF = lastF.Plus(one.f[0])
		}
	}
	first := m.groups[0]
	first.Shell = ""
	s := &stateProgram{}
	outlets := engine.Outlets{
		&s.parameters:   m.input,
		&s.Total:        engine.Join(total...),
		&s.Legal:        legal,
		&s.Mature:       h.mature,
		&s.Recruits:     recruits,
		&s.Landed:       landed,
		&s.Exploitation: exploitation,
		&s.End.Numbers:  engine.Join(h.starts[m.years()][0]...),
		&s.End.Recruits: engine.Join(a.recruits...),
		&s.End.F:        engine.Join(rates...),
		&s.lastF:        lastF,
		&s.mature:       m.mean(m.Stock.FullRule().Recruits, h.mature.At),
		&s.m:            m.values.base(general.Key{Kind: general.M, Group: first}),
	}
	outlets[&s.carried] = engine.Join(m.carried(h)...)
	outlets[&s.End.Parents] = m.spawners(h, m.years(), m.years()+m.Stock.RecruitLag())
	if m.Stock.Has(adaptive.MortalityDrift) {
		outlets[&s.CountedM] = m.countedMortality(h)
	}
	outlets[&s.End.Average], _ = a.detach(new(engine.Graph))
	s.Program = outlets.Compile()
	return s
}

// exploitation returns each year's legal biomass, its landings, and the share that they are.
func (m *Model) exploitation(h *history) (legal, landed, share Vector) {
	var legals, landings []Vector
	for t, starts := range h.starts {
		weights := m.weights(m.Stock.FirstYear + t)
		legals = append(legals, m.sumOver(general.Group{}, func(g int) Vector {
			return starts[0][g].Dot(weights[g].Times(m.legal(h, m.groups[g].Sex.Index(), t)))
		}))
		if t < m.years() {
			landings = append(landings, m.landed(starts, h.deaths[t], h.hauls[t], weights))
		}
	}
	legal, landed = engine.Join(legals...), engine.Join(landings...)
	return legal, landed, landed.Over(legal.Slice(0, m.years()).Shift(seed))
}

// legal is the share of a sex that the directed fleet which keeps most would keep in year t.
func (m *Model) legal(h *history, sex, t int) Vector {
	var share Vector
	for f, fleet := range m.Stock.Fleets {
		switch {
		case !fleet.Directed || !m.Stock.Fishes(fleet.Name):
		case share == Vector{}:
			share = h.gears[f][sex][t].landed
		default:
			share = share.AtLeast(h.gears[f][sex][t].landed)
		}
	}
	return share
}

// landed is the weight that the directed fleets keep in a year.
func (m *Model) landed(starts []population, seasons [][]deaths, hauls [][]haul, weights []Vector) Vector {
	sum := engine.Of(0)
	for j := range hauls {
		for _, one := range hauls[j] {
			if m.Stock.Fleets[one.fleet].Directed {
				sum = sum.Plus(m.yield(starts[j], weights, one, keptBy, func(g int) Vector { return seasons[j][g].exposed() }))
			}
		}
	}
	return sum
}

func keptBy(i impact) Vector   { return i.kept }
func killedBy(i impact) Vector { return i.killed }

// yield is Σ N·w·φ·share·A: the weight that a haul keeps, or kills.
func (m *Model) yield(numbers population, weights []Vector, one haul, share func(impact) Vector, exposed func(g int) Vector) Vector {
	return m.sumOver(general.Group{}, func(g int) Vector {
		h := m.groups[g].Sex.Index()
		return numbers[g].Times(exposed(g)).Dot(share(one.impacts[h]).Times(weights[g])).Times(one.f[h])
	})
}

// Clone returns a copy that owns its memory.
func (s *State) Clone() *State {
	c := *s
	for _, slice := range []*[]float64{&c.Total, &c.Legal, &c.Mature, &c.Recruits, &c.Landed, &c.Exploitation, &c.CountedM} {
		*slice = slices.Clone(*slice)
	}
	c.End = s.End.Clone()
	return &c
}

// Clone returns a copy that owns its memory.
func (e End) Clone() End {
	for _, slice := range []*[]float64{&e.Numbers, &e.Average, &e.Recruits, &e.F, &e.Parents} {
		*slice = slices.Clone(*slice)
	}
	return e
}
