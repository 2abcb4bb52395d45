package sheets

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"echino/internal/core/stock"
	"echino/internal/table"
)

var (
	yearField     = table.Field{Key: "year", Label: "the year", Names: []string{"years", "yr", "fishing year", "fishing season", "season", "année", "año", "jahr"}}
	landingsField = table.Field{Key: "landings", Label: "the landings", Names: []string{"landing", "landed", "catch", "catches", "totallandings", "totalcatch", "harvest", "yield"}}
	minSizeField  = table.Field{Key: "min_size", Label: "the minimum size", Names: []string{"minimum size", "min length", "minimum length", "legal min", "min legal size",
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

// yearRows returns the row of each year, in a table that has one row a year.
func (r *reader) yearRows(s *source) (table.Column, map[int]int, error) {
	for grouped := false; ; grouped = true {
		c, err := r.column(s, yearField, true)
		if err != nil {
			return c, nil, err
		}
		years, err := c.Years()
		if err != nil {
			return c, nil, err
		}
		rows, twice := map[int]int{}, -1
		for row, year := range years {
			if _, seen := rows[year]; seen {
				twice = row
				break
			}
			if rows[year] = row; len(rows) > stock.MaxYears {
				return c, nil, c.Fault(row, fmt.Sprintf("Use at most %d", stock.MaxYears), "there are too many years")
			}
		}
		switch {
		case twice < 0:
			return c, rows, nil
		case grouped:
			return c, nil, c.Fault(twice, "Give each year one row", "%d is also in row %d", years[twice], s.table.Line(rows[years[twice]]))
		}
		if err := r.chooseGroups(s, ""); err != nil {
			return c, nil, err
		}
	}
}

// fisheryColumns are the columns that make a season, in the order of seasonFields.
type fisheryColumns [4]table.Column

var seasonFields = [4]table.Field{landingsField, minSizeField, maxSizeField, toleranceField}

func (r *reader) readFishery() error {
	s := r.source(Fishery)
	if s == nil {
		return nil
	}
	year, rows, err := r.yearRows(s)
	if err != nil {
		return err
	}
	var columns fisheryColumns
	for i, f := range seasonFields {
		if columns[i], err = r.column(s, f, i == 0); err != nil {
			return err
		}
	}
	if columns[0].Index == year.Index {
		return year.Fault(-1, "Give each its own column", "one column cannot hold both the year and the landings")
	}
	series, err := r.otherColumns(s, s.others(append(columns[:], year)...), &columns)
	if err != nil {
		return err
	}
	merge := r.merges(s, len(rows), len(r.Stock.Seasons))
	if !merge {
		r.forget(Fishery)
	}
	if err := r.readSeasons(s, rows, columns, series, merge); err != nil {
		return err
	}
	if !merge && len(series) > 0 {
		r.Stock.Indices = nil
	}
	names, err := r.readSeries(s, rows, series, merge)
	years := slices.Sorted(maps.Keys(rows))
	s.summary = span(len(years), years[0], years[len(years)-1]) + "; " + list(append([]string{"landings"}, names...))
	return err
}

func (r *reader) readSeasons(s *source, rows map[int]int, columns fisheryColumns, indices []series, merge bool) error {
	var values [4][]float64
	for i, c := range columns {
		var err error
		switch {
		case !c.Found():
		case i == 3:
			values[i], err = amounts(c, 1)
		case i == 0:
			values[i], err = r.measured(s, c, r.Stock.WeightUnit)
		default:
			values[i], err = r.measured(s, c, r.Stock.SizeUnit)
		}
		if err != nil {
			return err
		}
	}
	r.dropUnfilled(s, rows, values[0], columns)
	old, seasons := map[int]stock.Season{}, map[int]stock.Season{}
	for t, season := range r.Stock.Seasons {
		old[r.Stock.FirstYear+t] = season
	}
	if merge {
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
			return columns[0].Fault(row, "Give the landings, or 0 for a closed year", "%d has no landings", year)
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
	if columns[1].Found() {
		r.noteLapse(rows, columns[1])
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
func (r *reader) dropUnfilled(s *source, rows map[int]int, landings []float64, columns fisheryColumns) {
	for len(rows) > 1 {
		last := slices.Max(slices.Collect(maps.Keys(rows)))
		filled := 0
		for _, c := range s.others(columns[:]...) {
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
