package table

import (
	"strconv"
	"strings"

	"echino/internal/numparse"
)

// Month reads a month or a quarter, such as 2014-03, Mar 2014, Mar-14, 201403 or 2014Q1, as the
// year and its fraction at the middle of that time. A season such as 2001-02 passes for a month.
func Month(cell string) (float64, bool) {
	cell = strings.ToLower(strings.Map(numparse.ASCII, cell))
	if len(cell) < 5 || len(cell) > 16 {
		return 0, false
	}
	digits, part := splitMonth(cell)
	year, _ := strconv.Atoi(digits)
	if len(digits) == 2 {
		year = 1950 + (year+50)%100
	}
	n, parts := partOfYear(part)
	return float64(year) + (float64(n)-0.5)/float64(parts), year >= 1800 && year <= 2200 && n >= 1 && n <= parts
}

// splitMonth parts the digits of a year from the rest. It avoids package regexp, which would
// swell the harvester's page.
func splitMonth(cell string) (year, part string) {
	last := len(cell) - 1
	switch {
	case isDigits(cell[:4]):
		part = strings.TrimLeft(cell[4:], "-/_. ")
		if isDigits(part) && (len(cell) == 5 || cell[4] == '.' || cell[4] == ' ') {
			return "", "" // such as 2014.5, which is half way through the year
		}
		return cell[:4], part
	case isDigits(cell[last-3:]) && isDigits(cell[:1]):
		if !strings.ContainsAny(cell[last-4:last-3], "-/_.") {
			return "", ""
		}
		return cell[last-3:], cell[:last-4]
	case isDigits(cell[last-3:]):
		return cell[last-3:], strings.TrimRight(cell[:last-3], "-/_, ")
	case isDigits(cell[last-1:]):
		// A spreadsheet's Mar-14. With only a space between them, the number would be a day.
		part = strings.TrimRight(strings.TrimSuffix(cell[:last-1], " '"), "-/_.'")
		if monthNamed(part) > 0 {
			return cell[last-1:], part
		}
	}
	return "", ""
}

// partOfYear reads a month, by number or name, or a quarter, as one of so many parts.
func partOfYear(text string) (n, parts int) {
	digits, quarter := strings.CutPrefix(text, "q")
	if !quarter {
		digits = strings.TrimPrefix(text, "m")
	}
	if !isDigits(digits) || len(digits) > 2 {
		return monthNamed(strings.TrimSuffix(text, ".")), 12
	}
	n, _ = strconv.Atoi(digits)
	if quarter {
		return n, 4
	}
	return n, 12
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// monthYear returns the calendar year of a Month, or of a year with a fraction such as 2014.25.
func monthYear(cell string) (int, bool) {
	if year, ok := Month(cell); ok {
		return int(year), true
	}
	x, ok := Number(cell)
	return int(x), ok && x > 1900 && x < 2100 && strings.IndexAny(cell, ".,") == 4
}
