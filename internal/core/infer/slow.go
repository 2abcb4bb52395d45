package infer

import (
	"math"
	"slices"

	"echino/internal/core/kernel"
	"echino/internal/core/stats"
)

// SlowDirections finds those in which some chains drift far more slowly than in the rest,
// as along a long tail or between two modes. The chains are given as Draws.Columns. Each
// direction is one coordinate's standard deviation, and how the others move with it.
func SlowDirections(chains [][][]float64) (directions [][]float64) {
	const batchesInChain, most, slower = 10, 12, 4
	batch := len(chains[0][0]) / batchesInChain
	if batch < 2 {
		return nil
	}
	columns, slowness := make([][]float64, len(chains[0])), make([]float64, len(chains[0]))
	for j := range columns {
		for _, chain := range chains {
			columns[j] = append(columns[j], chain[j][:batch*batchesInChain]...)
		}
		mean := stats.Mean(columns[j])
		for i := range columns[j] {
			columns[j][i] -= mean
		}
		slowness[j] = betweenBatches(columns[j], batch)
	}
	usual := stats.Median(slowness)
	for len(directions) < most && slices.Max(slowness) > slower*usual {
		slowest := slices.Clone(columns[slices.Index(slowness, slices.Max(slowness))])
		count := float64(len(slowest))
		kernel.Combine(slowest, slowest, slowest, math.Sqrt(count/dot(slowest, slowest)), 0)
		// What moves with the slowest is taken out, so that it is not found again.
		direction := make([]float64, len(columns))
		for j, column := range columns {
			before := dot(column, column)
			direction[j] = dot(column, slowest) / count
			axpy(column, -direction[j], slowest)
			slowness[j] = 0
			if dot(column, column) > 1e-9*before {
				slowness[j] = betweenBatches(column, batch)
			}
		}
		directions = append(directions, direction)
	}
	return directions
}

// betweenBatches is the share of a centred series' variance that lies between its batches.
func betweenBatches(x []float64, batch int) float64 {
	squares := 0.0
	for part := range slices.Chunk(x, batch) {
		sum := stats.Sum(part)
		squares += sum * sum / float64(batch)
	}
	return overPivot(squares, dot(x, x))
}

// Widened returns the mean of some covariances, with more added in each of some directions.
// No direction is made so wide that the steps must be far shorter.
func Widened(covariances [][][]float64, directions [][]float64) [][]float64 {
	const longest = 3 // in the mean's standard deviations
	mean := Square(len(covariances[0]))
	for _, covariance := range covariances {
		for i, row := range mean {
			axpy(row, 1/float64(len(covariances)), covariance[i])
		}
	}
	l, _ := Cholesky(mean)
	for _, direction := range directions {
		white := slices.Clone(direction)
		solveLower(l, white)
		weight := min(1, longest*longest/dot(white, white))
		for i, row := range mean {
			axpy(row, weight*direction[i], direction)
		}
	}
	return mean
}
