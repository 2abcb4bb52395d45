package adaptive

import "echino/internal/core/engine"

// Vector has an element for each year or point, or just one.
type Vector = engine.Vector

// Step takes an autoregression on by a year, given a standard normal innovation z, its
// long-run SD σ and its correlation φ:
//
//	xₜ = φ·xₜ₋₁ + σ·√(1 − φ²)·zₜ
func Step(last, innovation, sd, correlation Vector) Vector {
	return last.Times(correlation).Plus(fresh(innovation, sd, correlation))
}

// Drift is a run of such steps from a deviation of 0, under which the stock found its
// first equilibrium.
func Drift(innovations, sd, correlation Vector) Vector {
	return fresh(innovations, sd, correlation).Carry(correlation)
}

// Innovations returns σ·z for each year of an autoregression whose first deviation is σ·z₁,
// given ρ, the square of its correlation.
func Innovations(deviations, rho Vector) Vector {
	years := deviations.Len()
	carried := deviations.Slice(0, years-1).Times(rho.Sqrt())
	later := deviations.Slice(1, years).Minus(carried)
	return engine.Join(deviations.At(0), later.Over(rho.Complement().Sqrt()))
}

func fresh(innovations, sd, correlation Vector) Vector {
	return innovations.Times(sd.Times(correlation.Square().Complement().Sqrt()))
}

// Last is where one draw's processes stand when the data end. Projections go on from it.
type Last struct {
	// Mortality is ln(Mₜ/M) in the last year that has one.
	Mortality, MortalitySD float64
	// Recruitment is the last deviation of its log from the curve, whose mean is 0.
	Recruitment, RecruitmentSD, Correlation float64
	// Steepness is 1 where there is no curve.
	Steepness float64
}

// Fields lists its numbers in order, for a model to fill.
func (l *Last) Fields() []*float64 {
	return []*float64{&l.Mortality, &l.MortalitySD, &l.Recruitment, &l.RecruitmentSD, &l.Correlation, &l.Steepness}
}

// BevertonHolt returns mean recruitment as a share of the unfished, given the spawning
// biomass s as such a share and the steepness h:
//
//	4·h·s/((1 − h) + (5·h − 1)·s)
func BevertonHolt(spawners, steepness Vector) Vector {
	crowding := spawners.Times(steepness.Scale(5).Shift(-1)).Plus(steepness.Complement())
	return spawners.Times(steepness.Scale(4)).Over(crowding)
}
