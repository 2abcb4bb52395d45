package diagnose

import "echino/internal/core/stock"

// Basis says which kind of stock a result is of, and so in which words it is told.
type Basis struct {
	// Spawners is what a general stock's rule counts, such as "mature males". It is
	// empty for a classic stock.
	Spawners string `json:"spawners,omitempty"`
	// Adaptive says that some part of the adaptive model is on.
	Adaptive bool `json:"adaptive,omitempty"`
}

func basisOf(s *stock.Stock) Basis {
	b := Basis{Adaptive: s.Model().Any()}
	if s.General != nil {
		b.Spawners = s.General.Rule.Spawning()
	}
	return b
}

// General reports whether the stock is a general one.
func (b Basis) General() bool { return b.Spawners != "" }

// either chooses the words for the kind of stock.
func (b Basis) either(classic, general string) string {
	if b.General() {
		return general
	}
	return classic
}

// Biomass names the one by which the stock's status and its risks are judged.
func (b Basis) Biomass() string { return b.either("total biomass", b.spawning()) }

func (b Basis) spawning() string { return b.either("spawning biomass", "biomass of "+b.Spawners) }

// Outcome is what a general stock's mode comes to. It is zero for a classic stock, and
// for one whose biomass has no upper bound.
type Outcome struct {
	// MatureBiomass is what the rule counts, in the last year. The OFL is for the next.
	MatureBiomass *float64 `json:"matureBiomass,omitempty"`
	OFL           *float64 `json:"ofl,omitempty"`
}
