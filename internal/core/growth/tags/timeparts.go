package tags

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/stats"
	"echino/internal/table"
)

// yearsIn is the length of a column's unit of time.
func yearsIn(c table.Column) float64 {
	years, _ := table.Convert(timeUnit(c), "years")
	return years
}

// takeTimeParts uses a choice such as "years + months", and reports whether that is what was chosen.
func (f *finder) takeTimeParts() bool {
	parts, _ := columns.Several(f.table, field(Years), f.chosen[Years]) // look reports a bad choice
	if len(parts) < 2 {
		return false
	}
	f.timeParts = parts
	return f.take(Years, []columns.Match{{Column: parts[0]}})
}

// sumOfTimes adds up the parts of a time. A blank beside a value is 0.
func sumOfTimes(parts []table.Column) ([]float64, error) {
	sums := slices.Repeat([]float64{math.NaN()}, parts[0].Len())
	for _, c := range parts {
		years, err := checkedTimes(c)
		if err != nil {
			return nil, err
		}
		for row, x := range years {
			switch {
			case x < 0:
				return nil, c.Fault(row, blank, "a part of the time at liberty is negative")
			case math.IsNaN(sums[row]):
				sums[row] = x
			case x > 0:
				sums[row] += x
			}
		}
	}
	return sums, nil
}

// settleTimes weighs the time that was guessed against others in different units. A rounded time
// gives way to an exact one, and one that may be a part of the whole is asked about.
func (f *finder) settleTimes(candidates []columns.Match) {
	guess := f.found[Years]
	all := []table.Column{guess}
	for _, m := range candidates {
		sameUnit := func(c table.Column) bool { return yearsIn(c) == yearsIn(m.Column) }
		if m.IsNumbers() && statedTimeUnit(m.Column) != "" && !slices.ContainsFunc(all, sameUnit) {
			all = append(all, m.Column)
		}
	}
	if len(all) < 2 || !guess.IsNumbers() || statedTimeUnit(guess) == "" && !columns.Whole(columns.Known(guess)) {
		return
	}
	slices.SortFunc(all, func(a, b table.Column) int { return cmp.Compare(yearsIn(b), yearsIn(a)) })
	finest := all[len(all)-1]
	step := lastDigit(guess) * yearsIn(guess)
	gap, rounds, covers := compareTimes(guess, finest, step)
	_, coarsestRounds, _ := compareTimes(all[0], finest, lastDigit(all[0])*yearsIn(all[0]))
	switch {
	case !coarsestRounds && areParts(all):
		choices := append([]string{columns.Join(all...)}, columns.Headers(all)...)
		f.fail(columns.Offer(f.table, field(Years), choices, "",
			"cannot tell whether %s are parts of one time at liberty", columns.Quote(columns.Headers(all))))
	case gap < 0.01 || step < 0.05:
	case rounds && covers:
		f.found[Years] = finest
		f.note("%q is %q rounded, so the latter was used.", guess.Header, finest.Header)
	case rounds || columns.Whole(columns.Known(guess)):
		f.fail(columns.Offer(f.table, field(Years), columns.Headers(all), "",
			"%q and %q give different times at liberty", guess.Header, finest.Header))
	}
}

// compareTimes returns the widest gap in years between two columns of times. It says whether the first
// is the second rounded to a step, downward or to the nearest, and whether the second has all its rows.
func compareTimes(coarse, fine table.Column, step float64) (gap float64, rounds, covers bool) {
	a, errA := times(coarse)
	b, errB := times(fine)
	if errA != nil || errB != nil {
		return 0, false, false
	}
	var least, most float64
	covers = true
	for row := range a {
		if over := b[row] - a[row]; !math.IsNaN(over) {
			least, most = min(least, over), max(most, over)
		}
		covers = covers && (math.IsNaN(a[row]) || !math.IsNaN(b[row]))
	}
	slack := 0.02*step + lastDigit(fine)*yearsIn(fine)/2
	gap = max(-least, most)
	return gap, gap <= step/2+slack || least >= -slack && most <= step+slack, covers
}

// areParts reports whether each time could be what is left over from whole numbers of the one before.
func areParts(all []table.Column) bool {
	for i, c := range all[1:] {
		most := slices.Max(append(columns.Known(c), 0))
		if !columns.Whole(columns.Known(all[i])) || most*yearsIn(c) > 1.02*yearsIn(all[i]) {
			return false
		}
	}
	return true
}

// askFinerTime asks about a free column that tracks the gap between two calendar years, since it
// may give that time exactly.
func (f *finder) askFinerTime() {
	gaps, err := between(f.dates[ReleaseDate], f.dates[RecaptureDate])
	if err != nil || f.given(ReleaseDate) || f.given(RecaptureDate) {
		return
	}
	var choices []string
	for _, c := range columns.Keep(f.free(), couldBeTime) {
		for _, choice := range timeChoices(c) {
			if choice != c.Header {
				c.Unit = strings.Trim(choice[len(c.Header):], " ()")
			}
			if tracks(c, gaps) {
				choices = append(choices, choice)
			}
		}
	}
	if choices == nil {
		return
	}
	question := field(Years)
	question.Fix = "Choose the years (on the command line, with --release-date), or the time at liberty (with --years)"
	f.fail(columns.Offer(f.table, question, choices, "", "%q and %q give only whole years, and %q may be the exact time",
		f.found[ReleaseDate].Header, f.found[RecaptureDate].Header, choices[0]))
}

// tracks reports whether some times could each run over so many new years, and do so on average.
func tracks(c table.Column, gaps []float64) bool {
	years, _ := times(c) // a column that cannot be read has no rows
	var overs []float64
	for row, x := range years {
		if over := x - gaps[row]; !math.IsNaN(over) {
			overs = append(overs, over)
		}
	}
	if len(overs) < 6 {
		return false
	}
	gap := max(slices.Max(overs), -slices.Min(overs))
	return gap > 0.01 && gap <= 1 && math.Abs(stats.Mean(overs)) < 0.35
}
