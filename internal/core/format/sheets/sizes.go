package sheets

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/numfmt"
)

var sizeKinds = []Kind{Sizes, SurveySizes}

func (r *reader) readSizes() error {
	for i, z := range []*stock.Sizes{&r.Stock.CatchSizes, &r.Stock.SurveySizes} {
		var err error
		if s := r.source(sizeKinds[i]); s != nil {
			err = r.readSizeTable(s, z)
		} else if r.base != nil {
			err = r.reclass(sizeKinds[i], z)
		}
		if e, ok := errors.AsType[*fault.Error](err); ok && e.File == "" {
			return r.locate(e)
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readSizeTable(s *source, z *stock.Sizes) error {
	t, err := r.readTally(s)
	if err != nil {
		return err
	}
	var had []int
	for _, sample := range z.Samples {
		had = append(had, sample.Year)
	}
	merge := r.merges(s, t.sortedYears(), had, false)
	if !merge {
		r.forget(s.kind)
	}
	var empty []int
	for _, year := range t.sortedYears() {
		y := t.years[year]
		if y.row >= 0 {
			r.trace(s, y.row, year)
		}
		if len(y.counts) == 0 || y.effective == 0 {
			empty = append(empty, year)
			delete(t.years, year)
		}
	}
	if empty != nil {
		r.note(s.kind, "%s had no animals or an effective sample size of 0, and %s left out.", list(empty), plural(len(empty), "was", "were"))
	}
	if len(t.years) == 0 {
		return s.table.Fault(-1, "Fill it in, or leave the table out", "the table holds no animals")
	}
	unit, err := r.convertLabels(s, t)
	if err != nil {
		return err
	}
	if err := r.settleWidening(s, t); err != nil {
		return err
	}
	extents, unlisted, err := r.extents(s, t, unit)
	if err != nil {
		return err
	}
	if merge {
		err = r.reclass(s.kind, z)
	} else {
		z.Bins, z.Samples = binsFor(slices.Concat(extents, unlisted), r.Stock.Classes.Count), nil
	}
	if err != nil {
		return err
	}
	samples, err := r.samples(s.kind, t.years, extents, z.Bins)
	if err != nil {
		return err
	}
	s.summary = fmt.Sprintf("%s; %d bins from %s %s", span(len(samples), samples[0].Year, samples[len(samples)-1].Year),
		len(z.Bins), size(r.Stock.Classes.Edge(z.Bins[0])), r.Stock.SizeUnit)
	z.Samples = append(slices.DeleteFunc(z.Samples, func(old stock.SizeSample) bool { return t.years[old.Year] != nil }), samples...)
	slices.SortFunc(z.Samples, func(a, b stock.SizeSample) int { return a.Year - b.Year })
	return nil
}

// samples sorts each year's counts into the bins, and notes what did not fit.
func (r *reader) samples(kind Kind, years map[int]*yearTally, extents []extent, bins []int) ([]stock.SizeSample, error) {
	c, unit := r.Stock.Classes, r.Stock.SizeUnit
	classes := fmt.Sprintf("the classes, which run from %s to %s %s", size(c.Edge(0)), size(c.Edge(c.Count)), unit)
	if len(bins) < 2 {
		return nil, fault.New(string(kind), "Check that the sizes are in "+unit, "the sizes cover fewer than two of %s", classes)
	}
	var samples []stock.SizeSample
	var all, below, above, largest float64
	shared := false
	for _, year := range slices.Sorted(maps.Keys(years)) {
		y, place := years[year], fmt.Sprintf("%s, %d", kind, year)
		counts := make([]float64, len(bins))
		var total, small, large, odd float64
		fractions := false
		for _, i := range slices.Sorted(maps.Keys(y.counts)) {
			e, n := extents[i], y.counts[i]
			lost, cut := pour(counts, bins, e, n)
			total, small, shared, fractions = total+n, small+lost, shared || cut, fractions || n != math.Trunc(n)
			if odd += lost; c.Edge(0)+e.high*c.Width < tiny(c) {
				odd += n - lost
			}
			if e.low > float64(c.Count) {
				large, largest = large+n, max(largest, c.Edge(0)+e.low*c.Width)
			}
		}
		kept := stats.Sum(counts)
		if kept == 0 || odd+large > 0.9*total && total >= 10 && r.unitCheck {
			return nil, fault.New(place, "Check that this year's sizes are in "+unit+", or remove it", "%s of the animals lie outside, or at the very start of, %s", numfmt.Percent((odd+large)/total, 0), classes)
		}
		n := y.effective
		switch {
		case n > 0:
		case y.measured > 0:
			n = math.Sqrt(y.measured * kept / total)
		case fractions && (isShares(total) || y.samples > 1 && isShares(total/float64(y.samples))):
			return nil, fault.New(place, `Add a column "effective_n", or give the numbers measured in place of shares`, "the counts are shares that sum to %.0f, so the size of the sample is unknown", total)
		default:
			n = math.Sqrt(kept)
		}
		samples = append(samples, stock.SizeSample{Year: year, EffectiveN: n, Counts: counts})
		all, below, above = all+total, below+small, above+large
	}
	if below > 0 {
		r.note(kind, "%s smaller than %s %s, where the bins start, and left out.", portion(below, all), size(c.Edge(bins[0])), unit)
	}
	if above > 0 {
		r.note(kind, "%s above the top class, up to %s %s, and counted in the plus group.", portion(above, all), size(largest), unit)
	}
	if shared {
		r.note(kind, "the edges of the data's bins are not those of the classes, so counts were shared in proportion to the overlap.")
	}
	return samples, nil
}

func portion(n, all float64) string {
	if n == 1 {
		return "1 animal was"
	}
	return fmt.Sprintf("%s%% of the animals were", numfmt.Short(100*n/all, 2))
}
