package tags

import "echino/internal/table"

// The keys of the columns. Each is also the name of a command-line flag.
const (
	Size          = "size"
	Increment     = "increment"
	Recapture     = "recapture"
	Years         = "years"
	ReleaseDate   = "release-date"
	RecaptureDate = "recapture-date"
	Jaw           = "jaw"
	JawGrowth     = "jaw-growth"
	JawRelease    = "jaw-release"
)

var (
	measures    = []string{"size", "length", "diameter", "width", "len", "l", "td", "cl", "sl", "tl", "fl", "cw"}
	atRelease   = []string{"release", "released", "rel", "tag", "tagging", "tagged", "initial", "start", "first", "mark", "1"}
	atRecapture = []string{"recapture", "recaptured", "recap", "rec", "recovery", "return", "final", "end", "second", "2"}
)

// Fields lists every column that Read looks for.
var Fields = []table.Field{
	{Key: Size, Label: "the size at release", Names: append(append(pairs(measures, atRelease), "lt", "d1", "initial", "release"), measures...)},
	{Key: Increment, Label: "the increment", Names: append([]string{"dl", "ΔL", "inc", "incr", "growth", "growth increment", "annual increment", "annual growth"},
		pairs(measures, []string{"increment", "delta", "change", "growth"})...)},
	{Key: Recapture, Label: "the size at recapture", Names: append(pairs(measures, atRecapture), "d2", "lt1", "final")},
	{Key: Years, Label: "the time at liberty", Names: append([]string{"dt", "Δt", "delta t", "liberty", "at liberty", "days", "months", "weeks", "duration", "interval", "elapsed"},
		pairs([]string{"years", "time", "days", "months", "weeks"}, []string{"liberty", "large", "free", "out", "elapsed"})...)},
	{Key: ReleaseDate, Label: "the date of release", Names: append(pairs([]string{"date", "time", "t", "year", "day"}, atRelease), "released", "tagged")},
	{Key: RecaptureDate, Label: "the date of recapture", Names: append(pairs([]string{"date", "time", "t", "year", "day"}, atRecapture), "recaptured", "recovered")},
	{Key: Jaw, Label: "the jaw length at recapture", Names: append(pairs(jaws, atRecapture), jaws...)},
	{Key: JawGrowth, Label: "the growth of the jaw", Names: append(pairs(jaws, []string{"growth", "increment", "delta"}), "dj")},
	{Key: JawRelease, Label: "the jaw length at release", Names: pairs(jaws, atRelease)},
}

var jaws = []string{"jaw", "jaw length", "jaw size", "j"}

// pairs joins each thing to each qualifier as people do: "size at release",
// "size release" and "release size".
func pairs(things, qualifiers []string) (names []string) {
	for _, thing := range things {
		for _, q := range qualifiers {
			names = append(names, thing+q, thing+"at"+q, q+thing)
		}
	}
	return names
}

// columns are the columns in use, by key. Those not in use are the zero Column.
type columns map[string]table.Column

// finder looks up columns, and keeps the first error.
type finder struct {
	table  *table.Table
	chosen map[string]string
	found  columns
	err    error
}

func field(key string) table.Field {
	for _, f := range Fields {
		if f.Key == key {
			f.Fix = "Choose the column (on the command line, with --" + key + ")"
			return f
		}
	}
	return table.Field{}
}

// look finds a column that no other field has taken or been given.
func (f *finder) look(key string) bool {
	column, err := f.table.Optional(field(key), f.chosen[key])
	if f.err == nil {
		f.err = err
	}
	if !column.Found() {
		return false
	}
	for _, other := range Fields {
		if other.Key == key || f.found[other.Key].Header != column.Header && f.chosen[other.Key] != column.Header {
			continue
		}
		if f.chosen[key] == "" {
			return false
		}
		if f.err == nil {
			f.err = f.table.Ask(field(key), "column %q cannot hold both %s and %s", column.Header, field(key).Label, other.Label)
		}
	}
	f.found[key] = column
	return true
}

// either uses the first of two fields that is found, unless only the second was chosen.
func (f *finder) either(first, second string) bool {
	if f.chosen[first] == "" && f.chosen[second] != "" {
		return f.look(second)
	}
	return f.look(first) || f.look(second)
}

func (f *finder) ask(key string) {
	if f.err == nil {
		f.err = f.table.Ask(field(key), "cannot tell which column holds %s", field(key).Label)
	}
}

// find decides which columns to use. Choices come before guesses, an increment
// before a size at recapture, and a time at liberty before dates.
func find(t *table.Table, chosen map[string]string) (columns, error) {
	f := &finder{table: t, chosen: chosen, found: columns{}}
	wantsJaws := chosen[Jaw] != "" || chosen[JawGrowth] != "" || chosen[JawRelease] != ""
	if wantsJaws || !f.look(Size) || !f.either(Increment, Recapture) {
		f.findJaws(wantsJaws)
	}
	if chosen[Years] != "" || chosen[ReleaseDate] == "" && chosen[RecaptureDate] == "" {
		if f.look(Years) {
			return f.found, f.err
		}
	}
	switch released, recaptured := f.look(ReleaseDate), f.look(RecaptureDate); {
	case released && !recaptured:
		f.ask(RecaptureDate)
	case recaptured && !released:
		f.ask(ReleaseDate)
	case !released:
		for _, c := range t.Columns() {
			if c.IsDates() { // assuming a year at liberty would ignore them
				f.ask(ReleaseDate)
			}
		}
	}
	return f.found, f.err
}

// findJaws looks for marked jaws. With them, a plain size is the one at recapture.
func (f *finder) findJaws(wanted bool) {
	hasJaw := f.look(Jaw)
	switch {
	case !hasJaw && wanted:
		f.ask(Jaw)
	case !hasJaw && !f.found[Size].Found():
		f.ask(Size)
	case !hasJaw:
		if f.err == nil {
			missing := field(Increment)
			missing.Fix = "Choose the column (on the command line, with --increment or --recapture)"
			f.err = f.table.Ask(missing, "cannot tell which column holds the increment or the size at recapture")
		}
	case !f.either(JawGrowth, JawRelease):
		f.ask(JawGrowth)
	case f.look(Recapture):
	case f.look(Size):
		f.found[Recapture] = f.found[Size]
	default:
		f.ask(Recapture)
	}
	if hasJaw {
		delete(f.found, Size)
	}
}

// Guess returns the header of each column that Read would use, as far as it can tell.
func Guess(t *table.Table, chosen map[string]string) map[string]string {
	found, _ := find(t, chosen)
	return found.headers()
}

func (c columns) headers() map[string]string {
	headers := map[string]string{}
	for key, column := range c {
		headers[key] = column.Header
	}
	return headers
}
