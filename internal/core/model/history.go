package model

import (
	"echino/internal/core/engine"
	"echino/internal/core/stock"
)

// Processes are what the parameters say of a stock before any landings are taken.
type Processes struct {
	R0 Vector
	// Recruits has a number for each year to T+1.
	Recruits Vector
	// Survival is that under the long-run M, and Survivals that of each year to T.
	Survival  Vector
	Survivals []Vector
	// Start is Unfished, unless the stock was fished before its first year.
	Unfished, Start Equilibrium
	// Selectivity has a curve for each block of years.
	Selectivity       []Vector
	SurveySelectivity Vector
}

// Processes works them out from the parameters.
func (m *Model) Processes(v Values) Processes {
	r0 := v[stock.LnR0].Exp()
	survival := m.survival(v)
	return Processes{
		R0:                r0,
		Recruits:          RelativeRecruitment(v).Times(r0),
		Survival:          survival,
		Survivals:         m.YearlySurvival(survival, m.MortalityDrift(v).Exp()),
		Unfished:          m.Unfished(survival),
		Start:             m.Start(v),
		Selectivity:       m.FisherySelectivity(v),
		SurveySelectivity: m.surveySelectivity(v),
	}
}

// History is the population through the years of data.
type History struct {
	Processes
	// Numbers and Exposure are at the start of each year to T+1.
	Numbers  []Vector
	Exposure []Exposure
	// Spawning biomass and the exploitation rate U run to T.
	Spawning, Exploitation []Vector
}

// History takes each year's landings from a stock that starts at equilibrium, but with
// its own first recruits:
//
//	N₁ = R0·N* + (R₁ − R0)·g
func (m *Model) History(p Processes) *History {
	h := &History{Processes: p}
	extraRecruits := p.Recruits.At(0).Minus(p.R0)
	numbers := p.Start.Numbers.Times(p.R0).Plus(m.entry.Times(extraRecruits))
	var gear Gear
	for t, season := range m.Stock.Seasons {
		exploitation := func(base Vector) Vector { return engine.Of(season.Landings).Over(base) }
		gear = m.Gear(p.Selectivity[m.blockOf(t)], season.Limits)
		year := m.Year(numbers, Conditions{
			Gear:     gear,
			Harvest:  func(base Vector) Vector { return softLimit(exploitation(base)) },
			Survival: p.Survivals[t],
			Recruit:  func(Vector) Vector { return p.Recruits.At(t + 1) },
		})
		h.Numbers = append(h.Numbers, numbers)
		h.Exposure = append(h.Exposure, year.Exposure)
		h.Spawning = append(h.Spawning, year.Spawning)
		h.Exploitation = append(h.Exploitation, exploitation(year.Base))
		numbers = year.Next
	}
	// Year T+1 keeps the gear of year T.
	h.Numbers = append(h.Numbers, numbers)
	h.Exposure = append(h.Exposure, m.Expose(numbers, gear))
	return h
}

// lastSelectivity is that of year T.
func (p Processes) lastSelectivity() Vector { return p.Selectivity[len(p.Selectivity)-1] }

// surveyed returns the numbers that a survey sees at the start of year t.
func (h *History) surveyed(t int) Vector { return h.Numbers[t].Times(h.SurveySelectivity) }

// catchable returns the numbers from which the catch of year t is drawn.
func (h *History) catchable(t int) Vector { return h.Exposure[t].Catchable }
