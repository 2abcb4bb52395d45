package fit

import (
	"context"
	"math"
	"slices"

	"echino/internal/core/infer"
	"echino/internal/core/stats"
	"echino/internal/job"
)

// chains are those of one run, which grow in rounds until they have converged.
//
// A general stock's may have to be long. They are thinned so as to fit in memory, and
// each round lets them move faster in whatever directions have been slow so far.
type chains struct {
	found    modeReply
	settings Settings
	// In iterations of each chain: so far, in the coming round, and at most.
	done, more, most int
	rounds, thin     int

	states []*infer.Chain
	// columns and paths are by chain, as in its replies.
	columns, paths [][][]float64
	// warmed holds each chain's covariance as its warm-up left it.
	warmed      [][][]float64
	divergences int
}

// keptDraws is the most that a general stock's chain keeps, unless it is asked for more at first.
const keptDraws = 2000

func newChains(found modeReply, settings Settings) *chains {
	c := &chains{found: found, settings: settings, more: settings.Draws, most: settings.MaxDraws, thin: 1}
	if settings.Sampler == Metropolis {
		c.more = settings.Iterations / settings.Thin
		c.most = c.more
	}
	c.states = make([]*infer.Chain, settings.Chains)
	c.columns = make([][][]float64, settings.Chains)
	c.paths = make([][][]float64, settings.Chains)
	return c
}

func (c *chains) general() bool { return c.found.Stock.General != nil }

// run takes each chain through one round.
func (c *chains) run(ctx context.Context, r job.Runner, progress job.Progress) error {
	common := chainRequest{
		Stock: c.found.Stock, Settings: c.settings, Mode: c.found.Peak.Mode,
		Frame: c.found.Frame, Done: c.done, Draws: c.more / c.thin, Thin: c.thin,
	}
	if c.general() && c.done > 0 {
		var err error
		common.Frame = nil // a warm chain has no use for it
		if common.Covariance, err = widenTask.Call(ctx, r, c.widenRequest(), nil); err != nil {
			return err
		}
	}
	var requests []chainRequest
	for i, state := range c.states {
		common.Number, common.Chain = i, state
		requests = append(requests, common)
	}
	replies, err := chainTask.Map(ctx, r, requests, progress)
	if err != nil {
		return err
	}
	for i, reply := range replies {
		if c.done == 0 {
			c.warmed = append(c.warmed, reply.Chain.Covariance)
		}
		c.states[i] = reply.Chain
		c.columns[i] = extend(c.columns[i], reply.Columns)
		c.paths[i] = extend(c.paths[i], reply.Path)
		c.divergences += reply.Divergences
	}
	c.done += c.more
	c.rounds++
	return nil
}

func extend(columns, more [][]float64) [][]float64 {
	for j, column := range columns {
		more[j] = append(column, more[j]...)
	}
	return more
}

func (c *chains) gradients() (sum int) {
	for _, state := range c.states {
		sum += state.Evaluations
	}
	return sum
}

// finished reports whether the chains have mixed, or may grow no more. A general stock's also
// stop if they still plainly disagree, and even the longest would be far too short.
func (c *chains) finished(d Diagnostics) bool {
	reachable := d.MinBulkESS * float64(c.most) / float64(c.done)
	hopeless := c.general() && c.rounds > 1 && d.MaxRhat > roughRhat && reachable < infer.MinESS/3
	return c.done >= c.most || d.mixed() || hopeless
}

// lengthen sets the length of the coming round.
func (c *chains) lengthen() {
	c.more = min(max(c.settings.Draws, c.done/2), c.most-c.done)
	for c.general() && len(c.columns[0][0])+c.more/c.thin > max(keptDraws, 2*c.settings.Draws) {
		if len(c.columns[0][0]) == c.done { // the first round, which mixed worst, becomes warm-up
			c.keep(c.settings.Draws, 1)
		} else {
			c.keep(1, 2)
			c.thin *= 2
		}
	}
	c.more = max(c.more, c.thin)
}

// keep leaves every so many draws from a first, and the same share of them divergent.
func (c *chains) keep(first, every int) {
	before := len(c.columns[0][0])
	for _, columns := range slices.Concat(c.columns, c.paths) {
		for j, column := range columns {
			columns[j] = column[:0]
			for i := first; i < len(column); i += every {
				columns[j] = append(columns[j], column[i])
			}
		}
	}
	c.divergences = (c.divergences*len(c.columns[0][0]) + before - 1) / before
}

// progressAfter is where the bar stands after the coming round. A classic stock seldom needs
// a second, so each takes half of what is left. A general stock's often does.
func (c *chains) progressAfter() float64 {
	if c.general() {
		doublings := func(length int) float64 { return math.Log2(2 * float64(length) / float64(c.settings.Draws)) }
		if c.most > c.settings.Draws && c.settings.Sampler == NUTS {
			return 0.05 + 0.93*min(1, doublings(c.done+c.more)/doublings(c.most))
		}
	}
	return 0.98 - 0.13/math.Exp2(float64(c.rounds))
}

type widenRequest struct{ Covariances, Paths [][][]float64 }

func (c *chains) widenRequest() widenRequest {
	const enough = 500 // draws of each chain
	req := widenRequest{Covariances: c.warmed}
	for _, path := range c.paths {
		var columns [][]float64
		for _, column := range path {
			columns = append(columns, stats.Thin(column, enough))
		}
		req.Paths = append(req.Paths, columns)
	}
	return req
}

var widenTask = job.Define("fit.widen", func(req widenRequest, _ job.Progress) ([][]float64, error) {
	return infer.Widened(req.Covariances, infer.SlowDirections(req.Paths)), nil
})
