package general

import "slices"

// Convention is one way in which GMACS departs from the plain model. The importer
// turns them all on. Their equations are in dynamics/conventions.go.
type Convention string

// The conventions.
const (
	// Floors adds its small constants to selectivity, discards and total mortality.
	Floors Convention = "floors"
	// ApproximateNormal takes Φ from Abramowitz and Stegun's formula 26.2.17.
	ApproximateNormal Convention = "approximate-normal"
	// StuckRamp gives every year after the first the second year's correction for bias.
	StuckRamp Convention = "stuck-ramp"
	// CentredSexRatio takes their mean from the estimated logits of the sex ratio.
	CentredSexRatio Convention = "centred-sex-ratio"
	// SizesWithoutF joins the sexes of a catch as if both were fished alike.
	SizesWithoutF Convention = "sizes-without-f"
	// RawSizes weighs joined tables by their raw values times their sample sizes.
	RawSizes Convention = "raw-sizes"
	// MatureDeaths has immature animals die as mature ones do, within an index or a sample.
	MatureDeaths Convention = "mature-deaths"
	// IdleHandling lets no discards die, in the rule's averages, in a year with no catch.
	IdleHandling Convention = "idle-handling"
	// GrowthYearSeasons has a fleet take its whole mean F, under the rule, in each season
	// in which it ever fished, and at equilibrium in each that it fished in the growth year.
	GrowthYearSeasons Convention = "growth-year-seasons"
	// SwappedOFL counts the overfishing limit by the other kind of season's formula.
	SwappedOFL Convention = "swapped-ofl"
	// TenSteps stops the searches for F_MSY and F_OFL after ten steps each.
	TenSteps Convention = "ten-steps"
	// ScaledStartPenalty adds Σ LnStart², over those estimated, under a Scaled start.
	ScaledStartPenalty Convention = "scaled-start-penalty"
)

// GMACS lists every Convention.
func GMACS() []Convention {
	return []Convention{
		Floors, ApproximateNormal, StuckRamp, CentredSexRatio, SizesWithoutF, RawSizes,
		MatureDeaths, IdleHandling, GrowthYearSeasons, SwappedOFL, TenSteps, ScaledStartPenalty,
	}
}

// Follows reports whether a convention is on.
func (s *Stock) Follows(c Convention) bool { return slices.Contains(s.Conventions, c) }

// Penalties are the weights of GMACS's penalties, each with its number there.
type Penalties struct {
	MeanDeviation    float64 `json:"meanDeviation,omitempty"`    // 1
	MeanF            float64 `json:"meanF,omitempty"`            // 2
	RecruitSteps     float64 `json:"recruitSteps,omitempty"`     // 6
	SexBalance       float64 `json:"sexBalance,omitempty"`       // 7
	CurveSteps       float64 `json:"curveSteps,omitempty"`       // 9
	StartSteps       float64 `json:"startSteps,omitempty"`       // 10
	Deviations       float64 `json:"deviations,omitempty"`       // 11
	FemaleDeviations float64 `json:"femaleDeviations,omitempty"` // 12
	// Fleets has an entry for each fleet that has any of these.
	Fleets []FleetPenalties `json:"fleets,omitempty"`
}

// FleetPenalties are one fleet's part in penalties 1, 2, 11 and 12.
type FleetPenalties struct {
	Fleet string `json:"fleet"`
	// The weights u₁ to u₄.
	MeanDeviation       float64 `json:"meanDeviation,omitempty"`
	MeanFemaleDeviation float64 `json:"meanFemaleDeviation,omitempty"`
	Deviations          float64 `json:"deviations,omitempty"`
	FemaleDeviations    float64 `json:"femaleDeviations,omitempty"`
	// Mean F is drawn towards F for males and FemaleF for females, with an SD of the log.
	F       float64 `json:"f,omitempty"`
	FemaleF float64 `json:"femaleF,omitempty"`
	SD      float64 `json:"sd,omitempty"`
}
