package tags

import (
	"slices"

	"echino/internal/columns"
	"echino/internal/table"
)

// findDates looks for the dates of release and recapture, each in one column or split over several.
func (f *finder) findDates() bool {
	released, recaptured := f.findDate(ReleaseDate), f.findDate(RecaptureDate)
	switch {
	case !released && !recaptured:
		return false
	case !released && !f.findPlainYear(ReleaseDate):
		f.askDate(ReleaseDate)
	case !recaptured && !f.findPlainYear(RecaptureDate):
		f.askDate(RecaptureDate)
	default:
		f.completeDates()
	}
	return true
}

func (f *finder) findDate(key string) bool {
	if !f.given(key) {
		found := f.look(key)
		if found {
			f.dates[key] = columns.Calendar{Year: f.found[key]}
		}
		return found
	}
	parts, err := columns.Several(f.table, field(key), f.chosen[key])
	if len(parts) > 3 {
		err = f.table.Ask(field(key), "a date has at most three columns: its year, month and day")
	}
	f.fail(err)
	if err != nil {
		return false
	}
	f.take(key, []columns.Match{{Column: parts[0]}})
	f.dates[key] = columns.CalendarOf(parts)
	return true
}

// findPlainYear takes "year" for the end that has no column, if the other is a year as well.
func (f *finder) findPlainYear(key string) bool {
	other := f.found[ReleaseDate]
	if key == ReleaseDate {
		other = f.found[RecaptureDate]
	}
	years := columns.Matches(columns.Keep(f.free(), columns.IsYears), table.Field{Key: "year", Names: []string{"yr"}})
	if f.declined(key) || !columns.IsYears(other) || !f.take(key, years) {
		return false
	}
	f.dates[key] = columns.Calendar{Year: f.found[key]}
	return true
}

// completeDates adds its month and day to each year that was guessed, and asks about any left over.
func (f *finder) completeDates() {
	keys := []string{ReleaseDate, RecaptureDate}
	qualifiers := map[string][]string{ReleaseDate: atRelease, RecaptureDate: atRecapture}
	guessed := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return f.given(key) || !isYear(f.found[key]) })
	for _, key := range guessed {
		date := f.dates[key]
		date.Month = f.part(date.Year, monthWords, qualifiers[key], columns.IsMonths)
		f.dates[key] = date
		date.Day = f.part(date.Year, dayWords, qualifiers[key], func(c table.Column) bool {
			return c.IsNumbers() && columns.Whole(columns.Known(c)) && date.Month.Found() != columns.IsDayOfYear(c)
		})
		f.dates[key] = date
	}
	isMonth := func(c table.Column) bool { return columns.Says(c, "month", "mon", "mth") && columns.IsMonths(c) }
	for i, key := range keys {
		date, other := f.dates[key], f.dates[keys[1-i]]
		switch {
		case f.given(key) || date.Split() || date.Year.IsDates():
		case isYear(date.Year) && (other.Split() || slices.ContainsFunc(f.free(), isMonth)):
			f.askMonth(key)
		case columns.Says(date.Year, "day") && !columns.IsDayOfYear(date.Year) && slices.ContainsFunc(f.free(), isMonth):
			f.fail(f.table.Ask(field(key), "%q seems to be a day of the month, and has no year", date.Year.Header))
		}
	}
	f.noteWholeYears()
}

// isYear reports whether a column holds calendar years, of four digits or, by its name, of two.
func isYear(c table.Column) bool {
	return columns.IsYears(c) || columns.Says(c, "year", "yr", "yy") && c.IsNumbers() && columns.Whole(columns.Known(c))
}

// part finds the month or the day that goes with a year: by a name such as "tag month", or as
// a plain "month" within two columns of it.
func (f *finder) part(year table.Column, words, qualifiers []string, fits func(table.Column) bool) table.Column {
	named := table.Field{Key: words[0] + qualifiers[0], Names: pairs(words, qualifiers)}
	for _, m := range columns.Matches(f.free(), named) {
		if fits(m.Column) {
			return m.Column
		}
	}
	// Columns in the order day, month, year end with their year.
	sides := []int{1, 2, -1, -2}
	if first := f.found[ReleaseDate]; first.Index > 0 && columns.Says(f.table.At(first.Index-1), "month", "day") {
		sides = []int{-1, -2, 1, 2}
	}
	for _, side := range sides {
		c := f.beside(year, side)
		if c.Found() && slices.Contains(words, table.Key(c.Name)) && fits(c) {
			return c
		}
	}
	return table.Column{}
}

// askMonth asks which month, if any, goes with a year.
func (f *finder) askMonth(key string) {
	year := f.found[key]
	choices := f.dateChoices(year)
	for _, month := range columns.Keep(f.free(), columns.IsMonths) {
		if choice := columns.Join(year, month); columns.Says(month, monthWords...) && !slices.Contains(choices, choice) {
			choices = slices.Insert(choices, 0, choice)
		}
	}
	f.fail(columns.Offer(f.table, field(key), choices, ", which rounds the time to calendar years",
		"cannot tell which month and day go with %q", year.Header))
}

// noteWholeYears falls back on the years alone if either date is no more than that.
func (f *finder) noteWholeYears() {
	from, to := f.dates[ReleaseDate], f.dates[RecaptureDate]
	if !isYear(from.Year) || !isYear(to.Year) || from.Split() && to.Split() {
		return
	}
	f.dates[ReleaseDate], f.dates[RecaptureDate] = columns.Calendar{Year: from.Year}, columns.Calendar{Year: to.Year}
	f.askFinerTime()
	if slices.ContainsFunc(f.free(), func(c table.Column) bool { return c.IsNumbers() || columns.IsMonths(c) }) {
		f.note("Times at liberty are rounded to calendar years, since only %q and %q give them. If other columns hold "+
			`the month and day, choose each date as "year + month + day".`, from.Year.Header, to.Year.Header)
	}
}
