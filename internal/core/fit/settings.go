package fit

import (
	"cmp"
	"fmt"

	"echino/internal/core/stock"
	"echino/internal/fault"
)

// Sampler is a way of drawing from the posterior.
type Sampler string

// The samplers.
const (
	NUTS       Sampler = "nuts"
	Metropolis Sampler = "metropolis"
)

// Samplers lists every Sampler, the default first.
var Samplers = []Sampler{NUTS, Metropolis}

// Settings say how to sample. Zero values are the defaults. The JSON keys are
// part of the project and link formats.
type Settings struct {
	Seed    uint64  `json:"seed,omitempty"` // 1
	Sampler Sampler `json:"sampler,omitempty"`
	// Chains is 4 for NUTS, and 1 for Metropolis, as in the Maine report.
	Chains int `json:"chains,omitempty"`
	// Draws is the length of each NUTS chain (1,000). Chains that have not
	// converged are extended, up to MaxDraws each (eight times Draws).
	Draws    int `json:"draws,omitempty"`
	MaxDraws int `json:"maxDraws,omitempty"`
	// Each Metropolis chain keeps every Thin-th (200) of its Iterations (500,000).
	Iterations int `json:"iterations,omitempty"`
	Thin       int `json:"thin,omitempty"`
}

// The bounds on Settings.
const (
	maxChains     = 32
	minDraws      = 10
	maxTotalDraws = 200_000
	maxIterations = 100_000_000
)

// WithDefaults returns s with every zero value spelled out.
func (s Settings) WithDefaults() Settings {
	s.Seed = cmp.Or(s.Seed, 1)
	s.Sampler = cmp.Or(s.Sampler, NUTS)
	if s.Sampler == Metropolis {
		s.Chains = cmp.Or(s.Chains, 1)
	}
	s.Chains = cmp.Or(s.Chains, 4)
	s.Draws = cmp.Or(s.Draws, 1000)
	s.MaxDraws = max(s.Draws, cmp.Or(s.MaxDraws, min(8*s.Draws, maxTotalDraws/s.Chains)))
	s.Iterations = cmp.Or(s.Iterations, 500_000)
	s.Thin = cmp.Or(s.Thin, 200)
	return s
}

// For is WithDefaults for one stock. A general stock's draws cost ten times as much and may
// mix far worse, so by default its chains start shorter and may grow longer.
func (s Settings) For(st *stock.Stock) Settings {
	if st.General != nil && s.Draws == 0 {
		s.Draws = 500
		s.MaxDraws = cmp.Or(s.MaxDraws, min(16_000, maxTotalDraws/max(s.Chains, 4)))
	}
	return s.WithDefaults()
}

// IsDefault reports whether s asks for nothing but a stock's defaults.
func (s Settings) IsDefault(st *stock.Stock) bool { return s.For(st) == Settings{}.For(st) }

// Validate returns what is wrong with the settings, or nil.
func (s Settings) Validate() error {
	s = s.WithDefaults()
	fewest, most := s.Draws, s.MaxDraws
	switch {
	case s.Sampler != NUTS && s.Sampler != Metropolis:
		return fault.New("sampler", "Use nuts or metropolis", "%q is not a sampler", s.Sampler)
	case s.Chains < 1 || s.Chains > maxChains:
		return fault.New("chains", fmt.Sprintf("Use from 1 to %d", maxChains), "there cannot be %d chains", s.Chains)
	case s.Thin < 1 || s.Iterations < 1 || s.Iterations > maxIterations:
		return fault.New("iterations", "Use from 1 to 100,000,000 iterations, thinned by 1 or more", "%d iterations cannot be thinned by %d", s.Iterations, s.Thin)
	case s.Sampler == Metropolis:
		fewest, most = s.Iterations/s.Thin, s.Iterations/s.Thin
	}
	for _, draws := range []int{fewest, most} {
		if draws < minDraws || draws > maxTotalDraws/s.Chains {
			return fault.New("draws", fmt.Sprintf("Keep from %d to %d draws a chain", minDraws, maxTotalDraws/s.Chains),
				"a chain cannot keep %d", draws)
		}
	}
	return nil
}
