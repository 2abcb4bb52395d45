package columns

import (
	"math"
	"slices"
	"strings"
	"time"

	"echino/internal/table"
)

// Calendar is a date that is split over columns. With no Day it is the middle of the
// month, and with no Month the Day is that of the year.
type Calendar struct{ Year, Month, Day table.Column }

// CalendarOf takes columns in the order year, month, day. A second of two is the day of the
// year if it cannot be a month.
func CalendarOf(parts []table.Column) Calendar {
	parts = append(slices.Clone(parts), table.Column{}, table.Column{})
	if !parts[2].Found() && parts[1].Found() && IsDayOfYear(parts[1]) {
		return Calendar{Year: parts[0], Day: parts[1]}
	}
	return Calendar{parts[0], parts[1], parts[2]}
}

// Parts returns the columns that the date has.
func (c Calendar) Parts() []table.Column {
	return Keep([]table.Column{c.Year, c.Month, c.Day}, table.Column.Found)
}

// Split reports whether there is more to the date than its first column.
func (c Calendar) Split() bool { return c.Month.Found() || c.Day.Found() }

// Days returns each row's date as days since 1 January 1970, or NaN if a part of it is missing.
func (c Calendar) Days() ([]float64, error) {
	days := make([]float64, c.Year.Len())
	for row := range days {
		if slices.ContainsFunc(c.Parts(), func(part table.Column) bool { return table.Missing(part.Text(row)) }) {
			days[row] = math.NaN()
			continue
		}
		date, err := c.at(row)
		if err != nil {
			return nil, err
		}
		days[row] = float64(date.Unix() / 86400)
	}
	return days, nil
}

func (c Calendar) at(row int) (date time.Time, err error) {
	const fix = "Correct it, or leave the cell blank"
	year, ok := wholeIn(c.Year.Text(row), 0, 2200)
	if year < 100 {
		year = 1950 + (year+50)%100
	}
	if !ok || year < 1800 || c.Year.Text(row) == "99" && slices.Max(Known(c.Year)) > 99 {
		return date, c.Year.Fault(row, fix, "%.40q is not a year", c.Year.Text(row))
	}
	month, day := 1, 15
	if c.Month.Found() {
		month, ok = monthOf(c.Month.Text(row))
		if !ok {
			return date, c.Month.Fault(row, fix, "%.40q is not a month", c.Month.Text(row))
		}
	}
	if c.Day.Found() {
		day, ok = wholeIn(c.Day.Text(row), 1, 366)
	}
	date = time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if !ok || date.Year() != year || c.Month.Found() && date.Day() != day {
		return date, c.Day.Fault(row, fix, "there is no day %.40q in that month or year", c.Day.Text(row))
	}
	return date, nil
}

func wholeIn(cell string, least, most float64) (int, bool) {
	x, ok := table.Number(cell)
	if !ok || x != math.Trunc(x) || x < least || x > most {
		return 0, false
	}
	return int(x), true
}

// monthOf reads a month's number, or its English name, which may be cut short.
func monthOf(cell string) (int, bool) {
	word := strings.ToLower(strings.TrimSuffix(cell, "."))
	for month := time.January; month <= time.December; month++ {
		if len(word) >= 3 && strings.HasPrefix(strings.ToLower(month.String()), word) {
			return int(month), true
		}
	}
	return wholeIn(cell, 1, 12)
}

// IsYears reports whether a column holds whole calendar years.
func IsYears(c table.Column) bool {
	return mostCells(c, func(cell string) bool {
		_, ok := wholeIn(cell, 1800, 2200)
		return ok
	})
}

// IsMonths reports whether a column could hold months, by number or by name.
func IsMonths(c table.Column) bool {
	return mostCells(c, func(cell string) bool {
		_, ok := monthOf(cell)
		return ok
	})
}

// IsDayOfYear reports whether a column holds days that run beyond the end of any month.
func IsDayOfYear(c table.Column) bool {
	return !mostCells(c, func(cell string) bool {
		_, ok := wholeIn(cell, 1, 31)
		return ok || !c.IsNumbers()
	})
}

// mostCells reports whether something is true of four in five of a column's first values.
func mostCells(c table.Column, is func(cell string) bool) bool {
	var seen, yes int
	for row := 0; row < c.Len() && seen < 300; row++ {
		if table.Missing(c.Text(row)) {
			continue
		}
		seen++
		if is(c.Text(row)) {
			yes++
		}
	}
	return seen > 0 && 5*yes >= 4*seen
}
