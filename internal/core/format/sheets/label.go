package sheets

import (
	"math"
	"regexp"
	"strings"

	"echino/internal/table"
)

// form is the way that a label gives a size.
type form int

const (
	single  form = iota // 42.5
	between             // 40-45
	andOver             // 100+
	under               // <40
)

// label is a size that heads a column or stands in a row. Unless it is a range,
// low and high are equal.
type label struct {
	form      form
	low, high float64
	unit      string
}

// labelPattern allows for the prefixes that programs add, as in R's X40.5.
var labelPattern = regexp.MustCompile(`^(?:(?:x|l|len|length|size|bin|class|cl|s)[ _.]?)?[\[(]?(<=?|≤|under|>=?|≥|over)? ?(-?\d+(?:[.,]\d+)?) ?(mm|cm|in)?` +
	`(?: ?(?:-|–|—|to|_|;) ?<?(\d+(?:[.,]\d+)?))?[\])]? ?(\+|plus)?[ _]?[\[(]?(mm|cm|in)?[\])]? ?(\+|plus|and over)?$`)

func parseLabel(text string) (label, bool) {
	if x, ok := table.Number(text); ok {
		return label{low: x, high: x}, true
	}
	if len(text) > 60 {
		return label{}, false
	}
	if strings.IndexAny(text, "[(") == 0 && strings.Count(text, ",") == 1 { // an interval, such as [40,45)
		text = strings.Replace(strings.ReplaceAll(text, " ", ""), ",", "-", 1)
	}
	m := labelPattern.FindStringSubmatch(strings.ToLower(text))
	if m == nil {
		return label{}, false
	}
	// No size has thousands, so a comma is a decimal mark.
	low, ok := table.Number(strings.Replace(m[2], ",", ".", 1))
	l := label{low: low, high: low, unit: m[6]}
	if l.unit == "" {
		l.unit = m[3]
	}
	switch {
	case m[4] != "":
		l.form = between
		l.high, _ = table.Number(strings.Replace(m[4], ",", ".", 1))
		ok = ok && l.high > l.low && m[1] == ""
	case strings.ContainsAny(m[1], "<≤") || m[1] == "under":
		l.form = under
	case m[1] != "" || m[5] != "" || m[7] != "":
		l.form = andOver
	}
	return l, ok
}

// SizeRange reads a heading such as 42.5, 40-45 or 100+. The ends are equal for
// one size, and infinite where the range is open.
func SizeRange(heading string) (low, high float64, unit string, ok bool) {
	l, ok := parseLabel(heading)
	switch l.form {
	case andOver:
		l.high = math.Inf(1)
	case under:
		l.low = math.Inf(-1)
	}
	return l.low, l.high, l.unit, ok
}

// sizeColumns returns the columns that are headed by sizes.
func sizeColumns(columns []table.Column) (found []table.Column) {
	for _, c := range columns {
		if _, ok := parseLabel(c.Header); ok {
			found = append(found, c)
		}
	}
	return found
}

// yearColumns returns the columns that are headed by years.
func yearColumns(columns []table.Column) (found []table.Column) {
	for _, c := range columns {
		if year, ok := headingYear(c); ok && year >= 1800 && year <= 2200 {
			found = append(found, c)
		}
	}
	return found
}

func headingYear(c table.Column) (int, bool) { return table.Year(strings.TrimLeft(c.Header, "XxYy")) }
