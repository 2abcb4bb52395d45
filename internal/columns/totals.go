package columns

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/table"
)

// How a cell labels its row.
const (
	noTotal    = iota
	maybeTotal // it is a total only if it adds up
	plainTotal // it is an error if it does not
)

var totalWords = []string{"total", "totals", "subtotal", "subtotals", "combined", "pooled", "overall", "sum", "all"}

// totalLabel tells "All sites" and "North total" from "All Saints" and "total length".
func totalLabel(cell string) int {
	words := Words(cell)
	if len(words) == 0 || len(words) > 4 {
		return noTotal
	}
	first, last := words[0], words[len(words)-1]
	isGroup := func(word string) bool {
		singular := strings.TrimSuffix(word, "s")
		return slices.Contains(labelWords, word) || slices.Contains(labelWords, singular) || word == "sexes"
	}
	leads := slices.Contains(totalWords, first)
	switch {
	case slices.Contains(totalWords, last), (leads || first == "both" || first == "whole") && isGroup(last):
		return plainTotal
	case leads, slices.Contains([]string{"annual", "yearly", "both", "todos", "tous", "gesamt", "summe"}, first):
		return maybeTotal
	}
	return noTotal
}

// totalsIn returns how a column labels each row, or nil if it calls none a total.
func (l Layout) totalsIn(c table.Column) (labels []int) {
	sorts := Labels(c) || c.Index == 0 || l.Size.Found() && c.Index == l.Size.Index
	ofTime := Says(c, "quarter", "month", "season", "period")
	known := map[string]int{}
	for row := range c.Len() {
		cell := c.Text(row)
		if len(cell) < 3 || cell[0] <= '9' && cell[len(cell)-1] <= '9' {
			continue
		}
		label, seen := known[cell]
		if !seen {
			label = totalLabel(cell)
			switch {
			case label == noTotal:
			case l.Shape == Animals || !sorts && !ofTime:
				label = maybeTotal
			case ofTime:
				label = plainTotal
			}
			known[cell] = label
		}
		if label != noTotal && labels == nil {
			labels = make([]int, c.Len())
		}
		if label != noTotal {
			labels[row] = label
		}
	}
	return labels
}

// totals finds the rows of a table that add up others.
type totals struct {
	Layout
	labels map[int][]int  // totalsIn each column that has any, by its index
	marks  []table.Column // those columns
	keys   []table.Column // the columns that tell samples apart
	parts  []int          // the rows that nothing calls a total
	// sums holds the parts added up by sample, for each set of keys that has been needed.
	sums map[string]map[string]tally
}

// tally is the animals of each size, in each column of counts.
type tally map[place]float64

type place struct {
	size   Label
	column int
}

// margin is the rows of totals that stand for one sample. They share their cells in the keys.
type margin struct {
	rows  []int
	keys  []table.Column
	sized bool // whether each row is of one size
}

// findTotals marks the rows that are labelled as totals and are the sums of their fellows. It keeps
// for Each the error about any that is not. The reader tells apart the rows of the columns in apart.
func (l *Layout) findTotals(apart []string) {
	s := totals{Layout: *l, labels: map[int][]int{}, sums: map[string]map[string]tally{}}
	for _, c := range Others(l.Table, l.Columns...) {
		if labels := l.totalsIn(c); labels != nil && !slices.Contains(apart, c.Header) {
			s.labels[c.Index], s.marks = labels, append(s.marks, c)
		}
	}
	if s.marks == nil {
		return
	}
	s.keys = Keep(Others(l.Table, append(slices.Clone(l.Columns), l.Size)...), func(c table.Column) bool {
		return Labels(c) || !c.IsNumbers() || IsYears(c) || s.labels[c.Index] != nil
	})
	l.totals = map[int]bool{}
	first := len(l.Table.Rows)
	for _, m := range s.margins() {
		isTotal, err := s.judge(m)
		l.badTotal = cmp.Or(l.badTotal, err)
		if !isTotal {
			continue
		}
		first = min(first, m.rows[0])
		for _, row := range m.rows {
			l.totals[row] = true
		}
	}
	if len(l.totals) > 0 {
		l.Note = strings.TrimSpace(fmt.Sprintf("%s Rows that add up other rows were left out: %d, from row %d (%.40q).",
			l.Note, len(l.totals), l.Table.Line(first), s.mark(first).Text(first)))
	}
}

// IsTotal reports whether Each leaves out a row because it adds up others.
func (l Layout) IsTotal(row int) bool { return l.totals[row] }

func (s *totals) label(c table.Column, row int) int {
	if labels := s.labels[c.Index]; labels != nil {
		return labels[row]
	}
	return noTotal
}

// mark returns the column that most plainly calls a row a total.
func (s *totals) mark(row int) table.Column {
	return slices.MaxFunc(s.marks, func(a, b table.Column) int { return s.label(a, row) - s.label(b, row) })
}

// margins sorts the rows into the parts and the margins.
func (s *totals) margins() (margins []*margin) {
	known := map[string]*margin{}
	for row := range s.Table.Rows {
		if s.label(s.mark(row), row) == noTotal {
			s.parts = append(s.parts, row)
			continue
		}
		keys := Keep(s.keys, func(c table.Column) bool { return s.label(c, row) == noTotal && !table.Missing(c.Text(row)) })
		_, sized := s.size(row)
		name := fmt.Sprint(sized, Headers(keys), sample(keys, row))
		if known[name] == nil {
			known[name] = &margin{keys: keys, sized: sized}
			margins = append(margins, known[name])
		}
		known[name].rows = append(known[name].rows, row)
	}
	return margins
}

// judge reports whether a margin adds up its fellows. With none, its rows are the sample's only data.
func (s *totals) judge(m *margin) (bool, error) {
	row, own := m.rows[0], tally{}
	for _, row := range m.rows {
		s.add(own, row, m.sized)
	}
	mark := s.mark(row)
	fellows := s.fellows(m.keys, row, m.sized)
	plain := s.label(mark, row) == plainTotal && fellows.sum() > 0
	if fellows == nil {
		// A total may have a name or a number of its own, in any column but those of its year and stock.
		fellows = s.fellows(Keep(m.keys, func(c table.Column) bool {
			return IsYears(c) || c.IsDates() || Says(c, "year", "season", "date") || Says(c, StockWords...)
		}), row, m.sized)
	}
	switch {
	case own.repeats(fellows) && (plain || own.sum() >= 10):
		return true, nil
	case !plain || own.sum() == 0 || s.Size.Found() && table.Missing(s.Size.Text(row)):
		return false, nil
	}
	return false, mark.Fault(row, "Delete the rows of totals or, if they count other animals, give them another name",
		"%.40q seems to be a total, but is not the sum of the rows beside it, size by size (%.6g animals against %.6g)",
		mark.Text(row), own.sum(), fellows.sum())
}

// fellows adds up the parts that agree with a row in some keys.
func (s *totals) fellows(keys []table.Column, row int, sized bool) tally {
	name := fmt.Sprint(sized, Headers(keys))
	if s.sums[name] == nil {
		sums := map[string]tally{}
		for _, part := range s.parts {
			at := sample(keys, part)
			if sums[at] == nil {
				sums[at] = tally{}
			}
			s.add(sums[at], part, sized)
		}
		s.sums[name] = sums
	}
	return s.sums[name][sample(keys, row)]
}

func (s *totals) size(row int) (Label, bool) {
	if !s.Size.Found() {
		return Label{}, false
	}
	size, ok, _ := LabelAt(s.Size, row) // Each reports a bad cell
	return size, ok
}

func (s *totals) add(to tally, row int, sized bool) {
	var size Label
	if sized {
		if size, sized = s.size(row); !sized {
			return
		}
	}
	if s.Shape == Animals {
		to[place{size, 0}]++
	}
	for i, c := range s.Columns {
		if n, _ := c.Number(row); n > 0 {
			to[place{size, i}] += n
		}
	}
}

func (t tally) sum() (total float64) {
	for _, n := range t {
		total += n
	}
	return total
}

// repeats reports whether a tally is another over again, but for rounding. It may be so twice or
// more, as subtotals and their grand total are.
func (t tally) repeats(parts tally) bool {
	total := t.sum()
	times := math.Round(total / parts.sum())
	if !(times >= 1 && times <= 4) {
		return false
	}
	gap := total
	for at, n := range parts {
		gap += math.Abs(t[at]-times*n) - t[at]
	}
	return gap <= 0.005*total
}

// sample names the sample of a row, by its cells in some columns.
func sample(keys []table.Column, row int) string {
	var name strings.Builder
	for _, c := range keys {
		name.WriteString(c.Text(row))
		name.WriteByte('\n')
	}
	return name.String()
}
