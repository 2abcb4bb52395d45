package tags

import (
	"slices"

	"echino/internal/table"
)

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
	measures = []string{
		"size", "length", "diameter", "width", "len", "l", "td", "cl", "sl", "tl", "fl", "cw", "test diameter", "diam",
		"shell length", "carapace length", "carapace width", "total length", "fork length", "standard length",
		"shell height", "sh", "height",
	}
	atRelease = []string{
		"release", "released", "rel", "tag", "tagging", "tagged", "initial", "start", "first", "mark", "1", "marking",
	}
	atRecapture = []string{
		"recapture", "recaptured", "recap", "rec", "recovery", "return", "final", "end", "second", "2", "recovered",
	}
	changes    = []string{"increment", "delta", "change", "growth", "inc", "gain"}
	dateWords  = []string{"date", "time", "t", "year", "yr", "yy", "y", "day"}
	monthWords = []string{"month", "mon", "mo", "mth", "mm", "m"}
	dayWords   = []string{"day", "dd", "d", "doy", "julian day", "day of year"}
	jaws       = []string{"jaw", "jaw length", "jaw size", "j"}
)

// Fields lists every column that Read looks for.
var Fields = []table.Field{
	{Key: Size, Label: "the size at release", Names: slices.Concat(
		pairs(measures, atRelease), []string{"lt", "d1", "initial", "release"}, measures)},
	{Key: Increment, Label: "the increment", Names: slices.Concat(
		[]string{"dl", "ΔL", "inc", "incr", "growth", "growth increment", "annual increment", "annual growth"},
		pairs(measures, changes))},
	{Key: Recapture, Label: "the size at recapture", Names: slices.Concat(
		pairs(measures, atRecapture), []string{"d2", "lt1", "final"})},
	{Key: Years, Label: "the time at liberty", Names: slices.Concat(
		[]string{"dt", "Δt", "delta t", "liberty", "at liberty", "days", "months", "weeks", "duration", "interval", "elapsed"},
		pairs([]string{"years", "time", "days", "months", "weeks"}, []string{"liberty", "large", "free", "out", "elapsed"}),
		pairs([]string{"years", "days", "months", "weeks"}, []string{"between"}), []string{"dal", "yal"})},
	{Key: ReleaseDate, Label: "the date of release", Names: append(pairs(dateWords, atRelease), "released", "tagged")},
	{Key: RecaptureDate, Label: "the date of recapture", Names: slices.Concat(
		pairs(dateWords, atRecapture), []string{"recaptured", "recovered"})},
	{Key: Jaw, Label: "the jaw length at recapture", Names: append(pairs(jaws, atRecapture), jaws...)},
	{Key: JawGrowth, Label: "the growth of the jaw", Names: append(pairs(jaws, []string{"growth", "increment", "delta"}), "dj")},
	{Key: JawRelease, Label: "the jaw length at release", Names: pairs(jaws, atRelease)},
}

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

func field(key string) table.Field {
	f := Fields[slices.IndexFunc(Fields, func(f table.Field) bool { return f.Key == key })]
	f.Fix = "Choose the column (on the command line, with --" + key + ")"
	return f
}
