package tags

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/table"
)

// longest is the most years that an animal is believed to have been at liberty.
const longest = 60

// readYears returns each row's time at liberty, or nil if the table gives none.
func (f *finder) readYears() (years []float64, err error) {
	column := f.found[Years]
	switch {
	case f.timeParts != nil:
		years, err = sumOfTimes(f.timeParts)
	case column.Found():
		years, err = f.liberty(column)
	case f.found[ReleaseDate].Found():
		column = f.found[RecaptureDate]
		years, err = between(f.dates[ReleaseDate], f.dates[RecaptureDate])
	}
	if err != nil {
		return nil, err
	}
	for row, v := range years {
		switch {
		case v < 0:
			return nil, column.Fault(row, blank, "the animal was recaptured before it was released")
		case v > longest:
			return nil, column.Fault(row, `Correct it or, if the times are in days, end the header with "(days)"`,
				"%.4g years at liberty is not believable", v)
		case v > 0 && v < 1e-6:
			years[row] = 0
		}
	}
	return years, nil
}

// liberty reads a column of times at liberty, and checks it against any dates.
func (f *finder) liberty(c table.Column) ([]float64, error) {
	years, err := checkedTimes(c)
	if err != nil {
		return nil, err
	}
	if tooLong := mostlyTooLong(c); statedTimeUnit(c) == "" && tooLong > 0 {
		return nil, columns.Offer(f.table, field(Years), timeChoices(c), "",
			"%.40q has no unit, and %.4g years at liberty is not believable", c.Header, tooLong)
	}
	if f.given(Years) || f.allOneYear() {
		return years, nil
	}
	return years, f.checkAgainstDates(c, years)
}

// checkedTimes is times for a column that must hold no code for "missing".
func checkedTimes(c table.Column) ([]float64, error) {
	years, err := times(c)
	if err != nil {
		return nil, err
	}
	values, _ := c.Numbers() // times has read them
	return years, refuseCodes(c, values, "time")
}

// mostlyTooLong returns the first unbelievable time in a column, in years, if most are so. Otherwise it is 0.
func mostlyTooLong(c table.Column) float64 {
	values, unit := columns.Known(c), yearsIn(c)
	tooLong := slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return x*unit <= longest })
	if 2*len(tooLong) <= len(values) {
		return 0
	}
	return tooLong[0] * unit
}

// checkAgainstDates asks if most of the times are far from those between the table's dates.
func (f *finder) checkAgainstDates(c table.Column, years []float64) error {
	chosen := f.headers()
	delete(chosen, Years)
	other := newFinder(f.table, chosen)
	hasDates := other.findDates() && other.err == nil
	from, to := other.dates[ReleaseDate], other.dates[RecaptureDate]
	if !hasDates || !from.Split() && !from.Year.IsDates() {
		return nil
	}
	dated, _ := between(from, to) // dates that cannot be read are no check
	balance := 0
	for row, x := range dated {
		switch gap := math.Abs(x - years[row]); {
		case gap > 0.1+0.3*x:
			balance++
		case !math.IsNaN(gap):
			balance--
		}
	}
	if balance <= 0 {
		return nil
	}
	question := field(Years)
	question.Fix = "Choose the dates (on the command line, with --release-date), or the time at liberty (with --years)"
	return columns.Offer(f.table, question, timeChoices(c), "", "%.40q, read as %s, is not the time from %q to %q",
		c.Header, timeUnit(c), from.Year.Header, to.Year.Header)
}

// statedTimeUnit returns the unit of time that a header names, or "".
func statedTimeUnit(c table.Column) string {
	if _, known := table.Convert(c.Unit, "years"); known {
		return c.Unit
	}
	key := table.Key(c.Header)
	for _, unit := range []string{"month", "week", "day", "year"} {
		if strings.Contains(key, unit) {
			return unit + "s"
		}
	}
	return map[string]string{"dal": "days", "yal": "years", "yrs": "years"}[key]
}

func timeUnit(c table.Column) string { return cmp.Or(statedTimeUnit(c), "years") }

// times reads a column as years, unless its header names another unit.
func times(c table.Column) ([]float64, error) {
	factor := yearsIn(c)
	values, err := c.Numbers()
	for row := range values {
		values[row] *= factor
	}
	return values, err
}

// between is the time in years between two dates, or two columns of plain times.
func between(released, recaptured columns.Calendar) ([]float64, error) {
	from, errFrom := times(released.Year)
	to, errTo := times(recaptured.Year)
	perYear := table.DaysInYear
	// Beyond any calendar year, numbers are dates: 20021011, or a spreadsheet's 37540.
	numbered := slices.ContainsFunc(from, func(v float64) bool { return v > 3000 })
	switch {
	case released.Split() || recaptured.Split():
		from, errFrom = days(released)
		to, errTo = days(recaptured)
	case released.Year.IsDates() || recaptured.Year.IsDates() || numbered:
		both, err := table.Dates(released.Year, recaptured.Year)
		if err != nil {
			return nil, err
		}
		from, to, errFrom, errTo = both[0], both[1], nil, nil
	default:
		perYear = 1
	}
	err := cmp.Or(errFrom, errTo)
	if err != nil {
		return nil, err
	}
	for row := range to {
		to[row] = (to[row] - from[row]) / perYear
	}
	return to, nil
}

// days reads one date, in one column or several.
func days(date columns.Calendar) ([]float64, error) {
	if date.Split() {
		return date.Days()
	}
	read, err := table.Dates(date.Year)
	if err != nil {
		return nil, err
	}
	return read[0], nil
}
