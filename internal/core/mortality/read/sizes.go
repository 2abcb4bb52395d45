// Package read turns tables into the inputs of the mortality methods.
package read

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/core/mortality"
	"echino/internal/numfmt"
	"echino/internal/table"
)

// Sizes is the sample in a table, and how it was read.
type Sizes struct {
	mortality.Sample
	Unit     string   // if the header gives one
	Warnings []string // what was skipped, assumed or pooled
}

// Sample reads sizes that come one row an animal, as a size and a count, or as
// a column of counts for each size. Chosen names columns by their keys.
func Sample(t *table.Table, chosen map[string]string) (Sizes, error) {
	tally := mortality.Tally{}
	s, err := eachSize(t, chosen, func(_ int, size, count float64) { tally[size] += count })
	if err != nil {
		return s, err
	}
	if s.Sample = tally.Sample(); len(s.Sizes) == 0 {
		return s, t.Fault(-1, "Check the filters, and that the right columns hold the sizes and counts", "there are no animals")
	}
	err = s.checkCounted(t, chosen)
	return s, err
}

// eachSize passes on every size and count in a table, with its row.
func eachSize(t *table.Table, chosen map[string]string, add func(row int, size, count float64)) (Sizes, error) {
	s := Sizes{Warnings: slices.Clone(t.Notes)}
	if c, _ := t.Optional(species, ""); c.Found() && len(c.Levels()) > 1 {
		s.warn("%s: column %q holds %d species, which are pooled. Filter to one.", t.Name, c.Header, len(c.Levels()))
	}
	size, count, err := sizeColumns(t, chosen)
	if err != nil {
		if classes := wide(t); classes != nil && chosen[Size.Key] == "" {
			return s, eachWide(classes, add)
		}
		return s, err
	}
	if _, isLength := table.Convert(size.Unit, "mm"); isLength {
		s.Unit = strings.ToLower(size.Unit)
	}
	var skipped []int
	fractions := false
	for row := range t.Rows {
		n := 1.0
		if count.Found() {
			if n, err = countAt(count, row); err != nil {
				return s, err
			}
		}
		if n == 0 {
			continue
		}
		x, err := sizeAt(size, row)
		switch {
		case err != nil:
			return s, err
		case math.IsNaN(x + n):
			skipped = append(skipped, t.Line(row))
		default:
			fractions = fractions || n != math.Trunc(n)
			add(row, x, n)
		}
	}
	if len(skipped) > 0 {
		s.warn("%s: rows with no size or count were skipped: %s, from row %d.", t.Name, numfmt.Int(len(skipped)), skipped[0])
	}
	if fractions {
		s.warn("%s: some counts are not whole. The standard errors hold only if the counts add up to the number of animals measured.", t.Name)
	}
	return s, nil
}

func (s *Sizes) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

func sizeColumns(t *table.Table, chosen map[string]string) (size, count table.Column, err error) {
	if len(t.Header) == 1 && chosen[Size.Key] == "" && chosen[Count.Key] == "" {
		return t.At(0), count, nil
	}
	if size, err = t.Column(Size, chosen[Size.Key]); err != nil {
		return size, count, err
	}
	if count, err = t.Optional(Count, chosen[Count.Key]); err == nil && count.Header == size.Header {
		err = t.Ask(Count, "column %q cannot hold both the sizes and their counts", size.Header)
	}
	return size, count, err
}

// sizeAt reads a size, or the middle of a class such as 10–15. A missing one is NaN.
func sizeAt(c table.Column, row int) (float64, error) {
	x, err := c.Number(row)
	if err != nil {
		var ok bool
		if x, ok = midpoint(c.Text(row)); !ok {
			return 0, err
		}
	}
	if x < 1e-6 || x > 1e6 {
		return 0, c.Fault(row, "Correct it or leave it blank, and name a class by its midpoint", "%g is not a possible size", x)
	}
	return x, nil
}

func midpoint(text string) (float64, bool) {
	from, to, _ := strings.Cut(strings.ReplaceAll(text, "–", "-"), "-")
	low, okLow := table.Number(strings.TrimSpace(from))
	high, okHigh := table.Number(strings.TrimSpace(to))
	return (low + high) / 2, okLow && okHigh && low < high
}

func countAt(c table.Column, row int) (float64, error) {
	n, err := c.Number(row)
	if err == nil && (n < 0 || n > 1e12) {
		err = c.Fault(row, "Correct it, or leave it blank", "%g is not a possible count", n)
	}
	return n, err
}

// class is a column of counts that is headed by a size.
type class struct {
	table.Column
	size float64
	rows int
}

// wide returns a table's columns of counts, if it has one for each size. Sizes
// that could all be years are not taken for sizes.
func wide(t *table.Table) (classes []class) {
	years := true
	for _, c := range t.Columns() {
		size, ok := table.Number(c.Name)
		if !ok {
			size, ok = midpoint(c.Name)
		}
		if ok && size > 0 {
			classes, years = append(classes, class{c, size, len(t.Rows)}), years && size > 1900 && size < 2200
		}
	}
	if len(classes) < 4 || years {
		return nil
	}
	return classes
}

func eachWide(classes []class, add func(row int, size, count float64)) error {
	for _, c := range classes {
		for row := range c.rows {
			n, err := countAt(c.Column, row)
			if err != nil {
				return err
			}
			if n > 0 {
				add(row, c.size, n)
			}
		}
	}
	return nil
}

// checkCounted looks for missing counts when every class has one row. Read as
// one animal a row, such a table would fit without complaint.
func (s *Sizes) checkCounted(t *table.Table, chosen map[string]string) error {
	size, count, _ := sizeColumns(t, chosen)
	n, step := len(s.Sizes), s.Resolution()
	if !size.Found() || count.Found() || s.N() > float64(n) || step == 0 || (s.Sizes[n-1]-s.Sizes[0])/step > 1.3*float64(n) {
		return nil
	}
	if slices.ContainsFunc(t.Columns(), func(c table.Column) bool { return c.Index != size.Index && c.IsNumbers() }) {
		return t.Ask(Count, "each size has one row, but no column is known to hold %s", Count.Label)
	}
	s.warn("%s: each size has exactly one row, and is taken as one animal. Check that a column of counts is not missing.", t.Name)
	return nil
}
