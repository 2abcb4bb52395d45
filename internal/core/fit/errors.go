package fit

import (
	"context"
	"maps"
	"math"

	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/job"
)

type errorsRequest struct {
	Stock *stock.Stock
	Mode  []float64
}

var errorsTask = job.Define("fit.errors", func(req errorsRequest, _ job.Progress) (map[string]float64, error) {
	m, err := subjectOf(req.Stock)
	if err != nil {
		return nil, err
	}
	named := m.standardErrors(req.Mode)
	maps.DeleteFunc(named, func(_ string, se float64) bool { return !(se > 0 && stats.Finite(se)) })
	return named, nil
})

// EstimateErrors sets the StandardErrors, unless they are set. Run and Restore call it, and Mode does not.
func (r *Result) EstimateErrors(ctx context.Context, runner job.Runner) (err error) {
	if r.StandardErrors == nil {
		r.StandardErrors, err = errorsTask.Call(ctx, runner, errorsRequest{r.Stock, r.Mode.Parameters}, nil)
	}
	for _, q := range r.Quantities {
		rounding := r.StandardErrors[q.Name] < 1e-9*math.Abs(r.Mode.Values[q.Name]) // as of a fixed F_MSY
		if rounding || !r.Known(&q) {
			delete(r.StandardErrors, q.Name)
		}
	}
	return err
}
