package dat

import (
	"strings"

	"echino/internal/core/growth"
	"echino/internal/core/stock"
)

// Revise returns a stock's notes, with the one on what a .dat file lacks cut
// down to what is still assumed.
func Revise(s *stock.Stock) (notes []string) {
	maine, mature := s.Growth.Matrix == nil && s.Growth.Curve() == growth.Maine, s.Maturity95 == 0
	for _, note := range s.Notes {
		switch {
		case maine && mature || !strings.Contains(note, "holds no growth or maturity"):
			notes = append(notes, note)
		case maine:
			notes = append(notes, "The data file holds no growth, so that of Maine's green sea urchin is assumed.")
		case mature:
			notes = append(notes, "The data file holds no maturity, so every animal counts as mature.")
		}
	}
	return notes
}
