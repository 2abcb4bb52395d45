package sheets

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"echino/internal/columns"
	"echino/internal/core/stats"
	"echino/internal/table"
)

// parting returns the free columns by which the rows of one year differ.
func (s *source) parting(rows map[int][]int) []table.Column {
	return columns.Keep(s.free(), func(c table.Column) bool {
		for _, own := range rows {
			differs := slices.ContainsFunc(own, func(row int) bool { return c.Text(row) != c.Text(own[0]) })
			if differs {
				return s.tellsApart(c) && (indexKind(c.Header) == "" || !c.IsNumbers())
			}
		}
		return false
	})
}

// oneRowAYear pools each year's rows, in a table of landings or indices, and returns each
// year's row. The columns to be summed are added up.
func (r *reader) oneRowAYear(s *source, rows map[int][]int, summed []table.Column) (map[int]int, error) {
	if len(rows) < len(s.table.Rows) {
		if err := r.pool(s, rows, summed); err != nil {
			return nil, err
		}
	}
	years, err := r.years(s)
	single := map[int]int{}
	for row, year := range years {
		single[year] = row
	}
	return single, err
}

func (r *reader) pool(s *source, rows map[int][]int, summed []table.Column) error {
	parts := s.parting(rows)
	s.reading.Add(partingLabel, parts...)
	for _, c := range summed {
		if err := r.settleTotals(s, rows, s.again(c), parts); err != nil {
			return err
		}
	}
	if summed != nil && !s.largest {
		r.noteAddedUp(s, parts)
	}
	for _, c := range slices.Concat(summed, columns.Keep(s.free(), table.Column.IsNumbers)) {
		isSummed := slices.Contains(columns.Headers(summed), c.Header) || isEffort(c)
		if err := r.poolColumn(s, s.again(c), rows, parts, isSummed); err != nil {
			return err
		}
	}
	first := map[int]bool{}
	for _, own := range rows {
		first[own[0]] = true
	}
	s.table = s.table.Where(func(row int) bool { return first[row] })
	return nil
}

const partingLabel = "what tells a year's rows apart"

func (r *reader) noteAddedUp(s *source, parts []table.Column) {
	over := ""
	if parts != nil {
		over = ", over " + columns.Quote(columns.Headers(parts))
	}
	r.note(s.kind, "each year's rows were added up%s.", over)
}

// poolColumn puts each year's value in its first row. An index that differs between fleets
// becomes a column for each. Any other column whose rows disagree is set aside.
func (r *reader) poolColumn(s *source, c table.Column, rows map[int][]int, parts []table.Column, summed bool) error {
	values, err := c.Numbers()
	if summed {
		values, err = amounts(c, 1)
	}
	index := (indexKind(c.Header) != "" || s.kind == Indices || columns.Named(valueField, c) && !columns.Says(c, "value")) && !isAside(c)
	limit := s.kind == Fishery && isLimit(c)
	if err != nil && (summed || index || limit) {
		return err
	}
	if err != nil {
		s.setAside(c)
		return nil //nolint:nilerr // nothing needs this column
	}
	put := func(header string, join func([]float64) float64, keep func(row int) bool) {
		pooled := make([]float64, len(values))
		for _, own := range rows {
			pooled[own[0]] = math.NaN()
			if known := valuesIn(values, own, keep); known != nil {
				pooled[own[0]] = join(known)
			}
		}
		s.table = s.table.With(header, pooled)
	}
	year, disagree := disagreement(values, rows)
	byFleet := len(parts) == 1 && !s.dated && columns.Says(parts[0], slices.Concat(columns.FleetWords, stockWords, []string{"survey"})...)
	switch {
	case summed:
		put(c.Header, func(known []float64) float64 { return tidy(stats.Sum(known)) }, nil)
	case !disagree:
		put(c.Header, slices.Max, nil)
	case limit:
		return c.Fault(rows[year][1], "Give each year one limit", "the rows of %d disagree", year)
	case index && byFleet:
		name := c.Name
		if indexKind(name) == "" {
			name = parts[0].Name + " " + name
		}
		for _, level := range parts[0].Levels() {
			put(name+" "+level, slices.Max, func(row int) bool { return parts[0].Text(row) == level })
		}
		s.reading.Add(fmt.Sprintf("a series for each %.40q", parts[0].Header), c)
	case index && !columns.Says(c, errorWords...):
		const mean = "Take the mean of each year's rows"
		e := c.Fault(rows[year][1], "Give one value a year, standardised if you can", "%d has several values of this index", year)
		prompt := fmt.Sprintf("The column %q of %s has several values a year. What is to be done?", c.Header, s.title())
		answer, err := r.ask(s.id("mean "+c.Header), prompt, e, mean, asUnused)
		if answer != mean {
			s.setAside(c)
			return err
		}
		put(c.Header, stats.Mean, nil)
		r.note(s.kind, "%.40q is the plain mean of each year's rows.", c.Header)
	default:
		s.setAside(c)
	}
	return nil
}

// valuesIn returns the values of some rows, without the blanks. Keep may be nil.
func valuesIn(values []float64, rows []int, keep func(row int) bool) (known []float64) {
	for _, row := range rows {
		if !math.IsNaN(values[row]) && values[row] != -1 && (keep == nil || keep(row)) {
			known = append(known, values[row])
		}
	}
	return known
}

// disagreement finds the first year whose rows hold different values.
func disagreement(values []float64, rows map[int][]int) (year int, found bool) {
	for _, year := range slices.Sorted(maps.Keys(rows)) {
		known := valuesIn(values, rows[year], nil)
		if known != nil && slices.Min(known) != slices.Max(known) {
			return year, true
		}
	}
	return 0, false
}
