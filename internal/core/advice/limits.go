package advice

import (
	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
)

// CatchLimits are what a general stock's control rule allows in the year after its data.
type CatchLimits struct {
	// OFL and ABC count every animal that fishing kills, discards and bycatch included.
	// ConsistentOFL differs from OFL only under GMACS's conventions.
	OFL           float64 `json:"ofl"`
	ABC           float64 `json:"abc"`
	ConsistentOFL float64 `json:"consistentOfl"`
	// LandedAtOFL and LandedAtABC are what the directed fleets land when fishing kills those weights.
	LandedAtOFL float64 `json:"landedAtOfl"`
	LandedAtABC float64 `json:"landedAtAbc"`
	Bmsy        float64 `json:"bmsy"`
	// Closed says that the rule allows no directed fishing.
	Closed bool `json:"closed,omitempty"`
	// Spawners is the sex whose mature biomass the rule counts. A blank counts both.
	Spawners general.Sex `json:"spawners,omitempty"`
}

// NewCatchLimits returns those of a rule, which was applied to a future that has not been advanced.
func NewCatchLimits(s *general.Stock, f *dynamics.Future, rule dynamics.Reference) CatchLimits {
	limits := CatchLimits{
		OFL:           rule.OFL.Total,
		ABC:           rule.ABC,
		ConsistentOFL: rule.Consistent.Total,
		Bmsy:          rule.Bmsy,
		Closed:        rule.Closed,
		Spawners:      s.Rule.Spawners,
	}
	if !rule.Closed {
		limits.LandedAtOFL = f.LandedAt(limits.OFL)
		limits.LandedAtABC = f.LandedAt(limits.ABC)
	}
	return limits
}

// Spawning is what the rule counts, in words.
func (l *CatchLimits) Spawning() string { return general.Rule{Spawners: l.Spawners}.Spawning() }
