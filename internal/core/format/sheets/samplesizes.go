package sheets

import (
	"fmt"
	"math"
	"slices"

	"echino/internal/columns"
	"echino/internal/table"
)

// startYears gives the tally its years, with the sizes of their samples. Where the years are
// in the rows, it returns each row's, and any weight by which its counts are multiplied.
func (r *reader) startYears(s *source, t *tally, l columns.Layout) (years []int, weights []float64, err error) {
	if l.Shape == columns.YearColumns || l.Shape == columns.YearLists {
		for _, c := range l.Columns {
			year, _ := columns.HeadingYear(c.Header)
			t.year(year, -1).samples++
		}
		if len(t.years) < len(l.Columns) {
			r.note(s.kind, "the columns of each calendar year were added up.")
		}
		return nil, nil, nil
	}
	years, err = r.years(s)
	if err != nil {
		return nil, nil, err
	}
	var given [2]table.Column
	var values [2][]float64
	for i, f := range []table.Field{effectiveField, measuredField} {
		values[i] = slices.Repeat([]float64{math.NaN()}, len(years))
		// Beside a column of sizes, "n" is a count if it is anything.
		c, _ := s.table.Optional(f, "")
		if l.Size.Found() && f.Key == measuredField.Key && (!c.Found() || table.Key(c.Name) == "n" || s.reading.Uses(c)) {
			continue
		}
		given[i], err = r.column(s, f, false)
		if err == nil && given[i].Found() {
			values[i], err = amounts(given[i], 1)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	if l.Shape == columns.SizeColumns {
		return years, r.addSamples(s, t, l, values), nil
	}
	if err := s.listSamples(t, l, years, given, values); err != nil {
		return nil, nil, err
	}
	weights, err = r.raisingFactors(s)
	return years, weights, err
}

// listSamples counts each year's dates, and takes its sample sizes, which its rows must agree on.
func (s *source) listSamples(t *tally, l columns.Layout, years []int, given [2]table.Column, values [2][]float64) error {
	dates, when := map[string]bool{}, s.again(s.year)
	for row, year := range years {
		if l.IsTotal(row) {
			continue
		}
		y := t.year(year, row)
		if !dates[when.Text(row)] {
			dates[when.Text(row)] = true
			y.samples++
		}
		for i, to := range []*float64{&y.effective, &y.measured} {
			x := values[i][row]
			if x >= 0 && *to >= 0 && x != *to {
				fix := "Give each year one " + []string{"effective sample size", "number measured"}[i]
				return given[i].Fault(row, fix, "%d has both %g and %g", year, *to, x)
			}
			if x >= 0 {
				*to = x
			}
		}
	}
	return nil
}

func isRaising(c table.Column) bool { return columns.Says(c, "raising", "expansion") && c.IsNumbers() }

// raisingFactors asks about a column that raises each row from its subsample to its catch.
func (r *reader) raisingFactors(s *source) ([]float64, error) {
	found := columns.Keep(s.free(), isRaising)
	if found == nil || len(found[0].Levels()) < 2 {
		return nil, nil
	}
	const multiply, raised = "Multiply each row by it", "The counts are raised already"
	e := found[0].Fault(-1, "Delete it, once the counts are raised by it", "cannot tell whether the counts have been raised by this")
	prompt := fmt.Sprintf("What is to be done with the column %q of %s?", found[0].Header, s.title())
	answer, err := r.ask(s.id("raising"), prompt, e, multiply, raised)
	if answer != multiply {
		return nil, err
	}
	factors, err := found[0].Required()
	if err == nil && slices.Min(factors) <= 0 {
		err = found[0].Fault(slices.Index(factors, slices.Min(factors)), "Give a factor above zero", "it is %g", slices.Min(factors))
	}
	s.reading.Add("the raising factors", found[0])
	return factors, err
}

// addSamples adds up the sample sizes of each year's rows, in a table with a column a size.
// Rows of shares that are added together are weighted by those.
func (r *reader) addSamples(s *source, t *tally, l columns.Layout, given [2][]float64) (weights []float64) {
	weights = slices.Repeat([]float64{1}, len(s.table.Rows))
	for year, rows := range s.rows {
		y := t.year(year, rows[0])
		rows = slices.DeleteFunc(slices.Clone(rows), l.IsTotal)
		y.samples, y.effective, y.measured = len(rows), 0, 0
		for _, row := range rows {
			y.effective += given[0][row]
			y.measured += given[1][row]
		}
		for _, row := range rows {
			n := given[0][row]
			if !math.IsNaN(y.measured) {
				n = given[1][row]
			}
			total, shares := rowTotal(l.Columns, row)
			if shares && len(rows) > 1 && (y.measured >= 0 || y.effective >= 0) {
				weights[row] = n / total
			}
		}
	}
	if len(s.rows) < len(s.table.Rows) {
		parts := s.parting(s.rows)
		s.reading.Add(partingLabel, parts...)
		r.noteAddedUp(s, parts)
	}
	return weights
}

// rowTotal adds up a row's counts, and says whether they are shares.
func rowTotal(counts []table.Column, row int) (total float64, shares bool) {
	fractions := false
	for _, c := range counts {
		if n, _ := c.Number(row); n > 0 {
			total += n
			fractions = fractions || n != math.Trunc(n)
		}
	}
	return total, fractions && isShares(total)
}

// isShares reports whether a total is that of proportions or percentages.
func isShares(total float64) bool { return math.Abs(total-1) < 0.05 || math.Abs(total-100) < 1 }
