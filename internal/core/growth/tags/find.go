package tags

import (
	"errors"
	"maps"
	"slices"

	"echino/internal/columns"
	"echino/internal/table"
)

// finder decides which columns to use, and keeps the first error. Choices come before guesses.
type finder struct {
	table  *table.Table
	chosen map[string]string
	// found holds the columns in use, by key. A date that is split over columns has its year here.
	found map[string]table.Column
	// dates holds the columns of both dates, by key.
	dates map[string]columns.Calendar
	// timeParts holds the columns of a time at liberty that is split, as into years and months.
	timeParts []table.Column
	notes     []string
	err       error
}

func newFinder(t *table.Table, chosen map[string]string) *finder {
	return &finder{table: t, chosen: chosen, found: map[string]table.Column{}, dates: map[string]columns.Calendar{}}
}

func find(t *table.Table, chosen map[string]string) *finder {
	f := newFinder(t, chosen)
	wantsJaws := f.given(Jaw) || f.given(JawGrowth) || f.given(JawRelease)
	if wantsJaws || !f.findSizes() {
		f.findJaws(wantsJaws)
	}
	f.findTime()
	return f
}

// given reports whether the user named a column for a field.
func (f *finder) given(key string) bool { return f.chosen[key] != "" && !f.declined(key) }

func (f *finder) declined(key string) bool { return columns.Declined(f.table, f.chosen[key]) }

func (f *finder) fail(err error) {
	if f.err == nil {
		f.err = err
	}
}

func (f *finder) ask(key string) {
	f.fail(columns.Among(f.couldMeasure(), f.table.Ask(field(key), "cannot tell which column holds %s", field(key).Label)))
}

// couldMeasure returns the free columns that could hold a size or its growth.
func (f *finder) couldMeasure() []table.Column {
	return columns.Keep(f.free(), func(c table.Column) bool {
		isTime := columns.Named(field(Years), c) || columns.IsYears(c)
		return c.IsNumbers() && !isTime && columns.Measures(c) != columns.Weight
	})
}

// owner returns the field, other than one, that has taken or been given a column, or "".
func (f *finder) owner(c table.Column, but string) string {
	for _, other := range Fields {
		key := other.Key
		has := f.found[key].Header == c.Header || f.chosen[key] == c.Header ||
			slices.Contains(columns.Headers(f.dates[key].Parts()), c.Header)
		if has && key != but {
			return key
		}
	}
	return ""
}

// free returns the columns that no field has taken or been given.
func (f *finder) free() []table.Column {
	return columns.Keep(f.table.Columns(), func(c table.Column) bool { return f.owner(c, "") == "" })
}

// candidates returns the column that was chosen for a field or else, the likeliest first,
// the free ones whose names and units suit it.
func (f *finder) candidates(key string) []columns.Match {
	if f.declined(key) {
		return nil
	}
	if f.given(key) {
		c, err := f.table.Column(field(key), f.chosen[key])
		f.fail(err)
		if err != nil {
			return nil
		}
		return []columns.Match{{Column: c}}
	}
	return slices.DeleteFunc(columns.Matches(f.free(), field(key)), func(m columns.Match) bool {
		measures := columns.Measures(m.Column)
		switch key {
		case Years, ReleaseDate, RecaptureDate:
			notYear := columns.Says(m.Column, "y") && !columns.IsYears(m.Column) // but a position, perhaps
			return notYear || measures != columns.Unstated && measures != columns.Time
		case Increment:
			return growthKind(m.Column) != amount
		case JawGrowth:
			return growthKind(m.Column) == relative
		}
		return measures != columns.Unstated && measures != columns.Length
	})
}

// take uses the likeliest of some candidates for a field, and reports whether there was one.
func (f *finder) take(key string, candidates []columns.Match) bool {
	c, err := columns.Best(f.table, field(key), candidates)
	f.fail(err)
	if !c.Found() {
		return false
	}
	if other := f.owner(c, key); other != "" {
		f.fail(f.table.Ask(field(key), "column %q cannot hold both %s and %s", c.Header, field(key).Label, field(other).Label))
	}
	f.found[key] = c
	return true
}

func (f *finder) look(key string) bool { return f.take(key, f.candidates(key)) }

// findJaws looks for marked jaws. With them, a plain size is the one at recapture.
func (f *finder) findJaws(wanted bool) {
	hasJaw := f.look(Jaw)
	switch {
	case !hasJaw && wanted:
		f.ask(Jaw)
	case !hasJaw && !f.found[Size].Found():
		f.ask(Size)
	case !hasJaw:
		f.askGrowth()
	case !f.findJawGrowth():
		f.ask(JawGrowth)
	case f.look(Recapture):
	case f.found[Size].Found() || f.look(Size):
		f.found[Recapture] = f.found[Size]
	default:
		f.ask(Recapture)
	}
	if hasJaw {
		delete(f.found, Size)
	}
}

func (f *finder) findJawGrowth() bool {
	if !f.given(JawGrowth) && f.given(JawRelease) {
		return f.look(JawRelease)
	}
	return f.look(JawGrowth) || f.look(JawRelease)
}

// headers gives each field's column, or its columns joined, by key.
func (f *finder) headers() map[string]string {
	headers := map[string]string{}
	for key, c := range f.found {
		headers[key] = c.Header
	}
	for key, date := range f.dates {
		headers[key] = columns.Join(date.Parts()...)
	}
	if f.timeParts != nil {
		headers[Years] = columns.Join(f.timeParts...)
	}
	return headers
}

// reading lists the columns in use, and those left out.
func (f *finder) reading() columns.Reading {
	r := columns.Reading{Table: "tag returns"}
	for _, field := range Fields {
		c := f.found[field.Key]
		switch date := f.dates[field.Key]; {
		case date.Split():
			r.Add(field.Label, date.Parts()...)
		case field.Key == Years && f.timeParts != nil:
			for _, part := range f.timeParts {
				r.Add("a part of "+field.Label+", in "+timeUnit(part), part)
			}
		case field.Key == Years && c.Found():
			r.Add(field.Label+", in "+timeUnit(c), c)
		default:
			r.Add(field.Label, c)
		}
	}
	r.Close(f.table)
	return r
}

// Guess returns the header of each column that Read would use, as far as it can tell.
func Guess(t *table.Table, chosen map[string]string) map[string]string {
	return find(t, chosen).headers()
}

// Offers returns what Read would offer for a field, were it not chosen. Not every choice is a header.
func Offers(t *table.Table, chosen map[string]string, key string) []string {
	if !slices.Contains([]string{Years, ReleaseDate, RecaptureDate}, key) {
		return nil
	}
	others := maps.Clone(chosen)
	delete(others, key)
	_, err := Read(t, others)
	if q, ok := errors.AsType[*table.Question](err); ok && q.Field.Key == key {
		return q.Choices
	}
	return nil
}
