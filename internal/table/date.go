package table

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"echino/internal/numparse"
)

// DaysInYear turns a difference between Dates into years.
const DaysInYear = 365.25

// parseSeason reads 2001-02, 2001/2 or 2001–2002 as the year in which it began.
func parseSeason(cell string) (int, bool) {
	cell = strings.Map(numparse.ASCII, cell)
	i := strings.IndexAny(cell, "-/_")
	if i < 0 {
		return 0, false
	}
	from, to := strings.TrimSpace(cell[:i]), strings.TrimSpace(cell[i+1:])
	year, err := strconv.Atoi(from)
	return year, err == nil && len(from) == 4 && to != "" && strings.HasSuffix(strconv.Itoa(year+1), to)
}

// Year reads a year, or a season such as 2001-02 as the year in which it began.
func Year(cell string) (int, bool) {
	if year, ok := parseSeason(cell); ok {
		return year, true
	}
	for _, m := range []mark{point, comma} {
		if x, ok := parseNumber(cell, m); ok && x == math.Trunc(x) && x >= 1 && x <= 9999 {
			return int(x), true
		}
	}
	return 0, false
}

// Years reads a column of years or seasons, with none missing.
func (c Column) Years() ([]int, error) {
	years := make([]int, len(c.table.Rows))
	for row := range years {
		var ok bool
		if years[row], ok = Year(c.Text(row)); ok {
			continue
		}
		if Missing(c.Text(row)) {
			return nil, c.Fault(row, "Give every row its year", "the year is missing")
		}
		return nil, c.Fault(row, "Write a year as 2001, or a season as 2001-02 in a column formatted as text, so that a spreadsheet does not turn it into a date",
			"%.40q is not a year or a season", c.Text(row))
	}
	return years, nil
}

// date is a day whose month and day may yet have to be swapped.
type date struct {
	year, month, day int
	open             bool // written as 01/02/2003, and read with the day first
}

func (d date) swapped() date { return date{d.year, d.day, d.month, d.open} }

// days counts from 1 January 1970, and is false if there is no such day.
func (d date) days() (float64, bool) {
	t := time.Date(d.year, time.Month(d.month), d.day, 0, 0, 0, 0, time.UTC)
	return float64(t.Unix() / 86400), t.Day() == d.day && int(t.Month()) == d.month
}

func monthNamed(word string) int {
	return 1 + slices.IndexFunc([]string{"january", "february", "march", "april", "may", "june", "july",
		"august", "september", "october", "november", "december"}, func(name string) bool {
		return len(word) >= 3 && strings.HasPrefix(name, word)
	})
}

// parseDate reads the usual forms of a date, and ignores a time of day after it.
func parseDate(cell string) (date, bool) {
	if len(cell) < 6 || len(cell) > 40 {
		return date{}, false
	}
	if colon := strings.IndexByte(cell, ':'); colon >= 0 {
		cell = cell[:max(strings.LastIndexAny(cell[:colon], " T"), 0)]
	}
	words := strings.FieldsFunc(strings.ToLower(cell), func(r rune) bool { return strings.ContainsRune("-–/.,", r) || unicode.IsSpace(r) })
	if len(words) == 4 && strings.HasSuffix(words[0], "day") {
		words = words[1:]
	}
	if len(words) != 3 {
		return date{}, false
	}
	var n [3]int
	named := -1
	for i, word := range words {
		if n[i] = monthNamed(word); n[i] > 0 && named < 0 {
			named = i
			continue
		}
		var err error
		if n[i], err = strconv.Atoi(strings.TrimRight(word, "stndrh")); err != nil {
			return date{}, false
		}
	}
	// Three bare numbers are a date only with one kind of separator between them.
	separator := func(s string) bool { return strings.Count(cell, s) == 2 }
	if named == 2 || named < 0 && !slices.ContainsFunc([]string{"-", "–", "/", "."}, separator) {
		return date{}, false
	}
	d := date{year: n[2], month: n[1], day: n[0], open: named < 0 && !separator(".")}
	switch {
	case len(words[0]) == 4 && n[0] > 1000:
		d = date{year: n[0], month: n[1], day: n[2]}
	case len(words[2]) == 2:
		d.year = 1950 + (n[2]+50)%100
	case len(words[2]) != 4:
		return date{}, false
	}
	if named == 0 {
		d = d.swapped()
	}
	return d, d.month >= 1 && d.day >= 1 && d.month <= 31 && d.day <= 31
}

// numberAsDate reads 20021011, or a spreadsheet's day number from 1927 to 2099.
func numberAsDate(cell string) (date, bool) {
	x, ok := Number(cell)
	switch n := int(x); {
	case ok && x >= 1e4 && x < 73051:
		t := time.Date(1899, 12, 30+n, 0, 0, 0, 0, time.UTC)
		return date{year: t.Year(), month: int(t.Month()), day: t.Day()}, true
	case ok && x >= 18e6 && x < 22e6:
		return date{year: n / 1e4, month: n / 100 % 100, day: n % 100}, true
	}
	return date{}, false
}

// IsDates reports whether most of the cells with a value are written as dates.
// Plain numbers are not, although Dates reads 20021011 and spreadsheet day numbers.
func (c Column) IsDates() bool {
	return c.mostly(func(cell string) bool { _, ok := parseDate(cell); return ok })
}

// Dates reads columns of dates as days since 1 January 1970, with NaN for a
// missing one. Whether 01/02/2003 has its day or month first is settled by the
// other dates in all these columns; if none settles it, that is an error.
// Years of two digits run from 1950 to 2049.
func Dates(columns ...Column) ([][]float64, error) {
	const iso = "Write the dates as year-month-day, such as 2003-02-01"
	var dayFirst, monthFirst bool
	var doubt error
	result, swapped := make([][]float64, len(columns)), make([][]float64, len(columns))
	for i, c := range columns {
		for row := range c.table.Rows {
			cell := c.Text(row)
			d, ok := parseDate(cell)
			if !ok {
				d, ok = numberAsDate(cell)
			}
			a, okA := d.days()
			b, okB := a, okA
			if d.open {
				b, okB = d.swapped().days()
			}
			dayFirst, monthFirst = dayFirst || okA && !okB, monthFirst || okB && !okA
			switch {
			case Missing(cell):
				a, b = math.NaN(), math.NaN()
			case !ok || !okA && !okB:
				return nil, c.Fault(row, iso, "%.40q is not a date", cell)
			case dayFirst && monthFirst:
				return nil, c.Fault(row, iso, "%q has its day and month in the opposite order to an earlier date", cell)
			case a != b && doubt == nil:
				doubt = c.Fault(row, iso, "%q could have its day or its month first, and no other date shows which", cell)
			}
			result[i], swapped[i] = append(result[i], a), append(swapped[i], b)
		}
	}
	switch {
	case monthFirst:
		return swapped, nil
	case !dayFirst && doubt != nil:
		return nil, doubt
	}
	return result, nil
}
