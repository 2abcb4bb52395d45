package model

import (
	"echino/internal/core/engine"
	"echino/internal/core/stock"
)

// Deviations returns d for each year of data, from the innovations ε:
//
//	d₁ = ε₁,  dₜ = √ρ·dₜ₋₁ + √(1−ρ)·εₜ
func Deviations(innovations, rho Vector) Vector {
	first := innovations.At(0)
	later := innovations.Slice(1, innovations.Len())
	fresh := later.Times(rho.Complement().Sqrt())
	return engine.Join(first, fresh).Carry(rho.Sqrt())
}

// RelativeRecruitment returns Rₜ/R0 for each year to T+1, in which ε is zero unless
// a survey saw that year:
//
//	Rₜ/R0 = exp(dₜ − v/2)
//
// where v is the variance of d₁ … d_T. Where recruitment is carried on it is exp(σ·dₜ).
func RelativeRecruitment(v Values) Vector {
	_, carried := v[stock.SigmaR]
	if carried {
		return carriedDeviations(v).Exp()
	}
	deviations := Deviations(v[stock.Eps], v[stock.Rho])
	variance := deviations.Square().Mean().Minus(deviations.Mean().Square())
	next := deviations.At(deviations.Len() - 1).Times(v[stock.Rho].Sqrt())
	innovation, surveyed := v[stock.NextEps]
	if surveyed {
		next = next.Plus(innovation.Times(v[stock.Rho].Complement().Sqrt()))
	}
	return engine.Join(deviations, next).Minus(variance.Scale(0.5)).Exp()
}

// Ricker returns the mean recruits from a spawning biomass: SSB·exp(α + β·SSB).
func Ricker(spawning, alpha, beta Vector) Vector {
	return spawning.Times(alpha.Plus(beta.Times(spawning)).Exp())
}
