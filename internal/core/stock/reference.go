package stock

// Reference holds the target and the limit for total biomass, each as a share
// of the unfished biomass. Neither changes a fit.
type Reference struct {
	// Target is the size to aim for. Zero is the biomass at F0.1, as fished.
	Target float64 `json:"target,omitempty"`
	// Limit is the size to stay above. Zero is DefaultLimit, or half of a Target if that is less.
	Limit float64 `json:"limit,omitempty"`
}

// DefaultLimit is a limit that many fisheries use.
const DefaultLimit = 0.2

// LimitShare is the limit in force.
func (r Reference) LimitShare() float64 {
	switch {
	case r.Limit > 0:
		return r.Limit
	case r.Target > 0:
		return min(DefaultLimit, r.Target/2)
	}
	return DefaultLimit
}

func (s *Stock) checkReference(c *checker) {
	const fix = "Give a share of the unfished biomass between 0 and 1, such as 0.4 for 40%, or leave it blank"
	r := s.Reference
	c.need(r.Target >= 0 && r.Target < 1, "settings, target_depletion", fix, "the target is %g", r.Target)
	c.need(r.Limit >= 0 && r.Limit < 1, "settings, limit_depletion", fix, "the limit is %g", r.Limit)
	c.need(r.Target == 0 || r.Limit < r.Target, "settings, limit_depletion", "Lower the limit or raise the target",
		"the limit, %g, is not below the target, %g", r.Limit, r.Target)
}
