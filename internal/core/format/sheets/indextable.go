package sheets

import (
	"maps"
	"slices"

	"echino/internal/columns"
	"echino/internal/table"
)

var (
	seriesField = table.Field{Key: "series", Label: "the names of the series", Names: []string{"index name", "name"}}
	kindField   = table.Field{Key: "kind", Label: "the kinds of index", Names: []string{"type"}}
	valueField  = table.Field{Key: "value", Label: "the index",
		Names: []string{"index", "obs", "observation", "estimate", "cpue", "survey",
			"biomass", "abundance", "density", "mean", "est"}}
	cvField      = table.Field{Key: "cv", Label: "the CVs", Names: []string{"log sd", "log se", "se log", "sd log", "se"}}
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
		names, err := r.findSeriesNames(s)
		switch {
		case err != nil:
		case names.Found():
			err = r.readLongIndices(s, names)
		default:
			err = r.readWideIndices(s)
		}
		if err != nil {
			return err
		}
	}
	r.dropReplacedSeries()
	return nil
}

// findSeriesNames returns the column that names each row's series, if the table is a long one.
// Where years repeat, a column such as "fleet" or "survey" will do.
func (r *reader) findSeriesNames(s *source) (table.Column, error) {
	names, err := r.column(s, seriesField, false)
	if err != nil || names.Found() {
		return names, err
	}
	years, err := r.years(s)
	if err != nil {
		return names, err
	}
	for _, key := range []string{"index", "survey", "cpue", "surveyname", "fleet", "gear", "source", "method", "variable", "type"} {
		for _, c := range s.free() {
			isValue := columns.Named(valueField, c) && c.IsNumbers() && !has(s.table, table.Field{Key: "obs", Names: []string{"value"}})
			if table.Key(c.Name) == key && !isValue && len(c.Levels()) > 1 && len(rising(years)) < len(years) {
				s.reading.Add(seriesField.Label, c)
				return c, nil
			}
		}
	}
	return names, nil
}

func (r *reader) readWideIndices(s *source) error {
	byYear, err := r.rowsByYear(s, allGroups, "")
	if err != nil {
		return err
	}
	if units := s.unitColumn(); units.Found() {
		if err := r.checkOneUnit(s, units, "the index"); err != nil {
			return err
		}
	}
	catch := columns.Keep(s.free(), func(c table.Column) bool { return columns.Named(landingsField, c) })
	rows, err := r.oneRowAYear(s, byYear, catch)
	if err != nil {
		return err
	}
	all, err := r.findSeries(s, nil)
	if err != nil {
		return err
	}
	if len(all) == 0 {
		return s.table.Fault(-1, `Put "cpue" or "survey" in the name of each series`, "the table holds no index")
	}
	if len(all) == 1 && indexKind(all[0].name) == "" && columns.Mentions(all[0].name, "index", "value") {
		all[0].name = s.Stem()
	}
	var names []string
	for _, x := range all {
		names = append(names, x.name)
	}
	names, err = r.readSeries(s, rows, all, r.mergesIndices(s, slices.Sorted(maps.Keys(rows)), names))
	s.summary = list(names)
	return err
}
