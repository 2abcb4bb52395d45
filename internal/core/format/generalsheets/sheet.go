package generalsheets

import (
	"slices"

	"echino/internal/table"
)

// Sheet is a table's cells: those of the layout's columns, and then any by class. Each
// row is as long as the header.
type Sheet struct {
	*Layout
	Header []string
	Rows   [][]string
}

// InUse reports whether a column is needed, is a size class's, or holds anything.
func (s Sheet) InUse(column int) bool {
	return column >= len(s.Columns) || s.Columns[column].required ||
		slices.ContainsFunc(s.Rows, func(row []string) bool { return row[column] != "" })
}

// Text holds every cell, for WithText.
func (s Sheet) Text() string { return string(table.CSV(append([][]string{s.Header}, s.Rows...))) }

// WithText returns the sheet with the cells of a Text. It goes by the headings, so a
// text that an earlier release stored still fits. Damaged text changes nothing.
func (s Sheet) WithText(text string) Sheet {
	all, err := table.Cells([]byte(text))
	if err != nil || len(all) == 0 {
		return s
	}
	s.Header, s.Rows = s.keys(), nil
	for _, heading := range all[0] {
		if !slices.Contains(s.Header, heading) {
			s.Header = append(s.Header, heading)
		}
	}
	for _, cells := range all[1:] {
		row := make([]string, len(s.Header))
		for j, cell := range cells[:min(len(cells), len(all[0]))] {
			row[slices.Index(s.Header, all[0][j])] = cell
		}
		s.Rows = append(s.Rows, row)
	}
	return s
}

// IsHeader reports whether some cells are headings of the table, and not data.
func (l *Layout) IsHeader(cells []string) bool {
	known := 0
	for _, cell := range cells {
		if _, _, ok := l.find(cell); ok {
			known++
		}
	}
	return known >= 2 && len(cells) < 3 || known >= 3
}
