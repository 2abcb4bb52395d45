package adaptive

import "echino/internal/core/engine"

// Vector has an element for each year or point, or just one.
type Vector = engine.Vector

// Onward continues an autoregression from its last deviation, given standard normal
// innovations z, its long-run SD σ and its correlation φ:
//
//	xₜ = φ·xₜ₋₁ + σ·√(1 − φ²)·zₜ
func Onward(last, innovations, sd, correlation Vector) Vector {
	fresh := innovations.Times(sd.Times(correlation.Square().Complement().Sqrt()))
	return engine.Join(last, fresh).Carry(correlation).Slice(1, innovations.Len()+1)
}

// Drift is an autoregression whose first deviation, σ·z₁, has the long-run SD too.
func Drift(innovations, sd, correlation Vector) Vector {
	first := innovations.At(0).Times(sd)
	return engine.Join(first, Onward(first, innovations.Slice(1, innovations.Len()), sd, correlation))
}

// BevertonHolt returns mean recruitment as a share of the unfished, given the spawning
// biomass s as such a share and the steepness h:
//
//	4·h·s/((1 − h) + (5·h − 1)·s)
func BevertonHolt(spawners, steepness Vector) Vector {
	crowding := spawners.Times(steepness.Scale(5).Shift(-1)).Plus(steepness.Complement())
	return spawners.Times(steepness.Scale(4)).Over(crowding)
}
