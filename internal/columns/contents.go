package columns

import (
	"math"
	"slices"
	"strings"

	"echino/internal/table"
)

// Known returns the numbers in a column, without the cells that hold none.
func Known(c table.Column) []float64 {
	values := make([]float64, 0, c.Len())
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
func Running(c table.Column) bool { return running(Known(c)) }

func running(values []float64) bool {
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
	span := slices.Max(values) - slices.Min(values)
	if n < 8 || span < float64(n-1) || span >= 1.25*float64(n) && !slices.IsSorted(values) {
		return false
	}
	return len(slices.Compact(slices.Sorted(slices.Values(values)))) == n
}

// IsCode reports whether a value is all nines, as codes for "missing" such as 99 and 999.9 are.
func IsCode(x float64) bool {
	return x >= 99 && math.Mod(math.Floor(x), 100) == 99 && strings.Trim(table.Format(x), "9.") == ""
}

// RefuseCode refuses a cell that is written as a code for "missing", and is far above the largest
// of its fellows. Written as 999.0, it is a value. What names the measurement.
func RefuseCode(c table.Column, row int, what string, largest float64) error {
	cell := c.Text(row)
	if strings.HasSuffix(cell, "0") {
		return nil
	}
	meant := cell + ".0"
	if strings.ContainsAny(cell, ".,") {
		meant = cell + "0"
	}
	return c.Fault(row, "Leave the cell blank if the value is missing. If it is right, write it as "+meant+
		" (as text, in a workbook)", "%s looks like a code for a missing value, since no other %s is over %s",
		cell, what, table.Format(largest))
}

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

// ImpossibleAmount is Impossible for amounts such as catches, among which a 99 may be real.
func ImpossibleAmount(c table.Column, values []float64, what string) error {
	if !slices.ContainsFunc(values, func(x float64) bool { return x >= 999 && IsCode(x) }) {
		return nil
	}
	return Impossible(c, values, what, false)
}
