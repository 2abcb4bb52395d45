package diagnose

import (
	"context"

	"echino/internal/core/fit"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
)

// modes fits each stock from its own starting values, as a user would. The
// result is nil for one that the model cannot fit.
func modes(ctx context.Context, r job.Runner, stocks []*stock.Stock, progress job.Progress) ([]*fit.Result, error) {
	work := func(ctx context.Context, i int, _ job.Progress) (*fit.Result, error) {
		return unlessRefused(fit.Mode(ctx, r, stocks[i]))
	}
	return job.Together(ctx, len(stocks), r.Workers(), progress, work)
}

// unlessRefused drops the error of a stock that a check made and the model refused.
func unlessRefused(r *fit.Result, err error) (*fit.Result, error) {
	if fault.Is(err) {
		err = nil
	}
	return r, err
}

// settled reports whether the search for a fit's mode ended on flat ground.
func settled(r *fit.Result) bool { return r.Save().Peak.ModeConverged }
