package columns

import (
	"math"
	"slices"
	"strings"

	"echino/internal/table"
)

// Known returns the numbers in a column, without the cells that hold none.
func Known(c table.Column) (values []float64) {
	for row := range c.Len() {
		x, err := c.Number(row)
		if err == nil && !math.IsNaN(x) {
			values = append(values, x)
		}
	}
	return values
}

// Whole reports whether every value is a whole number.
func Whole(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })
}

// Running reports whether a column numbers its rows: 1, 2, 3 and on, perhaps starting again in
// each sample, with some rows deleted, or sorted into another order.
func Running(c table.Column) bool {
	values := Known(c)
	n := len(values)
	if n < 5 || !Whole(values) {
		return false
	}
	var next, restarts int
	for i := 1; i < n; i++ {
		switch values[i] {
		case values[i-1] + 1:
			next++
		case values[0]:
			restarts++
		}
	}
	if 4*next >= 3*(n-1) || next+restarts == n-1 && 3*next >= 2*(n-1) {
		return true
	}
	rising := slices.IsSorted(values)
	slices.Sort(values)
	distinct := len(slices.Compact(slices.Clone(values))) == n
	return distinct && n >= 8 && (rising || values[n-1]-values[0] < 1.25*float64(n))
}

// IsCode reports whether a value is all nines, as codes for "missing" such as 99 and 999.9 are.
func IsCode(x float64) bool { return x >= 99 && strings.Trim(table.Format(x), "9.") == "" }

// Impossible refuses the first of a column's values that is no measurement: a code for "missing"
// such as 999, or a year that headed a list, far above all the others. What names the measurement.
func Impossible(c table.Column, values []float64, what string, years bool) error {
	isYear := func(x float64) bool { return years && x >= 1900 && x <= 2100 && x == math.Trunc(x) }
	largest := 0.0
	for _, x := range values {
		if x > largest && !IsCode(x) && !isYear(x) {
			largest = x
		}
	}
	for row, x := range values {
		switch {
		case largest == 0 || !(x > 3*largest):
		case IsCode(x):
			return c.Fault(row, "Leave the cell blank if the value is missing",
				"%s looks like a code for a missing value, since no other %s is over %s", c.Text(row), what, table.Format(largest))
		case isYear(x):
			return c.Fault(row, `Put the years in a column of their own, called "year"`,
				"%s looks like a year, since no other %s is over %s", c.Text(row), what, table.Format(largest))
		}
	}
	return nil
}

// Years reads a column of years, seasons or dates, and says whether any was a date.
// A date counts in its calendar year.
func Years(c table.Column) (years []int, dated bool, err error) {
	years = make([]int, c.Len())
	for row := range years {
		var ok bool
		years[row], ok = table.Year(c.Text(row))
		if ok {
			continue
		}
		dated = true
		years[row], ok = table.DateYear(c.Text(row))
		switch {
		case table.Missing(c.Text(row)):
			return nil, false, c.Fault(row, "Give every row its year", "the year is missing")
		case !ok:
			return nil, false, c.Fault(row, "Write a year as 2001, a season as 2001-02 or a date as 2001-03-15",
				"%.40q is not a year, a season or a date", c.Text(row))
		}
	}
	return years, dated, nil
}

// HeadingYear returns the year of a heading such as 2001, 2001-02, 2001-03-15 or R's X2001.03.15.
func HeadingYear(heading string) (int, bool) {
	bare := strings.TrimLeft(heading, "XxYy_ ")
	year, ok := table.Year(bare)
	if !ok && (len(bare) > 5 || strings.Trim(bare, "0123456789") == "") {
		year, ok = table.DateYear(bare)
	}
	return year, ok && year >= 1800 && year <= 2200
}

// ByYear returns the columns that are headed by years or dates.
func ByYear(all []table.Column) []table.Column {
	return Keep(all, func(c table.Column) bool {
		_, ok := HeadingYear(c.Header)
		return ok
	})
}

// Headed gives a table the header that it seemed to lack, if its first row holds years
// and the rows below do not. Years look like data to the reader of tables.
func Headed(t *table.Table) *table.Table {
	if !t.Headerless || len(t.Rows) < 2 {
		return t
	}
	years := 0
	for i, cell := range t.Rows[0] {
		_, isYear := HeadingYear(cell)
		_, yearBelow := HeadingYear(t.Rows[1][i])
		switch {
		case isYear && !yearBelow:
			years++
		case i > 0 || !table.Missing(cell):
			return t
		}
	}
	if years == 0 {
		return t
	}
	return t.Promoted()
}
