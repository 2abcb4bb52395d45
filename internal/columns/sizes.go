package columns

import (
	"math"
	"slices"
	"strings"

	"echino/internal/table"
)

// SizeNames head a column of sizes, the likeliest first.
var SizeNames = []string{
	"sizes", "length", "lengths", "len", "diameter", "test diameter", "shell length", "carapace length", "carapace width",
	"shell height", "total length", "fork length", "standard length", "width", "size class", "length class", "size bin",
	"length bin", "midlength", "midlengths", "mid size", "lmid", "lmids", "midpoint", "td", "cl", "cw", "sl", "tl", "fl",
	"sh", "lngt class", "lngt", "lgth", "bin", "class", "mid", "lower", "lower edge", "l",
}

// Shape is a way to lay out a table of sizes.
type Shape int

// The shapes.
const (
	Animals     Shape = iota // a row an animal
	Counted                  // a row a size, with its count
	SizeColumns              // a column of counts for each size
	YearColumns              // a row a size, and a column of counts for each year or date
	YearLists                // a column of animals' sizes for each year or date
)

// Layout is how a table holds its sizes.
type Layout struct {
	// Table is the one that was given, or that with its row of years as the header.
	Table *table.Table
	Shape Shape
	// Size is the column of sizes. SizeColumns and YearLists have none.
	Size table.Column
	// Columns hold the counts, which are added up, or the YearLists. Animals have none.
	Columns []table.Column
	// Note says what was assumed, if anything.
	Note string
}

// SizeChoices are what a reader brings to FindSizes.
type SizeChoices struct {
	// Size and Count word the questions. Their Names are not used.
	Size, Count table.Field
	// Chosen holds the user's choices, by those fields' keys.
	Chosen map[string]string
	// Taken are the headers of columns that the reader has another use for.
	Taken []string
}

// FindSizes works out the layout of a table of sizes. If it cannot, the error is a *table.Question.
func FindSizes(t *table.Table, o SizeChoices) (Layout, error) {
	t = Headed(t)
	l := Layout{Table: t}
	free := Keep(t.Columns(), func(c table.Column) bool { return !slices.Contains(o.Taken, c.Header) })
	years := ByYear(free)
	size, err := findSize(t, o, years)
	switch bySize := BySize(Others(t, years...)); {
	case o.Chosen[o.Size.Key] == "" && len(bySize) >= 2 && !(size.Found() && size.IsNumbers() && len(bySize) < 4):
		l.Shape, l.Columns = SizeColumns, bySize
		return l, checkHeadings(t, bySize, free)
	case err != nil:
		return l, err
	case !size.Found() && len(years) > 0 && len(years) == len(t.Header):
		l.Shape, l.Columns = YearLists, years
		return l, nil
	case !size.Found():
		return l, t.Ask(o.Size, "cannot tell which column holds %s", o.Size.Label)
	}
	l.Size = size
	others := Keep(free, func(c table.Column) bool { return c.Index != size.Index })
	k := counter{t, o.Count, size, others}
	switch choice := o.Chosen[o.Count.Key]; {
	case choice != "":
		l.Columns, err = k.chosen(choice)
	case len(years) > 0 && !slices.ContainsFunc(others, isPlainCount):
		l.Shape, l.Columns = YearColumns, years
		return l, checkYears(t, years, others)
	default:
		l.Columns, l.Note, err = k.find()
	}
	if l.Columns != nil {
		l.Shape = Counted
	}
	return l, err
}

func isPlainCount(c table.Column) bool { return table.Key(c.Name) == "count" }

// findSize returns the column of sizes, if there is one.
func findSize(t *table.Table, o SizeChoices, years []table.Column) (table.Column, error) {
	field := o.Size
	if choice := o.Chosen[field.Key]; choice != "" {
		return t.Column(field, choice)
	}
	for _, name := range append([]string{"size"}, SizeNames...) {
		named := Keep(t.Columns(), func(c table.Column) bool {
			isSize := Measures(c) == Unstated || Measures(c) == Length
			return table.Key(c.Name) == table.Key(name) && isSize && holdsSizes(c)
		})
		switch {
		case len(named) > 1:
			return table.Column{}, t.Ask(field, "both %q and %q could hold %s", named[0].Header, named[1].Header, field.Label)
		case len(named) == 1:
			return named[0], nil
		}
	}
	// A lone column, or the one beside years, holds sizes whatever it is called.
	rest := Others(t, years...)
	if len(rest) == 1 && rest[0].Index == 0 {
		return rest[0], nil
	}
	return table.Column{}, nil
}

// holdsSizes reports whether at least half of a column's first values are sizes or their ranges.
func holdsSizes(c table.Column) bool {
	balance := 0
	for row := range min(c.Len(), 300) {
		_, ok, err := LabelAt(c, row)
		if err != nil {
			balance--
		} else if ok {
			balance++
		}
	}
	return balance >= 0
}

// checkHeadings refuses a column among those of the sizes that seems to have lost its heading.
func checkHeadings(t *table.Table, sizes, free []table.Column) error {
	first, last := sizes[0].Index, sizes[len(sizes)-1].Index
	for _, c := range Others(t, sizes...) {
		spoiled := c.Unnamed() && !Running(c) || table.Missing(c.Header) || strings.ContainsAny(c.Header, "#+<>0123456789") ||
			Mentions(c.Header, "inf", "plus", "over", "under", "above", "below", "more", "larger", "smaller")
		among := c.Index > first && c.Index < last || spoiled && (c.Index == first-1 || c.Index == last+1)
		if slices.Contains(Headers(free), c.Header) && (among && c.IsNumbers() || strings.IndexAny(c.Header, "0123456789") == 0) {
			return c.Fault(-1, "Head each column of counts with its own size, such as 42.5, 40-45 or 100+",
				"the heading is not a size, or repeats one")
		}
	}
	return t.Complete()
}

// checkYears refuses a column among those of the years that repeats one, or has lost its heading.
func checkYears(t *table.Table, years, others []table.Column) error {
	first, last := years[0].Index, years[len(years)-1].Index
	for _, c := range others {
		_, isYear := HeadingYear(c.Header)
		_, repeated := HeadingYear(c.Name)
		switch {
		case isYear:
		case repeated:
			return c.Fault(-1, "Give each year or date one column", "the year is repeated")
		case c.Index > first && c.Index < last && c.IsNumbers() && strings.ContainsAny(c.Header, "0123456789"):
			return c.Fault(-1, "Head each column of counts with a year, or a date such as 2001-03-15", "the heading is neither")
		}
	}
	return t.Complete()
}

// Report adds the layout's columns to a reading.
func (l Layout) Report(r *Reading) {
	r.Add("the sizes", l.Size)
	switch l.Shape {
	case SizeColumns:
		r.Add("the counts of each size", l.Columns...)
	case YearColumns:
		r.Add("the counts of each year or date", l.Columns...)
	case YearLists:
		r.Add("the sizes of each year or date", l.Columns...)
	default:
		r.Add("the counts", l.Columns...)
	}
}

// Listed reports whether the table lists its sizes, as opposed to its animals.
func (l Layout) Listed() bool { return l.Shape != Animals && l.Shape != YearLists }

// Entry is some animals of one size.
type Entry struct {
	Label Label
	N     float64
	Row   int
	// Year is that of the column's heading, in YearColumns and YearLists.
	Year int
}

// Each passes on every count in the table, zeros included. It returns the rows that it
// skipped, for lack of a size or a count. A blank, NA or −1 is no value.
func (l Layout) Each(add func(Entry) error) (skipped []int, err error) {
	if l.Shape == YearLists {
		return nil, l.eachList(add)
	}
	var labels []Label
	if l.Size.Found() {
		labels, err = labelsIn(l.Size)
		if err != nil {
			return nil, err
		}
	}
	headings, err := l.headings()
	if err != nil {
		return nil, err
	}
	for row := range l.Table.Rows {
		entries, err := l.entries(row, headings)
		if err != nil {
			return nil, err
		}
		if labels != nil && math.IsNaN(labels[row].Low) {
			if slices.ContainsFunc(entries, func(e Entry) bool { return e.N > 0 }) {
				skipped = append(skipped, row)
			}
			continue
		}
		if entries == nil && l.Shape == Counted {
			skipped = append(skipped, row)
		}
		for _, e := range entries {
			if labels != nil {
				e.Label = labels[row]
			}
			if err := add(e); err != nil {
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

// entries returns the counts in a row. In a column for each size or year, a blank is 0.
func (l Layout) entries(row int, headings []Entry) (entries []Entry, err error) {
	if l.Shape == Animals {
		return []Entry{{N: 1, Row: row}}, nil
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
		case Measures(c) == Share && l.Shape == Counted && !strings.HasSuffix(c.Text(row), "%"):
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
		labels, err := labelsIn(c)
		if err != nil {
			return err
		}
		year, _ := HeadingYear(c.Header)
		for row, label := range labels {
			if math.IsNaN(label.Low) {
				continue
			}
			if err := add(Entry{label, 1, row, year}); err != nil {
				return err
			}
		}
	}
	return nil
}

// labelsIn reads a column of sizes. A missing one is NaN.
func labelsIn(c table.Column) ([]Label, error) {
	labels, sizes := make([]Label, c.Len()), make([]float64, c.Len())
	for row := range labels {
		l, ok, err := LabelAt(c, row)
		switch {
		case err != nil:
			return nil, err
		case !ok:
			l = Label{Low: math.NaN(), High: math.NaN()}
		}
		labels[row], sizes[row] = l, l.Low
	}
	return labels, Impossible(c, sizes, "size", true)
}
