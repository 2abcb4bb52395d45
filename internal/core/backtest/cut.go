package backtest

import (
	"fmt"
	"slices"

	"echino/internal/core/stock"
	"echino/internal/fault"
)

// Horizon is the number of years after a cut that are forecast.
const Horizon = 5

// MaxCuts is the most that one stock may be given.
const MaxCuts = 50

const (
	// fewestYears is the shortest run of landings that a cut may leave.
	fewestYears = 3
	// The naive forecast needs one difference, and has a usable spread with three.
	fewestPoints = 2
	usualPoints  = 4
	// A general stock's fit costs a hundred times as much, so it has fewer cuts.
	usualCuts   = 5
	generalCuts = 3
)

// suitable lists the years after which a stock can be cut, leaving an index with some points.
func suitable(s *stock.Stock, points int) (years []int) {
	all := SeriesOf(s)
	for year := s.FirstYear + fewestYears - 1; year <= s.LastYear(); year++ {
		if slices.ContainsFunc(all, func(series Series) bool { return series.tests(year, points) }) {
			years = append(years, year)
		}
	}
	return years
}

// Cuts chooses up to five, from two to five years apart, counting back from the last
// observation. There are none if the stock's indices are too short to test.
func Cuts(s *stock.Stock) (cuts []int) {
	years := suitable(s, usualPoints)
	if years == nil {
		return nil
	}
	step := min(max(len(years)/usualCuts, 2), Horizon)
	most := usualCuts
	if s.General != nil {
		most = generalCuts
	}
	for i := max(0, len(years)-step); i >= 0 && len(cuts) < most; i -= step {
		cuts = append(cuts, years[i])
	}
	slices.Reverse(cuts)
	return cuts
}

// TooShort says why a stock has no Cuts.
func TooShort() *fault.Error {
	return fault.New("", "Run this again when there are more years of data",
		"no index is long enough to test: that takes %d points before a cut, and one in the %d years after it",
		usualPoints, Horizon)
}

// CheckCut returns why a stock cannot be cut after a year, or nil.
func CheckCut(s *stock.Stock, year int) *fault.Error {
	years := suitable(s, fewestPoints)
	if slices.Contains(years, year) {
		return nil
	}
	fix := "Add an index of three years or more"
	if years != nil {
		fix = fmt.Sprintf("Use years from %d to %d", years[0], years[len(years)-1])
	}
	var cause string
	switch {
	case year < s.FirstYear || year > s.LastYear():
		cause = fmt.Sprintf("the landings run from %d to %d", s.FirstYear, s.LastYear())
	case year < s.FirstYear+fewestYears-1:
		cause = fmt.Sprintf("that leaves fewer than %d years of landings", fewestYears)
	default:
		cause = fmt.Sprintf("no index has %d points by then and another in the next %d years", fewestPoints, Horizon)
	}
	return fault.New("cuts", fix, "the stock cannot be cut after %d, since %s", year, cause)
}

// cutAfter returns a stock as it stood at the end of a year. It keeps no trace of later
// data, not even a series that has yet to start, and of its outlook only the SD of recruitment.
func cutAfter(whole *stock.Stock, year int) *stock.Stock {
	s := whole.BlindFrom(year + 1).Peel(whole.LastYear() - year)
	s.Outlook = stock.Outlook{Sigma: whole.Outlook.Sigma}
	s.Notes = nil
	s.Indices = slices.DeleteFunc(s.Indices, func(index stock.Index) bool { return len(index.Points) == 0 })
	s.CatchSizes = asMeasured(s.CatchSizes)
	s.SurveySizes = asMeasured(s.SurveySizes)
	return s
}

// asMeasured drops the empty bins at each end, since a table with a row for each animal
// takes its range from all its years.
func asMeasured(sizes stock.Sizes) stock.Sizes {
	if len(sizes.Samples) == 0 {
		return stock.Sizes{}
	}
	first, end := len(sizes.Bins), 0
	for _, sample := range sizes.Samples {
		for bin, count := range sample.Counts {
			if count > 0 {
				first, end = min(first, bin), max(end, bin+1)
			}
		}
	}
	if end-first < 2 { // a model needs two
		return sizes
	}
	sizes.Bins = sizes.Bins[first:end]
	for i := range sizes.Samples {
		sizes.Samples[i].Counts = sizes.Samples[i].Counts[first:end]
	}
	return sizes
}
