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
	counted := map[int]float64{}
	skipped, err := l.Each(func(e columns.Entry) error {
		if len(t.labels) == maxLabels {
			return s.table.Fault(e.Row, "Round them to the precision of the measurement",
				"there are more than 200,000 different sizes")
		}
		if years != nil {
			e.Year = years[e.Row]
		}
		counted[e.Year] += e.N
		if weights != nil {
			e.N *= weights[e.Row]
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
	for year, y := range t.years {
		if weights != nil && l.Size.Found() && math.IsNaN(y.measured) { // raising measures no more animals
			y.measured = counted[year]
		}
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
	l, open := columns.FindSizes(s.table, o)
	if plainYear(s.table).Found() {
		if err := r.findYear(s); err != nil {
			return l, err
		}
	}
	var err error
	rows := len(s.table.Rows)
	switch l.Shape {
	case columns.SizeColumns:
		s.rows, err = r.rowsByYear(s, sizeGroups, addedUp)
	case columns.YearColumns, columns.YearLists:
		err = r.chooseGroups(s, stockWords, addedUp, nil)
	default:
		err = r.chooseGroups(s, sizeGroups, addedUp, nil)
		if err == nil {
			err = r.chooseByValues(s)
		}
	}
	for err == nil && (open != nil || len(s.table.Rows) < rows) {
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
		yearly := year.Found() && columns.Named(measuredField, c) && len(c.Levels()) <= len(year.Levels())
		sizesSample := columns.Named(effectiveField, c) || yearly && !couldCount || isRaising(c)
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
