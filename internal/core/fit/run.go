package fit

import (
	"context"
	"maps"
	"slices"

	"echino/internal/core/infer"
	"echino/internal/core/posterior"
	"echino/internal/core/rng"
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
	settings = result.Settings
	more, most := settings.Draws, settings.MaxDraws
	if settings.Sampler == Metropolis {
		more = settings.Iterations / settings.Thin
		most = more
	}
	requests, chains := make([]chainRequest, settings.Chains), make([][][]float64, settings.Chains)
	for c := range requests {
		requests[c] = chainRequest{Stock: found.Stock, Settings: settings, Mode: found.Peak.Mode, Frame: found.Frame, Number: c}
	}
	// Each extension takes half of what is left of the progress bar.
	for done, from, to := 0, 0.05, 0.85; ; from, to = to, (to+0.98)/2 {
		for c := range requests {
			requests[c].Done, requests[c].Draws = done, more
		}
		replies, err := chainTask.Map(ctx, r, requests, progress.Part(from, to))
		if err != nil {
			return nil, err
		}
		result.Diagnostics.Gradients = earlier.searched + found.Gradients
		for c, reply := range replies {
			requests[c].Chain = reply.Chain
			result.Diagnostics.Gradients += reply.Chain.Evaluations
			result.Diagnostics.Divergences += reply.Divergences
			chains[c] = extend(chains[c], reply.Columns)
		}
		if err := result.summarise(ctx, r, chains); err != nil {
			return nil, err
		}
		done += more
		if done >= most || result.Diagnostics.mixed() {
			break
		}
		more = min(max(settings.Draws, done/2), most-done)
	}
	result.StandardErrors = maps.Clone(earlier.StandardErrors)
	if err := result.EstimateErrors(ctx, r); err != nil {
		return nil, err
	}
	progress.Part(0, 1)(1)
	return result, nil
}

func extend(columns, more [][]float64) [][]float64 {
	for j, column := range columns {
		more[j] = append(column, more[j]...)
	}
	return more
}

type chainRequest struct {
	Stock    *stock.Stock
	Settings Settings
	Mode     []float64
	Frame    *posterior.Frame
	// Chain is nil for one that has yet to warm up.
	Chain               *infer.Chain
	Number, Done, Draws int
}

type chainReply struct {
	Chain       *infer.Chain
	Columns     [][]float64 // one for each Quantity
	Divergences int
}

var chainTask = job.Define("fit.chain", func(req chainRequest, progress job.Progress) (chainReply, error) {
	m, err := subjectOf(req.Stock)
	if err != nil {
		return chainReply{}, err
	}
	space, parameters := m.space(req.Mode, req.Frame), parametersOf(m.quantities())
	chain, draws := req.sample(space, progress)
	rows, x := make([][]float64, req.Draws), make([]float64, len(draws.Columns))
	for i := range rows {
		for j, column := range draws.Columns {
			x[j] = column[i]
		}
		rows[i] = slices.Clone(space.Parameters(x))
		for j, p := range parameters { // as Saved keeps them, so that it restores the same result
			rows[i][j] = fromSingle(p.Prior, float32(rows[i][j]))
		}
	}
	return chainReply{chain, derive(m, req.Mode, rows), draws.Divergences}, nil
})

func (req chainRequest) sample(space infer.Density, progress job.Progress) (*infer.Chain, infer.Draws) {
	r, c := rng.New(req.Settings.Seed, "chain", req.Number, req.Done), req.Chain
	if req.Settings.Sampler == Metropolis {
		walk := infer.Metropolis{Thin: req.Settings.Thin}
		c = &infer.Chain{X: slices.Clone(req.Frame.Centre), Covariance: req.Frame.Covariance}
		walk.Warm(space, c, r, min(req.Settings.Iterations/10, 10_000))
		return c, walk.Sample(space, c, r, req.Draws, progress)
	}
	warming, nuts := 0.0, infer.NUTS{Warmup: 100}
	if req.Stock.Model().Any() { // its posterior is further from the normal one that the chain starts with
		nuts.Warmup = 300
	}
	if c == nil {
		warming = float64(nuts.Warmup) / float64(nuts.Warmup+req.Draws)
		c = infer.NewChain(space, r, req.Frame.Centre, req.Frame.Covariance)
		nuts.Warm(space, c, r, progress.Part(0, warming))
	}
	return c, nuts.Sample(space, c, r, req.Draws, progress.Part(warming, 1))
}
