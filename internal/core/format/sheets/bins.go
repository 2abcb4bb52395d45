package sheets

import (
	"math"
	"slices"

	"echino/internal/core/stock"
)

// extent is the stretch of sizes that one count covers, in classes from the
// lower edge of the first: class k runs from k to k+1. A measurement has equal
// ends, and a plus group ends at +Inf.
type extent struct{ low, high float64 }

// outside is the extent of a count that no class takes.
var outside = extent{-1, -1}

// slack absorbs rounding in a position, so that a size on an edge is in the upper class.
const slack = 1e-6

// position returns a size's distance from the lowest edge, in classes.
func position(c stock.Classes, size float64) float64 {
	x := (size - c.Edge(0)) / c.Width
	if whole := math.Round(x); math.Abs(x-whole) < slack {
		return whole
	}
	return x
}

func isWhole(x, within float64) bool { return math.Abs(x-math.Round(x)) <= within }

// binsFor returns the first class of each bin. The bins run from the smallest
// extent to the largest, and are single classes except where an extent is wider.
func binsFor(extents []extent, classes int) []int {
	class := func(x float64) int { return int(min(max(x, 0), float64(classes-1))) }
	first, last, plus := classes, -1, classes
	inside := make([]bool, classes)
	for _, e := range extents {
		if e.high < 0 || e.high == 0 && e.low < 0 {
			continue
		}
		first = min(first, class(e.low))
		switch {
		case math.IsInf(e.high, 1):
			last, plus = max(last, class(e.low)), min(plus, class(e.low))
		case e.high-e.low <= 1+slack:
			last = max(last, class((e.low+e.high)/2))
		default:
			last = max(last, class(math.Round(e.low)))
			for k := class(math.Round(e.low)) + 1; k < classes && float64(k) < math.Round(e.high); k++ {
				inside[k] = true
			}
		}
	}
	var bins []int
	for k := first; k <= min(last, plus); k++ {
		if k == first || !inside[k] {
			bins = append(bins, k)
		}
	}
	return bins
}

// pour adds n animals, spread evenly over an extent, to the bins' counts. It
// returns the number that fell below the first bin, and whether any bin's edge
// cut the extent.
func pour(counts []float64, bins []int, e extent, n float64) (below float64, cut bool) {
	// at is the bin that holds the low end, or −1.
	at, _ := slices.BinarySearchFunc(bins, e.low, func(k int, x float64) int {
		if float64(k) <= x {
			return -1
		}
		return 1
	})
	at--
	for from := e.low; ; at++ {
		part, done := n, at+1 == len(bins) || math.IsInf(e.high, 1) || e.high <= float64(bins[at+1])
		if !done {
			to := float64(bins[at+1])
			part = n * (to - from) / (e.high - from)
			n, from, cut = n-part, to, cut || at >= 0
		}
		if at < 0 {
			below = part
		} else {
			counts[at] += part
		}
		if done {
			return below, cut
		}
	}
}

// Reclass returns a copy of s with other classes, and its size data sorted into
// them. Its growth matrix, if it has one, is left for the caller to replace.
func Reclass(s *stock.Stock, to stock.Classes) (*stock.Stock, error) {
	r := &reader{Result: Result{Stock: s.Clone()}, base: s}
	r.Stock.Classes = to
	if err := r.checkClasses(); err != nil {
		return nil, err
	}
	for kind, z := range []*stock.Sizes{&r.Stock.CatchSizes, &r.Stock.SurveySizes} {
		if err := r.reclass(sizeKinds[kind], z); err != nil {
			return nil, err
		}
	}
	r.finish()
	return r.Stock, nil
}

// reclass moves size data from the base's classes to the stock's.
func (r *reader) reclass(kind Kind, z *stock.Sizes) error {
	from, to := r.base.Classes, r.Stock.Classes
	if from == to || len(z.Samples) == 0 {
		return nil
	}
	extents := make([]extent, len(z.Bins))
	for i, k := range z.Bins {
		extents[i] = extent{position(to, from.Edge(k)), math.Inf(1)}
		if i > 0 {
			extents[i-1].high = extents[i].low
		}
	}
	years := map[int]*yearTally{}
	for _, sample := range z.Samples {
		y := &yearTally{row: -1, counts: map[int]float64{}, effective: sample.EffectiveN}
		for i, n := range sample.Counts {
			y.counts[i] = n
		}
		years[sample.Year] = y
	}
	z.Bins = binsFor(extents, to.Count)
	var err error
	if z.Samples, err = r.samples(kind, years, extents, z.Bins); err != nil {
		return err
	}
	r.note(kind, "the counts were sorted again, from classes of %s %s into classes of %s %[2]s.", size(from.Width), r.Stock.SizeUnit, size(to.Width))
	return nil
}
