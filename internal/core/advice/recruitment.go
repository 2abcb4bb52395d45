package advice

import (
	"math"

	"echino/internal/core/engine"
	"echino/internal/core/model"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// Recruitment is an outlook for mean recruitment.
type Recruitment string

// The outlooks.
const (
	Ricker  Recruitment = "ricker"  // follows spawning biomass along a Curve
	Recent  Recruitment = "recent"  // the mean of the last five estimated years
	Average Recruitment = "average" // R0
	Poor    Recruitment = "poor"    // half of Recent
	// Fitted goes on from the last year with the fit's own curve, spread and persistence.
	Fitted Recruitment = "fitted"
)

// Recruitments lists every outlook.
var Recruitments = []Recruitment{Ricker, Recent, Average, Poor, Fitted}

// Outlooks lists those that are offered for a stock, its default first. The Average of a
// general stock is that of its rule's years, and it has no Ricker curve.
func Outlooks(s *stock.Stock) []Recruitment {
	switch {
	case s.Model().CarriesRecruitment():
		return []Recruitment{Fitted, Recent, Average, Poor}
	case s.General != nil:
		return []Recruitment{Recent, Average, Poor}
	}
	return []Recruitment{Ricker, Recent, Average, Poor}
}

// Curve is the Ricker curve R = SSB·exp(Alpha + Beta·SSB).
type Curve struct{ Alpha, Beta float64 }

// At returns the recruits from each spawning biomass.
func (c Curve) At(spawning ...float64) []float64 {
	return model.Ricker(engine.Of(spawning...), engine.Of(c.Alpha), engine.Of(c.Beta)).Values()
}

// HasCurve reports whether a stock has the three pairs of spawners and recruits
// that a Curve needs. Without them the Ricker outlook is the Average one.
func HasCurve(s *stock.Stock) bool { return len(s.Seasons)-s.Lag() >= 3 }

// on returns the outlook that a stock is projected under.
func (r Recruitment) on(s *stock.Stock) Recruitment {
	if r == Ricker && !HasCurve(s) {
		return Average
	}
	return r
}

// FitCurve regresses ln(R/SSB) on SSB, with Beta at most 0, for a stock that
// HasCurve. Both series start in its first year.
func FitCurve(s *stock.Stock, spawning, recruits []float64) (c Curve) {
	spawning = spawning[:len(s.Seasons)-s.Lag()]
	ratios := make([]float64, len(spawning))
	for t, biomass := range spawning {
		ratios[t] = math.Log(recruits[t+s.Lag()] / biomass)
	}
	c.Alpha, c.Beta = stats.Line(spawning, ratios)
	if c.Beta > 0 {
		return Curve{Alpha: stats.Mean(ratios)}
	}
	return c
}
