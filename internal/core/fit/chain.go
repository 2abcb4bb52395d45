package fit

import (
	"slices"

	"echino/internal/core/infer"
	"echino/internal/core/posterior"
	"echino/internal/core/rng"
	"echino/internal/core/stock"
	"echino/internal/job"
)

type chainRequest struct {
	Stock    *stock.Stock
	Settings Settings
	Mode     []float64
	Frame    *posterior.Frame
	// Chain is nil for one that has yet to warm up.
	Chain *infer.Chain
	// Covariance, unless nil, replaces a warm chain's.
	Covariance [][]float64
	// Draws counts those to keep, which are every Thin-th.
	Number, Done, Draws, Thin int
}

type chainReply struct {
	Chain   *infer.Chain
	Columns [][]float64 // one for each Quantity
	// Path has a column for each of the sampler's coordinates, for a general stock.
	Path        [][]float64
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
	reply := chainReply{Chain: chain, Columns: derive(m, req.Mode, rows), Divergences: draws.Divergences}
	if req.Stock.General != nil {
		reply.Path = draws.Columns
	}
	return reply, nil
})

func (req chainRequest) sample(space infer.Density, progress job.Progress) (*infer.Chain, infer.Draws) {
	r, c := rng.New(req.Settings.Seed, "chain", req.Number, req.Done), req.Chain
	if req.Settings.Sampler == Metropolis {
		walk := infer.Metropolis{Thin: req.Settings.Thin}
		c = &infer.Chain{X: slices.Clone(req.Frame.Centre), Covariance: req.Frame.Covariance}
		walk.Warm(space, c, r, min(req.Settings.Iterations/10, 10_000))
		return c, walk.Sample(space, c, r, req.Draws, progress)
	}
	warming, nuts := 0.0, infer.NUTS{Warmup: 100, Thin: req.Thin}
	if req.Stock.Model().Any() { // its posterior is further from the normal one that the chain starts with
		nuts.Warmup = 300
	}
	if req.Stock.General != nil { // its catches are so exact that every tail is stiff
		nuts.Tolerance = 8
	}
	if c == nil {
		warming = float64(nuts.Warmup) / float64(nuts.Warmup+req.Draws)
		centre, covariance := req.start()
		c = infer.NewChain(space, r, centre, covariance)
		nuts.Warm(space, c, r, progress.Part(0, warming))
	}
	if req.Covariance != nil {
		nuts.Retune(space, c, r, req.Covariance, min(100, req.Draws*req.Thin/5))
	}
	return c, nuts.Sample(space, c, r, req.Draws, progress.Part(warming, 1))
}

// start says where a chain begins. If there are rival modes, every second chain takes one.
func (req chainRequest) start() (centre []float64, covariance [][]float64) {
	rivals := req.Frame.Rivals
	if rivals == nil || req.Number%2 == 0 {
		return req.Frame.Centre, req.Frame.Covariance
	}
	rival := rivals[req.Number/2%len(rivals)]
	return rival.Centre, rival.Covariance
}
