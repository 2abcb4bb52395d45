package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"echino/internal/core/fault"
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

// findHeader returns the index of the header, or −1, and of the row after it.
func (l layout) findHeader(records []record) (header, next int) {
	data := slices.IndexFunc(records, l.isData)
	if data < 0 {
		data = len(records)
	} else if l.hasEmptyCorner(records[data:]) || isScale(records[data:]) && (data == 0 || records[data-1].filled() < records[data].filled()) {
		return data, data + 1
	}
	header = -1
	best := 0
	for i, r := range records[:data] {
		score := l.headerScore(r)
		if l.isComment(r) && (i != data-1 || r.length != records[min(data, len(records)-1)].length || best >= score) {
			continue
		}
		// Of equals, the nearest to the data wins, unless the data too may be all words.
		nearer := score == best && header >= 0 && (l.isNumeric(l.first) || r.line > records[i-1].line+1)
		if score > best || nearer && !isUnitRow(r) {
			header, best = i, score
		}
	}
	if header < 0 {
		return -1, data % len(records)
	}
	return header, header + 1
}

// headerScore grows with the number of names in a row, and is 0 for a title.
func (l layout) headerScore(r record) int {
	lead, _ := r.lead()
	if r.filled() == 1 && !l.single || strings.HasSuffix(lead, ":") || isRule(r) {
		return 0
	}
	score := 4 * r.filled()
	if isValue(lead) {
		score -= 6
	}
	if isProse(lead) {
		score = score/2 - 1
	}
	return max(score, 1)
}

// hasEmptyCorner recognises numbers used as column names over labelled rows.
func (l layout) hasEmptyCorner(records []record) bool {
	top := records[0]
	if _, column := top.lead(); column != l.first+1 || len(records) < 2 || countValues(top.cells) != len(top.cells)-column {
		return false
	}
	previous := -1.0
	for _, cell := range top.cells[l.first+1:] {
		x, ok := Number(cell)
		if !ok || x <= previous {
			return false
		}
		previous = x
	}
	return !slices.ContainsFunc(records[1:], func(r record) bool {
		_, column := r.lead()
		return column != l.first && l.isData(r)
	}) && top.filled() == len(l.numeric)-l.first-1 && !l.single
}

// isScale recognises a header of names and then sizes or years, over rows that
// start with words too: four or more numbers rise in even steps, as no row below does.
func isScale(records []record) bool {
	even := func(r record) bool {
		first := slices.IndexFunc(r.cells, isNumber)
		if first < 1 || len(r.cells)-first < 4 {
			return false
		}
		var values []float64
		for i, cell := range r.cells[first:] {
			x, ok := Number(cell)
			if values = append(values, x); !ok || i > 0 && !(math.Abs((x-values[i-1])/(values[1]-values[0])-1) < 0.01 && x > values[i-1]) {
				return false
			}
		}
		return true
	}
	return len(records) > 1 && even(records[0]) && !even(records[1])
}

// isProse is true of a sentence or a remark, as opposed to a name.
func isProse(cell string) bool {
	name, _ := SplitUnit(cell)
	lower := strings.ToLower(name)
	return strings.Count(name, " ") >= 4 || strings.Contains(name, ": ") || strings.HasSuffix(name, ":") ||
		strings.HasPrefix(name, "*") || strings.HasPrefix(name, "//") || lower == "note" || lower == "source"
}

// isRule is true of a line drawn with dashes.
func isRule(r record) bool {
	text := strings.Join(r.cells, "")
	return strings.Trim(text, "-=:+_ ") == "" && (strings.Contains(r.cells[len(r.cells)-1], "--") || strings.Contains(text, "=="))
}

// isUnitRow is true of a second header that holds only units.
func isUnitRow(r record) bool {
	units := 0
	for _, cell := range r.cells {
		bare := strings.Trim(cell, "()[]")
		_, known := lookUpUnit(bare)
		switch {
		case isValue(cell):
			return false
		case known && !strings.HasPrefix(strings.ToLower(bare), "year") || strings.IndexAny(cell, "([") == 0 || bare == "%":
			units++
		case !Missing(cell) && !strings.Contains(cell, "/") && !known && !slices.Contains([]string{"n", "no.", "yyyy", "number", "count", "proportion"}, cell):
			return false
		}
	}
	return units > 0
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
		if next < len(records) && isUnitRow(records[next]) && l.isNumeric(l.first) {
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
