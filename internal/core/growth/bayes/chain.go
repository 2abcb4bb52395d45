package bayes

import (
	"echino/internal/core/growth"
	"echino/internal/core/infer"
	"echino/internal/core/rng"
	"echino/internal/job"
)

// chainRequest is one stretch of one chain.
type chainRequest struct {
	Kind         growth.Kind
	Returns      []growth.Return
	Sampler      infer.Independence
	From         []float64 // nil for a new chain
	Draws        int
	Seed         uint64
	Round, Chain int
}

// chain holds the coordinates and the deviance of each draw.
type chain struct {
	Draws     [][]float64
	Deviances []float64
}

var chainTask = job.Define("growth.chain", func(req chainRequest, progress job.Progress) (chain, error) {
	m := newModel(req.Kind, req.Returns)
	r := rng.New(req.Seed, "growth "+string(req.Kind), req.Round, req.Chain)
	draws, energies := req.Sampler.Sample(infer.Numeric(m.energy), req.From, r, req.Draws, progress)
	deviances := make([]float64, len(draws))
	for i, x := range draws {
		deviances[i] = 2 * (energies[i] + m.lnPrior(x))
	}
	return chain{draws, deviances}, nil
})
