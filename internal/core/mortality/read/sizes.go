// Package read turns tables into the inputs of the mortality methods.
package read

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/mortality"
	"echino/internal/numfmt"
	"echino/internal/table"
)

// Sizes is the sample in a table, and how it was read.
type Sizes struct {
	mortality.Sample
	Unit     string   // if the table gives one
	Warnings []string // what was skipped, assumed or pooled
	Reading  columns.Reading
}

// Sample reads sizes in any layout that package columns knows, and pools them.
// Chosen names columns by their keys.
func Sample(t *table.Table, chosen map[string]string) (Sizes, error) {
	l, err := Source{t, chosen}.layout(nil)
	if err != nil {
		return Sizes{}, err
	}
	tally, reading := mortality.Tally{}, columns.Reading{Table: "sizes"}
	s, err := eachSize(l, &reading, func(_ columns.Entry, size, count float64) { tally[size] += count })
	if err != nil {
		return s, err
	}
	reading.Close(l.Table)
	sample := tally.Sample()
	s.Sizes, s.Counts, s.Reading = sample.Sizes, sample.Counts, reading
	if len(s.Sizes) == 0 {
		return s, t.Fault(-1, "Check the filters, and that the right columns hold the sizes and counts", "there are no animals")
	}
	if !l.Listed() && chosen[Count.Key] == "" && s.oneEach() {
		s.warn("%s: each size has exactly one row, and is taken as one animal. "+
			"Check that a column of counts is not missing.", t.Name)
	}
	return s, nil
}

// oneEach reports whether the sample is one animal in each of a run of classes. Such a
// table would fit without complaint.
func (s *Sizes) oneEach() bool {
	n, step := len(s.Sizes), s.Resolution()
	return s.N() <= float64(n) && step > 0 && (s.Sizes[n-1]-s.Sizes[0])/step <= 1.3*float64(n)
}

func (s *Sizes) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

// eachSize passes on every size and count in a table, with the entry that it came from. The
// result has the sample's spans, but not its sizes.
func eachSize(l columns.Layout, reading *columns.Reading, add func(e columns.Entry, size, count float64)) (Sizes, error) {
	t := l.Table
	s := Sizes{Warnings: slices.Clone(t.Notes)}
	if c, _ := t.Optional(species, ""); c.Found() && len(c.Levels()) > 1 {
		s.warn("%s: column %q holds %d species, which are pooled. Filter to one.", t.Name, c.Header, len(c.Levels()))
	}
	if l.Note != "" {
		s.warn("%s: %s", t.Name, l.Note)
	}
	l.Report(reading)
	entries, err := s.entries(l)
	if err != nil {
		return s, err
	}
	bins, err := newBins(l, entries)
	if err != nil {
		return s, err
	}
	for _, note := range bins.notes {
		s.warn("%s: %s", t.Name, note)
	}
	s.Spans = bins.spans
	for _, e := range entries {
		sizes := bins.sizes[e.Label]
		for _, size := range sizes {
			if e.N > 0 {
				add(e, size, e.N/float64(len(sizes)))
			}
		}
	}
	return s, nil
}

// entries reads every count, with its size in the table's unit.
func (s *Sizes) entries(l columns.Layout) (entries []columns.Entry, err error) {
	if _, isLength := columns.Millimetres(l.Size.Unit); isLength {
		s.Unit = strings.ToLower(l.Size.Unit)
	}
	percent := l.Shape == columns.Counted && columns.Measures(l.Columns[0]) == columns.Share
	fractions := percent
	entries = make([]columns.Entry, 0, len(l.Table.Rows))
	skipped, err := l.Each(func(e columns.Entry) error {
		s.Unit = cmp.Or(s.Unit, e.Label.Unit)
		if e.Label.Unit != "" && e.Label.Unit != s.Unit {
			factor := columns.Rescale(e.Label.Unit, s.Unit)
			e.Label.Low, e.Label.High = numfmt.Round(e.Label.Low*factor, 12), numfmt.Round(e.Label.High*factor, 12)
		}
		e.Label.Unit = ""
		if percent {
			e.N = numfmt.Round(100*e.N, 12)
		}
		fractions = fractions || e.N != math.Trunc(e.N)
		entries = append(entries, e)
		if e.N > 0 && (e.Label.Low < 0 || e.Label.High > 1e6 || e.Label.High > 0 && e.Label.High < 1e-6) {
			return impossibleSize(l, e)
		}
		return nil
	})
	name := l.Table.Name
	if len(skipped) > 0 {
		s.warn("%s: rows with no size or count were skipped: %s, from row %d.%s",
			name, numfmt.Int(len(skipped)), l.Table.Line(skipped[0]), animalsIn(l, skipped))
	}
	if fractions {
		s.warn("%s: some counts are not whole. "+
			"The standard errors hold only if the counts add up to the number of animals measured.", name)
	}
	return entries, err
}

// animalsIn says how many animals some rows count, if they count any.
func animalsIn(l columns.Layout, rows []int) string {
	total := 0.0
	for _, c := range l.Columns {
		for _, row := range rows {
			if n, _ := c.Number(row); n > 0 {
				total += n
			}
		}
	}
	if total == 0 {
		return ""
	}
	return " The number of animals in them is " + numfmt.Short(total, 6) + "."
}

func impossibleSize(l columns.Layout, e columns.Entry) error {
	const fix, cause = "Correct it or leave it blank, and name a class by its midpoint", "%g is not a possible size"
	if l.Size.Found() {
		return l.Size.Fault(e.Row, fix, cause, e.Label.Low)
	}
	return l.Table.Fault(e.Row, fix, cause, e.Label.Low)
}
