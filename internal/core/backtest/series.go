package backtest

import (
	"slices"

	"echino/internal/core/general"
	"echino/internal/core/stock"
)

// Series is an index as it was observed, in order of year.
type Series struct {
	Name   string    `json:"name"`
	Years  []int     `json:"years"`
	Values []float64 `json:"values"`
}

func (s *Series) add(year int, value float64) {
	if !slices.Contains(s.Years, year) {
		s.Years = append(s.Years, year)
		s.Values = append(s.Values, value)
	}
}

// SeriesOf lists the indices of a stock that can be forecast.
func SeriesOf(s *stock.Stock) (all []Series) {
	for _, index := range s.Indices {
		series := Series{Name: index.Label()}
		for _, p := range index.Points {
			series.add(p.Year, p.Value)
		}
		all = append(all, series)
	}
	if s.General == nil {
		return all
	}
	for _, strand := range s.General.Strands() {
		series := Series{Name: strand.Name}
		for _, p := range strand.Points {
			series.add(p.Year, p.Value)
		}
		all = append(all, series)
	}
	return all
}

// upTo counts the points of a year and those before it.
func (s Series) upTo(year int) int {
	n, _ := slices.BinarySearch(s.Years, year+1)
	return n
}

// tests reports whether the series has some points up to a cut, and one to forecast.
func (s Series) tests(cut, points int) bool {
	return s.upTo(cut) >= points && s.upTo(cut+Horizon) > s.upTo(cut)
}

// target is a series that can be forecast from a cut.
type target struct {
	Series Series
	// Place is that of its forecast among those of the cut stock.
	Place int
}

// targets matches the series of a whole stock with those that are left after a cut.
func targets(whole, cut *stock.Stock) (all []target) {
	var strands, left []general.Strand
	if whole.General != nil {
		strands, left = whole.General.Strands(), cut.General.Strands()
	}
	begun := 0 // a cut drops the indices that have yet to start
	for i, series := range SeriesOf(whole) {
		place := begun
		if whole.General != nil {
			// A strand's name may be shorter before the cut, when it had fewer beside it.
			place = slices.IndexFunc(left, func(s general.Strand) bool { return s.Takes(strands[i].Points[0]) })
		}
		if series.upTo(cut.LastYear()) > 0 {
			begun++
		}
		if place >= 0 && series.tests(cut.LastYear(), fewestPoints) {
			all = append(all, target{series, place})
		}
	}
	return all
}
