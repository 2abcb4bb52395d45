package sheets

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"echino/internal/columns"
)

// settleWidening asks about listed sizes whose bins seem to widen, as in 66, 68, 70, 76, 82, and
// turns them into ranges. As they stand, the classes between them would be observed to be empty.
func (r *reader) settleWidening(s *source, t *tally) error {
	if !t.listed {
		return nil
	}
	c := r.Stock.Classes
	var order []int
	for i, l := range t.labels {
		if l.Form == columns.Single && l.Low >= c.Edge(0) {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(t.labels[a].Low, t.labels[b].Low) })
	var sizes, animals []float64
	totals := t.totals()
	for _, i := range order {
		size := t.labels[i].Low
		if n := len(sizes); n > 0 && sizes[n-1] == size {
			animals[n-1] += totals[i]
		} else if n == 0 || sizes[n-1] < c.Edge(c.Count-1) { // beyond that, all is the plus group
			sizes, animals = append(sizes, size), append(animals, totals[i])
		}
	}
	at := columns.Widens(sizes, animals, 1.5*c.Width, t.complete)
	if at < 0 {
		return nil
	}
	steps := columns.Gaps(sizes)
	narrow := func(gap float64) bool { return gap <= 1.4*slices.Min(steps) }
	if slices.ContainsFunc(steps[:at], narrow) && slices.ContainsFunc(steps[at:], narrow) { // bins widen towards an end
		r.note(s.kind, "no size is listed between %s and %s, so none was taken to have had animals.", size(sizes[at]), size(sizes[at+1]))
		return nil
	}
	const lower, mid, gaps = "Lower edges of bins that widen", "Midpoints of bins that widen", "Sizes with no animals were left out"
	edges := map[string][]float64{lower: sizes, mid: columns.EdgesAround(sizes)}
	q := Question{
		ID: s.id("widening"), Choices: []string{lower, mid, gaps},
		Prompt: fmt.Sprintf("The sizes in %s jump from %s to %s. What are they?", s.title(), size(sizes[at]), size(sizes[at+1])),
		Fault: s.table.Fault(-1, "Label each bin with its range, such as "+size(sizes[at])+"-"+size(sizes[at+1])+
			`, or add the setting size_labels with the value lower_edges or midpoints. If the gaps are real, add the setting unit_checks with the value "no"`,
			"the sizes jump from %s to %s, so their bins seem to widen", size(sizes[at]), size(sizes[at+1])),
	}
	if edges[mid] == nil {
		q.Choices = []string{lower, gaps}
	}
	coarseYear := r.checkSpacing(s, t, 1)
	switch told := r.toldLabels(t); {
	case !r.unitCheck && told == "":
		return nil
	case coarseYear != nil && !t.complete && !t.sameBins():
		return coarseYear
	case told == lowerEdges:
		q.Answer = lower
	case told == midpoints && edges[mid] != nil:
		q.Answer = mid
	}
	answer, err := r.put(q)
	if err != nil || answer == gaps {
		return err
	}
	last := sizes[len(sizes)-1]
	plus := slices.IndexFunc(t.labels, func(l columns.Label) bool { return l.Form == columns.AndOver && l.Low > last })
	for _, i := range order {
		k, listed := slices.BinarySearch(sizes, t.labels[i].Low)
		switch {
		case listed && k+1 < len(sizes):
			t.labels[i] = columns.Label{Form: columns.Between, Low: edges[answer][k], High: edges[answer][k+1]}
		case listed && plus >= 0 && answer == lower:
			t.labels[i] = columns.Label{Form: columns.Between, Low: last, High: t.labels[plus].Low}
		case listed && plus >= 0:
			t.labels[i] = columns.Label{Form: columns.Between, Low: edges[answer][k], High: edges[answer][k+1]}
			t.labels[plus].Low, t.labels[plus].High = edges[answer][k+1], edges[answer][k+1]
		default:
			top := edges[answer][len(sizes)-1]
			t.labels[i] = columns.Label{Form: columns.AndOver, Low: top, High: top}
		}
	}
	r.note(s.kind, "the sizes were taken to be the %s.", strings.ToLower(answer))
	return nil
}

// sameBins reports whether every year has animals under at least half of the labels.
func (t *tally) sameBins() bool {
	for _, y := range t.years {
		if 2*len(y.counts) < len(t.labels) {
			return false
		}
	}
	return true
}
