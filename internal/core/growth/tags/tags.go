// Package tags reads tag returns from a table: increments, or sizes at release
// and recapture, or marked jaws; with times at liberty, or dates.
package tags

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/core/growth"
	"echino/internal/core/stats"
	"echino/internal/table"
)

// Data are the returns in a table, and how they were read.
type Data struct {
	Returns []growth.Return
	// Unit is that of the sizes, if their header gives one.
	Unit string
	// Columns holds the header that was used for each field.
	Columns map[string]string
	// Jaws is set if the sizes at release were back-calculated.
	Jaws *Jaws
	// Notes say what was skipped, assumed or kept despite appearances.
	Notes []string
}

// MaxReturns bounds the time that a fit can take.
const MaxReturns = 100_000

// Read finds the columns, unless chosen names them by their keys, and reads the
// returns. A row with a missing value is skipped, and negative increments are kept.
func Read(t *table.Table, chosen map[string]string) (Data, error) {
	if len(t.Rows) > MaxReturns {
		return Data{}, t.Fault(-1, "Filter by group, or take a sample", "there are %d rows, and the limit is %d", len(t.Rows), MaxReturns)
	}
	found, err := find(t, chosen)
	if err != nil {
		return Data{}, err
	}
	d := Data{Columns: found.headers(), Notes: slices.Clone(t.Notes)}
	read := d.readSizes
	if found[Jaw].Found() {
		read = d.readJaws
	}
	sizes, increments, err := read(found)
	if err != nil {
		return Data{}, err
	}
	years, err := d.readYears(found, len(t.Rows))
	if err != nil {
		return Data{}, err
	}
	var skipped []int
	for row := range t.Rows {
		if r := (growth.Return{Size: sizes[row], Increment: increments[row], Years: years[row]}); stats.Finite(r.Size, r.Increment, r.Years) {
			d.Returns = append(d.Returns, r)
		} else {
			skipped = append(skipped, t.Line(row))
		}
	}
	for _, f := range Fields {
		if c := found[f.Key]; d.Returns == nil && skipped != nil && c.Found() && !slices.ContainsFunc(c.Levels(), func(cell string) bool { return !table.Missing(cell) }) {
			return Data{}, c.Fault(-1, "Fill it in, delete it or choose another", "the column for %s is empty", f.Label)
		}
	}
	if len(skipped) > 0 {
		d.note("Rows with a missing value were skipped: %d, from row %d.", len(skipped), skipped[0])
	}
	d.noteOddities()
	return d, nil
}

func (d *Data) note(format string, args ...any) {
	d.Notes = append(d.Notes, fmt.Sprintf(format, args...))
}

func (d *Data) noteOddities() {
	var shrank, instant int
	for _, r := range d.Returns {
		if r.Increment < 0 {
			shrank++
		}
		if r.Years == 0 {
			instant++
		}
	}
	if shrank > 0 {
		d.note("Negative increments are kept (%d of %d), because dropping them would overstate growth.", shrank, len(d.Returns))
	}
	if instant > 0 {
		d.note("Animals with no time at liberty are kept (%d of %d). They bear only on the spread.", instant, len(d.Returns))
	}
}

// lengths reads a column in a unit, if both are known. Sizes must be above zero.
func lengths(c table.Column, unit string, sizes bool) ([]float64, error) {
	values, err := c.Numbers()
	factor, known := table.Convert(c.Unit, unit)
	for row, v := range values {
		if sizes && v < 1e-6 || math.Abs(v) > 1e6 {
			return nil, c.Fault(row, "Correct it, or leave the cell blank", "%g is not a possible size", v)
		}
		if known {
			values[row] *= factor
		}
	}
	return values, err
}

func (d *Data) setUnit(c table.Column) {
	for _, unit := range []string{c.Unit, "mm", "cm", "in"} { // the last match is the plainest name
		if _, isLength := table.Convert(unit, "mm"); isLength {
			if factor, _ := table.Convert(c.Unit, unit); factor == 1 {
				d.Unit = unit
			}
		}
	}
}

func (d *Data) readSizes(found columns) (sizes, increments []float64, err error) {
	d.setUnit(found[Size])
	if sizes, err = lengths(found[Size], d.Unit, true); err != nil {
		return nil, nil, err
	}
	if found[Increment].Found() {
		increments, err = lengths(found[Increment], d.Unit, false)
		return sizes, increments, err
	}
	increments, err = lengths(found[Recapture], d.Unit, true)
	for row := range increments {
		increments[row] -= sizes[row]
	}
	return sizes, increments, err
}

func (d *Data) readYears(found columns, rows int) (years []float64, err error) {
	column := found[Years]
	switch {
	case column.Found():
		years, err = times(column)
	case found[ReleaseDate].Found():
		column = found[RecaptureDate]
		years, err = between(found[ReleaseDate], column)
	default:
		d.note("No column gives the time at liberty, so every animal is taken to have been out for one year.")
		return slices.Repeat([]float64{1}, rows), nil
	}
	if err != nil {
		return nil, err
	}
	for row, v := range years {
		switch {
		case v < 0:
			return nil, column.Fault(row, "Correct it, or leave the cell blank", "the animal was recaptured before it was released")
		case v > 60:
			return nil, column.Fault(row, `Correct it or, if the times are in days, end the header with "(days)"`, "%.4g years at liberty is not believable", v)
		case v > 0 && v < 1e-6:
			years[row] = 0
		}
	}
	return years, nil
}

// times reads a column as years, unless its header names another unit.
func times(c table.Column) ([]float64, error) {
	factor, known := table.Convert(c.Unit, "years")
	if !known {
		factor = 1
		for _, unit := range []string{"day", "week", "month"} {
			if strings.Contains(table.Key(c.Header), unit) {
				factor, _ = table.Convert(unit+"s", "years")
			}
		}
	}
	values, err := c.Numbers()
	for row := range values {
		values[row] *= factor
	}
	return values, err
}

// between is the time in years between two columns of dates, or of plain times.
func between(released, recaptured table.Column) ([]float64, error) {
	from, errFrom := times(released)
	to, errTo := times(recaptured)
	// Beyond any calendar year, numbers are dates: 20021011, or a spreadsheet's 37540.
	perYear := 1.0
	if released.IsDates() || recaptured.IsDates() || slices.ContainsFunc(from, func(v float64) bool { return v > 3000 }) {
		days, err := table.Dates(released, recaptured)
		if err != nil {
			return nil, err
		}
		from, to, perYear = days[0], days[1], table.DaysInYear
	} else if err := cmp.Or(errFrom, errTo); err != nil {
		return nil, err
	}
	for row := range to {
		to[row] = (to[row] - from[row]) / perYear
	}
	return to, nil
}
