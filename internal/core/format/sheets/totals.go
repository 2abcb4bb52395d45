package sheets

import (
	"fmt"
	"math"
	"slices"

	"echino/internal/columns"
	"echino/internal/core/stats"
	"echino/internal/table"
)

// isTotal reports whether the largest of three or more amounts is the sum of the rest, to rounding.
func isTotal(amounts []float64) bool {
	if len(amounts) < 3 {
		return false
	}
	largest := slices.Max(amounts)
	return largest > 0 && math.Abs(stats.Sum(amounts)-2*largest) <= 0.005*largest
}

// rowPattern counts the years whose rows would hold their landings twice.
type rowPattern struct {
	several int // years with landings in more than one row
	totals  int // in which one row is the sum of the others
	marked  int // in which that row stands where a total would, or is named as one
	repeats int // in which all are equal
	blanks  int // years in which some rows are blank
}

func patternOf(values []float64, rows map[int][]int, parts []table.Column) (p rowPattern) {
	for _, own := range rows {
		known := valuesIn(values, own, nil)
		if known != nil && len(known) < len(own) {
			p.blanks++
		}
		if len(known) < 2 || slices.Max(known) == 0 {
			continue
		}
		p.several++
		if slices.Min(known) == slices.Max(known) {
			p.repeats++
		}
		if !isTotal(known) {
			continue
		}
		p.totals++
		at := slices.IndexFunc(own, func(row int) bool { return values[row] == slices.Max(known) })
		if slices.ContainsFunc(parts, func(c table.Column) bool { return couldNameTotal(c.Text(own[at]), at == len(own)-1) }) {
			p.marked++
		}
	}
	return p
}

// couldNameTotal reports whether a row or column with a name may be a total. One fleet may well
// land just half, so the sum alone does not show it.
func couldNameTotal(name string, last bool) bool {
	named := name == "" || columns.Mentions(name, "subtotal", "tot", "sum", "annual", "year", "overall", "comm", "commercial")
	return named || last && !columns.Mentions(name, gearWords...)
}

// settleTotals looks for landings that adding up a year's rows would count twice: one row is the
// total of the others, or all repeat the year's landings, or they are a running total. In each
// case the year's largest row is all of it. It asks, unless an even split could explain the pattern.
func (r *reader) settleTotals(s *source, rows map[int][]int, c table.Column, parts []table.Column) error {
	values, err := amounts(c, 1)
	if err != nil {
		return err
	}
	p := patternOf(values, rows, parts)
	if p.blanks > 0 {
		r.note(s.kind, "%d %s a row with blank landings, which was counted as 0.", p.blanks, plural(p.blanks, "year has", "years have"))
	}
	var cause string
	plain := true
	switch {
	case columns.Says(c, "cum", "cumul", "cumulative", "ytd", "running", "date"):
		cause = "these may be running totals"
	case p.totals >= 2 && 2*p.totals > p.several:
		cause, plain = "one of each year's rows is the sum of the others", 2*p.marked > p.totals
	case p.repeats >= 2 && p.repeats == p.several:
		hasIndex := slices.ContainsFunc(s.free(), func(c table.Column) bool { return isIndex(c) || table.Key(c.Name) == "index" })
		cause, plain = "each year's rows all hold the same landings", hasIndex || columns.Says(c, "total", "annual")
	default:
		return nil
	}
	const largest = "Take each year's largest row"
	q := Question{
		ID: s.id("totals"), Prompt: fmt.Sprintf("In %s, %s. What are a year's landings?", s.title(), cause),
		Choices: []string{largest, addedUp}, Fault: c.Fault(-1, "Give each year's landings once", "%s", cause),
	}
	if !plain {
		q.Answer = addedUp
	}
	answer, err := r.put(q)
	if answer != largest {
		r.note(s.kind, "%s. Check that adding them up has not counted any twice.", cause)
		return err
	}
	once := slices.Repeat([]float64{math.NaN()}, len(values))
	for _, own := range rows {
		if known := valuesIn(values, own, nil); known != nil {
			once[own[0]] = slices.Max(known)
		}
	}
	s.table, s.largest = s.table.With(c.Header, once), true
	r.note(s.kind, "each year's landings are those of its largest row.")
	return nil
}

// totalAmong returns the column that is the sum of the others in most rows, if there is one.
func totalAmong(parts []table.Column) table.Column {
	times, rows := map[int]int{}, 0
	for row := range parts[0].Len() {
		amounts := make([]float64, len(parts))
		for i, c := range parts {
			if x, _ := c.Number(row); x > 0 {
				amounts[i] = x
			}
		}
		if len(slices.DeleteFunc(slices.Clone(amounts), func(x float64) bool { return x == 0 })) >= 3 {
			rows++
			if isTotal(amounts) {
				times[slices.Index(amounts, slices.Max(amounts))]++
			}
		}
	}
	for i, c := range parts {
		if times[i] >= 2 && 2*times[i] > rows {
			return c
		}
	}
	return table.Column{}
}
