package sheets

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"

	"echino/internal/columns"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/table"
)

var (
	minSizeField = table.Field{Key: "min_size", Label: "the minimum size", Names: []string{"minimum size", "min length", "minimum length", "legal min", "min legal size",
		"minimum legal size", "legal size", "mls", "lml", "size min", "size limit"}}
	maxSizeField = table.Field{Key: "max_size", Label: "the maximum size", Names: []string{"maximum size", "max length", "maximum length", "legal max", "max legal size",
		"maximum legal size", "size max"}}
	toleranceField = table.Field{Key: "tolerance", Label: "the tolerance", Names: []string{"tol"}}
)

// amounts reads a column that cannot be negative. A blank, NA or −1 is NaN.
func amounts(c table.Column, factor float64) ([]float64, error) {
	values, err := c.Numbers()
	for row, x := range values {
		switch {
		case x == -1:
			values[row] = math.NaN()
		case x < 0:
			return nil, c.Fault(row, "Leave the cell blank, or write NA or -1, where there is no value", "%g is negative", x)
		default:
			values[row] = scaled(x, factor*percent(c.Unit, c.Text(row)))
		}
	}
	return values, err
}

// measured is amounts for a column in a unit of size or weight.
func (r *reader) measured(s *source, c table.Column, unit string) ([]float64, error) {
	factor, err := r.factor(s.kind, c.Unit, unit, c.Fault(-1, "", ""))
	if err != nil {
		return nil, err
	}
	return amounts(c, factor)
}

// limitColumns hold a season's size limits, in the order of limitFields.
type limitColumns [3]table.Column

var limitFields = [3]table.Field{minSizeField, maxSizeField, toleranceField}

func (l limitColumns) any() bool { return slices.ContainsFunc(l[:], table.Column.Found) }

func isLimit(c table.Column) bool {
	return slices.ContainsFunc(limitFields[:], func(f table.Field) bool { return columns.Named(f, c) })
}

// allGroups head the columns by which a year may have several rows of landings or of an index.
var allGroups = slices.Concat(stockWords, columns.PartWords, columns.FleetWords)

// prepareFishery finds the landings and this stock's rows, once.
func (r *reader) prepareFishery(s *source) (err error) {
	if s.rows != nil {
		return nil
	}
	if err := r.findYear(s); err != nil {
		return err
	}
	s.landings, err = r.findLandings(s)
	if err != nil {
		return err
	}
	for i, c := range s.landings {
		if c.Index == s.year.Index {
			return c.Fault(-1, "Give each its own column", "one column cannot hold both the year and the landings")
		}
		s.landings[i].Unit = cmp.Or(weightUnitOf(c), weightUnitIn(s.Stem()))
	}
	s.reading.Add(landingsField.Label, s.landings...)
	if _, err := r.rowsByYear(s, allGroups, addedUp); err != nil {
		return err
	}
	if err := r.settleLandingsUnits(s); err != nil {
		return err
	}
	s.rows, err = r.rowsByYear(s, nil, "")
	return err
}

func (r *reader) readFishery() error {
	s := r.source(Fishery)
	if s == nil {
		return nil
	}
	if err := r.prepareFishery(s); err != nil {
		return err
	}
	rows, err := r.oneRowAYear(s, s.rows, s.landings)
	if err != nil {
		return err
	}
	var limits limitColumns
	for i, f := range limitFields {
		if limits[i], err = r.column(s, f, false); err != nil {
			return err
		}
	}
	series, err := r.findSeries(s, &limits)
	if err != nil {
		return err
	}
	merge := r.mergesFishery(s, slices.Sorted(maps.Keys(rows)), limits, series)
	if !merge {
		r.forget(Fishery)
		r.replacedFishery = r.base != nil
	}
	if err := r.readSeasons(s, rows, limits, series, merge); err != nil {
		return err
	}
	r.followSeasons(limits)
	names, err := r.readSeries(s, rows, series, merge)
	years := slices.Sorted(maps.Keys(rows))
	s.summary = span(len(years), years[0], years[len(years)-1]) + "; " + list(append([]string{"landings"}, names...))
	return err
}

// seasonValues returns the landings and then each limit, which is nil if it has no column.
func (r *reader) seasonValues(s *source, limits limitColumns) (values [4][]float64, err error) {
	values[0], err = r.readLandings(s)
	for i, c := range limits {
		switch {
		case err != nil || !c.Found():
		case limitFields[i].Key == toleranceField.Key:
			values[1+i], err = amounts(c, 1)
		default:
			values[1+i], err = r.measured(s, c, r.Stock.SizeUnit)
		}
	}
	return values, err
}

func (r *reader) readSeasons(s *source, rows map[int]int, limits limitColumns, indices []series, merge bool) error {
	values, err := r.seasonValues(s, limits)
	if err != nil {
		return err
	}
	r.dropUnfilled(s, rows, values[0], limits)
	old, seasons := map[int]stock.Season{}, map[int]stock.Season{}
	if merge {
		for t, season := range r.Stock.Seasons {
			old[r.Stock.FirstYear+t] = season
		}
		seasons = maps.Clone(old)
	}
	listed := slices.Sorted(maps.Keys(rows))
	for _, year := range listed {
		row := rows[year]
		_, fished := seasons[year]
		_, follows := seasons[year-1]
		if math.IsNaN(values[0][row]) && year == slices.Max(listed) && follows && !fished && onlySurveys(indices, row) {
			r.note(Fishery, "the row for %d had no landings, so only its survey was read.", year)
			break
		}
		if math.IsNaN(values[0][row]) {
			return s.again(s.landings[0]).Fault(row, "Give the landings, or 0 for a closed year", "%d has no landings", year)
		}
		// Limits that the table has no column for stay as they were, or as the year before.
		season, known := old[year]
		if !known {
			season = seasons[year-1]
		}
		kept := false
		for i, to := range []*float64{&season.Landings, &season.MinSize, &season.MaxSize, &season.Tolerance} {
			switch {
			case values[i] == nil:
				kept = kept || *to != 0
			case math.IsNaN(values[i][row]):
				*to = 0
			default:
				*to = values[i][row]
			}
		}
		if kept {
			r.note(Fishery, "size limits that the table has no column for were carried over from the open stock.")
		}
		seasons[year] = season
		r.trace(s, row, year)
	}
	years := slices.Sorted(maps.Keys(seasons))
	r.Stock.FirstYear, r.Stock.Seasons = years[0], nil
	for t, year := range years {
		if want := years[0] + t; year != want {
			row, ok := rows[year]
			if !ok {
				row = rows[want-1]
			}
			return s.table.Fault(row, "The model needs the landings of every year: add a row with the best estimate, or with 0 for a closed year",
				"the years jump from %d to %d, so %d is missing", want-1, year, want)
		}
		r.Stock.Seasons = append(r.Stock.Seasons, seasons[year])
	}
	if limits[0].Found() {
		r.noteLapse(rows, limits[0])
	}
	return nil
}

// onlySurveys reports whether a row holds a survey and no CPUE.
func onlySurveys(indices []series, row int) bool {
	holds := func(kind stock.IndexKind) bool {
		return slices.ContainsFunc(indices, func(x series) bool {
			value, _ := x.values.Number(row)
			return x.kind == kind && value > 0
		})
	}
	return holds(stock.Survey) && !holds(stock.CPUE)
}

// noteLapse notes the first blank minimum size that follows a limit, since many
// tables give a limit only in the year that it changes. A closed year counts
// only if it is the last, whose limits the projections take.
func (r *reader) noteLapse(rows map[int]int, minSize table.Column) {
	s, before := r.Stock, 0.0
	for t, season := range s.Seasons {
		row, given := rows[s.FirstYear+t]
		switch {
		case given && minSize.Text(row) == "" && before > 0 && (season.Landings > 0 || t == len(s.Seasons)-1):
			r.note(Fishery, "the minimum size is blank in %d, which means no limit. If the limit of %g still held, write it in every year; if not, write 0.", s.FirstYear+t, before)
			return
		case !given || minSize.Text(row) != "":
			before = season.MinSize
		}
	}
}

// dropUnfilled leaves out the last years if they are laid out but hold no data yet.
func (r *reader) dropUnfilled(s *source, rows map[int]int, landings []float64, limits limitColumns) {
	for len(rows) > 1 {
		last := slices.Max(slices.Collect(maps.Keys(rows)))
		filled := 0
		for _, c := range columns.Others(s.table, append(limits[:], s.landings...)...) {
			if _, ok := table.Number(c.Text(rows[last])); ok && c.Text(rows[last]) != "-1" {
				if year, _ := table.Year(c.Text(rows[last])); year != last {
					filled++
				}
			}
		}
		if filled > 0 || !math.IsNaN(landings[rows[last]]) {
			return
		}
		delete(rows, last)
		r.note(Fishery, "%d has no landings or index yet, and was left out.", last)
	}
}

// refuseCodes refuses an amount such as 999 that is far above all the others.
func refuseCodes(c table.Column, what string) error {
	values, _ := c.Numbers() // its reader has reported any bad cell
	err := columns.ImpossibleAmount(c, values, what)
	if e, ok := errors.AsType[*fault.Error](err); ok {
		e.Fix += `. If it is right, add the setting unit_checks with the value "no"`
	}
	return err
}
