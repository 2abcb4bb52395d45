package fit

import (
	"context"

	"echino/internal/core/model"
	"echino/internal/core/posterior"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/job"
)

type errorsRequest struct {
	Stock *stock.Stock
	Mode  []float64
}

var errorsTask = job.Define("fit.errors", func(req errorsRequest, _ job.Progress) (map[string]float64, error) {
	m, err := model.New(req.Stock)
	if err != nil {
		return nil, err
	}
	d := newDeriver(m).around(req.Mode)
	d.asFished.Tolerance = 1e-11 // their differences must be smooth
	d.allSizes.Tolerance = 1e-11
	all := quantities(m)
	named := map[string]float64{}
	for i, se := range posterior.StandardErrors(m, req.Mode, d.values) {
		if se > 0 && stats.Finite(se) {
			named[all[i].Name] = se
		}
	}
	return named, nil
})

// EstimateErrors sets the StandardErrors. Run and Restore call it, and Mode does not.
func (r *Result) EstimateErrors(ctx context.Context, runner job.Runner) (err error) {
	r.StandardErrors, err = errorsTask.Call(ctx, runner, errorsRequest{r.Stock, r.Mode.Parameters}, nil)
	for _, q := range r.Quantities {
		if !r.Known(&q) {
			delete(r.StandardErrors, q.Name)
		}
	}
	return err
}
