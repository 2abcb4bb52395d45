package growth

import "echino/internal/core/infer"

// The counting method uses animals at liberty for between these numbers of
// years. Scaling a shorter time to a year would magnify the error of measuring.
const (
	MinCountedYears = 0.5
	MaxCountedYears = 2.0
)

// Counted is the traditional matrix (row = from): the share of the animals
// released in each class that were in each class a year later. Increments are
// scaled to one year, and may be negative. It also returns the number of
// animals behind each row. A row with none is all zeros.
func Counted(returns []Return, classes Classes) (matrix [][]float64, animals []int) {
	n := classes.Count()
	matrix, animals = infer.Square(n), make([]int, n)
	for _, r := range returns {
		from := classes.find(r.Size)
		if r.Years < MinCountedYears || r.Years > MaxCountedYears || r.Size < classes.Edges[0] || from == n {
			continue
		}
		animals[from]++
		if to := classes.find(r.Size + r.Increment/r.Years); to < n {
			matrix[from][to]++
		}
	}
	for k, row := range matrix {
		for j := range row {
			row[j] /= float64(max(animals[k], 1))
		}
	}
	return matrix, animals
}
