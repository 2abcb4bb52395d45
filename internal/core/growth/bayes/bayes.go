// Package bayes is the Bayesian fit of Zhang et al. (2008): the true size of
// each animal at release is unknown, and both of its measurements have the same
// normal error σ.
//
// Each true size is integrated out by quadrature, which leaves three or four parameters.
// So few suit Metropolis–Hastings with a Student t fitted to the posterior, which gives
// an effective draw several times as fast as a random walk or NUTS.
package bayes

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"echino/internal/core/growth"
	"echino/internal/core/growth/curvefit"
	"echino/internal/core/infer"
	"echino/internal/fault"
	"echino/internal/job"
)

// Settings say how to sample.
type Settings struct {
	Seed  uint64
	Draws int // in each chain; zero means 1,000
}

const (
	chains = 4
	warmup = 250
	// maxWork bounds the animals times the thinning, and so the time spent on a
	// posterior that will not converge.
	maxWork = 1600
)

// All fits each kind of curve, and ranks the fits by DIC with the best first.
func All(ctx context.Context, runner job.Runner, returns []growth.Return, kinds []growth.Kind, s Settings, progress job.Progress) ([]Fit, error) {
	if s.Draws == 0 {
		s.Draws = 1000
	}
	if s.Draws < 100 || s.Draws > 100_000 {
		return nil, fault.New("draws", "Ask for 100 to 100,000", "each chain would have %d", s.Draws)
	}
	fits, share := make([]Fit, len(kinds)), 1/float64(len(kinds))
	for i, kind := range kinds {
		var err error
		if fits[i], err = one(ctx, runner, returns, kind, s, progress.Part(float64(i)*share, float64(i+1)*share)); err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(fits, func(a, b Fit) int { return cmp.Compare(a.DIC, b.DIC) })
	return fits, nil
}

// one warms the chains up from the mode and samples. Until they converge, it
// refits the proposal to the draws and samples again, thinning more.
func one(ctx context.Context, runner job.Runner, returns []growth.Return, kind growth.Kind, s Settings, progress job.Progress) (Fit, error) {
	start, err := modeTask.Call(ctx, runner, curvefit.Request{Kind: kind, Returns: returns}, nil)
	if err != nil {
		return Fit{}, err
	}
	sampler := infer.Independence{Proposal: start.Proposal}
	requests := make([]chainRequest, chains)
	for c := range requests {
		requests[c] = chainRequest{Kind: kind, Returns: returns, Sampler: sampler, Draws: warmup, Seed: s.Seed, Chain: c}
	}
	runs, err := chainTask.Map(ctx, runner, requests, progress.Part(0.05, 0.2))
	for thin, done := 1, 0.2; err == nil; thin, done = 3*thin, done+0.7*(1-done) {
		var settled [][]float64
		for _, run := range runs {
			settled = append(settled, run.Draws[warmup/5:]...)
		}
		sampler = infer.Independence{Proposal: sampler.Proposal.Learn(settled), Thin: thin}
		for c, run := range runs {
			r := &requests[c]
			r.Sampler = sampler
			r.From = run.Draws[len(run.Draws)-1]
			r.Draws = s.Draws
			r.Round++
		}
		if runs, err = chainTask.Map(ctx, runner, requests, progress.Part(done, done+0.7*(1-done))); err != nil {
			break
		}
		if diagnose(runs).Converged() || 3*thin*max(len(returns), 50) > maxWork {
			fit := summarise(newModel(kind, returns), runs)
			if start.Loose {
				fit.Warnings = append(fit.Warnings, fmt.Sprintf("The data alone do not determine the %s curve, so its parameters depend on the priors.", kind.Title()))
			}
			return fit, nil
		}
	}
	return Fit{}, err
}

// mode is the normal approximation at the posterior's mode.
type mode struct {
	Proposal infer.Proposal
	Loose    bool // as for the maximum likelihood fit
}

var modeTask = job.Define("growth.mode", func(req curvefit.Request, _ job.Progress) (mode, error) {
	likeliest, err := curvefit.One(req)
	if err != nil {
		return mode{}, err
	}
	m := newModel(req.Kind, req.Returns)
	energy := infer.Numeric(m.energy)
	// The increment carries the errors of two measurements.
	start := m.pack(likeliest.Estimate.Curve, likeliest.Estimate.Spread.SD[0]/math.Sqrt2)
	found := infer.Minimize(energy, start, infer.Search{Tolerance: 1e-2, MaxIterations: 200})
	if math.IsInf(found.Value, 0) {
		return mode{}, fault.New("tag returns", "Check the sizes, or use the maximum likelihood fit", "the Bayesian fit of the %s curve cannot start", req.Kind.Title())
	}
	covariance, _ := infer.Covariance(energy, found.X)
	return mode{infer.Proposal{Centre: found.X, Covariance: covariance}, likeliest.Loose}, nil
})
