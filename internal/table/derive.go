package table

import (
	"slices"
)

// With returns the table with a column of numbers in place of the one with its header or,
// if there is none, after the last. NaN is a blank.
func (t *Table) With(header string, values []float64) *Table {
	c := *t
	at := slices.Index(t.Header, header)
	if at < 0 {
		at = len(t.Header)
		c.Header = append(slices.Clip(t.Header), header)
		c.unnamed = append(slices.Clip(t.unnamed), false)
	}
	c.marks = append(slices.Clone(t.marks), point)[:len(c.Header)]
	c.marks[at] = point
	c.Rows = make([][]string, len(t.Rows))
	for i, row := range t.Rows {
		c.Rows[i] = make([]string, len(c.Header))
		copy(c.Rows[i], row)
		c.Rows[i][at] = Format(values[i])
	}
	return &c
}

// Promoted returns a Headerless table with its first row as the header.
func (t *Table) Promoted() *Table {
	c := t.Where(func(row int) bool { return row > 0 })
	c.Headerless, c.Header, c.unnamed = false, nil, nil
	taken := map[string]int{}
	for i := range t.Header {
		c.name(record{cells: t.Rows[0]}, i, taken)
	}
	return c
}

// DateYear returns the calendar year of a date, whichever of its day and month comes first.
// Like Dates, it reads 20021011 and a spreadsheet's day number. It also reads a Month, and 2014.25.
func DateYear(cell string) (int, bool) {
	d, ok := parseDate(cell)
	if !ok {
		d, ok = numberAsDate(cell)
	}
	if !ok {
		return monthYear(cell)
	}
	_, exists := d.days()
	_, existsSwapped := d.swapped().days()
	return d.year, exists || d.open && existsSwapped
}

// Len is the number of cells in the column.
func (c Column) Len() int { return len(c.table.Rows) }
