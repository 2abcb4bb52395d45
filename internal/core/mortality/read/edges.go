package read

import (
	"slices"

	"echino/internal/columns"
	"echino/internal/core/mortality"
	"echino/internal/core/stats"
	"echino/internal/numfmt"
)

// labels returns the single sizes, and the animals of each.
func (b *bins) labels() (sizes, animals []float64) {
	for _, c := range b.singles {
		sizes, animals = append(sizes, c.label.Low), append(animals, c.animals)
	}
	return sizes, animals
}

// startsAtZero reports whether a size of 0 is the first of a row of classes, and not a slip.
func (b *bins) startsAtZero() bool {
	sizes, _ := b.labels()
	return len(sizes) > 2 && sizes[0] == 0 && near(sizes[1], slices.Min(columns.Gaps(sizes)))
}

// edgeSingles gives each single size its edges. It is the middle of its step, unless the table
// shows otherwise, which the result reports. Rounded says that any ranges are of rounded sizes.
func (b *bins) edgeSingles(l columns.Layout, rounded bool) bool {
	sizes, animals := b.labels()
	if len(sizes) == 1 && b.ranges != nil {
		half := (b.ranges[0].high - b.ranges[0].low) / 2
		b.singles[0].low, b.singles[0].high = sizes[0]-half, sizes[0]+half
	}
	if len(sizes) < 2 {
		return false
	}
	if l.Listed() && b.widen(l.Shape != columns.Counted || slices.Contains(animals, 0)) {
		return true
	}
	step := mortality.Sample{Sizes: sizes, Counts: slices.Repeat([]float64{1}, len(sizes))}.Resolution()
	lower := !rounded && step > 0 && b.areLowerEdges(l, step)
	for i, size := range sizes {
		b.singles[i].low, b.singles[i].high = size-step/2, size+step/2
		if lower {
			b.singles[i].low, b.singles[i].high = size, size+step
		}
	}
	if lower {
		b.note("each size is taken as the lower edge of a class %s wide.", numfmt.Short(step, 4))
	}
	return lower
}

// areLowerEdges reports whether single sizes begin their classes: their header says so, one with
// animals is 0, or they run straight into a range or an open class.
func (b *bins) areLowerEdges(l columns.Layout, step float64) bool {
	first, last := b.singles[0], b.singles[len(b.singles)-1]
	if first.low == 0 && first.animals > 0 || l.Size.Found() && columns.Says(l.Size, "lower") {
		return true
	}
	others := b.ranges
	// Among sizes to the nearest millimetre, 120+ begins with those recorded as 120.
	if step > last.low/50 {
		others = slices.Concat(b.ranges, b.open)
	}
	return slices.ContainsFunc(others, func(c class) bool {
		return c.label.Form != columns.Under && near(c.low, last.low+step) ||
			c.label.Form != columns.AndOver && near(c.high, first.low)
	})
}

// widen gives edges to single sizes whose classes are wider at either end, and reports whether they are.
// A complete table lists its empty classes.
func (b *bins) widen(complete bool) bool {
	sizes, animals := b.labels()
	gaps := columns.Gaps(sizes)
	n := len(gaps)
	if !widens(sizes, animals, complete) {
		if at := columns.Widens(sizes, animals, 0, false); at >= 0 && complete {
			b.note("no size is listed between %g and %g, so none is taken to have had animals.", sizes[at], sizes[at+1])
		}
		return false
	}
	edges := columns.EdgesAround(sizes)
	if edges != nil {
		for i := range b.singles {
			b.singles[i].low, b.singles[i].high = edges[i], edges[i+1]
		}
		b.note("the classes are of unequal width, and each size is taken as the middle of its class.")
		return true
	}
	for i, gap := range gaps {
		b.singles[i].high = sizes[i] + gap
	}
	last := &b.singles[n]
	last.high = last.low + gaps[n-1]
	b.note("the classes are of unequal width, and each size is taken as the lower edge of its class. " +
		"If that is wrong, label them as ranges, such as 70-76.")
	// Nothing says where the last class ends, unless a plus group follows it.
	plus := slices.IndexFunc(b.open, func(c class) bool { return c.label.Form == columns.AndOver && c.low > last.low })
	switch {
	case plus >= 0:
		last.high = b.open[plus].low
	case last.animals > 0 && b.ranges == nil:
		b.open, b.singles = append(b.open, *last), b.singles[:n]
	}
	return true
}

// widens reports whether the gaps at either end of some sizes are wide classes. Those of a thin
// tail, with its empty classes left out, are irregular and have few animals beside them.
func widens(sizes, animals []float64, complete bool) bool {
	gaps := columns.Gaps(sizes)
	step := slices.Min(gaps)
	var narrow []int
	for i, gap := range gaps {
		if gap <= 1.4*step {
			narrow = append(narrow, i)
		}
	}
	if len(narrow) < 3 {
		return false
	}
	// Each end runs from the last narrow gap outwards.
	top, bottom := narrow[len(narrow)-1], narrow[0]+2
	for _, end := range [][2]int{{top, len(sizes)}, {0, bottom}} {
		x, n := sizes[end[0]:end[1]], animals[end[0]:end[1]]
		crowds := make([]float64, len(n))
		for i := range n {
			if n[i] >= 10 {
				crowds[i] = n[i]
			}
		}
		run, unbroken := longestRun(columns.Gaps(x)), len(narrow) == top-narrow[0]+1
		switch {
		case columns.Widens(x, crowds, 0, false) >= 0:
		case (run >= 3 || run == 2 && complete) && columns.Widens(x, n, 0, complete) >= 0:
		case unbroken && (run >= 4 && stats.Sum(n) >= 12 || run >= 2 && slices.Contains(animals, 0)):
		default:
			continue
		}
		return true
	}
	return false
}

// longestRun is the most equal gaps in a row.
func longestRun(gaps []float64) (longest int) {
	run := 0
	for i, gap := range gaps {
		if i > 0 && !near(gap, gaps[i-1]) {
			run = 0
		}
		run++
		longest = max(longest, run)
	}
	return longest
}
