package sheets

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"echino/internal/columns"
	"echino/internal/core/stock"
	"echino/internal/table"
)

// extents works out the sizes that each label stands for. The labels are in the stock's unit.
func (r *reader) extents(s *source, t *tally, rangeGap float64) ([]extent, []extent, error) {
	c := r.Stock.Classes
	var sizes, lows []float64
	for _, l := range t.labels {
		switch l.Form {
		case columns.Single:
			sizes = append(sizes, position(c, l.Low))
		case columns.Between, columns.AndOver:
			lows = append(lows, l.Low)
		}
	}
	slices.Sort(sizes)
	slices.Sort(lows)
	sizes = slices.Compact(sizes)
	step, shift, err := r.binWidth(s, t, sizes)
	if err != nil {
		return nil, nil, err
	}
	extents := make([]extent, len(t.labels))
	for i, l := range t.labels {
		x := position(c, l.Low)
		switch l.Form {
		case columns.Single:
			extents[i] = extent{snap(x - shift*step), snap(x + (1-shift)*step)}
		case columns.Between:
			// 40-44 before 45-49 runs up to 45.
			high := l.High
			if next, _ := slices.BinarySearch(lows, l.Low+slack*c.Width); next < len(lows) && lows[next] < high-slack*c.Width {
				return nil, nil, s.table.Fault(-1, "Use the same bins in every year", "the bin from %s to %s overlaps the one from %s", size(l.Low), size(l.High), size(lows[next]))
			} else if next < len(lows) && lows[next]-high <= rangeGap*(1+slack) && lows[next]-high < l.High-l.Low+slack*c.Width {
				high = lows[next]
			}
			extents[i] = extent{x, position(c, high)}
		case columns.AndOver:
			// 102.5+ after 92.5 and 97.5 starts at 100.
			if n := len(sizes); n > 0 && step > 0 && x > sizes[n-1] && x <= sizes[n-1]+step+slack {
				x = snap(sizes[n-1] + (1-shift)*step)
			}
			extents[i] = extent{x, math.Inf(1)}
		case columns.Under:
			extents[i] = outside
		}
	}
	// A wide bin that no animal fell in may not be listed.
	var empty []extent
	if step > 1 {
		for x := sizes[0] - shift*step; x < min(sizes[len(sizes)-1], float64(c.Count)) && len(empty) < 2*stock.MaxClasses; x += step {
			empty = append(empty, extent{snap(x), snap(x + step)})
		}
	}
	return extents, empty, r.checkSpacing(s, t, max(step, 1))
}

// snap puts a position on the edge of a class if rounded labels leave it just beside one.
func snap(x float64) float64 {
	if isWhole(x, slack) {
		return math.Round(x)
	}
	return x
}

// binWidth returns the width, in classes, of the bins that single sizes label,
// and how far into its bin a label lies. The width is 0 if each size can simply
// fall into its class.
func (r *reader) binWidth(s *source, t *tally, sizes []float64) (step, shift float64, err error) {
	animals := 0.0
	for _, y := range t.years {
		for _, n := range y.counts {
			animals += n
		}
	}
	if len(sizes) < 2 || !t.listed && animals < 5*float64(len(sizes)) {
		return 0, 0, nil
	}
	step = slices.Min(columns.Gaps(sizes))
	c := r.Stock.Classes
	regular := !slices.ContainsFunc(sizes, func(x float64) bool { return x < float64(c.Count) && !isWhole((x-sizes[0])/step, 0.01) })
	central := !slices.ContainsFunc(sizes, func(x float64) bool { return x < float64(c.Count) && !isWhole(x-0.5, 0.2) })
	switch {
	case step < 1.5 && (central || !regular), step < 0.2, isWhole(1/step, 0.01) && step < 1.5:
		if regular && isWhole(step, 0.01) && isWhole(sizes[0], slack) {
			r.note(s.kind, "the sizes lie on the edges of the classes, and each was counted in the class above it.")
		}
		return 0, 0, nil
	case !regular && (!t.listed || t.heading != "" && animals < 5*float64(len(sizes))):
		return 0, 0, nil
	case !regular:
		return 0, 0, s.table.Fault(-1, "Label each bin with its range, such as 40-45", "the sizes are unevenly spaced and further apart than the classes, so their bins cannot be told")
	}
	shift, err = r.labelShift(s, t, sizes[0], step)
	if step > 1 {
		r.note(s.kind, "the sizes were taken to be the %s of bins %s %s wide, which is wider than the classes.",
			map[float64]string{0: "lower edges", 0.5: "midpoints"}[shift], size(step*c.Width), r.Stock.SizeUnit)
	}
	return step, shift, err
}

// What single sizes may be of their bins.
const midpoints, lowerEdges = "Midpoints", "Lower edges"

// toldLabels returns what the settings, or else their heading, say that the sizes are, or "".
func (r *reader) toldLabels(t *tally) string {
	switch told := cmp.Or(r.settingText("size_labels"), t.heading); {
	case columns.Mentions(told, "lower", "from"):
		return lowerEdges
	case columns.Mentions(told, "mid", "midpoint", "midpoints", "midlength", "midlengths", "lmids", "centre", "center"):
		return midpoints
	}
	return ""
}

// labelShift is 0.5 if sizes are the midpoints of their bins, and 0 if they are
// the lower edges. For bins much wider than the classes, that must be plain.
func (r *reader) labelShift(s *source, t *tally, first, step float64) (float64, error) {
	const mid, lower = midpoints, lowerEdges
	told := r.toldLabels(t)
	if e, ok := r.given("size_labels"); ok && told == "" {
		return 0, e.fault("Write midpoints or lower_edges", "%.40q is not a way to label bins", e.text())
	}
	c := r.Stock.Classes
	// 50, 60, 70 could be either; 45, 55, 65 are midpoints.
	round := isWhole((c.Edge(0)+first*c.Width)/(step*c.Width), 0.01)
	fitsMid, fitsLower := isWhole(first-step/2, 0.01), isWhole(first, 0.01)
	id, prompt := s.id("labels"), fmt.Sprintf("The sizes in %s are %s %s apart. What are they?", s.title(), size(step*c.Width), r.Stock.SizeUnit)
	var answer string
	var err error
	switch {
	case told != "":
		answer = told
	case first == 0 && step > 1:
		answer = r.assume(id, prompt, lower, mid, lower)
	case step <= 2+slack, fitsMid && (!round || !fitsLower || math.Abs(first-step/2) < 0.01):
		answer = r.assume(id, prompt, mid, mid, lower)
	default:
		answer, err = r.ask(id, prompt, s.table.Fault(-1, "Label each bin with its range, such as 40-45, or add the setting size_labels with the value midpoints or lower_edges",
			"the bins are %s %s wide, and their sizes could be midpoints or lower edges", size(step*c.Width), r.Stock.SizeUnit), mid, lower)
	}
	if answer == lower {
		return 0, err
	}
	return 0.5, err
}

// checkSpacing refuses a year, or part of one, that was measured more coarsely
// than the rest. Its empty classes would pass for sizes that no animal has.
func (r *reader) checkSpacing(s *source, t *tally, step float64) error {
	c := r.Stock.Classes
	for _, year := range t.sortedYears() {
		y := t.years[year]
		var used []int
		total, fractions := 0.0, false
		for i, n := range y.counts {
			if total, fractions = total+n, fractions || n != math.Trunc(n); t.labels[i].Form == columns.Single && t.labels[i].Low < c.Edge(c.Count) {
				used = append(used, i)
			}
		}
		slices.SortFunc(used, func(a, b int) int { return cmp.Compare(t.labels[a].Low, t.labels[b].Low) })
		run, animals, before := 0, 0.0, 0.0
		for j := 1; j < len(used); j++ {
			gap := (t.labels[used[j]].Low - t.labels[used[j-1]].Low) / c.Width
			if math.Abs(gap-before) > 0.01 || gap < 1.9*step {
				run, animals = 0, 0
			}
			run, animals, before = run+1, animals+y.counts[used[j]], gap
			if run >= 4 && animals >= 0.05*total && (fractions || animals >= 5*float64(run)) && r.unitCheck {
				return s.table.Fault(y.row, `Give every year the same bins and label each with its range, such as 40-45. If the gaps are real, add the setting unit_checks with the value "no"`,
					"the sizes of %d are %s %s apart around %s, which is coarser than the rest of the table", year, size(gap*c.Width), r.Stock.SizeUnit, size(t.labels[used[j-2]].Low))
			}
		}
	}
	return nil
}

// convertLabels puts the labels in the stock's unit, and returns what one of
// their own units is in it.
func (r *reader) convertLabels(s *source, t *tally) (float64, error) {
	unit := cmp.Or(t.unit, s.stemUnit("mm"))
	for _, l := range t.labels {
		unit = cmp.Or(unit, l.Unit)
	}
	factor, err := r.factor(s.kind, unit, r.Stock.SizeUnit, s.table.Fault(-1, "", ""))
	if err != nil {
		return 0, err
	}
	if c := r.Stock.Classes; unit == "" && t.shareInside(c, 1) < 0.1 && r.unitCheck {
		var choices []string
		for _, other := range sizeUnits {
			if f, _ := table.Convert(other, r.Stock.SizeUnit); t.shareInside(c, f) > 0.5 {
				choices = append(choices, other)
			}
		}
		if choices != nil {
			e := s.table.Fault(-1, fmt.Sprintf(`If they are in %[1]s, say so in their heading, as in "size (%[1]s)", or in the table's name, as in "%[2]s_%[1]s"`, choices[0], s.kind),
				"nearly all the sizes lie outside the classes, or at their very start; those run from %s to %s %s", size(c.Edge(0)), size(c.Edge(c.Count)), r.Stock.SizeUnit)
			if unit, err = r.ask(s.id("unit"), fmt.Sprintf("In which unit are the sizes in %s?", s.title()), e, choices...); err != nil {
				return 0, err
			}
			factor, _ = table.Convert(unit, r.Stock.SizeUnit)
		}
	}
	for i, l := range t.labels {
		f, ok := table.Convert(l.Unit, r.Stock.SizeUnit)
		if !ok {
			f = factor
		}
		t.labels[i].Low, t.labels[i].High = scaled(l.Low, f), scaled(l.High, f)
	}
	return factor, nil
}

// shareInside is the share of the animals whose size, times factor, is within
// the classes and not tiny.
func (t *tally) shareInside(c stock.Classes, factor float64) float64 {
	var inside, all float64
	for _, y := range t.years {
		for i, n := range y.counts {
			if x := factor * (t.labels[i].Low + t.labels[i].High) / 2; x >= max(c.Edge(0), tiny(c)) && x <= c.Edge(c.Count) {
				inside += n
			}
			all += n
		}
	}
	return inside / all
}
