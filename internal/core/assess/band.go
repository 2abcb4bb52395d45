package assess

// band finds the steady state under a growth matrix that lets animals shrink,
// by Gaussian elimination within its band. I − Gᵀ·diag(keep) is diagonally
// dominant by columns, so it needs no pivoting.
type band struct {
	below, above int
	// Row i holds columns i − below to i + above of Gᵀ, and of the system being solved.
	growth, rows [][]float64
}

func newBand(g [][]float64) *band {
	b := &band{}
	for from, row := range g {
		for to, p := range row {
			if p > 0 {
				b.below, b.above = max(b.below, to-from), max(b.above, from-to)
			}
		}
	}
	for to := range g {
		row := make([]float64, b.below+b.above+1)
		for from := max(0, to-b.below); from < min(len(g), to+b.above+1); from++ {
			row[from-to+b.below] = g[from][to]
		}
		b.growth, b.rows = append(b.growth, row), append(b.rows, make([]float64, len(row)))
	}
	return b
}

func (b *band) settle(x, keep, inflow []float64) {
	n := len(b.rows)
	copy(x, inflow)
	for i, row := range b.rows {
		first := max(0, i-b.below)
		for j := first; j < min(n, i+b.above+1); j++ {
			row[j-i+b.below] = -b.growth[i][j-i+b.below] * keep[j]
		}
		row[b.below]++
		for j := first; j < i; j++ {
			pivot, rest := b.rows[j][b.below:], row[j-i+b.below:]
			factor := rest[0] / pivot[0]
			for k := 1; k < len(pivot); k++ {
				rest[k] -= factor * pivot[k]
			}
			x[i] -= factor * x[j]
		}
	}
	for i := n - 1; i >= 0; i-- {
		row := b.rows[i][b.below:]
		for k := 1; k < min(len(row), n-i); k++ {
			x[i] -= row[k] * x[i+k]
		}
		x[i] /= row[0]
	}
}
