package columns

import (
	"slices"
	"strings"

	"echino/internal/table"
)

// Millimetres returns the length of a unit, if it is one of length.
func Millimetres(unit string) (float64, bool) {
	switch strings.ToLower(strings.TrimSpace(unit)) {
	case "m", "metre", "metres", "meter", "meters":
		return 1000, true
	case "µm", "μm", "um", "microns":
		return 0.001, true
	case "ft", "feet":
		return 304.8, true
	}
	return table.Convert(unit, "mm")
}

// Rescale returns what a length in one unit is multiplied by to be in another, or 1 if either is unknown.
func Rescale(from, to string) float64 {
	a, knownFrom := Millimetres(from)
	b, knownTo := Millimetres(to)
	if !knownFrom || !knownTo {
		return 1
	}
	return a / b
}

// periods holds the words for each unit of time, alone or as an adjective.
var periods = [][]string{
	{"year", "years", "yr", "yrs", "y", "annum", "annual", "annualised", "annualized", "yearly"},
	{"month", "months", "mo", "mth", "monthly"},
	{"week", "weeks", "wk", "weekly"},
	{"day", "days", "d", "daily"},
}

// Period returns the unit of time that a header mentions, as "day" for "growth (mm/d)" or "daily growth",
// and its length in years, which for "mm/30 days" is that of 30 days. It is "" if there is none.
func Period(c table.Column) (name string, years float64) {
	words := Words(Spaced(c.Header))
	for _, names := range periods {
		// A lone letter is a unit only after another word: "d growth" may be of the diameter.
		at := slices.IndexFunc(words, func(w string) bool { return slices.Contains(names, w) })
		if at > 0 || at == 0 && len(words[0]) > 1 {
			years, _ = table.Convert(names[0], "years")
			if n, counted := wholeIn(words[max(at-1, 0)], 1, 400); counted {
				years *= float64(n)
			}
			return names[0], years
		}
	}
	return "", 0
}

// Yearly refuses a rate whose header gives it for a day, a week or a month.
func Yearly(c table.Column) error {
	if name, _ := Period(c); name != "" && name != "year" {
		return c.Fault(-1, "Give the rate for a year, and say so in the header", "the rate is for a %s", name)
	}
	return nil
}
