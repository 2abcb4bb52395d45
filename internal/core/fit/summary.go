package fit

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/core/infer"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/job"
)

// mostSeriesDraws bounds the draws behind the yearly series, and so a worker's memory.
const mostSeriesDraws = 4000

// summaryRequest asks for the Series of some draws, or for checks on some columns.
type summaryRequest struct {
	Stock *stock.Stock
	Draws [][]float64

	Columns [][]float64
	Chains  int
}

type summaryReply struct {
	Series      Series
	Intervals   []stats.Interval
	Diagnostics []*infer.Diagnostics
}

var summaryTask = job.Define("fit.summary", func(req summaryRequest, _ job.Progress) (out summaryReply, _ error) {
	if req.Stock != nil {
		m, err := subjectOf(req.Stock)
		if err != nil {
			return out, err
		}
		out.Series = m.series(req.Draws)
	}
	for _, column := range req.Columns {
		var d *infer.Diagnostics
		if slices.ContainsFunc(column, func(x float64) bool { return x != column[0] }) {
			d = new(infer.Diagnose(slices.Collect(slices.Chunk(column, len(column)/req.Chains))))
		}
		out.Intervals, out.Diagnostics = append(out.Intervals, stats.Summarise(column)), append(out.Diagnostics, d)
	}
	return out, nil
})

// summarise fills in the result from each chain's columns.
func (r *Result) summarise(ctx context.Context, runner job.Runner, chains [][][]float64) error {
	columns := make([][]float64, len(r.Quantities))
	for j := range columns {
		for _, chain := range chains {
			columns[j] = append(columns[j], chain[j]...)
		}
		r.Quantities[j].Draws = columns[j]
	}
	r.Diagnostics.Chains, r.Diagnostics.Draws = len(chains), len(columns[0])
	requests := []summaryRequest{{Stock: r.Stock, Draws: r.Draws(mostSeriesDraws)}}
	for part := range slices.Chunk(columns, 8) {
		requests = append(requests, summaryRequest{Columns: part, Chains: len(chains)})
	}
	replies, err := summaryTask.Map(ctx, runner, requests, nil)
	if err != nil {
		return err
	}
	r.Series = replies[0].Series
	next := r.Quantities
	for _, reply := range replies {
		for i := range reply.Intervals {
			next[0].Interval, next[0].Diagnostics = reply.Intervals[i], reply.Diagnostics[i]
			next = next[1:]
		}
	}
	r.diagnosed()
	r.judge()
	return nil
}

// seriesDraws gathers the draws of a Series.
type seriesDraws struct {
	total, exploitable, spawning, recruits, exploitation, standing, mortality byYear
	// One of each for an index.
	drifts       []IndexDrift
	catchability []byYear
}

// addCatchability draws a path for index i. The indices of a draw come in order.
func (d *seriesDraws) addCatchability(i int, name string, c adaptive.Catchability, draw int) {
	if i == len(d.drifts) {
		d.drifts = append(d.drifts, IndexDrift{Index: cmp.Or(name, fmt.Sprint("index ", i+1))})
		d.catchability = append(d.catchability, nil)
	}
	if len(c.Years) == 0 {
		return
	}
	d.drifts[i].FirstYear = c.Years[0]
	path := c.Path(rng.New(1, "catchability", i, draw), c.Years[0], c.Years[len(c.Years)-1])
	d.catchability[i].add(engine.Of(path...).Shift(-stats.Mean(path)).Exp().Values())
}

func (d *seriesDraws) fans(firstYear int) Series {
	series := Series{
		TotalBiomass:       stats.Fans(d.total),
		ExploitableBiomass: stats.Fans(d.exploitable),
		SpawningBiomass:    stats.Fans(d.spawning),
		Recruits:           stats.Fans(d.recruits),
		Exploitation:       stats.Fans(d.exploitation),
		Standing:           stats.Fans(d.standing),
		Mortality:          stats.Fans(d.mortality),
		Drifts:             d.judgeDrifts(firstYear),
	}
	for i, drift := range d.drifts {
		if d.catchability[i] != nil {
			drift.Relative = stats.Fans(d.catchability[i])
			series.Catchability = append(series.Catchability, drift)
		}
	}
	return series
}

// byYear holds each year's draws.
type byYear [][]float64

func (years *byYear) add(draw []float64) {
	for t, value := range draw {
		if t == len(*years) {
			*years = append(*years, make([]float64, 0, mostSeriesDraws))
		}
		(*years)[t] = append((*years)[t], value)
	}
}
