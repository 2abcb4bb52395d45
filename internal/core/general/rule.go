package general

import "cmp"

// Rule is the control rule for Bering Sea and Aleutian crab, and the years whose
// average conditions it assumes. Projections assume the same.
type Rule struct {
	// Tier 3 takes F_MSY as the F that leaves the share Target of the unfished mature
	// biomass. Tier 4 takes Gamma·M, and B_MSY as the mean over the Recruits years.
	Tier   int     `json:"tier"`
	Target float64 `json:"target"`
	Gamma  float64 `json:"gamma"`
	// Below B_MSY, F is cut along a line that reaches zero at Alpha·B_MSY. Below
	// Beta·B_MSY the directed fishery is closed.
	Alpha float64 `json:"alpha"`
	Beta  float64 `json:"beta"`
	// ABC is the acceptable biological catch, as a share of the overfishing limit.
	ABC float64 `json:"abc"`
	// Spawners is the sex whose mature biomass counts. A blank counts both.
	Spawners Sex `json:"spawners,omitempty"`

	// Zero is every year for the first two, and the last year for the rest.
	Recruits    Years `json:"recruits,omitzero"`
	Fishing     Years `json:"fishing,omitzero"`
	Mortality   Years `json:"mortality,omitzero"`
	Seasons     Years `json:"seasons,omitzero"`
	Selectivity Years `json:"selectivity,omitzero"`
	GrowthYear  int   `json:"growthYear,omitempty"`
}

// DefaultRule is tier 3, with the usual values.
func DefaultRule() Rule {
	return Rule{Tier: 3, Target: 0.35, Gamma: 1, Alpha: 0.1, Beta: 0.25, ABC: 0.75}
}

// FullRule returns the stock's Rule with its years spelled out.
func (s *Stock) FullRule() Rule {
	r, last := s.Rule, Year(s.LastYear)
	r.Recruits = cmp.Or(r.Recruits, s.Years())
	r.Fishing = cmp.Or(r.Fishing, s.Years())
	r.Mortality = cmp.Or(r.Mortality, last)
	r.Seasons = cmp.Or(r.Seasons, last)
	r.Selectivity = cmp.Or(r.Selectivity, last)
	r.GrowthYear = cmp.Or(r.GrowthYear, s.LastYear)
	return r
}

// Spawning is what the rule counts, in words: "mature males" or "mature animals".
func (r Rule) Spawning() string { return Group{Sex: r.Spawners, Maturity: Mature}.Plural() }
