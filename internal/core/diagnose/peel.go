package diagnose

import (
	"context"
	"slices"

	"echino/internal/core/fit"
	"echino/internal/core/stock"
	"echino/internal/job"
)

// fewestYears is the shortest series that a peel may leave.
const fewestYears = 3

// peel returns the stock as it would have stood with its last years not yet fished.
func peel(s *stock.Stock, years int) *stock.Stock {
	s = s.Clone()
	s.Seasons = s.Seasons[:len(s.Seasons)-years]
	last := s.LastYear()
	for i := range s.Indices {
		s.Indices[i].Points = slices.DeleteFunc(s.Indices[i].Points, func(p stock.IndexPoint) bool { return p.Year > last })
	}
	for _, z := range []*stock.Sizes{&s.CatchSizes, &s.SurveySizes} {
		z.Samples = slices.DeleteFunc(z.Samples, func(sample stock.SizeSample) bool { return sample.Year > last })
	}
	s.Options.SelectivityBlocks = slices.DeleteFunc(s.Options.SelectivityBlocks, func(year int) bool { return year > last })
	return s
}

// peels fits the stock without its last year, its last two, and so on, for as
// long as some data are left. Each fit starts afresh and finds its own data
// weights, so nothing reaches it from the years removed.
func (s *Subject) peels(ctx context.Context, r job.Runner, progress job.Progress) ([]*fit.Result, error) {
	if s.peeled != nil {
		return s.peeled, nil
	}
	var stocks []*stock.Stock
	for years := range min(s.Options.WithDefaults().Peels, len(s.Stock.Seasons)-fewestYears) {
		if shorter := peel(s.Stock, years+1); hasData(shorter) {
			stocks = append(stocks, shorter)
		}
	}
	fits, err := modes(ctx, r, stocks, progress)
	if err != nil {
		return nil, err
	}
	s.peeled = slices.DeleteFunc(fits, func(f *fit.Result) bool { return f == nil })
	return s.peeled, nil
}

var tooShort = found(Skipped, "Run this again when there are more years of data.",
	"No year can be removed and still leave %d years of landings, with an index or sizes among them.", fewestYears)
