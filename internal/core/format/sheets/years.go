package sheets

import (
	"fmt"
	"slices"
	"strconv"

	"echino/internal/columns"
	"echino/internal/core/stock"
	"echino/internal/table"
)

var yearField = table.Field{Key: "year", Label: "the year",
	Names: []string{"years", "yr", "fishing year", "fishing season", "fish year", "quota year", "fy", "season",
		"année", "año", "jahr"}}

// plainYear returns the column of years or dates that needs no question, if there is one.
func plainYear(t *table.Table) table.Column {
	named, err := t.Optional(yearField, "")
	dates := columns.Keep(t.Columns(), func(c table.Column) bool {
		if c.Len() == 0 {
			return table.Key(c.Name) == "date"
		}
		_, isDate := table.DateYear(c.Text(0))
		return c.IsDates() || isDate && columns.Says(c, "date")
	})
	if err != nil || len(dates) != 1 {
		return named
	}
	if named.Found() && named.Len() > 0 {
		// A "season" beside dates may be a part of the year.
		if year, _ := table.Year(named.Text(0)); year > 1000 || table.Key(named.Name) != "season" {
			return named
		}
	}
	return dates[0]
}

// findYear settles the column of years, which may be dates.
func (r *reader) findYear(s *source) (err error) {
	if s.year.Found() {
		return nil
	}
	s.year = plainYear(s.table)
	if s.year.Found() {
		err = r.chooseYear(s)
	} else {
		s.year, err = r.column(s, yearField, true)
	}
	s.reading.Add(yearField.Label, s.year)
	return err
}

// chooseYear asks if another column, such as the fishing season, would group the rows otherwise.
func (r *reader) chooseYear(s *source) error {
	for _, other := range columns.Matches(columns.Others(s.table, s.year), yearField) {
		theirs, _, err := columns.Years(other.Column)
		if err != nil || slices.Min(theirs) < 1000 {
			continue
		}
		own, _, _ := columns.Years(s.year) // a bad one is reported when the rows are read
		pairs := map[[2]int]bool{}
		for row, year := range own {
			pairs[[2]int{year, theirs[row]}] = true
		}
		if own == nil || len(pairs) == len(rising(own)) && len(pairs) == len(rising(theirs)) {
			continue
		}
		e := other.Fault(-1, "Keep the one by which the stock is assessed", "this and %.40q divide the rows into different years", s.year.Header)
		answer, err := r.ask(s.id(yearField.Key), s.whichColumn(yearField), e, other.Header, s.year.Header)
		s.year = s.named(answer)
		return err
	}
	return nil
}

// years returns the year of each row.
func (r *reader) years(s *source) ([]int, error) {
	if err := r.findYear(s); err != nil {
		return nil, err
	}
	c := s.again(s.year)
	years, dated, err := columns.Years(c)
	if dated {
		s.dated = true
		r.note(s.kind, "each date was counted in its calendar year. For seasons that cross the new year, add a column of years.")
	}
	seen := map[int]bool{}
	for row, year := range years {
		seen[year] = true
		if len(seen) > stock.MaxYears {
			return nil, c.Fault(row, fmt.Sprintf("Use at most %d", stock.MaxYears), "there are too many years")
		}
	}
	return years, err
}

// rowsByYear returns the rows of each year. Where a year has several, it first asks which
// groups are wanted. Those that are left must be told apart, by a date, a fleet or the like.
func (r *reader) rowsByYear(s *source, groups []string, pool string) (map[int][]int, error) {
	years, err := r.years(s)
	if err != nil {
		return nil, err
	}
	read := s.table
	current := func() []int {
		if s.table != read { // some rows have been chosen
			read = s.table
			years, _ = r.years(s)
		}
		return years
	}
	once := func() bool { return len(rising(current())) == len(current()) }
	if err := r.chooseGroups(s, groups, pool, once); err != nil {
		return nil, err
	}
	err = r.chooseUnknownGroups(s, pool, func() bool {
		row, _ := s.repeatedRow(current())
		return row < 0
	})
	if err != nil {
		return nil, err
	}
	years = current()
	if row, earlier := s.repeatedRow(years); row >= 0 && !s.dated {
		return nil, s.again(s.year).Fault(row, "Give each year one row", "%d is also in row %d", years[row], s.table.Line(earlier))
	}
	rows := map[int][]int{}
	for row, year := range years {
		rows[year] = append(rows[year], row)
	}
	return rows, nil
}

// repeatedRow returns the first row that nothing tells apart from an earlier one of its year, or −1.
func (s *source) repeatedRow(years []int) (row, earlier int) {
	labels := columns.Keep(s.free(), s.tellsApart)
	if s.dated {
		labels = append(labels, s.again(s.year))
	}
	first := map[string]int{}
	for row, year := range years {
		key := strconv.Itoa(year)
		for _, c := range labels {
			key += "\n" + c.Text(row)
		}
		if earlier, repeated := first[key]; repeated {
			return row, earlier
		}
		first[key] = row
	}
	return -1, -1
}
