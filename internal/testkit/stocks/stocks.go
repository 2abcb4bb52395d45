// Package stocks holds made-up stocks in the states that advice must get right.
package stocks

import (
	"math"

	"echino/internal/core/maine"
	"echino/internal/core/stock"
	"echino/internal/testkit"
)

// Collapsed is Zone 1A carried on to 2009, while its CPUE falls from 110 to 8.
func Collapsed() *stock.Stock {
	s := testkit.Must(maine.Stock("zone1a"))
	s.Name, s.Outlook = "Collapsed Bay", stock.Outlook{}
	limits := s.Seasons[len(s.Seasons)-1].Limits
	for i, landings := range []float64{1500, 1300, 1000, 700, 450, 250, 120, 60} {
		s.Seasons = append(s.Seasons, stock.Season{Landings: landings, Limits: limits})
		cpue := math.Round(110 * math.Pow(8.0/110, float64(i)/7))
		s.Indices[0].Points = append(s.Indices[0].Points, stock.IndexPoint{Year: s.LastYear(), Value: cpue})
	}
	return s
}

// Missed is Zone 1A with a last CPUE so low that the fat tail drops it as an outlier.
func Missed() *stock.Stock {
	s := testkit.Must(maine.Stock("zone1a"))
	s.Name = "Missed Bay"
	points := s.Indices[0].Points
	points[len(points)-1].Value /= 200
	return s
}
