package table

import (
	"math"
	"strings"

	"echino/internal/numparse"
)

// mark is a set of the decimal marks under which a cell is a number.
type mark uint8

const (
	point mark = 1 << iota
	comma
	either = point | comma
)

// Missing reports whether a cell is blank or a usual way to write "no value".
func Missing(cell string) bool {
	if len(cell) > 7 {
		return false
	}
	switch strings.ToLower(cell) {
	case "", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", `\n`, "none", "nd", "n.d.", "missing", "-", "--", "–", "—", ".", "..", "?":
		return true
	}
	return false
}

// Number reads one cell that a user typed, with a decimal point or comma and
// any thousands separators. It reads 1.234 as a decimal, and refuses 1,234,
// which means different things in different countries.
func Number(cell string) (float64, bool) {
	cell = strings.TrimSpace(cell)
	asPoint, okPoint := parseNumber(cell, point)
	asComma, okComma := parseNumber(cell, comma)
	switch {
	case !okPoint:
		return asComma, okComma
	case okComma && asPoint != asComma && strings.Contains(cell, ","):
		return 0, false
	}
	return asPoint, true
}

func isNumber(cell string) bool {
	if _, ok := parseNumber(cell, point); ok {
		return true
	}
	_, ok := parseNumber(cell, comma)
	return ok
}

// parseNumber reads a finite number or a percentage under one decimal mark.
func parseNumber(cell string, m mark) (float64, bool) {
	if cell == "" || len(cell) > 400 || cell[0] >= 'A' && cell[0] <= 'z' {
		return 0, false
	}
	notation := numparse.Point
	if m == comma {
		notation = numparse.Comma
	}
	text, percent := strings.CutSuffix(strings.Map(numparse.ASCII, cell), "%")
	text = strings.TrimRight(text, " ")
	if percent {
		text = hundredth(text, m)
	}
	x, err := notation.Parse(text)
	return x, err == nil
}

// hundredth writes a hundredth of a number, which unlike a division does not round it twice.
func hundredth(text string, m mark) string {
	decimal := "."
	if m == comma {
		decimal = ","
	}
	if text != "" && !strings.Contains(text, decimal) {
		text += decimal // ends the last group of thousands
	}
	return text + "e-2"
}

// findMarks settles each column's decimal mark. Only cells such as 1,234 and
// 1.234 need it. They follow the other numbers of their column, or else of the
// table, or else the habits that go with the delimiter.
func (t *Table) findMarks(delimiter byte) {
	t.marks = make([]mark, len(t.Header))
	var all, grouping mark
	grouped := make([]mark, len(t.Header)) // the mark under which each column seems to hold thousands
	for j := range t.Header {
		var doubtful mark // the mark that makes thousands of the doubtful cells
		var nDoubtful, nSmall int
		for _, row := range t.Rows {
			cell := row[j]
			if !strings.ContainsAny(cell, ".,") {
				if len(cell) >= 2 && len(cell) <= 3 && cell[0] >= '1' && cell[0] <= '9' {
					nSmall++
				}
				continue
			}
			asPoint, okPoint := parseNumber(cell, point)
			asComma, okComma := parseNumber(cell, comma)
			switch {
			case okPoint && okComma && math.Abs(asPoint) > math.Abs(asComma):
				doubtful, nDoubtful = doubtful|point, nDoubtful+1
			case okPoint && okComma:
				doubtful, nDoubtful = doubtful|comma, nDoubtful+1
			case okPoint:
				t.marks[j] |= point
			case okComma:
				t.marks[j] |= comma
			}
		}
		all |= t.marks[j]
		// Commas in a comma-separated file had to be quoted, which spreadsheets
		// do for thousands. And 950 beside 1.468, 3.409 and 5.173 is no decimal.
		if nDoubtful >= 3 && nSmall > 0 && delimiter != ',' || delimiter == ',' && doubtful == point {
			grouping, grouped[j] = grouping|doubtful, doubtful
		}
	}
	switch {
	case all != 0:
	case grouping == point:
		all = point
		t.note("commas in numbers such as 1,234 were taken to separate thousands.")
	case grouping == comma:
		all = comma
		t.note("points in numbers such as 1.234 were taken to separate thousands.")
	case delimiter == ',':
		all = point
	}
	for j := range t.marks {
		switch {
		case t.marks[j] != 0 || all == either:
		case all != 0 && grouped[j] != 0 && grouped[j] != all && delimiter != ',':
			t.marks[j] = either // its own numbers contradict the other columns
		default:
			t.marks[j] = all
		}
	}
	t.plainPoints = delimiter == oneColumn || delimiter == spaces || delimiter == ','
}
