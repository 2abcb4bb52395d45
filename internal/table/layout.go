package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"echino/internal/fault"
)

// layout is what the records of a file have in common. It tells the header and
// the data from the titles, notes and totals around them.
type layout struct {
	single  bool   // the table has one column
	numeric []bool // whether each column mostly holds numbers or dates
	first   int    // the first column in use
	hashes  bool   // most rows start with #, so it marks no comment
}

func (r record) filled() int {
	n := 0
	for _, cell := range r.cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// lead is the record's first cell that is not empty, and its column.
func (r record) lead() (string, int) {
	i := slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" })
	return r.cells[i], i
}

func survey(records []record) layout {
	sample := records[:min(len(records), 300)]
	var several, alone, hashed, plain int
	for _, r := range sample {
		switch values := countValues(r.cells); {
		case r.isComment():
			hashed += min(values, 1)
		case r.filled() > 1:
			several++
			plain += min(values, 1)
		default:
			alone += values
			plain += values
		}
	}
	l := layout{single: several == 0 && hashed == 0, hashes: hashed > 0 && plain == 0, first: MaxColumns}
	var votes []int
	for _, r := range sample {
		if l.isComment(r) || countValues(r.cells) == 0 || r.filled() == 1 && !l.single && alone <= several {
			continue
		}
		_, first := r.lead()
		l.first = min(l.first, first)
		for i, cell := range r.cells {
			if i == len(votes) {
				votes = append(votes, 0)
			}
			if isValue(cell) {
				votes[i] += 2
			} else if !Missing(cell) {
				votes[i]--
			}
		}
	}
	l.single = l.single || alone > several
	for _, v := range votes {
		l.numeric = append(l.numeric, v > 0)
	}
	return l
}

func (l layout) isComment(r record) bool { return r.isComment() && !l.hashes }

func (l layout) isNumeric(column int) bool { return column < len(l.numeric) && l.numeric[column] }

// isData is true of a row with values, and no words where values belong.
func (l layout) isData(r record) bool {
	if l.isComment(r) || r.filled() == 1 && !l.single || countValues(r.cells) == 0 {
		return false
	}
	for i, cell := range r.cells {
		if l.isNumeric(i) && !isValue(cell) && !Missing(cell) {
			return false
		}
	}
	return true
}

// isAside is true of a row among or below the data that is no part of them.
func (l layout) isAside(r record, header record, below bool) bool {
	lead, column := r.lead()
	switch {
	case l.isComment(r), isRule(r), slices.Equal(r.cells, header.cells):
		return true
	case isValue(lead), Missing(lead):
		return false
	case l.single:
		return isProse(lead) || below && strings.Contains(lead, " ") && (lead[0] < '0' || lead[0] > '9')
	}
	outOfPlace := l.isNumeric(column)
	switch Key(lead) {
	case "total", "totals", "grandtotal", "subtotal", "sum", "mean", "average":
		return outOfPlace || below || strings.Contains(Key(lead), "total")
	}
	return r.filled() == 1 && (outOfPlace || below || strings.Contains(lead, " ")) ||
		isProse(lead) && (outOfPlace || below && 2*countValues(r.cells) < len(header.cells)) ||
		below && outOfPlace && countValues(r.cells) == 0 && r.filled() < header.filled()
}

// arrange finds the header and the rows of data among the records.
func (t *Table) arrange(records []record, delimiter byte) error {
	if len(records) == 0 {
		return fault.New("", "Choose a file with a row of column names and rows of data", "the table is empty")
	}
	l := survey(records)
	at, next := l.findHeader(records)
	var header record
	if t.Headerless = at < 0; !t.Headerless {
		header = records[at]
		if l.isComment(header) {
			header.cells = slices.Clone(header.cells)
			header.cells[0] = strings.TrimSpace(header.cells[0][1:])
			if delimiter == spaces && header.cells[0] == "" {
				header.cells, header.length = header.cells[1:], header.length-1
			}
		}
		if next < len(records) && l.isSecondHeader(records[next]) {
			header.cells = withUnits(header.cells, records[next].cells)
			next++
		}
	}
	lastData := len(records) - 1
	for lastData >= next && !l.isData(records[lastData]) {
		lastData--
	}
	var rows, skipped []record
	for i, r := range records {
		switch {
		case i < next:
			if (at < 0 || i < at) && countValues(r.cells) > 1 && !l.isComment(r) {
				skipped = append(skipped, r)
			}
		case !l.isAside(r, header, i > lastData):
			rows = append(rows, r)
		case !isRule(r):
			skipped = append(skipped, r)
		}
	}
	if len(skipped) > 0 {
		lead, _ := skipped[0].lead()
		t.note("row %d (%.40q)%s was skipped as a title, note or total.", skipped[0].line, lead, andOthers(len(skipped)-1))
	}
	return t.fill(header, rows, delimiter)
}

func andOthers(n int) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprintf(", with %d more like it,", n)
}

func withUnits(names, units []string) []string {
	names = slices.Clone(names)
	for i, unit := range units[:min(len(units), len(names))] {
		if unit = strings.Trim(unit, "()[]"); !Missing(unit) {
			names[i] += " (" + unit + ")"
		}
	}
	return names
}

// hasRowNames recognises R's write.table, whose header has no cell above the row names.
func hasRowNames(header record, rows []record) bool {
	for i, r := range rows {
		if r.length != header.length+1 || len(r.cells) != r.length || !r.quoted && isValue(r.cells[0]) && r.cells[0] != strconv.Itoa(i+1) {
			return false
		}
	}
	return len(rows) > 1
}
