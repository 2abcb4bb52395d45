package table

import (
	"math"
	"slices"
)

// Matrix is a square table of numbers.
type Matrix struct {
	// Corner is the cell above the row labels, such as "from".
	Corner string
	// The labels that the table gives; either may be nil.
	RowLabels, ColumnLabels []string
	Values                  [][]float64
	// Rows holds the index in Table.Rows of each row of Values, for Table.Fault.
	Rows []int
}

// Matrix reads a square matrix, with or without labels on its rows and columns.
// Blank cells are zeros. If the rows have the columns' labels in another order,
// they are put in the columns' order.
func (t *Table) Matrix() (Matrix, error) {
	var m Matrix
	if err := t.Complete(); err != nil {
		return m, err
	}
	columns, top := t.Columns(), 0
	labels := t.Header
	wordy := !columns[0].IsNumbers()
	if t.Headerless {
		// Numbers that label the columns look like one more row.
		if labels = nil; len(t.Rows) == len(columns)+1 && !wordy && rising(t.Rows[0]) || len(t.Rows) == len(columns) && wordy && rising(t.Rows[0][1:]) {
			labels, top = t.Rows[0], 1
		}
	}
	n := len(t.Rows) - top
	if wordy || columns[0].Unnamed() && !t.Headerless || len(columns) == n+1 && labelsRows(columns[0], labels) {
		for row := top; row < len(t.Rows); row++ {
			m.RowLabels = append(m.RowLabels, columns[0].Text(row))
		}
		if labels != nil {
			if !columns[0].Unnamed() {
				m.Corner = labels[0]
			}
			labels = labels[1:]
		}
		columns = columns[1:]
	}
	m.ColumnLabels = labels
	if n != len(columns) || n == 0 {
		return m, t.Fault(-1, "Give the matrix one row and one column for each class, and label both", "the matrix has %d rows but %d columns of numbers", n, len(columns))
	}
	order := m.order(n)
	for _, row := range order {
		values := make([]float64, n)
		for j, c := range columns {
			x, err := c.Number(top + row)
			switch cell := c.Text(top + row); {
			case err != nil:
				return m, err
			case !math.IsNaN(x):
				values[j] = x
			case cell != "" && cell != "-" && cell != "–" && cell != ".":
				return m, c.Fault(top+row, "Give a number, or 0", "the value is missing")
			}
		}
		m.Values, m.Rows = append(m.Values, values), append(m.Rows, top+row)
	}
	return m, nil
}

// labelsRows tells a first column of numbers that are labels from a matrix that has lost a row.
func labelsRows(first Column, labels []string) bool {
	var cells []string
	for row := range first.table.Rows {
		cells = append(cells, first.Text(row))
	}
	return rising(cells) || len(labels) > 1 && slices.Contains(cells, labels[1]) && slices.Contains(cells, labels[len(labels)-1])
}

func rising(cells []string) bool {
	previous := math.Inf(-1)
	for _, cell := range cells {
		x, ok := Number(cell)
		if !ok || x <= previous {
			return false
		}
		previous = x
	}
	return true
}

// order returns the rows in the order of the column labels, and relabels them.
func (m *Matrix) order(n int) []int {
	asWritten := make([]int, n)
	for i := range asWritten {
		asWritten[i] = i
	}
	key := func(label string) string {
		if x, ok := Number(label); ok {
			return Format(x)
		}
		return Key(label)
	}
	rowOf := map[string]int{}
	for i, label := range m.RowLabels {
		rowOf[key(label)] = i
	}
	var order []int
	var labels []string
	for _, label := range m.ColumnLabels {
		if i, ok := rowOf[key(label)]; ok {
			order, labels = append(order, i), append(labels, m.RowLabels[i])
			delete(rowOf, key(label))
		}
	}
	if len(order) != n {
		return asWritten
	}
	m.RowLabels = labels
	return order
}
