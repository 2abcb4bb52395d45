package model

import (
	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/stock"
)

// State is the population under one parameter vector. Yearly slices start in
// the stock's first year. Those for the start of a year run to T+1, and those
// for what happens during it to T.
type State struct {
	R0 float64
	// UnfishedBiomass is the equilibrium total biomass under R0, with no fishing.
	UnfishedBiomass float64
	// RecruitWeight is the mean weight of one recruit.
	RecruitWeight float64

	Numbers            [][]float64
	TotalBiomass       []float64
	ExploitableBiomass []float64
	// Base is the biomass of which the landings are the share U.
	Base            []float64
	Recruits        []float64
	SpawningBiomass []float64
	// Exploitation is U, before the soft limit that keeps numbers positive.
	Exploitation []float64
	// Survival is that under the long-run M, and Selectivity that of year T.
	Survival, Selectivity, SurveySelectivity []float64
	// Mortality is each year's M.
	Mortality []float64
	// Last is where the adaptive model's processes stand.
	Last adaptive.Last
	// UnfishedSpawning is the spawning biomass under R0 with no fishing. Parents is that
	// behind each year's recruits as a share of it, for as long as it is known.
	UnfishedSpawning float64
	Parents          []float64
}

type stateProgram struct {
	*engine.Program
	State
	parameters, r0, unfished, last []float64
}

// Run returns the population under the parameters p. The State is the model's
// own memory: the next call overwrites it.
func (m *Model) Run(p []float64) *State {
	if m.replay.state == nil {
		m.replay.state = m.compileState()
	}
	s := m.replay.state
	copy(s.parameters, p)
	s.Run()
	s.R0 = s.r0[0]
	s.UnfishedBiomass = s.unfished[0]
	s.UnfishedSpawning = s.unfished[1]
	for i, field := range s.Last.Fields() {
		*field = s.last[i]
	}
	return &s.State
}

func (m *Model) compileState() *stateProgram {
	h := m.recordedHistory()
	v := m.Split(m.replay.parameters)
	yearly := func(biomass func(Exposure) Vector) Vector {
		var years []Vector
		for _, e := range h.Exposure {
			years = append(years, biomass(e))
		}
		return engine.Join(years...)
	}
	s := &stateProgram{}
	s.RecruitWeight = m.entry.Dot(m.weight).Value()
	s.Numbers = make([][]float64, len(h.Numbers))
	outlets := engine.Outlets{
		&s.parameters:         m.replay.parameters,
		&s.r0:                 h.R0,
		&s.unfished:           engine.Join(h.Unfished.Biomass, h.Unfished.Numbers.Dot(m.spawningWeight)).Times(h.R0),
		&s.last:               m.last(h, v),
		&s.Parents:            m.parents(h),
		&s.Mortality:          m.MortalityDrift(v).Exp().Times(v[stock.M]),
		&s.SurveySelectivity:  h.SurveySelectivity,
		&s.TotalBiomass:       yearly(func(e Exposure) Vector { return e.Total }),
		&s.ExploitableBiomass: yearly(func(e Exposure) Vector { return e.Exploitable }),
		&s.Base:               yearly(func(e Exposure) Vector { return e.Base }),
		&s.Recruits:           h.Recruits,
		&s.SpawningBiomass:    engine.Join(h.Spawning...),
		&s.Exploitation:       engine.Join(h.Exploitation...),
		&s.Survival:           h.Survival,
		&s.Selectivity:        h.lastSelectivity(),
	}
	for t, numbers := range h.Numbers {
		outlets[&s.Numbers[t]] = numbers
	}
	s.Program = outlets.Compile()
	return s
}

// last returns the numbers of an adaptive.Last, in order.
func (m *Model) last(h *History, v Values) Vector {
	mortality, recruitment := engine.Of(0, 0), engine.Of(0, 0, 0)
	if m.options.Has(adaptive.MortalityDrift) {
		mortality = engine.Join(m.MortalityDrift(v).At(m.Years()-1), v[stock.SigmaM])
	}
	if m.options.CarriesRecruitment() {
		recruitment = engine.Join(m.recruitResiduals(h, v).At(m.Years()), v[stock.SigmaR], v[stock.Rho].Sqrt())
	}
	return engine.Join(mortality, recruitment, m.steepness(v))
}
