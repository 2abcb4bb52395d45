package columns

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"echino/internal/table"
)

// Entry is some animals of one size.
type Entry struct {
	Label Label
	N     float64
	Row   int
	// Year is that of the column's heading, in YearColumns and YearLists.
	Year int
	// Heading is that heading as it was written.
	Heading string
}

// Each passes on every count in the table, zeros included. It returns the rows that it
// skipped, for lack of a size or a count. A blank, NA or −1 is no value. Rows of totals are
// left out too, but those are in the Note.
func (l Layout) Each(add func(Entry) error) (skipped []int, err error) {
	units, err := l.rowUnits()
	if err = cmp.Or(err, l.badTotal, l.checkCodes()); err != nil {
		return nil, err
	}
	pass := func(e Entry) error {
		e, err := l.withUnit(e, units)
		if err != nil {
			return err
		}
		return add(e)
	}
	if l.Shape == YearLists {
		return nil, l.eachList(pass)
	}
	return l.eachRow(pass)
}

// checkCodes refuses a count such as 999 that is over five times any other.
func (l Layout) checkCodes() error {
	if !l.Listed() {
		return nil
	}
	var codes [][2]int // the column and row of each
	largest, others := 0.0, 0
	for i, c := range l.Columns {
		for row := range c.Len() {
			switch n, _ := c.Number(row); {
			case l.totals[row]:
			case n >= 999 && IsCode(n):
				codes = append(codes, [2]int{i, row})
			case n > 0:
				largest, others = max(largest, n), others+1
			}
		}
	}
	for _, at := range codes {
		c, row := l.Columns[at[0]], at[1]
		if n, _ := c.Number(row); others < 5 || n <= 5*largest {
			continue
		}
		if err := RefuseCode(c, row, "count", largest); err != nil {
			return err
		}
	}
	return nil
}

func (l Layout) eachRow(add func(Entry) error) (skipped []int, err error) {
	var labels []Label
	if l.Size.Found() {
		labels, err = l.labelsIn(l.Size)
		if err != nil {
			return nil, err
		}
	}
	headings, err := l.headings()
	if err != nil {
		return nil, err
	}
	percent := make([]bool, len(l.Columns))
	for i, c := range l.Columns {
		percent[i] = l.Shape == Counted && Measures(c) == Share
	}
	var entries []Entry
	for row := range l.Table.Rows {
		if l.totals[row] {
			continue
		}
		entries, err = l.appendEntries(entries[:0], row, headings, percent)
		if err != nil {
			return nil, err
		}
		if labels != nil && math.IsNaN(labels[row].Low) {
			if slices.ContainsFunc(entries, func(e Entry) bool { return e.N > 0 }) {
				skipped = append(skipped, row)
			}
			continue
		}
		if len(entries) == 0 && l.Shape == Counted {
			skipped = append(skipped, row)
		}
		for _, e := range entries {
			if labels != nil {
				e.Label = labels[row]
			}
			err = add(e)
			if err != nil {
				return nil, err
			}
		}
	}
	return skipped, nil
}

// headings returns what each column's heading says of its counts.
func (l Layout) headings() ([]Entry, error) {
	headings, seen := make([]Entry, len(l.Columns)), map[Label]bool{}
	for i, c := range l.Columns {
		switch l.Shape {
		case YearColumns:
			headings[i].Year, _ = HeadingYear(c.Header)
			headings[i].Heading = c.Header
		case SizeColumns:
			label, _ := ParseLabel(c.Header)
			if seen[label] {
				return nil, c.Fault(-1, "Give each size one column", "the size is repeated")
			}
			headings[i].Label, seen[label] = label, true
		default:
		}
	}
	return headings, nil
}

// appendEntries adds the counts in a row. In a column for each size or year, a blank is 0.
func (l Layout) appendEntries(entries []Entry, row int, headings []Entry, percent []bool) ([]Entry, error) {
	if l.Shape == Animals {
		return append(entries, Entry{N: 1, Row: row}), nil
	}
	for i, c := range l.Columns {
		n, err := c.Number(row)
		blank := math.IsNaN(n) || n == -1
		switch {
		case err != nil:
			return nil, err
		case blank && l.Shape == Counted:
			continue
		case blank:
			n = 0
		case n < 0:
			return nil, c.Fault(row, "Leave the cell blank, or write NA or -1, where there is no count", "%g is negative", n)
		case n > 1e15:
			return nil, c.Fault(row, "Correct it, or leave it blank", "%g is not a possible count", n)
		case percent[i] && !strings.HasSuffix(c.Text(row), "%"):
			n /= 100
		}
		e := headings[i]
		e.N, e.Row = n, row
		entries = append(entries, e)
	}
	return entries, nil
}

func (l Layout) eachList(add func(Entry) error) error {
	for _, c := range l.Columns {
		labels, err := l.labelsIn(c)
		if err != nil {
			return err
		}
		year, _ := HeadingYear(c.Header)
		for row, label := range labels {
			if math.IsNaN(label.Low) {
				continue
			}
			err = add(Entry{label, 1, row, year, c.Header})
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// labelsIn reads a column of sizes. A missing one is NaN.
func (l Layout) labelsIn(c table.Column) ([]Label, error) {
	labels, sizes := make([]Label, c.Len()), make([]float64, c.Len())
	for row := range labels {
		label, ok, err := LabelAt(c, row)
		switch {
		case err != nil && !l.totals[row]:
			return nil, err
		case !ok:
			label = Label{Low: math.NaN(), High: math.NaN()}
		}
		labels[row], sizes[row] = label, label.Low
	}
	return labels, Impossible(c, sizes, "size", true)
}
