package table

import (
	"regexp"
	"strconv"
	"strings"

	"echino/internal/numparse"
)

// partOfYear is a month, by number or name, or a quarter.
const partOfYear = `q[1-4]|m\d\d?|[a-z]{3,9}\.?`

var (
	yearFirst = regexp.MustCompile(`^(\d{4})(?:[-/_](\d\d?)|(\d\d)|[-/_. ]?(` + partOfYear + `))$`)
	yearLast  = regexp.MustCompile(`^(?:(\d\d?)[-/_.]|(` + partOfYear + `)[-/_, ]{0,2})(\d{4})$`)
	// shortYear is a spreadsheet's Mar-14. With a space between them, the number would be a day.
	shortYear = regexp.MustCompile(`^([a-z]{3,9})(?:[-/_.]| ?')?(\d\d)$`)
)

// Month reads a month or a quarter, such as 2014-03, Mar 2014, Mar-14, 201403 or 2014Q1, as the
// year and its fraction at the middle of that time. A season such as 2001-02 passes for a month.
func Month(cell string) (float64, bool) {
	if len(cell) < 5 || len(cell) > 16 {
		return 0, false
	}
	cell = strings.ToLower(strings.Map(numparse.ASCII, cell))
	var digits, part string
	if m := yearFirst.FindStringSubmatch(cell); m != nil {
		digits, part = m[1], m[2]+m[3]+m[4]
	} else if m := yearLast.FindStringSubmatch(cell); m != nil {
		digits, part = m[3], m[1]+m[2]
	} else if m := shortYear.FindStringSubmatch(cell); m != nil {
		digits, part = m[2], m[1]
	}
	year, _ := strconv.Atoi(digits)
	if len(digits) == 2 {
		year = 1950 + (year+50)%100
	}
	n, err := strconv.Atoi(strings.TrimLeft(part, "qm"))
	parts := 12.0
	switch {
	case err != nil:
		n = monthNamed(strings.TrimSuffix(part, "."))
	case part[0] == 'q':
		parts = 4
	}
	return float64(year) + (float64(n)-0.5)/parts, year >= 1800 && year <= 2200 && n >= 1 && n <= 12
}

// monthYear returns the calendar year of a Month, or of a year with a fraction such as 2014.25.
func monthYear(cell string) (int, bool) {
	if year, ok := Month(cell); ok {
		return int(year), true
	}
	x, ok := Number(cell)
	return int(x), ok && x > 1900 && x < 2100 && strings.IndexAny(cell, ".,") == 4
}
