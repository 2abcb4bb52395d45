package posterior

import (
	"math"
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/model"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// Drift is what an Anchor needs where M drifts. Each year's recruits and each year's
// landings then reach the anchor's year through their own run of survivals:
//
//	A = Σₜ Cohorts[t]·(Rₜ/R0)·Sₜ + …,  B = Removed·Σₜ Landings[t]·Sₜ,  Sₜ = exp(−Σₖ≥ₜ ΔMₖ)
type Drift struct {
	// Mortality is the M from which ΔM is measured, in each year before the anchor's.
	Mortality []float64
	// Landings are the shares of B that come from each of those years.
	Landings []float64
}

// deathsSince returns −ln Sₜ for each year up to the anchor's own.
func (a *Anchor) deathsSince(m *model.Model, v model.Values) engine.Vector {
	mortality := m.MortalityDrift(v).Slice(0, a.Year).Exp().Times(v[stock.M])
	extra := engine.Join(mortality.Minus(engine.Of(a.Drift.Mortality...)), engine.Of(0))
	return extra.Reversed().Carry(engine.Of(1)).Reversed()
}

// removed returns B.
func (a *Anchor) removed(m *model.Model, v model.Values) engine.Vector {
	if a.Drift == nil {
		return engine.Of(a.Removed)
	}
	survival := a.deathsSince(m, v).Slice(0, a.Year).Scale(-1).Exp()
	return survival.Dot(engine.Of(a.Drift.Landings...)).Scale(a.Removed)
}

// followDrift sets the Drift, and the slope in M that A and B then leave over.
func (a *Anchor) followDrift(m *model.Model, p []float64, elasticity float64) {
	v := m.Split(engine.Of(p...))
	changes := new(engine.Graph).Input(a.Year)
	processes := m.Processes(v)
	for t := range a.Year {
		processes.Survivals[t] = processes.Survivals[t].Times(changes.At(t).Exp())
	}
	lnBiomass := m.History(processes).Exposure[a.Year].Base.Log()
	standing := make([]float64, a.Year)
	engine.NewFunction(changes, lnBiomass.Scale(1/elasticity)).Eval(make([]float64, a.Year), standing)

	// What a year's survival acts on is all that had recruited by then, less all that was landed.
	landings := make([]float64, a.Year)
	recruited, landed := a.Virgin, 0.0
	for t, relative := range model.RelativeRecruitment(v).Values()[:a.Year] {
		recruited += a.Cohorts[t] * relative
		landings[t] = max(1e-9, recruited-standing[t]-landed)
		landed += landings[t]
	}
	a.Drift = &Drift{
		Mortality: slices.Clone(m.Run(p).Mortality[:a.Year]),
		Landings:  engine.Of(landings...).Scale(1 / stats.Sum(landings)).Values(),
	}

	parameters := new(engine.Graph).Input(len(p))
	slopes := make([]float64, len(p))
	lnR0, _ := a.lnR0(m, engine.Of(-math.Log(elasticity)), m.Split(parameters))
	engine.NewFunction(parameters, lnR0).Eval(p, slopes)
	a.Slopes[stock.M][0] -= slopes[model.M] + biomassSlopes(m, p, model.M)[a.Year]/elasticity
}
