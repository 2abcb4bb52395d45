package sheets

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/core/stock"
	"echino/internal/core/table"
)

var (
	sizeField = table.Field{Key: "size", Label: "the sizes", Names: []string{"sizes", "length", "len", "diameter", "test diameter", "shell length", "carapace length",
		"carapace width", "shell height", "width", "size class", "length class", "size bin", "length bin", "bin", "class", "midpoint", "mid", "lower", "lower edge", "td", "cl", "cw"}}
	countField     = table.Field{Key: "count", Label: "the counts", Names: []string{"counts", "number", "numbers", "frequency", "freq", "n", "num", "no", "animals", "proportion", "share", "percent"}}
	effectiveField = table.Field{Key: "effective_n", Label: "the effective sample sizes", Names: []string{"effective sample size", "eff n", "n eff", "n effective", "ess", "sqrt n", "nsamp", "input n"}}
	measuredField  = table.Field{Key: "measured", Label: "the numbers measured", Names: []string{"n measured", "number measured", "sample size", "n"}}
)

// tally is a table of sizes as the user laid it out, before any is put in a class.
type tally struct {
	labels []label
	years  map[int]*yearTally
	// unit and heading are those of the column of sizes, if there is one.
	unit, heading string
	// listed is true if the table lists its bins, and false if it lists animals.
	listed bool

	known map[label]int
}

type yearTally struct {
	row                 int // where the year first appears, or −1
	counts              map[int]float64
	effective, measured float64 // NaN unless given
}

// maxLabels bounds the distinct sizes in a table.
const maxLabels = 200_000

func (t *tally) label(l label) int {
	i, ok := t.known[l]
	if !ok {
		i = len(t.labels)
		t.labels, t.known[l] = append(t.labels, l), i
	}
	return i
}

func (t *tally) year(year, row int) *yearTally {
	if t.years[year] == nil {
		t.years[year] = &yearTally{row: row, counts: map[int]float64{}, effective: math.NaN(), measured: math.NaN()}
	}
	return t.years[year]
}

// readTally reads a column for each size, a column for each year, or a row for
// each count or animal.
func (r *reader) readTally(s *source) (*tally, error) {
	t := &tally{years: map[int]*yearTally{}, known: map[label]int{}, listed: true}
	columns := s.table.Columns()
	sizes, _ := s.table.Optional(sizeField, "")
	year, _ := s.table.Optional(yearField, "")
	switch {
	case !year.Found() && len(yearColumns(columns)) > 0 && len(yearColumns(columns)) == len(sizeColumns(columns))+seasonColumns(columns):
		return t, r.tallyYearColumns(s, t)
	case !sizes.Found() && len(sizeColumns(columns)) >= 2:
		return t, r.tallySizeColumns(s, t)
	}
	return t, r.tallyRows(s, t)
}

// seasonColumns counts the headings, such as 2001-02, that are years but not sizes.
func seasonColumns(columns []table.Column) int {
	years := yearColumns(columns)
	return len(years) - len(sizeColumns(years))
}

func (r *reader) tallySizeColumns(s *source, t *tally) error {
	if err := s.table.Complete(); err != nil {
		return err
	}
	year, rows, err := r.yearRows(s)
	if err != nil {
		return err
	}
	used := []table.Column{year}
	var given [2][]float64
	for i, f := range []table.Field{effectiveField, measuredField} {
		c, err := r.column(s, f, false)
		if used = append(used, c); err == nil && c.Found() {
			given[i], err = amounts(c, 1)
		}
		if err != nil {
			return err
		}
	}
	columns := sizeColumns(s.others(used...))
	if len(columns) < 2 {
		return s.table.Fault(-1, "Head a column with each size", "the table has fewer than two sizes")
	}
	unused := s.others(append(used, columns...)...)
	for _, c := range unused {
		if c.Index > columns[0].Index && c.Index < columns[len(columns)-1].Index && c.IsNumbers() || strings.IndexAny(c.Header, "0123456789") == 0 {
			return c.Fault(-1, "Head each column of counts with its own size, such as 42.5 or 40-45", "the heading is not a size, or repeats one")
		}
	}
	r.ignore(s, unused)
	for year, row := range rows {
		y := t.year(year, row)
		for i, to := range []*float64{&y.effective, &y.measured} {
			if given[i] != nil {
				*to = given[i][row]
			}
		}
	}
	for _, c := range columns {
		l, _ := parseLabel(c.Header)
		if _, repeated := t.known[l]; repeated {
			return c.Fault(-1, "Give each size one column", "the size is repeated")
		}
		counts, err := amounts(c, 1)
		if err != nil {
			return err
		}
		i := t.label(l)
		for _, y := range t.years {
			if counts[y.row] > 0 {
				y.counts[i] = counts[y.row]
			}
		}
	}
	return nil
}

func (r *reader) tallyYearColumns(s *source, t *tally) error {
	if err := s.table.Complete(); err != nil {
		return err
	}
	columns := yearColumns(s.table.Columns())
	sizes := s.table.At(0)
	if others := s.others(columns...); len(others) != 1 || others[0].Index != 0 {
		var err error
		if sizes, err = r.column(s, sizeField, true); err != nil {
			return err
		}
	}
	for _, c := range s.others(append(columns, sizes)...) {
		if _, repeated := headingYear(table.Column{Header: c.Name}); repeated {
			return c.Fault(-1, "Give each year one column", "the year is repeated")
		}
	}
	r.ignore(s, s.others(append(columns, sizes)...))
	labels, err := t.rowLabels(sizes, len(s.table.Rows))
	if err != nil {
		return err
	}
	for _, c := range columns {
		counts, err := amounts(c, 1)
		if err != nil {
			return err
		}
		year, _ := headingYear(c)
		y := t.year(year, -1)
		for row, n := range counts {
			if n > 0 && labels[row] < 0 {
				return sizes.Fault(row, "Give the size, or delete the row", "the size is missing")
			} else if n > 0 {
				y.counts[labels[row]] += n
			}
		}
	}
	return nil
}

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
	if blank > 0 {
		r.note(s.kind, "%d %s no size or no count, and %s left out.", blank, plural(blank, "row has", "rows have"), plural(blank, "was", "were"))
	}
	return nil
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
