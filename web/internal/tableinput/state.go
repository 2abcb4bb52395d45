// Package tableinput is the one way in which a page takes a table from the
// user: dropped, picked or pasted, as CSV or a workbook. It shows what was read,
// asks which column is which, and filters rows by a column's values.
package tableinput

import (
	"reflect"
	"slices"

	"echino/internal/table"
	"echino/internal/ui"
)

// Sheet is a file, a sheet of a workbook or a block of pasted cells, as
// delimited text in the encoding that it came in.
type Sheet struct {
	Name string `json:"name"`
	Data []byte `json:"data"`
}

// Filter keeps the rows whose cell in a column is one of Values, or every row
// if there are no Values.
type Filter struct {
	Column string   `json:"column"`
	Values []string `json:"values,omitempty"`
}

// State is what the user has supplied and chosen. The zero value is empty. Its
// JSON keys are part of the project format.
type State struct {
	Sheets []Sheet `json:"sheets,omitempty"`
	Sheet  int     `json:"sheet,omitempty"` // the one in use
	// Columns holds the header that the user chose for a field, by its key.
	Columns map[string]string `json:"columns,omitempty"`
	Filters []Filter          `json:"filters,omitempty"`
	// Typed is text in the paste box that has not been read as a table.
	Typed string `json:"typed,omitempty"`

	cache    cache
	task     ui.Task
	refused  error  // why the last file or paste was not taken
	previous *State // what it replaced, for Undo
}

// cache holds the sheet in use as read, and as filtered.
type cache struct {
	data    []byte
	whole   *table.Table
	err     error
	levels  map[string][]level
	filters []Filter
	kept    *table.Table
	guess   map[string]string
	offers  map[string][]string
}

// choose sets a field's column, or leaves it to the guess if header is "".
func (s *State) choose(key, header string) {
	if s.Columns == nil {
		s.Columns = map[string]string{}
	}
	s.Columns[key] = header
	if header == "" {
		delete(s.Columns, key)
	}
	s.cache.guess, s.cache.offers = nil, nil // they may depend on the choice
}

// SetText replaces the state with one table, such as a page's example.
func (s *State) SetText(name, text string) { s.replace([]Sheet{{name, []byte(text)}}, 0) }

// Empty reports whether there is no table.
func (s *State) Empty() bool { return len(s.Sheets) == 0 }

func (s *State) replace(sheets []Sheet, use int) {
	previous := &State{Sheets: s.Sheets, Sheet: s.Sheet, Columns: s.Columns, Filters: s.Filters}
	s.task.Reset()
	*s = State{Sheets: sheets, Sheet: use}
	if !previous.Empty() {
		s.previous = previous
	}
}

// take replaces the state with new sheets, unless none of them is a table.
func (s *State) take(sheets []Sheet) {
	var first error
	for i, sheet := range sheets {
		t, err := table.Read(sheet.Name, sheet.Data)
		if err == nil {
			s.replace(sheets, i)
			s.cache = cache{data: sheet.Data, whole: t}
			return
		}
		if first == nil {
			first = err
		}
	}
	s.refused = first
}

// whole is the sheet in use, with every row.
func (s *State) whole() (*table.Table, error) {
	if s.Empty() {
		return nil, nil
	}
	sheet := s.Sheets[min(max(s.Sheet, 0), len(s.Sheets)-1)]
	c := &s.cache
	if len(c.data) == 0 || len(c.data) != len(sheet.Data) || &c.data[0] != &sheet.Data[0] {
		*c = cache{data: sheet.Data}
		c.whole, c.err = table.Read(sheet.Name, sheet.Data)
	}
	return c.whole, c.err
}

// Table returns the sheet in use, filtered, or nil if there is none. The
// pointer stays the same until the sheet or the filters change.
func (s *State) Table() (*table.Table, error) {
	t, err := s.whole()
	if t == nil || err != nil {
		return nil, err
	}
	if c := &s.cache; c.kept == nil || !reflect.DeepEqual(c.filters, s.Filters) {
		c.kept, c.filters, c.guess, c.offers = filtered(t, s.Filters), slices.Clone(s.Filters), nil, nil
	}
	if len(s.cache.kept.Rows) == 0 && len(t.Rows) > 0 {
		return nil, t.Fault(-1, "Tick other values, or remove a filter", "no row passes the filters")
	}
	return s.cache.kept, nil
}

func filtered(t *table.Table, filters []Filter) *table.Table {
	for _, f := range filters {
		column := slices.Index(t.Header, f.Column)
		if column < 0 || len(f.Values) == 0 {
			continue
		}
		keep := map[string]bool{}
		for _, value := range f.Values {
			keep[value] = true
		}
		rows := t.Rows
		t = t.Where(func(row int) bool { return keep[rows[row][column]] })
	}
	return t
}
