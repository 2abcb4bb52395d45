package sheets

import (
	"math"
	"strings"

	"echino/internal/table"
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
	columns, err := r.countColumns(s, used)
	if err != nil {
		return err
	}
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

// countColumns returns the columns that are headed by sizes, unless one among
// them seems to have lost its heading.
func (r *reader) countColumns(s *source, used []table.Column) ([]table.Column, error) {
	columns := sizeColumns(s.others(used...))
	if len(columns) < 2 {
		return nil, s.table.Fault(-1, "Head a column with each size", "the table has fewer than two sizes")
	}
	unused := s.others(append(used, columns...)...)
	for _, c := range unused {
		first, last := columns[0].Index, columns[len(columns)-1].Index
		spoiled := c.Unnamed() || table.Missing(c.Header) || strings.ContainsAny(c.Header, "#+0123456789") || mentions(c.Header, "inf", "plus", "over", "under")
		if c.IsNumbers() && (c.Index > first && c.Index < last || spoiled && (c.Index == first-1 || c.Index == last+1)) || strings.IndexAny(c.Header, "0123456789") == 0 {
			return nil, c.Fault(-1, "Head each column of counts with its own size, such as 42.5 or 40-45", "the heading is not a size, or repeats one")
		}
	}
	r.ignore(s, unused)
	return columns, nil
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
