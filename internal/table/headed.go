package table

import (
	"slices"
	"strings"

	"echino/internal/fault"
)

// ReadHeaded is Read for a table whose headings the caller knows, and whose rows may
// be all words. The header is the first row with two known headings, or with one if
// none has two. Every row below it is kept but comments, and so is every cell.
func ReadHeaded(name string, data []byte, known func(heading string) bool) (*Table, error) {
	count := func(cells []string) int {
		return len(slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return !known(cell) }))
	}
	// Lists and sentences in the cells would mislead sniff, so the headings have the first say.
	delimit := func(text string) (string, byte) {
		for _, delimiter := range []byte{',', '\t', ';'} {
			first, _ := split(text[:min(len(text), 1<<16)], delimiter, 1)
			if len(first) == 1 && count(first[0].cells) >= 2 {
				return text, delimiter
			}
		}
		return sniff(text)
	}
	return read(name, data, delimit, func(t *Table, records []record, delimiter byte) error {
		records = slices.DeleteFunc(records, func(r record) bool { return r.isComment() || isRule(r) })
		top := records[:min(len(records), 20)]
		at := slices.IndexFunc(top, func(r record) bool { return count(r.cells) >= 2 })
		if at < 0 {
			at = slices.IndexFunc(top, func(r record) bool { return count(r.cells) == 1 })
		}
		if at < 0 {
			return fault.New("", "Start the table with a row of headings, as in the template", "no row holds the table's headings")
		}
		if at > 0 {
			lead, _ := records[0].lead()
			t.note("row %d (%.40q)%s was skipped as a title.", records[0].line, lead, andOthers(at-1))
		}
		header, rows := records[at], records[at+1:]
		for _, r := range rows {
			header.length = max(header.length, len(r.cells))
		}
		return t.fill(header, rows, delimiter)
	})
}

// Of returns the table of some cells that were typed one by one. Each row is as long
// as the header, and is numbered as in a spreadsheet.
func Of(name string, header []string, rows [][]string) *Table {
	t := &Table{
		Name: name, Header: header, Rows: rows, plainPoints: true,
		short: make([]bool, len(rows)), unnamed: make([]bool, len(header)), marks: slices.Repeat([]mark{point}, len(header)),
	}
	for i, row := range rows {
		t.lines = append(t.lines, i+2)
		for j, cell := range row {
			if strings.Contains(cell, ",") {
				t.marks[j] = 0 // so that 1,234 is refused
			}
		}
	}
	return t
}
