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

// peels fits the stock without its last year, its last two, and so on.
func (s *Subject) peels(ctx context.Context, r job.Runner, progress job.Progress) (_ []*fit.Result, err error) {
	if s.peeled == nil {
		s.peeled, err = s.fitPeels(ctx, r, s.Stock, 1, progress)
	}
	return s.peeled, err
}

// blindPeels are peels that have seen nothing of the year after their landings, so
// that it can be forecast. If the stock has a survey in such a year, the first lacks only that.
func (s *Subject) blindPeels(ctx context.Context, r job.Runner, progress job.Progress) ([]*fit.Result, error) {
	if !s.Stock.SurveyedAhead() {
		return s.peels(ctx, r, progress)
	}
	return s.fitPeels(ctx, r, s.Stock.BlindFrom(s.Stock.LastYear()+1), 0, progress)
}

// fitPeels fits a stock without its last years, from the fewest up, for as long as
// some data are left. Each fit starts afresh and finds its own data weights, so
// nothing reaches it from the years removed.
func (s *Subject) fitPeels(
	ctx context.Context, r job.Runner, whole *stock.Stock, fewest int, progress job.Progress,
) ([]*fit.Result, error) {
	var stocks []*stock.Stock
	for years := fewest; years <= s.mostPeels(); years++ {
		shorter := whole.Peel(years)
		if hasData(shorter) {
			stocks = append(stocks, shorter)
		}
	}
	fits, err := modes(ctx, r, stocks, progress)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(fits, func(f *fit.Result) bool { return f == nil }), nil
}

// mostPeels is the most years that are removed.
func (s *Subject) mostPeels() int {
	return min(s.Options.WithDefaults().Peels, s.Stock.LastYear()-s.Stock.FirstYear+1-fewestYears)
}

var tooShort = found(Skipped, "Run this again when there are more years of data.",
	"No year can be removed and still leave %d years of landings, with an index or sizes among them.", fewestYears)
