// Package tags reads tag returns from a table: increments, or sizes at release
// and recapture, or marked jaws; with times at liberty, or dates.
package tags

import (
	"fmt"
	"slices"

	"echino/internal/columns"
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
	// Reading lists those columns, and the ones that were left out.
	Reading columns.Reading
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
	f := find(t, chosen)
	if f.err != nil {
		return Data{}, f.err
	}
	d := Data{Columns: f.headers(), Reading: f.reading(), Notes: slices.Concat(t.Notes, f.notes)}
	years, err := f.readYears()
	if err != nil {
		return Data{}, err
	}
	var sizes, increments []float64
	if f.found[Jaw].Found() {
		sizes, increments, err = d.readJaws(f.found, years)
	} else {
		sizes, increments, err = d.readSizes(f.found, years)
	}
	if err != nil {
		return Data{}, err
	}
	if years == nil {
		d.note("No column gives the time at liberty, so every animal is taken to have been out for one year.")
		years = slices.Repeat([]float64{1}, len(t.Rows))
	}
	var skipped []int
	for row := range t.Rows {
		if r := (growth.Return{Size: sizes[row], Increment: increments[row], Years: years[row]}); stats.Finite(r.Size, r.Increment, r.Years) {
			d.Returns = append(d.Returns, r)
		} else {
			skipped = append(skipped, t.Line(row))
		}
	}
	filled := func(cell string) bool { return !table.Missing(cell) }
	for _, field := range Fields {
		c := f.found[field.Key]
		if d.Returns == nil && skipped != nil && c.Found() && !slices.ContainsFunc(c.Levels(), filled) {
			return Data{}, c.Fault(-1, "Fill it in, delete it or choose another", "the column for %s is empty", field.Label)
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
