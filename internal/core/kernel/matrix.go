package kernel

// Matrix multiplies vectors at a cost that follows its non-zero entries. Rows
// are kept in blocks of eight, each with only the span of columns that it uses.
// A Matrix is never changed after it is made.
type Matrix struct {
	values []float64 // for each block, for each column of its span, eight entries
	spans  []int32   // for each block, its first column and one past its last
	lower  bool
}

// NewMatrix stores the matrix whose entry in row i and column j is at(i, j).
func NewMatrix(rows, columns int, at func(i, j int) float64) *Matrix {
	m := &Matrix{lower: rows == columns}
	from, to := make([]int, Pad(rows)/block), make([]int, Pad(rows)/block)
	for b := range from {
		from[b] = columns
		for i := b * block; i < min(rows, (b+1)*block); i++ {
			for j := range columns {
				if at(i, j) != 0 {
					from[b], to[b] = min(from[b], j), max(to[b], j+1)
					m.lower = m.lower && j <= i
				}
			}
		}
	}
	for b := range from {
		if m.lower { // Settle walks the whole diagonal block
			from[b], to[b] = min(from[b], b*block), (b+1)*block
		}
		m.spans = append(m.spans, int32(from[b]), int32(to[b]))
		for j := from[b]; j < to[b]; j++ {
			var column [block]float64
			for i := b * block; i < min(rows, (b+1)*block) && j < columns; i++ {
				column[i-b*block] = at(i, j)
			}
			m.values = append(m.values, column[:]...)
		}
	}
	return m
}

// Entries is the number of entries stored, and so the work of one product.
func (m *Matrix) Entries() int { return len(m.values) }

// Mul sets y = a·M·x + b·z. Y may be z but not x.
func (m *Matrix) Mul(y []float64, a float64, x []float64, b float64, z []float64) {
	multiply(y[:len(m.spans)*block/2], x, z, m.values, m.spans, a, b)
}

// Lower reports whether the matrix is square, with nothing above its diagonal.
func (m *Matrix) Lower() bool { return m.lower }

// Settle solves x = M·(keep∘x) + b for a Lower matrix. X may be b.
func (m *Matrix) Settle(x, keep, b []float64) {
	solve(x[:len(m.spans)*block/2], keep, b, m.values, m.spans)
}
