package sheets

import (
	"cmp"
	"fmt"

	"echino/internal/core/stock"
	"echino/internal/table"
)

var (
	seriesField = table.Field{Key: "series", Label: "the names of the series", Names: []string{"index name", "name"}}
	kindField   = table.Field{Key: "kind", Label: "the kinds of index", Names: []string{"type"}}
	valueField  = table.Field{Key: "value", Label: "the index",
		Names: []string{"index", "obs", "observation", "estimate", "cpue", "survey"}}
	cvField      = table.Field{Key: "cv", Label: "the CVs", Names: []string{"log sd", "log se", "se"}}
	sdField      = table.Field{Key: "series_sd", Label: "each series' SD"}
	numbersField = table.Field{Key: "series_numbers", Label: "the unit of each series in numbers"}
)

// readIndices reads the tables that hold only indices: a column for each
// series, or a row for each series and year.
func (r *reader) readIndices() error {
	for _, s := range r.sources {
		if s.kind != Indices {
			continue
		}
		names, err := r.column(s, seriesField, false)
		if err != nil {
			return err
		}
		read := r.readWideIndices
		if names.Found() {
			read = func(s *source) error { return r.readLongIndices(s, names) }
		}
		if err := read(s); err != nil {
			return err
		}
	}
	return nil
}

// mergesIndex is merges for a table of indices.
func (r *reader) mergesIndex(s *source, years int) bool {
	longest := 0
	for _, index := range r.Stock.Indices {
		longest = max(longest, len(index.Points))
	}
	return r.merges(s, years, longest)
}

func (r *reader) readWideIndices(s *source) error {
	year, rows, err := r.yearRows(s)
	if err != nil {
		return err
	}
	all, err := r.otherColumns(s, s.others(year), nil)
	if err != nil {
		return err
	}
	if len(all) == 0 {
		return s.table.Fault(-1, `Put "cpue" or "survey" in the name of each series`, "the table holds no index")
	}
	if len(all) == 1 && indexKind(all[0].name) == "" && mentions(all[0].name, "index", "value") {
		all[0].name = s.Stem()
	}
	names, err := r.readSeries(s, rows, all, r.mergesIndex(s, len(rows)))
	s.summary = list(names)
	return err
}

func (r *reader) readLongIndices(s *source, names table.Column) error {
	columns := []table.Column{names}
	for i, f := range []table.Field{yearField, valueField, kindField, cvField, sdField, numbersField} {
		c, err := r.column(s, f, i < 2)
		if err != nil {
			return err
		}
		columns = append(columns, c)
	}
	r.ignore(s, s.others(columns...))
	levels := names.Levels()
	if len(levels) > stock.MaxIndices {
		return names.Fault(-1, fmt.Sprintf("Use at most %d", stock.MaxIndices), "there are %d series", len(levels))
	}
	merge := r.mergesIndex(s, len(columns[1].Levels()))
	for _, name := range levels {
		part := *s
		part.table = s.table.Where(func(row int) bool { return names.Text(row) == name })
		own := make([]table.Column, len(columns))
		for i, c := range columns {
			if c.Found() {
				own[i] = part.table.At(c.Index)
			}
		}
		if err := r.readLongSeries(&part, name, own, merge); err != nil {
			return err
		}
	}
	s.summary = list(levels)
	return nil
}

// readLongSeries reads the rows of one series. Its columns are the name, year,
// value, kind, CV, SD and unit of numbers.
func (r *reader) readLongSeries(s *source, name string, columns []table.Column, merge bool) error {
	if name == "" {
		return columns[0].Fault(0, "Name the series in every row", "the name is missing")
	}
	years, err := columns[1].Years()
	if err != nil {
		return err
	}
	rows := map[int]int{}
	for row, year := range years {
		if _, seen := rows[year]; seen {
			return columns[1].Fault(row, "Give each series one row a year", "%d is also in row %d", year, s.table.Line(rows[year]))
		}
		rows[year] = row
	}
	kind := cmp.Or(indexKind(name), indexKind(columns[2].Header), indexKind(s.Stem()))
	if c := columns[3]; c.Found() {
		kind = cmp.Or(indexKind(c.Text(0)), kind)
	}
	if kind == "" {
		e := columns[0].Fault(0, `Add a column "kind" that says cpue or survey`, "cannot tell whether %.40q is CPUE or a survey", name)
		answer, err := r.ask(s.id("series "+name), fmt.Sprintf("What is the series %q of %s?", name, s.title()), e, asCPUE, asSurvey)
		if err != nil {
			return err
		}
		kind = map[string]stock.IndexKind{asCPUE: stock.CPUE, asSurvey: stock.Survey}[answer]
	}
	index, err := r.points(s, rows, series{name, kind, columns[2], columns[4]})
	if err != nil {
		return err
	}
	if c := columns[5]; c.Found() {
		sds, err := amounts(c, 1)
		if err != nil {
			return err
		}
		for row, sd := range sds {
			if sd > 0 && index.SD > 0 && sd != index.SD {
				return c.Fault(row, "Give a series one SD, and put what changes by year under cv", "the SD of %.40q changes", name)
			} else if sd > 0 {
				index.SD = sd
			}
		}
	}
	if c := columns[6]; c.Found() {
		if index.Numbers, err = seriesCount(c, len(years)); err != nil {
			return err
		}
	}
	if index.SD > 0 {
		r.ownSD = append(r.ownSD, name)
	}
	return r.place(s, index, rows, merge)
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
