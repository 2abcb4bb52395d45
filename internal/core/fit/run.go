package fit

import (
	"context"
	"maps"

	"echino/internal/core/stock"
	"echino/internal/job"
)

// Run finds the mode and samples the posterior. NUTS chains that have not
// converged are extended, up to Settings.MaxDraws. The result depends on the
// stock and the settings alone. Progress may be nil.
func Run(ctx context.Context, r job.Runner, s *stock.Stock, settings Settings, progress job.Progress) (*Result, error) {
	return sampleFrom(ctx, r, modeRequest{Stock: s, Frame: true}, &Result{}, settings, progress)
}

// Continue is Run for a result from Mode, and gives the same answer without a second search.
func (r *Result) Continue(ctx context.Context, runner job.Runner, settings Settings, progress job.Progress) (*Result, error) {
	return sampleFrom(ctx, runner, modeRequest{r.Stock, &r.peak, true}, r, settings, progress)
}

// sampleFrom repeats none of the work in an earlier result, which may be empty.
func sampleFrom(
	ctx context.Context, r job.Runner, req modeRequest, earlier *Result, settings Settings, progress job.Progress,
) (*Result, error) {
	if err := settings.Validate(); err != nil {
		return nil, err
	}
	found, err := modeTask.Call(ctx, r, req, progress.Part(0, 0.05))
	if err != nil {
		return nil, err
	}
	result := newResult(found.Stock, settings, found.Peak, found.Description)
	c := newChains(found, result.Settings)
	for from := 0.05; ; c.lengthen() {
		to := c.progressAfter()
		if err := c.run(ctx, r, progress.Part(from, to)); err != nil {
			return nil, err
		}
		from = to
		result.Diagnostics.Gradients = earlier.searched + found.Gradients + c.gradients()
		result.Diagnostics.Divergences = c.divergences
		if err := result.summarise(ctx, r, c.columns); err != nil {
			return nil, err
		}
		if c.finished(result.Diagnostics) {
			break
		}
	}
	result.StandardErrors = maps.Clone(earlier.StandardErrors)
	if err := result.EstimateErrors(ctx, r); err != nil {
		return nil, err
	}
	progress.Part(0, 1)(1)
	return result, nil
}
