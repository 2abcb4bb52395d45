// Package tabular is the table of results that the commands, the pages and the
// checks share. It writes plain text and CSV; the package chart writes HTML.
package tabular

import (
	"slices"
	"unicode/utf8"

	"echino/internal/table"
)

// Table is a table of results. The first cell of each row is its heading.
type Table struct {
	ID      string // names its file, where it is one of a set
	Title   string
	Caption string // how to read it
	Warning string // a reason to distrust it
	Header  []string
	Rows    [][]Cell
}

// Add appends a row.
func (t *Table) Add(row ...Cell) { t.Rows = append(t.Rows, row) }

// Named returns the table with an ID.
func (t Table) Named(id string) Table {
	t.ID = id
	return t
}

// Matrix lays a square matrix out under a corner that says which way it reads.
func Matrix(title, corner string, labels []string, values [][]float64, cell func(float64) Cell) Table {
	t := Table{Title: title, Header: append([]string{corner}, labels...)}
	for i, numbers := range values {
		row := []Cell{Text(labels[i])}
		for _, x := range numbers {
			row = append(row, cell(x))
		}
		t.Add(row...)
	}
	return t
}

// Shown returns the rows as a reader sees them.
func (t Table) Shown() [][]string {
	return t.written(func(c Cell) string { return c.Text })
}

func (t Table) written(write func(Cell) string) [][]string {
	rows := make([][]string, len(t.Rows))
	for i, cells := range t.Rows {
		for _, c := range cells {
			rows[i] = append(rows[i], write(c))
		}
	}
	return rows
}

// CSV is the table with every digit of its numbers. Any warning is repeated in
// a last column, where it cannot be parted from them.
func (t Table) CSV() []byte {
	header := slices.Clone(t.Header)
	rows := t.written(Cell.exact)
	if t.Warning != "" {
		header = append(header, "Warning")
		for i := range rows {
			rows[i] = append(rows[i], t.Warning)
		}
	}
	data := table.CSV(append([][]string{header}, rows...))
	if utf8.RuneCount(data) < len(data) { // without the mark, Excel guesses another encoding
		return append([]byte("\ufeff"), data...)
	}
	return data
}
