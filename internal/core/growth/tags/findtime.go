package tags

import (
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/table"
)

// findTime looks for a time at liberty, and then for dates. With neither, it asks about any
// column that could be one.
func (f *finder) findTime() {
	timed := !f.declined(Years) && (f.findYears() || f.findDates())
	if f.err == nil {
		f.settleGrowth(timed && !f.allOneYear())
	}
	if timed || f.declined(Years) {
		return
	}
	if slices.ContainsFunc(f.free(), table.Column.IsDates) && !f.declined(ReleaseDate) {
		f.askDate(ReleaseDate)
	}
	// A year's growth needs no time.
	if c := f.found[Increment]; !c.Found() || growthKind(c) != rate {
		f.askLeftOver()
	}
}

func (f *finder) allOneYear() bool {
	c := f.found[Years]
	return c.Found() && timeUnit(c) == "years" && !slices.ContainsFunc(columns.Known(c), func(x float64) bool { return x != 1 })
}

func (f *finder) findYears() bool {
	if f.given(Years) && f.takeTimeParts() {
		return true
	}
	if c, ok := f.withUnit(f.chosen[Years]); ok {
		return f.take(Years, []columns.Match{{Column: c}})
	}
	if f.given(Years) {
		return f.look(Years)
	}
	if f.given(ReleaseDate) || f.given(RecaptureDate) {
		return false
	}
	candidates := f.candidates(Years)
	hasNumbers := slices.ContainsFunc(candidates, func(m columns.Match) bool { return m.IsNumbers() })
	if !hasNumbers && len(f.candidates(ReleaseDate)) > 0 && len(f.candidates(RecaptureDate)) > 0 {
		return false
	}
	found := f.take(Years, candidates)
	if found {
		f.settleTimes(candidates)
	}
	return found
}

// withUnit returns the column in a choice such as "time (days)", which adds a unit to a header.
func (f *finder) withUnit(choice string) (table.Column, bool) {
	header, unit := table.SplitUnit(choice)
	_, isTime := table.Convert(unit, "years")
	if !isTime || slices.Contains(f.table.Header, choice) {
		return table.Column{}, false
	}
	c, err := f.table.Column(field(Years), header)
	c.Unit = unit
	return c, err == nil
}

// timeChoices offers a column with each unit of time that is believable, unless its header has one.
func timeChoices(c table.Column) []string {
	if statedTimeUnit(c) != "" {
		return []string{c.Header}
	}
	choices := []string{c.Header + " (days)"}
	for _, c.Unit = range []string{"weeks", "months", "years"} {
		if mostlyTooLong(c) == 0 {
			choices = append(choices, c.Header+" ("+c.Unit+")")
		}
	}
	return choices
}

// askLeftOver asks about free columns that could hold a time at liberty, or a part of a date.
func (f *finder) askLeftOver() {
	if years := columns.Keep(f.free(), columns.IsYears); len(years) > 1 && !f.declined(ReleaseDate) {
		f.askDate(ReleaseDate)
	}
	possible := columns.Keep(f.free(), couldBeTime)
	if possible == nil {
		return
	}
	var choices []string
	for _, c := range possible {
		choices = append(choices, timeChoices(c)...)
	}
	f.fail(columns.Offer(f.table, field(Years), append(choices, columns.None),
		", which takes every animal to have been out for a year",
		"no column is known to hold the time at liberty, but %.40q could", possible[0].Header))
}

var (
	timeWords = []string{
		"time", "times", "days", "weeks", "months", "years", "yrs", "period", "duration", "interval", "elapsed", "liberty",
	}
	otherWords = []string{
		"no", "num", "number", "nr", "n", "count", "fish", "animal", "individual", "group", "batch", "treatment", "tank",
		"cage", "habitat", "cohort", "gi", "gsi", "ph", "sst", "distance", "km", "moult", "molt", "moults", "molts", "instar",
		"jaw", "growth", "increment", "rate", "w", "easting", "northing", "sd", "se", "cv", "error",
	}
)

// couldBeTime reports whether nothing in a column's name, unit or contents rules out a time at liberty.
func couldBeTime(c table.Column) bool {
	values, quantity := columns.Known(c), columns.Measures(c)
	positive := slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return x <= 0 })
	switch {
	case !c.IsNumbers(), 2*len(positive) <= len(values), columns.IsYears(c), slices.Max(values) == 1 && columns.Whole(values):
		return false
	case quantity != columns.Unstated && quantity != columns.Time, columns.Says(c, "age"):
		return false
	case columns.Says(c, timeWords...), quantity == columns.Time && !columns.Says(c, "growth", "increment"):
		return true
	case columns.Says(c, "month", "day", "week", "yr"):
		// Alone it dates the study. Beside a word for either end, it is half of a time.
		return columns.Says(c, slices.Concat(atRelease, atRecapture, []string{"out", "free", "large"})...) ||
			strings.ContainsAny(c.Name, "12") || columns.Says(c, "day") && columns.IsDayOfYear(c)
	}
	isSize := columns.Named(field(Size), c) || columns.Named(field(Recapture), c) || columns.Named(field(Increment), c)
	// Times that were sorted rise too, but not one by one.
	numbersRows := columns.Running(c) && slices.Max(values)-slices.Min(values) < 2*float64(len(values))
	return !isSize && !numbersRows && !columns.Describes(c) && !columns.Says(c, otherWords...)
}

// askDate asks for a date, and offers each whole one that the free columns could make.
func (f *finder) askDate(key string) {
	choices := columns.Headers(columns.Keep(f.free(), table.Column.IsDates))
	for _, year := range columns.Keep(f.free(), columns.IsYears) {
		choices = append(choices, f.dateChoices(year)...)
	}
	question := field(key)
	question.Fix = `If every animal was out for a year, choose "none" for the time at liberty (on the command line, ` +
		"--years none). Otherwise choose the column (with --" + key + ")"
	if choices == nil {
		f.fail(columns.Among(f.free(), f.table.Ask(question, "cannot tell which column holds %s", question.Label)))
		return
	}
	f.fail(columns.Offer(f.table, question, choices, "", "cannot tell which column holds %s", question.Label))
}

// dateChoices offers a year with the month and day beside it, if there seem to be any, and alone.
func (f *finder) dateChoices(year table.Column) (choices []string) {
	for _, side := range []int{1, -1} {
		near, far := f.beside(year, side), f.beside(year, 2*side)
		switch {
		case near.Found() && columns.IsMonths(near) && couldBeDay(far):
			choices = append(choices, columns.Join(year, near, far), columns.Join(year, near))
		case near.Found() && columns.IsMonths(near):
			choices = append(choices, columns.Join(year, near))
		case far.Found() && columns.IsMonths(far) && couldBeDay(near):
			choices = append(choices, columns.Join(year, far, near))
		}
	}
	return append(choices, year.Header)
}

func couldBeDay(c table.Column) bool { return c.Found() && c.IsNumbers() && !columns.IsDayOfYear(c) }

// beside returns the column some places from another, if it is there and free.
func (f *finder) beside(c table.Column, places int) table.Column {
	at := c.Index + places
	if at < 0 || at >= len(f.table.Header) || f.owner(f.table.At(at), "") != "" {
		return table.Column{}
	}
	return f.table.At(at)
}
