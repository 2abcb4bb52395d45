package read

import (
	"math"
	"slices"

	"echino/internal/columns"
	"echino/internal/table"
)

// date returns the column of the year or date, or those of a chosen "year + month + day".
func (s Source) date() (columns.Calendar, error) {
	chosen := s.Chosen[Year.Key]
	if chosen == "" {
		c, err := columns.FindNumbers(s.Table, Year, "", columns.Time)
		// Seasons are neither numbers nor dates, but are the year if so headed.
		if year, _ := s.Optional(table.Field{Key: Year.Key}, ""); err == nil && year.Found() {
			c = year
		}
		return columns.Calendar{Year: c}, err
	}
	parts, err := columns.Several(s.Table, Year, chosen)
	if len(parts) > 3 {
		return columns.Calendar{}, s.Ask(Year, "a date has at most three columns: its year, month and day")
	}
	return columns.CalendarOf(parts), err
}

// fullerDate returns what the table has that would date its rows within their years: a month
// and a day, or a date. Its Year is absent if there is nothing.
func (s Source) fullerDate() columns.Calendar {
	year, _ := s.optional(Year)
	if !year.Found() || !columns.IsYears(year) {
		return columns.Calendar{}
	}
	others := columns.Others(s.Table, year)
	first := func(wanted func(table.Column) bool) table.Column {
		return append(columns.Keep(others, wanted), table.Column{})[0]
	}
	date := columns.Calendar{Year: year}
	date.Month = first(func(c table.Column) bool { return columns.Says(c, "month", "mon", "mo", "mth") && columns.IsMonths(c) })
	date.Day = first(func(c table.Column) bool {
		return columns.Says(c, "day", "doy") && c.IsNumbers() && date.Month.Found() != columns.IsDayOfYear(c)
	})
	if date.Split() {
		return date
	}
	return columns.Calendar{Year: first(table.Column.IsDates)}
}

// warnOfMonths says if surveys are taken by their years, although the table could date them.
func (s *Series) warnOfMonths(densities Source, years []float64) {
	date := densities.fullerDate()
	if date.Year.Found() && densities.Chosen[Year.Key] == "" && columns.Whole(years) {
		s.warn("%s: surveys are grouped by year, and taken to be whole years apart. To use their dates, choose %q "+
			"as the year (on the command line, with --year).", densities.Name, columns.Join(date.Parts()...))
	}
}

// years reads each row's year, which may have a fraction, from years, seasons or dates.
func (s Source) years(reading *columns.Reading) ([]float64, error) {
	c, err := s.required(Year)
	if err != nil {
		return nil, err
	}
	date, _ := s.date() // required has found it
	reading.Add(Year.Label, date.Parts()...)
	if !date.Split() {
		return yearsIn(c)
	}
	days, err := date.Days()
	if err != nil {
		return nil, err
	}
	return fromDays(c, days)
}

func yearsIn(c table.Column) ([]float64, error) {
	if months := monthsIn(c); months != nil {
		return months, nil
	}
	years, err := c.Required()
	switch {
	case err == nil && !slices.ContainsFunc(years, func(y float64) bool { return y > 3000 }):
		return years, nil
	case err == nil || c.IsDates():
		days, err := table.Dates(c)
		if err != nil {
			return nil, err
		}
		return fromDays(c, days[0])
	}
	seasons, notSeasons := c.Years()
	if notSeasons != nil {
		return nil, err
	}
	years = make([]float64, len(seasons))
	for row, y := range seasons {
		years[row] = float64(y)
	}
	return years, nil
}

// monthsIn reads a column of months or quarters. It is nil for any other, and for seasons.
func monthsIn(c table.Column) (years []float64) {
	for row := range c.Len() {
		year, ok := table.Month(c.Text(row))
		if !ok {
			return nil
		}
		years = append(years, year)
	}
	if _, dated, _ := columns.Years(c); !dated {
		return nil
	}
	return years
}

// fromDays turns days since 1970 into years.
func fromDays(c table.Column, days []float64) ([]float64, error) {
	for row, day := range days {
		if math.IsNaN(day) {
			return nil, c.Fault(row, "Fill it in on every row", "the date is blank")
		}
		days[row] = 1970 + day/table.DaysInYear
	}
	return days, nil
}

// entryYears returns a function that gives the year of some animals, from their row or their
// column's heading. With byYear a date counts in its calendar year.
func (s Source) entryYears(l columns.Layout, byYear bool, r *columns.Reading) (func(columns.Entry) float64, error) {
	if l.Shape != columns.YearColumns && l.Shape != columns.YearLists {
		years, err := s.years(r)
		if c, _ := s.optional(Year); err == nil && byYear && (c.IsDates() || monthsIn(c) != nil) {
			calendar, _, err := columns.Years(c)
			return func(e columns.Entry) float64 { return float64(calendar[e.Row]) }, err
		}
		return func(e columns.Entry) float64 { return years[e.Row] }, err
	}
	if byYear {
		return func(e columns.Entry) float64 { return float64(e.Year) }, nil
	}
	headers := columns.Headers(l.Columns)
	rows := make([][]string, len(headers))
	for i, header := range headers {
		rows[i] = []string{header}
	}
	years, err := yearsIn(table.Of(s.Name, []string{"heading"}, rows).At(0))
	if err != nil {
		return nil, s.Fault(-1, "Head each column with a date such as 2003-02-01",
			"the densities have dates, but the headings of the sizes cannot all be read as dates")
	}
	return func(e columns.Entry) float64 { return years[slices.Index(headers, e.Heading)] }, nil
}
