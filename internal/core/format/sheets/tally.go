package sheets

import (
	"errors"
	"maps"
	"math"
	"slices"

	"echino/internal/columns"
	"echino/internal/table"
)

var (
	sizeField      = table.Field{Key: "size", Label: "the sizes", Names: columns.SizeNames}
	countField     = table.Field{Key: "count", Label: "the counts"}
	effectiveField = table.Field{Key: "effective_n", Label: "the effective sample sizes",
		Names: []string{"effective sample size", "eff n", "n eff", "n effective", "ess", "sqrt n", "nsamp", "input n"}}
	measuredField = table.Field{Key: "measured", Label: "the numbers measured",
		Names: []string{"n measured", "number measured", "sample size", "n"}}
)

// tally is a table of sizes as the user laid it out, before any is put in a class.
type tally struct {
	labels []columns.Label
	years  map[int]*yearTally
	// unit and heading are those of the column of sizes, if there is one.
	unit, heading string
	// listed is true if the table lists its bins, and false if it lists animals.
	listed bool
	// complete is true if it lists bins that hold no animals too.
	complete bool

	known map[columns.Label]int
}

type yearTally struct {
	row                 int // where the year first appears, or −1
	counts              map[int]float64
	effective, measured float64 // NaN unless given
	// samples counts the rows, columns or dates that were added up, where that is known.
	samples int
}

// maxLabels bounds the distinct sizes in a table.
const maxLabels = 200_000

func (t *tally) label(l columns.Label) int {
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

// readTally reads a table of sizes in any of its layouts, once.
func (r *reader) readTally(s *source) (*tally, error) {
	if s.tally != nil {
		return s.tally, nil
	}
	l, err := r.findLayout(s)
	if err != nil {
		return nil, err
	}
	t := &tally{
		years: map[int]*yearTally{}, known: map[columns.Label]int{}, unit: l.Size.Unit, heading: l.Size.Header,
		listed: l.Listed(), complete: l.Shape == columns.SizeColumns,
	}
	years, weights, err := r.startYears(s, t, l)
	if err != nil {
		return nil, err
	}
	units := s.unitColumn()
	skipped, err := l.Each(func(e columns.Entry) error {
		if len(t.labels) == maxLabels {
			return s.table.Fault(e.Row, "Round them to the precision of the measurement",
				"there are more than 200,000 different sizes")
		}
		if years != nil {
			e.Year = years[e.Row]
		}
		if weights != nil {
			e.N *= weights[e.Row]
		}
		if units.Found() && e.Label.Unit == "" && slices.Contains(sizeUnits, stockUnit(units.Text(e.Row))) {
			e.Label.Unit = stockUnit(units.Text(e.Row))
			s.reading.Add("the unit of the sizes", units)
		}
		i := t.label(e.Label)
		if e.N > 0 {
			t.years[e.Year].counts[i] += e.N
		}
		t.complete = t.complete || e.N == 0
		return nil
	})
	if err != nil {
		return nil, err
	}
	if l.Shape == columns.Animals && len(years) >= 30 && len(t.years) > 1 && t.isGrid(len(years)) {
		return nil, s.table.Fault(-1, `Add the column "count"`, "every year lists each size once, but there are no counts")
	}
	if n := len(skipped); n > 0 {
		r.note(s.kind, "%d %s no size or no count, and %s left out.", n, plural(n, "row has", "rows have"), plural(n, "was", "were"))
	}
	s.tally = t
	return t, nil
}

// findLayout asks which rows are wanted, and then whatever the table's layout leaves open.
func (r *reader) findLayout(s *source) (columns.Layout, error) {
	o := sizeChoices(s.table)
	l, _ := columns.FindSizes(s.table, o) // any question is put below
	var err error
	switch s.year = plainYear(s.table); l.Shape {
	case columns.SizeColumns:
		s.rows, err = r.rowsByYear(s, sizeGroups, addedUp)
	case columns.YearColumns, columns.YearLists:
		err = r.chooseGroups(s, columns.StockWords, addedUp, nil)
	default:
		err = r.chooseGroups(s, sizeGroups, addedUp, nil)
	}
	for err == nil {
		l, err = columns.FindSizes(s.table, o)
		q, asked := errors.AsType[*table.Question](err)
		if !asked || o.Chosen[q.Field.Key] != "" {
			break
		}
		o.Chosen[q.Field.Key], err = r.askOfLayout(s, q)
	}
	if l.Note != "" {
		r.note(s.kind, "%s", l.Note)
	}
	l.Report(&s.reading)
	return l, err
}

// sizeChoices keeps the columns that a stock needs from being taken for sizes or counts.
func sizeChoices(t *table.Table) columns.SizeChoices {
	o := columns.SizeChoices{Size: sizeField, Count: countField, Chosen: map[string]string{}}
	year := plainYear(t)
	for _, c := range t.Columns() {
		_, headedByYear := columns.HeadingYear(c.Header)
		couldCount := slices.Contains([]string{"n", "numbermeasured"}, table.Key(c.Name))
		sizesSample := isNamed(effectiveField, c) || isNamed(measuredField, c) && !couldCount
		if sizesSample || year.Found() && (c.Index == year.Index || headedByYear) {
			o.Taken = append(o.Taken, c.Header)
		}
	}
	return o
}

func (r *reader) askOfLayout(s *source, q *table.Question) (string, error) {
	const none = "None: each row is one animal"
	choices := slices.Clone(q.Choices)
	if q.Field.Key == countField.Key {
		q.Fault.Fix = `Call the column of counts "count" or, if each row is one animal, delete the other columns of numbers`
		choices = append(slices.DeleteFunc(choices, func(choice string) bool { return choice == columns.None }), none)
	}
	answer, err := r.ask(s.id(q.Field.Key), s.whichColumn(q.Field), q.Fault, choices...)
	if answer == none {
		return columns.None, nil
	}
	return answer, err
}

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
	s.reading.Add(yearField.Label, s.year)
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
	dates := map[string]bool{}
	for row, year := range years {
		y := t.year(year, row)
		if when := s.again(s.year).Text(row); !dates[when] {
			dates[when] = true
			y.samples++
		}
		for i, to := range []*float64{&y.effective, &y.measured} {
			x := values[i][row]
			if x >= 0 && *to >= 0 && x != *to {
				fix := "Give each year one " + []string{"effective sample size", "number measured"}[i]
				return nil, nil, given[i].Fault(row, fix, "%d has both %g and %g", year, *to, x)
			}
			if x >= 0 {
				*to = x
			}
		}
	}
	return years, nil, nil
}

// addSamples adds up the sample sizes of each year's rows, in a table with a column a size.
// Rows of shares that are added together are weighted by those.
func (r *reader) addSamples(s *source, t *tally, l columns.Layout, given [2][]float64) (weights []float64) {
	weights = slices.Repeat([]float64{1}, len(s.table.Rows))
	for year, rows := range s.rows {
		y := t.year(year, rows[0])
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

// isGrid reports whether the rows are nearly every pair of a year and a size, once each.
func (t *tally) isGrid(rows int) bool {
	pairs := 0
	for _, y := range t.years {
		pairs += len(y.counts)
	}
	return pairs == rows && 10*rows >= 8*len(t.years)*len(t.labels)
}

// totals returns the animals under each label, over all years. A year of shares counts as a few hundred.
func (t *tally) totals() []float64 {
	totals := make([]float64, len(t.labels))
	for _, year := range t.sortedYears() {
		y, sum := t.years[year], 0.0
		for i := range t.labels {
			sum += y.counts[i]
		}
		factor := 1.0
		if math.Abs(sum-1) < 0.05 && len(y.counts) > 1 {
			factor = 300
		}
		for i, n := range y.counts {
			totals[i] += factor * n
		}
	}
	return totals
}

func (t *tally) sortedYears() []int {
	return slices.Sorted(maps.Keys(t.years))
}
