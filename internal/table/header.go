package table

import (
	"math"
	"slices"
	"strings"
)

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
		if header >= 0 && header == i-1 && isSpoiled(r, records[header]) {
			break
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

// isSpoiled recognises a first row of data with a bad cell, under a full row of
// names. Numbers that rise are more likely a header of sizes or years.
func isSpoiled(r, names record) bool {
	numbers := slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return !isNumber(cell) })
	return len(names.cells) >= len(r.cells) && names.filled() >= len(names.cells)-1 && countValues(names.cells) == 0 &&
		r.line == names.line+1 && countValues(r.cells) > 0 && (len(numbers) < 2 || !rising(numbers) || 2*len(numbers) <= len(r.cells))
}

// isVoid is true of a row that holds only dashes and other signs for no value.
func (r record) isVoid() bool {
	return !slices.ContainsFunc(r.cells, func(cell string) bool { return !Missing(cell) })
}

// headerScore grows with the number of names in a row, and is 0 for a title.
func (l layout) headerScore(r record) int {
	lead, _ := r.lead()
	if r.filled() == 1 && !l.single || strings.HasSuffix(lead, ":") || isRule(r) || r.isVoid() {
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

// isSecondHeader is true of units, or dashes in their place, under the names.
func (l layout) isSecondHeader(r record) bool {
	lead, column := r.lead()
	return r.isVoid() && r.filled() > 1 && strings.Trim(strings.Join(r.cells, ""), "-–—") == "" ||
		isUnitRow(r) && (l.isNumeric(column) || Missing(lead))
}
