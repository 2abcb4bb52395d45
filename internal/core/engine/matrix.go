package engine

import "echino/internal/core/kernel"

// Matrix multiplies vectors at a cost that follows its non-zero entries. Which
// those are is fixed, but their values may depend on a graph's inputs. It keeps
// the layouts that it has been asked for, so one goroutine at a time may use it.
type Matrix struct {
	rows, columns int
	// Entry k lies in row to[k] and column from[k].
	to, from []int
	entries  Vector
	// under and over count the diagonals in use on each side of the main one.
	under, over int

	blocks, band         *layout
	transposed, reversed *Matrix
}

// layout is a matrix as one of the kernel's loops reads it.
type layout struct {
	entries Vector
	shape   *node
}

// NewMatrix returns the matrix that has each entry in the row and column listed for it.
func NewMatrix(rows, columns int, to, from []int, entries Vector) *Matrix {
	checkPlaces(to, rows)
	checkPlaces(from, columns)
	need(len(to) == entries.Len() && len(from) == entries.Len(), "each entry needs a row and a column")
	m := &Matrix{rows: rows, columns: columns, to: to, from: from, entries: entries}
	for k, row := range to {
		m.under = max(m.under, row-from[k])
		m.over = max(m.over, from[k]-row)
	}
	return m
}

// MatrixOf returns a constant matrix.
func MatrixOf(rows [][]float64) *Matrix {
	count, columns := 0, 0
	for _, row := range rows {
		columns = len(row)
		for _, entry := range row {
			if entry != 0 {
				count++
			}
		}
	}
	to, from, entries := make([]int, 0, count), make([]int, 0, count), make([]float64, 0, count)
	for i, row := range rows {
		for j, entry := range row {
			if entry != 0 {
				to = append(to, i)
				from = append(from, j)
				entries = append(entries, entry)
			}
		}
	}
	return NewMatrix(len(rows), columns, to, from, own(entries))
}

// Transposed returns Mᵀ.
func (m *Matrix) Transposed() *Matrix {
	if m.transposed == nil {
		m.transposed = NewMatrix(m.columns, m.rows, m.from, m.to, m.entries)
		m.transposed.transposed = m
	}
	return m.transposed
}

// Apply returns M·x.
func (m *Matrix) Apply(x Vector) Vector {
	need(x.Len() == m.columns, "the vector does not fit the matrix")
	x, factor := x.factored()
	if factor.is(0) || len(m.to) == 0 {
		return Repeat(0, m.rows)
	}
	return m.step(product, m.inBlocks(), x).scaled(factor)
}

// Steady returns the x for which x = M·(keep∘x) + inflow: where a population settles
// when the share keep of each class lives to be moved by M, and the inflow joins it.
func (m *Matrix) Steady(keep, inflow Vector) Vector {
	need(m.rows == m.columns && inflow.Len() == m.rows, "the vector does not fit the matrix")
	keep, inflow = paired(keep, inflow)
	switch {
	case len(m.to) == 0:
		return inflow
	case m.over == 0:
		return m.step(substitute, m.inBlocks(), keep, inflow)
	case m.under == 0:
		return m.backToFront().Steady(keep.Reversed(), inflow.Reversed()).Reversed()
	}
	return m.step(eliminate, m.inBand(), keep, inflow)
}

// step records an operation whose last operands are the entries, by which it is
// differentiated, and the same entries as it reads them.
func (m *Matrix) step(op op, laid *layout, operands ...Vector) Vector {
	return record(node{op: op, length: m.rows, table: laid.shape, matrix: m}, append(operands, m.entries, laid.entries)...)
}

// backToFront reverses the rows and the columns, which makes an upper triangle a lower.
func (m *Matrix) backToFront() *Matrix {
	if m.reversed == nil {
		to, from := make([]int, len(m.to)), make([]int, len(m.to))
		for k := range to {
			to[k] = m.rows - 1 - m.to[k]
			from[k] = m.columns - 1 - m.from[k]
		}
		m.reversed = NewMatrix(m.rows, m.columns, to, from, m.entries)
	}
	return m.reversed
}

func (m *Matrix) inBlocks() *layout {
	if m.blocks != nil {
		return m.blocks
	}
	spans := m.spans()
	starts, size := make([]int, len(spans)/2), 0
	for b := range starts {
		starts[b] = size - kernel.Block*spans[2*b]
		size += kernel.Block * (spans[2*b+1] - spans[2*b])
	}
	places := make([]int, len(m.to))
	for k, row := range m.to {
		places[k] = starts[row/kernel.Block] + kernel.Block*m.from[k] + row%kernel.Block
	}
	m.blocks = &layout{m.entries.Pool(places, size), tableOf(spans)}
	return m.blocks
}

// fromBlocks returns the matrix that has every entry within some spans.
func fromBlocks(rows, columns int, spans []int, laid Vector) *Matrix {
	var to, from, places []int
	at := 0
	for first := 0; first < rows; first += kernel.Block {
		span := spans[first/kernel.Block*2:]
		for column := span[0]; column < span[1]; column++ {
			for row := first; row < min(first+kernel.Block, rows); row++ {
				to = append(to, row)
				from = append(from, column)
				places = append(places, at+row-first)
			}
			at += kernel.Block
		}
	}
	return NewMatrix(rows, columns, to, from, laid.Pick(places))
}

// spans lists each block's first column, and one past its last.
func (m *Matrix) spans() (spans []int) {
	for first := 0; first < m.rows; first += kernel.Block {
		if m.over == 0 && m.rows == m.columns { // Steady walks the whole diagonal
			spans = append(spans, first, min(first+kernel.Block, m.rows))
		} else {
			spans = append(spans, 0, 0)
		}
	}
	for k, row := range m.to {
		span := spans[row/kernel.Block*2:]
		if span[0] == span[1] || m.from[k] < span[0] {
			span[0] = m.from[k]
		}
		span[1] = max(span[1], m.from[k]+1)
	}
	return spans
}

func (m *Matrix) inBand() *layout {
	if m.band == nil {
		width := m.under + 1 + m.over
		places := make([]int, len(m.to))
		for k, row := range m.to {
			places[k] = row*width + m.under + m.from[k] - row
		}
		m.band = &layout{m.entries.Pool(places, m.rows*width), tableOf([]int{m.under, m.over})}
	}
	return m.band
}
