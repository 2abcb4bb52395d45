package workspace

import (
	"slices"
	"strings"

	"echino/internal/core/stock"
	"echino/internal/numfmt"
)

// A prior on M from a simulated example is labelled by a note on the stock. The note
// gives the value, and lasts for as long as the prior is centred on that.

const simulatedStart = "The prior on M comes from a simulated example"

func isSimulated(note string) bool { return strings.HasPrefix(note, simulatedStart) }

// simulatedNote is the label that the stock's prior would have, or "" if that has no centre.
func simulatedNote(s *stock.Stock) string {
	prior, given := s.Prior(stock.M)
	if !given || prior.Distribution == stock.Uniform {
		return ""
	}
	centre := prior.Centre
	if prior.Distribution == stock.Fixed {
		centre = prior.Value()
	}
	return simulatedStart + " (M = " + numfmt.Short(centre, 3) + "), and not from this stock's animals."
}

// SetPriorOnM gives a stock an estimate as its prior, and labels one from a simulated example.
func SetPriorOnM(s *stock.Stock, prior stock.Prior, simulated bool) {
	s.SetPrior(stock.M, prior)
	s.Notes = slices.DeleteFunc(s.Notes, isSimulated)
	if simulated {
		s.Notes = append(s.Notes, simulatedNote(s))
	}
}

// SimulatedPrior returns the label on a stock's prior on M, or "".
func SimulatedPrior(s *stock.Stock) string {
	i := slices.IndexFunc(s.Notes, isSimulated)
	if i < 0 {
		return ""
	}
	return s.Notes[i]
}

// dropStaleLabel takes the label off a prior that has been replaced. A general stock
// keeps it, since its priors are laid out otherwise.
func dropStaleLabel(s *stock.Stock) {
	if s.General == nil && SimulatedPrior(s) != simulatedNote(s) {
		s.Notes = slices.DeleteFunc(s.Notes, isSimulated)
	}
}
