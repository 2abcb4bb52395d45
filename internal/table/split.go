package table

import (
	"fmt"
	"slices"
	"strings"

	"echino/internal/fault"
)

// Besides real delimiters, text may be aligned with spaces or hold one column.
const (
	spaces    = ' '
	oneColumn = '\n'
)

// record is one row that is not blank.
type record struct {
	line   int
	cells  []string // up to the last that is not empty
	length int      // the number of cells, the empty ones at the end included
	quoted bool     // whether the first cell was in quotes
}

func rowPlace(line int) string { return fmt.Sprintf("row %d", line) }

func tooBig(line int) error {
	return fault.New(rowPlace(line), "Keep only the rows and columns that the analysis needs",
		"the table passes the limit of 1,000,000 rows, 2,000 columns or 8,000,000 cells")
}

// split cuts text into at most limit records. With an error, it also returns
// the records before it.
func split(text string, delimiter byte, limit int) ([]record, error) {
	var records []record
	var cells []string
	total := 0
	for line := 1; text != ""; line++ {
		if len(records) == limit {
			return records, tooBig(line)
		}
		r := record{line: line, quoted: text[0] == '"'}
		cells = cells[:0]
		for more := true; more; {
			var cell string
			var ok bool
			if cell, text, more, ok = nextCell(text, delimiter); !ok {
				return records, fault.New(rowPlace(line), `Remove the stray " or add its partner`, "a quotation mark opens a cell and does not close it on this row")
			}
			if r.length++; cell == "" {
				continue
			}
			if r.length > MaxColumns {
				return records, tooBig(line)
			}
			for len(cells) < r.length-1 {
				cells = append(cells, "")
			}
			cells = append(cells, cell)
		}
		if delimiter == spaces {
			r.length = len(cells)
		}
		if total += len(cells); total > MaxCells {
			return records, tooBig(line)
		}
		if len(cells) > 0 {
			r.cells = slices.Clone(cells)
			records = append(records, r)
		}
	}
	return records, nil
}

// nextCell takes one cell from text, and says whether its row has more.
func nextCell(text string, delimiter byte) (cell, rest string, more, ok bool) {
	text = strings.TrimLeft(text, " ")
	if strings.HasPrefix(text, `"`) {
		end := closingQuote(text)
		if end < 0 || swallowsRows(text[1:end], delimiter) {
			return "", "", false, false
		}
		cell, text = strings.ReplaceAll(text[1:end], `""`, `"`), text[end+1:]
	}
	end := 0
	for end < len(text) && text[end] != delimiter && text[end] != '\n' {
		end++
	}
	cell = unguard(strings.TrimSpace(strings.ReplaceAll(cell+text[:end], "\u200b", "")))
	if end == len(text) {
		return cell, "", false, true
	}
	return cell, text[end+1:], text[end] != '\n', true
}

func closingQuote(text string) int {
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			if i+1 == len(text) || text[i+1] != '"' {
				return i
			}
			i++
		}
	}
	return -1
}

// swallowsRows tells a cell of several lines from two stray quotation marks,
// such as ditto marks, with rows of data between them.
func swallowsRows(cell string, delimiter byte) bool {
	_, after, several := strings.Cut(cell, "\n")
	if !several {
		return false
	}
	line, _, _ := strings.Cut(after, "\n")
	parts := strings.SplitN(line, string(delimiter), 50)
	for i := range parts {
		parts[i] = strings.TrimSpace(parts[i])
	}
	return len(parts) > 1 && 2*countValues(parts) >= len(parts)-1 && countValues(parts) > 0
}

// unguard undoes the two ways of keeping a spreadsheet's hands off a cell: the
// apostrophe that CSV adds, and ="0012".
func unguard(cell string) string {
	if rest, ok := strings.CutPrefix(cell, "'"); ok && (needsGuard(rest) || isNumber(rest)) {
		return rest
	}
	if rest, ok := strings.CutPrefix(cell, `="`); ok && isValue(strings.TrimSuffix(rest, `"`)) {
		return strings.TrimSuffix(rest, `"`)
	}
	return cell
}

// sniff picks the delimiter that sets the most numbers and dates apart, unless
// the text opens with Excel's "sep=" line, which it removes.
func sniff(text string) (string, byte) {
	first, rest, _ := strings.Cut(text, "\n")
	if first = strings.Trim(first, `"`); len(first) == 5 && strings.EqualFold(first[:4], "sep=") && first[4] < 0x80 {
		return rest, first[4]
	}
	sample := text[:min(len(text), 1<<18)]
	best, bestScore := byte(oneColumn), 0
	for _, delimiter := range []byte{'\t', ';', '|', ',', spaces} {
		if delimiter != spaces && strings.Count(first, string(delimiter)) >= MaxColumns {
			return text, delimiter
		}
		records, _ := split(sample, delimiter, 200)
		if score := delimiterScore(records, delimiter); score > bestScore {
			best, bestScore = delimiter, score
		}
	}
	if (best == ',' || best == spaces) && loneNumbers(sample, best) {
		best = oneColumn
	}
	return text, best
}

func delimiterScore(records []record, delimiter byte) int {
	var values, several, alone int
	for _, r := range records {
		n := countValues(r.cells)
		switch {
		case r.isComment():
		case r.length == 1:
			alone += n
		case delimiter != spaces || 2*n >= r.length:
			values += n
			several++
		}
	}
	if alone > several {
		return 0
	}
	return 1000*values + several
}

// loneNumbers reports whether text is one named column of numbers such as 12,5
// or 1 468, which the delimiter would cut in two.
func loneNumbers(text string, delimiter byte) bool {
	records, _ := split(text, oneColumn, 200)
	start := slices.IndexFunc(records, func(r record) bool { return isNumber(r.cells[0]) })
	if start < 1 {
		return false
	}
	// In "CW,days" the last word heads a column, although in "length,mm" it is a unit.
	name, unit := SplitUnit(records[start-1].cells[0])
	if _, isTime := Convert(unit, "years"); isTime && !strings.ContainsAny(records[start-1].cells[0], "([") {
		name = records[start-1].cells[0]
	}
	cut := func(r record) bool {
		return !isNumber(r.cells[0]) && countValues(strings.Split(r.cells[0], string(delimiter))) > 1
	}
	return strings.IndexByte(name, delimiter) < 0 && !slices.ContainsFunc(records[start:], cut)
}

// isComment is true of an unquoted row that starts with #, other than with a
// spreadsheet's error such as #N/A.
func (r record) isComment() bool {
	first := r.cells[0]
	return !r.quoted && strings.HasPrefix(first, "#") && first != "#N/A" && !strings.HasSuffix(first, "!")
}

// isValue is true of numbers, seasons and dates.
func isValue(cell string) bool {
	if isNumber(cell) {
		return true
	}
	if !strings.ContainsAny(cell, "0123456789") {
		return false
	}
	_, season := parseSeason(cell)
	_, date := parseDate(cell)
	if season || date {
		return true
	}
	_, month := Month(cell)
	return month
}

func countValues(cells []string) int {
	n := 0
	for _, cell := range cells {
		if isValue(cell) {
			n++
		}
	}
	return n
}
