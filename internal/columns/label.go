package columns

import (
	"math"
	"regexp"
	"strings"

	"echino/internal/table"
)

// Form is the way that a label gives a size.
type Form int

// The forms.
const (
	Single  Form = iota // 42.5
	Between             // 40-45
	AndOver             // 100+
	Under               // <40
)

// Label is a size that heads a column or stands in a row. Unless it is a range,
// Low and High are equal.
type Label struct {
	Form      Form
	Low, High float64
	Unit      string
}

// Ends returns the sizes that a label runs between, which are infinite where it is open.
func (l Label) Ends() (low, high float64) {
	switch l.Form {
	case AndOver:
		return l.Low, math.Inf(1)
	case Under:
		return math.Inf(-1), l.High
	}
	return l.Low, l.High
}

// labelPattern allows for the prefixes that programs add, as in R's X40.5.
var labelPattern = regexp.MustCompile(`^(?:(?:x|l|len|length|size|bin|class|cl|s)[ _.]?)?[\[(]?(<=?|≤|under|>=?|≥|over)? ?(-?\d+(?:[.,]\d+)?) ?(mm|cm|in)?` +
	`(?: ?(?:-|–|—|to|_|;) ?<?(\d+(?:[.,]\d+)?))?[\])]? ?(\+|plus)?[ _]?[\[(]?(mm|cm|in)?[\])]? ?(\+|plus|and over|and above|or more)?$`)

// ParseLabel reads a size such as 42.5, 40-45, 100+ or <40.
func ParseLabel(text string) (Label, bool) {
	if x, ok := table.Number(text); ok {
		return Label{Low: x, High: x}, true
	}
	if len(text) > 60 {
		return Label{}, false
	}
	if strings.IndexAny(text, "[(") == 0 && strings.Count(text, ",") == 1 { // an interval, such as [40,45)
		text = strings.Replace(strings.ReplaceAll(text, " ", ""), ",", "-", 1)
	}
	m := labelPattern.FindStringSubmatch(strings.ToLower(text))
	if m == nil {
		return Label{}, false
	}
	// No size has thousands, so a comma is a decimal mark.
	low, ok := table.Number(strings.Replace(m[2], ",", ".", 1))
	l := Label{Low: low, High: low, Unit: m[6]}
	if l.Unit == "" {
		l.Unit = m[3]
	}
	switch {
	case m[4] != "":
		l.Form = Between
		l.High, _ = table.Number(strings.Replace(m[4], ",", ".", 1))
		ok = ok && l.High > l.Low && m[1] == ""
	case strings.ContainsAny(m[1], "<≤") || m[1] == "under":
		l.Form = Under
	case m[1] != "" || m[5] != "" || m[7] != "":
		l.Form = AndOver
	}
	return l, ok
}

// LabelAt reads the size in a cell. It is false for a blank, NA or −1.
func LabelAt(c table.Column, row int) (l Label, ok bool, err error) {
	x, err := c.Number(row)
	l, ok = Label{Low: x, High: x}, true
	if err != nil {
		l, ok = ParseLabel(c.Text(row))
	}
	switch {
	case !ok || err != nil && l.Form == Single && l.Unit == "" && strings.ContainsAny(c.Text(row), ",."):
		return l, false, err
	case math.IsNaN(l.Low) || l.Low == -1:
		return l, false, nil
	case l.High < 0:
		return l, false, c.Fault(row, "Leave the cell blank, or write NA or -1, where there is no size", "%g is negative", l.High)
	}
	return l, true, nil
}

// BySize returns the columns that are headed by sizes.
func BySize(all []table.Column) []table.Column {
	return Keep(all, func(c table.Column) bool {
		_, ok := ParseLabel(c.Header)
		return ok
	})
}
