package sheets

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"echino/internal/columns"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/numfmt"
	"echino/internal/table"
)

// unitColumn returns the column that names each row's unit, if there is one.
func (s *source) unitColumn() table.Column {
	for _, c := range s.free() {
		named := columns.Says(c, "unit", "units", "uom") && len(columns.Words(c.Header)) <= 2
		_, holdsOne := table.Convert(c.Text(0), "t")
		if (named || holdsOne && len(c.Text(0)) > 1 || holdsOne && columns.Says(c, "measure")) && !c.IsNumbers() {
			return c
		}
	}
	return table.Column{}
}

// inNumbers reports whether a unit is one of animals, and not of weight.
func inNumbers(unit string) bool {
	_, isWeight := table.Convert(unit, "t")
	bare := slices.Contains([]string{"thousands", "millions"}, table.Key(unit))
	return !isWeight && (bare || columns.Mentions(unit, "n", "no", "nos", "num", "number", "numbers", "count", "counts",
		"animals", "individuals", "pieces"))
}

// settleLandingsUnits puts the landings in one unit where a column gives each row's.
func (r *reader) settleLandingsUnits(s *source) error {
	if c := s.again(s.landings[0]); len(s.landings) == 1 && inNumbers(c.Header) && weightUnitIn(c.Header) == "" {
		s.landings[0].Unit = ""
		return r.settleCounted(s, c, func(int) bool { return true })
	}
	units := s.unitColumn()
	if !units.Found() || indexKind(units.Header) != "" {
		return nil
	}
	var weights, vague, counts []string
	for _, level := range units.Levels() {
		_, isWeight := table.Convert(level, "t")
		switch {
		case isWeight:
			weights = append(weights, level)
		case inNumbers(level):
			counts = append(counts, level)
		case !table.Missing(level):
			vague = append(vague, level)
		}
	}
	if len(vague) > 1 || vague != nil && weights != nil {
		e := units.Fault(-1, "Write t, kg or lb in every row",
			"the column mixes units, and %.30q is not one that Echino knows", vague[0])
		if _, err := r.ask(s.id("mixed units"), e.Error(), e, "They are all one unit"); err != nil {
			return err
		}
	}
	if weights == nil && counts == nil {
		return nil
	}
	s.reading.Add("the unit of the landings", units)
	if weights != nil {
		if err := r.convertRows(s, units, weights); err != nil {
			return err
		}
	}
	if counts == nil {
		return nil
	}
	return r.settleCounted(s, units, func(row int) bool { return inNumbers(units.Text(row)) })
}

// convertRows puts each row's landings in the first of some units of weight.
func (r *reader) convertRows(s *source, units table.Column, weights []string) error {
	for i, c := range s.landings {
		values, err := amounts(s.again(c), 1)
		if err != nil {
			return err
		}
		if factor, known := table.Convert(c.Unit, weights[0]); known && factor != 1 && len(weights) == 1 {
			return c.Fault(-1, "Give the unit in one place",
				"the heading says %s, but the column %.40q says %s", c.Unit, units.Header, weights[0])
		}
		for row := range values {
			factor, _ := table.Convert(cmp.Or(units.Text(row), c.Unit), weights[0])
			values[row] = scaled(values[row], cmp.Or(factor, 1))
		}
		s.table = s.table.With(c.Header, values)
		s.landings[i].Unit = weights[0]
	}
	if len(weights) > 1 {
		r.note(Fishery, "the landings were in %s, and were converted row by row.", list(weights))
	}
	return nil
}

// settleCounted asks about landings that are in numbers of animals. They are either left
// out or kept in r.counted, until the sizes can give them a weight.
func (r *reader) settleCounted(s *source, place table.Column, isCounted func(row int) bool) error {
	years, err := r.years(s)
	if err != nil {
		return err
	}
	var rows, counted []int
	for row, year := range years {
		if isCounted(row) {
			rows, counted = append(rows, row), append(counted, year)
		}
	}
	counted = rising(counted)
	const leave = "Leave out those years"
	var choices []string
	sizeOf := map[string]float64{}
	if r.source(Sizes) != nil || r.base != nil && len(r.base.CatchSizes.Samples) > 0 {
		for _, count := range []stock.Count{stock.Animals, stock.Thousands, stock.Millions} {
			choice := "Weigh them: they are " + count.Label()
			if count == stock.Animals {
				choice = "Weigh them: they are single animals"
			}
			choices, sizeOf[choice] = append(choices, choice), count.Size()
		}
	}
	if len(rows) < len(years) {
		choices = append(choices, leave)
	}
	when := span(len(counted), counted[0], counted[len(counted)-1])
	e := place.Fault(rows[0], "Give every year's landings as a weight", "the landings are in numbers, not weight, for %s", when)
	if choices == nil {
		e.Cause += ", and cannot be converted without the sizes of the catch"
		return e
	}
	prompt := fmt.Sprintf("The landings in %s are in numbers for %s. What is to be done?", s.title(), when)
	answer, err := r.ask(s.id("numbers"), prompt, e, choices...)
	switch {
	case err != nil:
		return err
	case answer == leave:
		s.table = s.table.Where(func(row int) bool { return !slices.Contains(counted, years[row]) })
		r.note(Fishery, "landings in numbers were left out (%s). If fishing began before the first year that is left, "+
			"turn on fished_start.", when)
		return nil
	}
	r.counted = map[int]float64{}
	for _, c := range s.landings {
		values, err := amounts(s.again(c), 1)
		if err != nil {
			return err
		}
		for _, row := range rows {
			if !math.IsNaN(values[row]) {
				r.counted[years[row]] += values[row] * sizeOf[answer]
				values[row] = 0
			}
		}
		s.table = s.table.With(c.Header, values)
	}
	return nil
}

// weighCounted turns landings in numbers into weights, by the mean weight of the animals that
// were measured from the catch in the nearest year.
func (r *reader) weighCounted() error {
	s := r.Stock
	z, weights := s.CatchSizes, s.Weights()
	var means []float64
	years := slices.Sorted(maps.Keys(r.counted))
	for _, year := range years {
		if len(z.Samples) == 0 {
			return r.source(Fishery).table.Fault(-1, "Give the landings as weights", "there are no sizes by which to weigh the catch")
		}
		away := func(x stock.SizeSample) int { return max(x.Year-year, year-x.Year) }
		nearest := slices.MinFunc(z.Samples, func(a, b stock.SizeSample) int { return away(a) - away(b) })
		mean := 0.0
		for i, n := range nearest.Counts {
			end := z.Bins[i] + 1
			if i+1 < len(z.Bins) {
				end = z.Bins[i+1]
			}
			mean += n * stats.Mean(weights[z.Bins[i]:end]) / stats.Sum(nearest.Counts)
		}
		means = append(means, mean)
		s.Seasons[year-s.FirstYear].Landings += numfmt.Round(mean*r.counted[year], 6)
	}
	if means != nil {
		toKilograms, _ := table.Convert(s.WeightUnit, "kg")
		r.note(Fishery, "landings in numbers (%s) were weighed by the nearest year's sizes in the catch, at about %s kg an animal.",
			span(len(years), years[0], years[len(years)-1]), numfmt.Short(toKilograms*stats.Mean(means), 3))
	}
	return nil
}

// checkOneUnit asks about a series whose unit changes from row to row.
func (r *reader) checkOneUnit(s *source, units table.Column, name string) error {
	levels := slices.DeleteFunc(units.Levels(), table.Missing)
	if !slices.ContainsFunc(levels, func(level string) bool { return table.Key(level) != table.Key(levels[0]) }) {
		return nil
	}
	e := units.Fault(-1, "Convert them to one unit, or give each unit a series of its own",
		"%.40s is in both %.30q and %.30q", name, levels[0], levels[1])
	_, err := r.ask(s.id("units of "+name), e.Error(), e, "They are all one unit")
	return err
}
