package fit

import (
	"bytes"
	"context"
	"slices"
	"strconv"

	"echino/internal/job"
	"echino/internal/table"
)

// csvRows is the most draws in one request, which bounds a worker's memory.
const csvRows = 2000

type csvRequest struct {
	Columns         [][]float64
	First, PerChain int
}

var csvTask = job.Define("fit.csv", func(req csvRequest, _ job.Progress) (text []byte, _ error) {
	for i := range req.Columns[0] {
		draw := req.First + i
		for _, n := range []int{draw / req.PerChain, draw % req.PerChain, draw} {
			text = append(strconv.AppendInt(text, int64(n+1), 10), ',')
		}
		for _, column := range req.Columns {
			text = append(strconv.AppendFloat(text, column[i], 'g', -1, 64), ',')
		}
		text[len(text)-1] = '\n'
	}
	return text, nil
})

// DrawsCSV writes a row for each draw, in the layout of a draws_df of R's
// posterior package: .chain, .iteration, .draw and then each Quantity by name.
// An Unbounded result leaves out those that are Scaled.
func (r *Result) DrawsCSV(ctx context.Context, runner job.Runner, progress job.Progress) ([]byte, error) {
	return r.drawsCSV(ctx, runner, progress, slices.Clone)
}

// PlainDrawsCSV is DrawsCSV with no brackets in the names, so that posterior::as_draws_rvars
// gives each column a variable of its own.
func (r *Result) PlainDrawsCSV(ctx context.Context, runner job.Runner, progress job.Progress) ([]byte, error) {
	return r.drawsCSV(ctx, runner, progress, plainNames)
}

func (r *Result) drawsCSV(ctx context.Context, runner job.Runner, progress job.Progress,
	rename func([]string) []string) ([]byte, error) {
	var names []string
	total := r.Diagnostics.Draws
	requests := make([]csvRequest, (total+csvRows-1)/csvRows)
	for _, q := range r.Quantities {
		if !r.Known(&q) {
			continue
		}
		names = append(names, q.Name)
		for i := range requests {
			first := i * csvRows
			requests[i] = csvRequest{append(requests[i].Columns, q.Draws[first:min(first+csvRows, total)]), first, total / r.Diagnostics.Chains}
		}
	}
	parts, err := csvTask.Map(ctx, runner, requests, progress)
	if err != nil {
		return nil, err
	}
	header := append([]string{".chain", ".iteration", ".draw"}, rename(names)...)
	return bytes.Join(append([][]byte{table.CSV([][]string{header})}, parts...), nil), nil
}
