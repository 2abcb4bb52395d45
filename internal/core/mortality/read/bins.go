package read

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"echino/internal/columns"
	"echino/internal/core/mortality"
	"echino/internal/numfmt"
)

// mostSteps bounds the sizes over which a table's wide classes are spread.
const mostSteps = 5000

// class is the range of sizes that a label stands for.
type class struct {
	label     columns.Label
	low, high float64
	animals   float64
}

// bins gives a table's labels their sizes. If its classes are equal, each is its midpoint.
// Otherwise each is spread over the steps that it covers, so that none is falsely empty.
type bins struct {
	sizes map[columns.Label][]float64
	spans []mortality.Span
	notes []string

	singles, ranges, open []class // each in rising order
}

func newBins(l columns.Layout, entries []columns.Entry) (*bins, error) {
	totals := map[columns.Label]float64{}
	for _, e := range entries {
		totals[e.Label] += e.N
	}
	b := &bins{sizes: map[columns.Label][]float64{}}
	for _, label := range slices.SortedFunc(maps.Keys(totals), compareLabels) {
		c := class{label, label.Low, label.High, totals[label]}
		switch {
		case label.Form == columns.Single:
			b.singles = append(b.singles, c)
		case c.animals == 0:
		case label.Form == columns.Between:
			b.ranges = append(b.ranges, c)
		default:
			b.open = append(b.open, c)
		}
	}
	zero := slices.IndexFunc(entries, func(e columns.Entry) bool {
		return e.N > 0 && e.Label.High == 0 && e.Label.Form != columns.AndOver
	})
	if zero >= 0 && (!l.Listed() || !b.startsAtZero()) {
		return nil, impossibleSize(l, entries[zero])
	}
	rounded := b.edgeRanges()
	shifted := b.edgeSingles(l, rounded)
	if shifted || b.open != nil || b.unequal() {
		return b, b.spread(l)
	}
	for _, c := range slices.Concat(b.singles, b.ranges) {
		b.sizes[c.label] = []float64{(c.label.Low + c.label.High) / 2}
	}
	return b, nil
}

func compareLabels(a, b columns.Label) int {
	return cmp.Or(cmp.Compare(a.Low, b.Low), cmp.Compare(a.High, b.High), cmp.Compare(a.Form, b.Form))
}

func (b *bins) note(format string, args ...any) {
	b.notes = append(b.notes, fmt.Sprintf(format, args...))
}

func near(x, y float64) bool { return math.Abs(x-y) <= 1e-6*max(math.Abs(x), math.Abs(y)) }

// unequal reports whether the table has ranges, and classes with animals that differ in width.
func (b *bins) unequal() bool {
	return len(b.ranges) > 0 && slices.ContainsFunc(slices.Concat(b.singles, b.ranges), func(c class) bool {
		return c.animals > 0 && !near(c.high-c.low, b.ranges[0].high-b.ranges[0].low)
	})
}

// edgeRanges widens ranges of rounded sizes, such as 10-14 and 15-19, until they meet. It
// reports whether it did.
func (b *bins) edgeRanges() bool {
	gap := math.Inf(1)
	for i := 1; i < len(b.ranges); i++ {
		gap = min(gap, b.ranges[i].low-b.ranges[i-1].high)
	}
	if gap <= 0 || gap > 1.001 {
		return false
	}
	for i := range b.ranges {
		b.ranges[i].low -= gap / 2
		b.ranges[i].high += gap / 2
	}
	return true
}

// spread puts every class on the one grid that has all their edges.
func (b *bins) spread(l columns.Layout) error {
	closed := slices.DeleteFunc(slices.Concat(b.singles, b.ranges), func(c class) bool { return c.animals == 0 })
	edges := mortality.Tally{}
	for _, c := range closed {
		edges[numfmt.Round(c.low, 9)], edges[numfmt.Round(c.high, 9)] = 1, 1
	}
	grid := edges.Sample()
	step := 0.0
	unrounded := slices.ContainsFunc(closed, func(c class) bool { return c.high == c.low })
	if len(grid.Sizes) > 1 && grid.Quantile(0.5) > 0 && !unrounded {
		step = grid.Resolution()
	}
	top := func(c class) bool { return c.high > mostSteps*step }
	if step == 0 || slices.ContainsFunc(closed, top) || slices.ContainsFunc(b.open, top) {
		return l.Table.Fault(-1, "Round the sizes, or label every class as a range such as 40-45",
			"the table has open or unequal classes, but its sizes share no step by which to lay them out")
	}
	origin := grid.Sizes[0] - step*math.Floor(grid.Sizes[0]/step+0.5)
	edge := func(size float64, round func(float64) float64) float64 {
		return origin + step*round(math.Round((size-origin)/step*1e6)/1e6)
	}
	place := func(c class) {
		for size := max(c.low, origin) + step/2; size < c.high || b.sizes[c.label] == nil; size += step {
			if size > 1e-6*step {
				b.sizes[c.label] = append(b.sizes[c.label], numfmt.Round(size, 9))
			}
		}
		if len(b.sizes[c.label]) > 1 {
			b.spans = append(b.spans, mortality.Span{Low: c.low, High: c.high})
		}
	}
	for _, c := range closed {
		place(c)
	}
	for _, c := range b.open {
		count, size := numfmt.Short(c.animals, 6), numfmt.Short(c.label.Low, 6)
		if c.label.Form == columns.Under {
			place(class{c.label, origin, edge(c.high, math.Ceil), c.animals})
			b.note("the class under %s, with a count of %s, is taken to reach down to size 0.", size, count)
			continue
		}
		low := max(edge(c.low, math.Floor), origin+step)
		b.sizes[c.label] = []float64{numfmt.Round(low+step/2, 9)}
		b.spans = append(b.spans, mortality.Span{Low: low, Open: true})
		b.note("the plus group from %s, with a count of %s, is taken as one class with no upper limit.", size, count)
	}
	return nil
}
