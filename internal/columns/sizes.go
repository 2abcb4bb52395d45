package columns

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"echino/internal/table"
)

// SizeNames head a column of sizes, the likeliest first.
var SizeNames = []string{
	"sizes", "length", "lengths", "diameter", "test diameter", "td", "shell length", "carapace length",
	"carapace width", "shell height", "total length", "fork length", "standard length", "len", "width",
	"midpoint", "midlength", "midlengths", "mid size", "lmid", "lmids", "size class", "length class", "size bin",
	"length bin", "sl", "cl", "cw", "tl", "fl", "sh", "lngt class", "lngt", "lgth", "bin", "class", "mid",
	"lower", "lower edge", "l",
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
	// Units gives the unit of each row's sizes. It may be absent.
	Units table.Column
	// Note says what was assumed or left out, if anything.
	Note string

	totals   map[int]bool // the rows that add up others
	badTotal error        // about a row that claims to, but does not
}

// SizeChoices are what a reader brings to FindSizes.
type SizeChoices struct {
	// Size and Count word the questions. Their Names are not used.
	Size, Count table.Field
	// Chosen holds the user's choices, by those fields' keys.
	Chosen map[string]string
	// Taken are the headers of columns that the reader has another use for.
	Taken []string
	// Apart are those of them whose rows it never adds together, so that a total does no harm.
	Apart []string
	// Ragged allows a row of counts to stop short of the last column.
	Ragged bool
}

// FindSizes works out the layout of a table of sizes. If a choice of column would settle it,
// the error is a *table.Question.
func FindSizes(t *table.Table, o SizeChoices) (Layout, error) {
	l, err := findShape(t, o)
	if err != nil {
		return l, err
	}
	l.Units = l.findUnits(Others(l.Table, l.Size))
	if l.Shape != YearLists {
		l.findTotals(o.Apart)
	}
	return l, nil
}

func findShape(t *table.Table, o SizeChoices) (Layout, error) {
	switch {
	case headedBySizes(t):
		t = t.Promoted()
	case !reachesYears(t):
		t = Headed(t)
	}
	l := Layout{Table: t}
	free := Keep(t.Columns(), func(c table.Column) bool { return !slices.Contains(o.Taken, c.Header) })
	years := ByYear(free)
	size, err := findSize(t, o, free, years)
	switch bySize := sizeHeadings(t, years); {
	case o.Chosen[o.Size.Key] == "" && len(bySize) >= 2 && !outranks(size, bySize):
		l.Shape, l.Columns = SizeColumns, bySize
		return l, cmp.Or(checkHeadings(t, bySize, free), o.complete(t))
	case err != nil:
		return l, err
	case !size.Found() && len(years) > 0 && !slices.ContainsFunc(Others(t, years...), o.couldBeSizes):
		l.Shape, l.Columns = YearLists, years
		return l, checkYears(years, free)
	case !size.Found():
		return l, o.askSize(t, free)
	}
	l.Size = size
	others := Keep(free, func(c table.Column) bool { return c.Index != size.Index })
	k := newCounter(t, o.Count, size, others)
	switch choice := o.Chosen[o.Count.Key]; {
	case choice != "":
		l.Columns, err = k.chosen(choice)
	case len(years) > 0 && !slices.ContainsFunc(others, isPlainCount):
		l.Shape, l.Columns = YearColumns, years
		return l, cmp.Or(checkYears(years, others), o.complete(t))
	default:
		l.Columns, l.Note, err = k.find()
	}
	if l.Columns != nil {
		l.Shape = Counted
	}
	return l, err
}

// askSize offers the columns that could hold sizes.
func (o SizeChoices) askSize(t *table.Table, free []table.Column) error {
	possible := Keep(free, func(c table.Column) bool {
		quantity := Measures(c)
		return holdsSizes(c) && (quantity == Unstated || quantity == Length) && !IsYears(c) && !isPlainCount(c) &&
			slices.ContainsFunc(c.Levels(), func(cell string) bool { return !table.Missing(cell) })
	})
	if possible == nil {
		return t.Fault(-1, `Add a column of sizes called "length", or head each column of counts with its size`,
			"no column could hold %s", o.Size.Label)
	}
	return Among(possible, t.Ask(o.Size, "cannot tell which column holds %s", o.Size.Label))
}

func isPlainCount(c table.Column) bool { return table.Key(c.Name) == "count" }

func (o SizeChoices) complete(t *table.Table) error {
	if o.Ragged {
		return nil
	}
	return t.Complete()
}

// couldBeSizes reports whether a column beside those of the years might give the sizes that they count.
func (o SizeChoices) couldBeSizes(c table.Column) bool {
	return !slices.Contains(o.Taken, c.Header) && holdsSizes(c) && !Running(c)
}

// headedBySizes reports whether a table that seemed to lack a header has one of sizes in uneven
// steps: its first row ends in five or more rising numbers, and the rows below do not.
func headedBySizes(t *table.Table) bool {
	rises := func(row []string) bool {
		next := math.Inf(1)
		for _, cell := range slices.Backward(row[len(row)-5:]) {
			x, ok := table.Number(cell)
			if !ok || x >= next {
				return false
			}
			next = x
		}
		return true
	}
	return t.Headerless && len(t.Header) >= 5 && len(t.Rows) > 1 && rises(t.Rows[0]) && !rises(t.Rows[1])
}

// reachesYears reports whether a lone column's sizes are so large that the first may be one of them,
// although it looks like a year.
func reachesYears(t *table.Table) bool {
	return len(t.Header) == 1 && slices.ContainsFunc(Known(t.At(0)), func(x float64) bool { return x > 1000 && x < 1800 })
}

// sizeHeadings returns the columns that are headed by sizes. Those that could be years count
// only if the others lead up to them.
func sizeHeadings(t *table.Table, years []table.Column) []table.Column {
	sizes := BySize(Others(t, years...))
	large := func(c table.Column) bool {
		l, _ := ParseLabel(c.Header)
		return l.High > 1000 && l.High < 1800
	}
	if slices.ContainsFunc(sizes, large) {
		return BySize(t.Columns())
	}
	return sizes
}

// outranks reports whether a column of sizes is to be believed over headings that look like sizes.
// Those may number samples or months, and the column may give a sample's size or its mean.
func outranks(size table.Column, bySize []table.Column) bool {
	if !size.Found() || len(size.Levels()) < 2 && !size.IsNumbers() {
		return false
	}
	first, _ := ParseLabel(bySize[0].Header)
	return len(bySize) < 4 || first == Label{Low: 1, High: 1} || size.Len() >= 5 && newSizeRows(size).listed()
}

// findSize returns the column of sizes, if there is one.
func findSize(t *table.Table, o SizeChoices, free, years []table.Column) (table.Column, error) {
	field := table.Field{Key: "size", Names: SizeNames}
	if choice := o.Chosen[o.Size.Key]; choice != "" {
		return t.Column(o.Size, choice)
	}
	named := slices.DeleteFunc(Matches(free, field), func(m Match) bool {
		isSize := Measures(m.Column) == Unstated || Measures(m.Column) == Length
		return !isSize || !holdsSizes(m.Column)
	})
	switch {
	case len(named) > 1 && named[0].Rank == named[1].Rank:
		return table.Column{}, askBetween(t, o.Size, named)
	case len(named) > 0:
		return named[0].Column, nil
	}
	// A lone column, or the one beside years, holds sizes whatever it is called.
	rest := Others(t, years...)
	if len(rest) == 1 && rest[0].Index == 0 && (years == nil || holdsSizes(rest[0]) && !numbersLists(rest[0], years)) {
		return rest[0], nil
	}
	return table.Column{}, nil
}

// numbersLists reports whether a column only numbers the rows of lists of animals. Were it sizes
// from 1 up, some of the counts beside it would be small.
func numbersLists(c table.Column, years []table.Column) bool {
	hasSmall := func(year table.Column) bool {
		return slices.Contains(Known(year), 0) || slices.Contains(Known(year), 1)
	}
	return Running(c) && c.Text(0) == "1" && !slices.ContainsFunc(years, hasSmall)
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
		rowNames := c.Index == 0 && (Running(c) || IsYears(c))
		numbered := strings.ContainsAny(c.Header, "#+<>0123456789") && !namesOther(c)
		spoiled := c.Unnamed() && !rowNames || table.Missing(c.Header) || numbered ||
			Mentions(c.Header, "inf", "plus", "over", "under", "above", "below", "more", "larger", "smaller")
		among := c.Index > first && c.Index < last || spoiled && (c.Index == first-1 || c.Index == last+1)
		lost := among && c.IsNumbers() && (c.Unnamed() || !namesOther(c)) || strings.IndexAny(c.Header, "0123456789") == 0
		if _, isMonth := table.Month(c.Header); isMonth && c.Index >= first-1 && c.Index <= last+1 {
			return c.Fault(-1, "Format the headings as text, and type the range of sizes again",
				"the heading is a date, perhaps because a spreadsheet took a range such as 10-15 for one")
		}
		if lost && slices.Contains(Headers(free), c.Header) {
			return c.Fault(-1, "Head each column of counts with its own size, such as 42.5, 40-45 or 100+",
				"the heading is not a size, or repeats one")
		}
	}
	return nil
}

// Report adds the layout's columns to a reading.
func (l Layout) Report(r *Reading) {
	r.Add("the sizes", l.Size)
	r.Add("the unit of the sizes", l.Units)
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
