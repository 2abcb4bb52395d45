package table

import (
	"fmt"
	"slices"
	"strings"

	"echino/internal/fault"
)

// fill makes the table rectangular, without the columns that hold nothing.
func (t *Table) fill(header record, rows []record, delimiter byte) error {
	if t.Headerless {
		for _, r := range rows {
			header.length = max(header.length, len(r.cells))
		}
	} else if hasRowNames(header, rows) {
		header.cells, header.length = append([]string{""}, header.cells...), header.length+1
	}
	if err := checkLengths(header, rows, delimiter); err != nil {
		return err
	}
	used := make([]bool, min(header.length, MaxColumns+1))
	mark := func(cells []string) {
		for i, cell := range cells[:min(len(cells), len(used))] {
			used[i] = used[i] || cell != ""
		}
	}
	mark(header.cells)
	for _, r := range rows {
		mark(r.cells)
	}
	var columns []int
	taken := map[string]int{}
	for i := range used {
		if used[i] {
			columns = append(columns, i)
			t.name(header, i, taken)
		}
	}
	t.places = columns
	if len(columns) == 0 {
		return fault.New("", "Choose a file with a row of column names and rows of data", "the file holds notes but no table")
	}
	if len(columns)*len(rows) > MaxCells {
		return tooBig(rows[MaxCells/len(columns)].line)
	}
	cells := make([]string, len(columns)*len(rows))
	for _, r := range rows {
		row := cells[:len(columns):len(columns)]
		cells = cells[len(columns):]
		for j, i := range columns {
			if i < len(r.cells) {
				row[j] = r.cells[i]
			}
		}
		t.Rows, t.lines = append(t.Rows, row), append(t.lines, r.line)
		t.short = append(t.short, r.length < len(header.cells) || t.Headerless && r.length < header.length)
	}
	if row := slices.Index(t.short, true); row >= 0 {
		t.note("row %d has fewer cells than the header. In such rows the last columns were taken to be blank.", t.lines[row])
	}
	return nil
}

// name adds column i to the header, under a name that no other column has.
func (t *Table) name(header record, i int, taken map[string]int) {
	name := ""
	if i < len(header.cells) {
		name = strings.Join(strings.Fields(header.cells[i]), " ")
	}
	t.unnamed = append(t.unnamed, name == "")
	if name == "" {
		name = "column " + letters(i)
	}
	for base := name; taken[name] > 0; {
		taken[base]++
		name = fmt.Sprintf("%s (%d)", base, taken[base])
	}
	taken[name]++
	t.Header = append(t.Header, name)
}

// letters names column i as a spreadsheet does: A, B, …, Z, AA.
func letters(i int) string {
	last := string(rune('A' + i%26))
	if i < 26 {
		return last
	}
	return letters(i/26-1) + last
}

// checkLengths refuses rows whose cells may have slid under the wrong names, as
// when 1,468 or 12,5 is typed without quotes in a comma-separated file.
func checkLengths(header record, rows []record, delimiter byte) error {
	width := len(header.cells)
	if width == 0 {
		width = header.length
	}
	var someExact, lastOptional bool
	for _, r := range rows {
		someExact = someExact || r.length <= header.length
		lastOptional = lastOptional || r.length <= header.length && len(r.cells) < width
	}
	for _, r := range rows {
		beyond := r.cells[min(len(r.cells), header.length):]
		// A remark beside a row is harmless, and so is a stray delimiter after a full row.
		slid := countValues(beyond) > 0 || delimiter == ',' && r.length > header.length && someExact && (lastOptional && len(beyond) == 0 || len(beyond) > 0 && !isValue(r.cells[header.length-1]) && countValues(r.cells) > 0)
		switch {
		case delimiter == spaces && r.length != header.length:
			return fault.New(rowPlace(r.line), "Write NA in empty cells, or save the table as CSV",
				"the row has %d cells separated by spaces, but the table has %d columns", r.length, header.length)
		case slid:
			return fault.New(rowPlace(r.line), "Remove the extra cell, or put quotes round any number or text that holds a comma",
				"the row has %d cells, but the header has %d", r.length, header.length)
		}
	}
	return nil
}
