package diagnose

import (
	"context"
	"sync"

	"echino/internal/core/fit"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
)

// together calls work for each of n items, at most limit at a time, and returns
// the results in order. It is job.Task.Map for work that itself calls tasks.
func together[T any](ctx context.Context, n, limit int, progress job.Progress, work func(context.Context, int, job.Progress) (T, error)) ([]T, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	results, shares, queue := make([]T, n), make([]float64, n), make(chan int, n)
	for i := range n {
		queue <- i
	}
	close(queue)
	var (
		mu    sync.Mutex
		total float64
		wg    sync.WaitGroup
	)
	for range max(1, limit) {
		wg.Go(func() {
			for i := range queue {
				report := func(done float64) {
					mu.Lock()
					defer mu.Unlock()
					total, shares[i] = total+done-shares[i], done
					progress(min(1, total/float64(n)))
				}
				var err error
				if results[i], err = work(ctx, i, report); err != nil {
					stop(err)
					return
				}
				report(1)
			}
		})
	}
	wg.Wait()
	return results, context.Cause(ctx)
}

// modes fits each stock from its own starting values, as a user would. The
// result is nil for one that the model cannot fit.
func modes(ctx context.Context, r job.Runner, stocks []*stock.Stock, progress job.Progress) ([]*fit.Result, error) {
	return together(ctx, len(stocks), r.Workers(), progress, func(ctx context.Context, i int, _ job.Progress) (*fit.Result, error) {
		return unlessRefused(fit.Mode(ctx, r, stocks[i]))
	})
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
