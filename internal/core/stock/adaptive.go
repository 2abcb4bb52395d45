package stock

import (
	"slices"

	"echino/internal/core/adaptive"
)

// The parameters that the adaptive model's parts add.
const (
	SigmaR    Parameter = "sigmaR"    // long-run SD of log recruitment, in units of which Eps then is
	Steepness Parameter = "steepness" // of the stock–recruit curve
	SigmaM    Parameter = "sigmaM"    // long-run SD of ln M
	SigmaQ    Parameter = "sigmaQ"    // long-run SD of ln q, for every index
	ExtraSD   Parameter = "extraSD"   // each index's error, beyond any CV
	// MDrift is each year's innovation in ln M. It is standard normal, and takes no other prior.
	MDrift Parameter = "mDrift"
)

// Adaptive reports whether a parameter is one of those.
func (p Parameter) Adaptive() bool {
	return slices.Contains([]Parameter{SigmaR, Steepness, SigmaM, SigmaQ, ExtraSD, MDrift}, p)
}

// Model returns the choice of model, for a stock of either kind.
func (s *Stock) Model() adaptive.Choice {
	if s.General != nil {
		return s.General.Choice
	}
	return s.Options.Choice
}

// SetModel changes that choice.
func (s *Stock) SetModel(choice adaptive.Choice) {
	if s.General != nil {
		s.General.Choice = choice
	} else {
		s.Options.Choice = choice
	}
}

// OverrideModel puts that choice Under another, such as a command's flags.
func (s *Stock) OverrideModel(other adaptive.Choice) { s.SetModel(s.Model().Under(other)) }

// OfAPart reports whether the stock has a kind of parameter only for a part of the adaptive model.
func (s *Stock) OfAPart(kind Parameter) bool {
	with, without := s.Options, s.Options
	with.Choice = s.Model()
	without.Choice = adaptive.Choice{}
	return with.Uses(kind) && !without.Uses(kind)
}

// Lag is the number of years from spawning to recruitment. Spawning follows
// the year's fishing, so its recruits arrive a year later at the soonest.
func (s *Stock) Lag() int { return max(1, s.RecruitLag) }

// FollowsPower reports whether an index follows an estimated power of its abundance. A
// catchability that was given means nothing under another power than 1, so hyperstability
// leaves such an index alone.
func (o Options) FollowsPower(x Index) bool {
	return x.Kind == CPUE && (o.CPUEPower || o.Has(adaptive.Hyperstability) && !x.Absolute())
}

// adaptivePrior returns the default prior that a part gives a parameter, if any does.
func (s *Stock) adaptivePrior(name Parameter) (Prior, bool) {
	switch {
	case name == SigmaR:
		return s.recruitmentSD(), true
	case name == Rho && s.Options.Has(adaptive.RecruitmentSpread):
		return lognormal(adaptive.Persistence), true
	case name == Steepness:
		return normal(adaptive.Steepness), true
	case name == SigmaM:
		return lognormal(adaptive.MortalitySD), true
	case name == MDrift:
		return normal(adaptive.Innovation), true
	case name == SigmaQ:
		return lognormal(adaptive.CatchabilitySD), true
	case name == ExtraSD:
		return lognormal(adaptive.ExtraSD), true
	case name == Theta && s.Options.Has(adaptive.SizeWeight):
		return lognormal(adaptive.SizePrecision), true
	case name == Power && s.Options.Has(adaptive.Hyperstability):
		return lognormal(adaptive.Power), true
	}
	return Prior{}, false
}

// recruitmentSD takes its centre from any normal prior that was given for Eps. Unless
// the spread is estimated, it is held there.
func (s *Stock) recruitmentSD() Prior {
	prior := lognormal(adaptive.RecruitmentSD)
	estimated := s.Options.Has(adaptive.RecruitmentSpread)
	eps, given := s.Prior(Eps)
	if eps.Distribution == Normal && (given || !estimated) {
		prior.Centre = eps.Spread
		prior.Upper = max(prior.Upper, 4*eps.Spread)
	}
	if !estimated {
		prior.Distribution = Fixed
	}
	return prior
}

func normal(p adaptive.Normal) Prior {
	return Prior{Lower: p.Lower, Upper: p.Upper, Distribution: Normal, Centre: p.Mean, Spread: p.SD}
}

func lognormal(p adaptive.Lognormal) Prior {
	return Prior{Lower: p.Lower, Upper: p.Upper, Distribution: Lognormal, Centre: p.Median, Spread: p.SD}
}
