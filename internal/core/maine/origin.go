package maine

import (
	"math"
	"slices"

	"echino/internal/core/stock"
)

// Origin names the built-in stock that most of s's early data come from, or is
// "". What is known to be wrong with Maine's fits survives an edit, or more years.
// A simulated fishery has Maine's landings but not its catch rates or sizes.
func Origin(s *stock.Stock) (name string) {
	best := 0
	for i, m := range Stocks() {
		landings := sharedLandings(m, s)
		if landings > best && 2*landings > len(m.Seasons) && sharesObservations(m, s) {
			name, best = Names[i], landings
		}
	}
	return name
}

func alike(a, b float64) bool { return math.Abs(a-b) <= 0.01*math.Abs(a) }

func sharedLandings(m, s *stock.Stock) (years int) {
	for t, season := range m.Seasons {
		own := m.FirstYear + t - s.FirstYear
		if own >= 0 && own < len(s.Seasons) && alike(season.Landings, s.Seasons[own].Landings) {
			years++
		}
	}
	return years
}

// sharesObservations reports whether s has most of m's CPUE, or most of its size samples.
func sharesObservations(m, s *stock.Stock) bool {
	var points []stock.IndexPoint
	for _, index := range s.Indices {
		points = append(points, index.Points...)
	}
	return most(m.Indices[0].Points, points, func(a, b stock.IndexPoint) bool {
		return a.Year == b.Year && alike(a.Value, b.Value)
	}) || most(m.CatchSizes.Samples, s.CatchSizes.Samples, func(a, b stock.SizeSample) bool {
		return a.Year == b.Year && slices.EqualFunc(a.Counts, b.Counts, alike)
	})
}

// most reports whether over half of the wanted are among some others.
func most[T any](wanted, others []T, same func(a, b T) bool) bool {
	found := 0
	for _, a := range wanted {
		if slices.ContainsFunc(others, func(b T) bool { return same(a, b) }) {
			found++
		}
	}
	return 2*found > len(wanted)
}
