package sheets

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"echino/internal/core/stock"
	"echino/internal/table"
)

var (
	seriesField = table.Field{Key: "series", Label: "the names of the series", Names: []string{"index name", "name"}}
	kindField   = table.Field{Key: "kind", Label: "the kinds of index", Names: []string{"type"}}
	valueField  = table.Field{Key: "value", Label: "the index", Names: []string{"index", "obs", "observation", "estimate", "cpue", "survey"}}
	cvField     = table.Field{Key: "cv", Label: "the CVs", Names: []string{"log sd", "log se", "se"}}
	sdField     = table.Field{Key: "series_sd", Label: "each series' SD"}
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
	for i, f := range []table.Field{yearField, valueField, kindField, cvField, sdField} {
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
// value, kind, CV and SD.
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
	if index.SD > 0 {
		r.ownSD = append(r.ownSD, name)
	}
	return r.place(s, index, rows, merge)
}

// assumedSD is the SD of the log of an index for which none is given.
const assumedSD = 0.3

// settleIndexSDs gives each series its own setting, or else that of its kind.
func (r *reader) settleIndexSDs() error {
	used := map[string]bool{"cpue_sd": true, "survey_sd": true}
	for i := range r.Stock.Indices {
		index := &r.Stock.Indices[i]
		keys := []string{sdKey(index.Name), sdKey(string(index.Kind))}
		if used[keys[0]] = true; slices.Contains(r.ownSD, index.Name) {
			continue
		}
		for _, key := range keys {
			if e, ok := r.given(key); ok {
				sd, err := e.number()
				if err != nil {
					return err
				}
				if sd > 3 && r.unitCheck {
					return e.fault(`Give the SD of the log, such as 0.2 for an error of 20%. If it is right, add the setting unit_checks with the value "no"`, "an SD of %g leaves the index no weight", sd)
				}
				index.SD = sd
				break
			}
		}
		if _, given := r.given(keys[1]); index.SD == 0 && !given && slices.ContainsFunc(index.Points, func(p stock.IndexPoint) bool { return p.CV == 0 }) {
			index.SD = assumedSD
			r.note(Settings, "no %s was given, so the log of %.40s was assumed to have an SD of %g.", keys[1], index.Name, assumedSD)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(r.settings)) {
		if e, ok := r.given(key); ok && strings.HasSuffix(key, "_sd") && !used[key] {
			return e.fault("Name it after the series' column, or delete the row", "there is no index called %q", strings.TrimSuffix(key, "_sd"))
		}
	}
	return nil
}
