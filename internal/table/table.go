// Package table reads tables as people save them, and writes CSV that is safe
// to open in a spreadsheet. Every table in the product passes through it.
//
// Where a file can be read in two ways, the result is an error that names the
// row and column. Whatever is skipped or assumed is listed in Table.Notes.
package table

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"echino/internal/fault"
	"echino/internal/textfile"
)

// The limits on one table, besides textfile.MaxBytes.
const (
	MaxRows    = 1_000_000
	MaxColumns = 2_000
	MaxCells   = 8_000_000
)

// Table is a header and rows of trimmed text. Treat it as read-only.
type Table struct {
	Name   string     // of the file or sheet
	Header []string   // distinct and never empty; a column with no name is "column A" and so on
	Rows   [][]string // each as long as Header
	// Headerless is true if the data begin with no row of names.
	Headerless bool
	// Notes say which rows were skipped and what was assumed.
	Notes []string

	lines   []int  // the row number of each row in the file
	short   []bool // whether each row had fewer cells than the header
	places  []int  // where each column stands in the file, from 0
	unnamed []bool // whether each column lacked a name
	marks   []mark // the decimal mark of each column

	plainPoints bool // with no other sign, 1.234 is a decimal
}

// Read parses delimited text: a file's bytes, or pasted cells.
func Read(name string, data []byte) (*Table, error) { return read(name, data, sniff, (*Table).arrange) }

// ReadList is Read for rows that share no columns, such as names with their
// values. It looks for no header, and keeps every row but comments.
func ReadList(name string, data []byte) (*Table, error) {
	return read(name, data, sniff, func(t *Table, records []record, delimiter byte) error {
		t.Headerless = true
		records = slices.DeleteFunc(records, func(r record) bool { return r.isComment() || isRule(r) })
		notes := t.Notes
		err := t.fill(record{}, records, delimiter)
		t.Notes = notes // short rows are usual
		return err
	})
}

func read(name string, data []byte, delimit func(text string) (string, byte),
	arrange func(*Table, []record, byte) error) (*Table, error) {
	text, err := textfile.Decode(name, data)
	if err != nil {
		return nil, err
	}
	t := &Table{Name: name}
	if !utf8.ValidString(text) {
		text = t.fromCodePage(text)
	}
	text, hidden := cutHidden(text)
	text, delimiter := delimit(text)
	records, err := split(text, delimiter, MaxRows)
	if err != nil {
		return nil, fault.In(name, err)
	}
	if err := arrange(t, records, delimiter); err != nil {
		return nil, fault.In(name, err)
	}
	t.findMarks(delimiter)
	t.noteHidden(hidden)
	return t, nil
}

// Line is the number that a spreadsheet shows beside a row of Rows.
func (t *Table) Line(row int) int { return t.lines[row] }

// Fault returns an error about a row, or about the whole table if row is −1.
func (t *Table) Fault(row int, fix, cause string, args ...any) *fault.Error {
	e := fault.New("", fix, cause, args...)
	e.File = t.Name
	if row >= 0 {
		e.Place = fmt.Sprintf("row %d", t.lines[row])
	}
	return e
}

// Where returns the table with only the rows for which keep is true.
func (t *Table) Where(keep func(row int) bool) *Table {
	c := *t
	c.Rows, c.lines, c.short = nil, nil, nil
	for i, row := range t.Rows {
		if keep(i) {
			c.Rows, c.lines, c.short = append(c.Rows, row), append(c.lines, t.lines[i]), append(c.short, t.short[i])
		}
	}
	return &c
}

// Complete refuses a table in which a row has fewer cells than the header. Call
// it where a cell lost from the middle would shift its neighbours unseen.
func (t *Table) Complete() error {
	if row := slices.Index(t.short, true); row >= 0 {
		return t.Fault(row, "Supply the missing cell, or 0 if there is nothing to put in it",
			"the row has fewer cells than the %d columns of the table", len(t.Header))
	}
	return nil
}

func (t *Table) note(text string, args ...any) {
	t.Notes = append(t.Notes, t.Name+": "+fmt.Sprintf(text, args...))
}
