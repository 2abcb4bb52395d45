package sheets

import (
	"cmp"
	"fmt"
	"slices"

	"echino/internal/columns"
	"echino/internal/core/stock"
	"echino/internal/table"
)

// longColumns are those of a table with a row for each series and year.
type longColumns struct {
	names, values, kinds, cvs, sds, numbers, units table.Column
}

func (r *reader) findLongColumns(s *source, names table.Column) (l longColumns, err error) {
	if err := r.findYear(s); err != nil {
		return l, err
	}
	l.names, l.units = names, s.unitColumn()
	l.values, err = r.findLongValues(s)
	for _, find := range []struct {
		to    *table.Column
		field table.Field
	}{{&l.kinds, kindField}, {&l.cvs, cvField}, {&l.sds, sdField}, {&l.numbers, numbersField}} {
		if err == nil {
			*find.to, err = r.column(s, find.field, false)
		}
	}
	cvs := columns.Keep(s.free(), func(c table.Column) bool { return columns.Says(c, "cv", "cvs") && c.IsNumbers() })
	if err != nil || l.cvs.Found() || cvs == nil {
		return l, err
	}
	const none = "None of them"
	q := Question{ID: s.id(cvField.Key), Prompt: s.whichColumn(cvField), Choices: append(columns.Headers(cvs), none),
		Fault: cvs[0].Fault(-1, `Call the one to use just "cv"`, "%d columns could hold the CVs", len(cvs))}
	if len(cvs) == 1 {
		q.Answer = cvs[0].Header
	}
	answer, err := r.put(q)
	l.cvs = s.named(answer)
	s.reading.Add(cvField.Label, l.cvs)
	return l, err
}

// findLongValues passes over a column such as "survey" that holds names, not values.
func (r *reader) findLongValues(s *source) (table.Column, error) {
	for _, name := range append([]string{valueField.Key}, valueField.Names...) {
		named := columns.Keep(s.free(), func(c table.Column) bool { return table.Key(c.Name) == table.Key(name) && c.IsNumbers() })
		if len(named) == 1 {
			return named[0], nil
		}
	}
	e := s.table.Fault(-1, `Give that column, and no other, the name "value"`, "cannot tell which column holds the index")
	answer, err := r.ask(s.id(valueField.Key), s.whichColumn(valueField), e, s.table.Header...)
	return s.named(answer), err
}

func (r *reader) readLongIndices(s *source, names table.Column) error {
	l, err := r.findLongColumns(s, names)
	if err != nil {
		return err
	}
	once := func() bool {
		pairs, year, name := map[[2]string]bool{}, s.again(s.year), s.again(names)
		for row := range s.table.Rows {
			pairs[[2]string{year.Text(row), name.Text(row)}] = true
		}
		return len(pairs) == len(s.table.Rows)
	}
	if err := r.chooseGroups(s, allGroups, "", once); err != nil {
		return err
	}
	names = s.again(names)
	levels := names.Levels()
	if len(levels) > stock.MaxIndices {
		return names.Fault(-1, fmt.Sprintf("Use at most %d", stock.MaxIndices), "there are %d series", len(levels))
	}
	years, err := r.years(s)
	if err != nil {
		return err
	}
	merge, whole := r.mergesIndices(s, rising(years), levels), s.table
	defer func() { s.table = whole }()
	if !l.sds.Found() { // as it is in tables that Echino wrote
		levels = r.dropStatistics(s, levels)
	}
	for _, name := range levels {
		s.table = whole.Where(func(row int) bool { return names.Text(row) == name })
		if err := r.readLongSeries(s, name, l, len(levels) > 1, merge); err != nil {
			return err
		}
	}
	s.summary = fmt.Sprintf("%d series", len(levels))
	return nil
}

// dropStatistics leaves out the series, such as cpue_lwr, that are worked out from another.
func (r *reader) dropStatistics(s *source, names []string) []string {
	all := table.Of(s.Name, names, nil).Columns()
	isDerived := func(c table.Column) bool {
		return isAside(c) || isStatistic(c) || columns.Says(c, slices.Concat(errorWords, modelWords)...)
	}
	return columns.Headers(columns.Keep(all, func(c table.Column) bool {
		beside := slices.ContainsFunc(all, func(other table.Column) bool {
			return !isDerived(other) && (slices.Equal(core(other), core(c)) || len(core(c)) == 0)
		})
		const own = "An index of its own"
		prompt := fmt.Sprintf("What is the series %q of %s?", c.Header, s.title())
		if !isDerived(c) || !beside || r.assume(s.id("use of "+c.Header), prompt, asUnused, own, asUnused) == own {
			return true
		}
		r.note(s.kind, "the series %.40q was not used, since it seems to be worked out from another.", c.Header)
		return false
	}))
}

// longKind says whether a series is CPUE or a survey, and whether that had to be asked.
// Among several, one answer may serve for all.
func (r *reader) longKind(s *source, name string, l longColumns, several bool) (kind stock.IndexKind, asked bool, err error) {
	kind = cmp.Or(indexKind(name), indexKind(l.values.Header), indexKind(s.Stem()))
	if l.kinds.Found() {
		kind = cmp.Or(indexKind(s.again(l.kinds).Text(0)), kind)
	}
	if kind != "" {
		return kind, false, nil
	}
	const differ = "They differ: ask for each"
	e := s.again(l.names).Fault(0, `Add a column "kind" that says cpue or survey`,
		"cannot tell whether %.40q is CPUE or a survey", name)
	answer := differ
	if _, own := r.said(s.id("series " + name)); several && own == "" {
		answer, err = r.ask(s.id("series"), fmt.Sprintf("What is each series of %s?", s.title()), e, asCPUE, asSurvey, differ)
	}
	if answer == differ {
		answer, err = r.ask(s.id("series "+name), fmt.Sprintf("What is the series %q of %s?", name, s.title()), e, asCPUE, asSurvey)
	}
	return kindOfRole[answer], true, err
}

// readLongSeries reads the rows of one series, which are all that the source's table now holds.
func (r *reader) readLongSeries(s *source, name string, l longColumns, several, merge bool) error {
	if name == "" {
		return s.again(l.names).Fault(0, "Name the series in every row", "the name is missing")
	}
	years, err := r.years(s)
	if err != nil {
		return err
	}
	rows := map[int]int{}
	for row, year := range years {
		if _, seen := rows[year]; seen {
			return s.again(s.year).Fault(row, "Give each series one row a year",
				"%d is also in row %d", year, s.table.Line(rows[year]))
		}
		rows[year] = row
	}
	kind, asked, err := r.longKind(s, name, l, several)
	if err != nil {
		return err
	}
	if !isWord(name) && (asked || !columns.Named(seriesField, l.names)) {
		name = string(kind) + " " + name
	}
	index, err := r.points(s, rows, series{name, kind, s.again(l.values), s.again(l.cvs)})
	if err != nil {
		return err
	}
	if index.SD, err = seriesSD(s.again(l.sds), name); err != nil {
		return err
	}
	if index.SD > 0 {
		r.ownSD = append(r.ownSD, name)
	}
	if index.Numbers, err = r.longNumbers(s, name, l); err != nil {
		return err
	}
	return r.place(s, index, rows, merge)
}

// seriesSD reads the SD of a series, which any of its rows may give.
func seriesSD(c table.Column, name string) (sd float64, err error) {
	if !c.Found() {
		return 0, nil
	}
	sds, err := amounts(c, 1)
	for row, x := range sds {
		if x > 0 && sd > 0 && x != sd {
			return 0, c.Fault(row, "Give a series one SD, and put what changes by year under cv", "the SD of %.40q changes", name)
		}
		if x > 0 {
			sd = x
		}
	}
	return sd, err
}

// longNumbers returns the unit of a series that counts animals, from either column that may say so.
func (r *reader) longNumbers(s *source, name string, l longColumns) (stock.Count, error) {
	if l.numbers.Found() {
		return seriesCount(s.again(l.numbers), len(s.table.Rows))
	}
	units := s.again(l.units)
	if !units.Found() {
		return "", nil
	}
	if err := r.checkOneUnit(s, units, name); err != nil || !inNumbers(units.Text(0)) {
		return "", err
	}
	s.reading.Add("the unit of each series", units)
	r.note(s.kind, "a series whose unit is %.30q was taken to follow the number of animals, not their weight.", units.Text(0))
	count, _ := parseCount(units.Text(0))
	return cmp.Or(count, stock.Animals), nil
}

// seriesCount reads the unit of a series in numbers, which any of its rows may give.
func seriesCount(c table.Column, rows int) (unit stock.Count, err error) {
	for row := range rows {
		count, ok := parseCount(c.Text(row))
		switch {
		case !ok:
			return "", c.Fault(row, countFix, "%.40q is not a unit of numbers", c.Text(row))
		case count != "" && unit != "" && count != unit:
			return "", c.Fault(row, "Give a series one unit", "the unit changes from %s to %s", unit, count)
		}
		unit = cmp.Or(unit, count)
	}
	return unit, nil
}
