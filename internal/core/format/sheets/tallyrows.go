package sheets

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/core/stock"
	"echino/internal/table"
)

// rowLabels reads a column of sizes as places in t.labels, with −1 for none.
func (t *tally) rowLabels(c table.Column, rows int) ([]int, error) {
	t.unit, t.heading = c.Unit, c.Header
	places := make([]int, rows)
	for row := range places {
		x, err := c.Number(row)
		l, ok := label{low: x, high: x}, true
		if err != nil {
			l, ok = parseLabel(c.Text(row))
		}
		switch {
		case !ok || err != nil && l.form == single && l.unit == "" && strings.ContainsAny(c.Text(row), ",."):
			return nil, err
		case math.IsNaN(l.low) || l.low == -1:
			places[row] = -1
		case l.high < 0:
			return nil, c.Fault(row, "Leave the cell blank, or write NA or -1, where there is no size", "%g is negative", x)
		case len(t.labels) == maxLabels:
			return nil, c.Fault(row, "Round them to the precision of the measurement", "there are more than 200,000 different sizes")
		default:
			places[row] = t.label(l)
		}
	}
	return places, nil
}

func (r *reader) tallyRows(s *source, t *tally) error {
	if err := r.chooseGroups(s, "All of them, added up"); err != nil {
		return err
	}
	var columns [4]table.Column
	for i, f := range []table.Field{yearField, sizeField, countField, effectiveField} {
		var err error
		if columns[i], err = r.column(s, f, i < 2); err != nil {
			return err
		}
	}
	if err := r.findCounts(s, &columns); err != nil {
		return err
	}
	r.ignore(s, s.others(columns[:]...))
	years, err := columns[0].Years()
	if err != nil {
		return err
	}
	labels, err := t.rowLabels(columns[1], len(years))
	if err != nil {
		return err
	}
	values := [2][]float64{slices.Repeat([]float64{1}, len(years)), slices.Repeat([]float64{math.NaN()}, len(years))}
	for i, c := range columns[2:] {
		if c.Found() {
			if values[i], err = amounts(c, 1); err != nil {
				return err
			}
		}
	}
	t.listed = columns[2].Found()
	blank := 0
	for row, year := range years {
		y, n, effective := t.year(year, row), values[0][row], values[1][row]
		switch {
		case len(t.years) > stock.MaxYears:
			return columns[0].Fault(row, fmt.Sprintf("Use at most %d", stock.MaxYears), "there are too many years")
		case effective >= 0 && y.effective >= 0 && effective != y.effective:
			return columns[3].Fault(row, "Give each year one effective sample size", "%d has both %g and %g", year, y.effective, effective)
		case effective >= 0:
			y.effective = effective
		}
		if labels[row] < 0 && n != 0 || math.IsNaN(n) {
			blank++
		} else if n > 0 {
			y.counts[labels[row]] += n
		}
	}
	if !t.listed && len(years) >= 30 && len(t.years) > 1 && t.isGrid(len(years)) {
		return s.table.Fault(-1, `Add the column "count"`, "every year lists each size once, but there are no counts")
	}
	if blank > 0 {
		r.note(s.kind, "%d %s no size or no count, and %s left out.", blank, plural(blank, "row has", "rows have"), plural(blank, "was", "were"))
	}
	return nil
}

// isGrid reports whether the rows are nearly every pair of a year and a size, once each.
func (t *tally) isGrid(rows int) bool {
	pairs := 0
	for _, y := range t.years {
		pairs += len(y.counts)
	}
	return pairs == rows && 10*rows >= 8*len(t.years)*len(t.labels)
}

// findCounts makes sure that a table with no column of counts has one row an animal.
func (r *reader) findCounts(s *source, columns *[4]table.Column) error {
	if columns[2].Found() {
		return nil
	}
	const none = "None: each row is one animal"
	var choices []string
	for _, c := range s.others(columns[:]...) {
		if c.IsNumbers() && !c.Unnamed() && !mentions(c.Name, groupNames...) && !mentions(c.Name, "id", "row", "index", "tag", "site", "station", "transect", "quad", "quadrat", "sample", "trip", "tow",
			"vessel", "date", "day", "month", "season", "depth", "lat", "latitude", "lon", "long", "longitude", "weight", "mass", "age", "code") {
			choices = append(choices, c.Header)
		}
	}
	if choices == nil {
		return nil
	}
	e := s.table.Fault(-1, `Call the column of counts "count" or, if each row is one animal, delete the other columns of numbers`, "cannot tell whether %.40q holds counts", choices[0])
	header, err := r.ask(s.id("count"), fmt.Sprintf("Which column of %s holds the counts?", s.title()), e, append(choices, none)...)
	if i := slices.Index(s.table.Header, header); i >= 0 {
		columns[2] = s.table.At(i)
	}
	return err
}
