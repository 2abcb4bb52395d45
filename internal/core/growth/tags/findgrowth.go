package tags

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/stats"
	"echino/internal/table"
)

// What a column of growth holds.
const (
	amount   = iota // the whole increment
	rate            // the increment for each unit of time
	relative        // a share of the size, or a change in something else, such as weight
)

func growthKind(c table.Column) int {
	period, _ := columns.Period(c)
	measures := columns.Measures(c)
	hasPercent := c.Len() > 0 && strings.HasSuffix(c.Text(0), "%")
	switch {
	case measures == columns.Share, measures == columns.Weight, measures == columns.Money, hasPercent,
		columns.Says(c, "relative", "specific", "sgr", "proportion", "proportional", "ratio", "fraction", "log", "ln"),
		columns.Says(c, "weight", "wt", "mass", "g", "kg", "grams"):
		return relative
	case period != "", measures == columns.Rate, columns.Says(c, "rate"):
		return rate
	}
	return amount
}

// rates returns the free columns that give growth for a stated unit of time. Each is ranked by
// the number of those units in a year.
func (f *finder) rates() (rates []columns.Match) {
	if f.chosen[Increment] != "" {
		return nil
	}
	for _, c := range f.free() {
		period, years := columns.Period(c)
		grows := columns.Says(c, "growth", "increment", "inc", "incr", "dl", "δl") && !columns.Says(c, "jaw")
		named := columns.Named(field(Increment), c)
		// The days in "growth days" are a time, and not the unit of a rate.
		isTime := !named && columns.Says(c, "days", "weeks", "months", "years", "period", "time", "interval")
		if (grows || named) && period != "" && !isTime && growthKind(c) == rate && c.IsNumbers() {
			rates = append(rates, columns.Match{Column: c, Rank: int(math.Ceil(1 / years))})
		}
	}
	slices.SortStableFunc(rates, func(a, b columns.Match) int { return a.Rank - b.Rank })
	return rates
}

// findSizes looks for a size at release, and for its increment or its size at recapture, in one measure.
func (f *finder) findSizes() bool {
	sizes := measured(f.candidates(Size))
	var growths []columns.Match
	if !f.given(Recapture) || f.given(Increment) {
		growths = f.candidates(Increment)
	}
	increments := len(growths)
	if !f.given(Increment) {
		growths = append(growths, f.candidates(Recapture)...)
	}
	if len(growths) == 0 {
		growths = f.rates()
		increments = len(growths)
	}
	paired := slices.DeleteFunc(slices.Clone(sizes), func(size columns.Match) bool {
		return partners(size.Column, growths) == nil
	})
	// A named pair, as "width 1" and "width 2", outweighs a "size" that only could be the same measure.
	exact := slices.DeleteFunc(slices.Clone(paired), func(size columns.Match) bool {
		return measureOf(size.Column) == "" || agreement(size.Column, partners(size.Column, growths)[0].Column) != agree
	})
	if len(exact) > 0 && measureOf(partners(paired[0].Column, growths)[0].Column) != "" {
		paired = exact
	}
	if len(paired) == 0 {
		found := f.take(Size, sizes) && len(growths) > 0
		if found {
			f.mismatched(growths[0].Column, increments > 0)
		}
		return found
	}
	if !f.take(Size, paired) {
		return false
	}
	size := f.found[Size]
	f.checkPlainPair(sizes, growths[increments:])
	hasIncrement := f.takePartner(Increment, partners(size, growths[:increments]))
	hasRecapture := f.takePartner(Recapture, partners(size, growths[increments:]))
	return hasIncrement || hasRecapture
}

// measured drops the candidates that hold only a few values over and over, as "tag size" does when
// it is the size of the tag, unless all do.
func measured(sizes []columns.Match) []columns.Match {
	varied := slices.DeleteFunc(slices.Clone(sizes), func(m columns.Match) bool {
		values := slices.Sorted(slices.Values(columns.Known(m.Column)))
		n, distinct := len(values), len(slices.Compact(values))
		return distinct > 0 && distinct <= 4 && n >= 3*distinct
	})
	if len(varied) == 0 {
		return sizes
	}
	return varied
}

// checkPlainPair asks if L1 and L2 would be passed over for a pair that is not of lengths.
func (f *finder) checkPlainPair(sizes, recaptures []columns.Match) {
	named := func(name string) func(columns.Match) bool {
		return func(m columns.Match) bool { return table.Key(m.Name) == name && m.IsNumbers() }
	}
	size, at := f.found[Size], slices.IndexFunc(sizes, named("l1"))
	if at < 0 || sizes[at].Index == size.Index || !slices.ContainsFunc(recaptures, named("l2")) {
		return
	}
	if measure := measureOf(size); measure != "" && !strings.HasSuffix(measure, "length") {
		f.fail(columns.Offer(f.table, field(Size), []string{sizes[at].Header, size.Header}, "",
			"%q and %q each have a size at recapture, so it is unclear which to use", sizes[at].Header, size.Header))
	}
}

// partners returns the candidates whose measure best agrees with that of a size, if any could.
func partners(size table.Column, candidates []columns.Match) (best []columns.Match) {
	most := couldAgree
	for _, m := range candidates {
		switch a := agreement(size, m.Column); {
		case m.Index == size.Index && len(candidates) > 1:
		case a > most:
			best, most = []columns.Match{m}, a
		case a == most:
			best = append(best, m)
		}
	}
	return best
}

// takePartner asks if the size does not say which of two measures it is.
func (f *finder) takePartner(key string, candidates []columns.Match) bool {
	for _, m := range candidates {
		if first := candidates[0]; agreement(first.Column, m.Column) == differ {
			f.fail(f.table.Ask(field(key), "cannot tell whether %q or %q is the same measure as %q",
				first.Header, m.Header, f.found[Size].Header))
		}
	}
	return f.take(key, candidates)
}

// mismatched asks about growth in another measure than the size, unless the user named it.
func (f *finder) mismatched(c table.Column, isIncrement bool) {
	key := Recapture
	if isIncrement {
		key = Increment
	}
	if f.given(key) {
		f.found[key] = c
		f.note("%q and %q seem to be different measures, but are taken as one.", f.found[Size].Header, c.Header)
		return
	}
	question := field(key)
	question.Fix = "Give both in one measure or, if they are the same, choose the column (on the command line, with --" +
		key + ")"
	f.fail(f.table.Ask(question, "%q and %q seem to be different measures", f.found[Size].Header, c.Header))
}

func (f *finder) note(format string, args ...any) {
	f.notes = append(f.notes, fmt.Sprintf(format, args...))
}

func growthField() table.Field {
	growth := field(Increment)
	growth.Fix = "Choose the column (on the command line, with --increment or --recapture)"
	return growth
}

func (f *finder) askGrowth() {
	f.fail(columns.Among(f.couldMeasure(),
		f.table.Ask(growthField(), "cannot tell which column holds the increment or the size at recapture")))
}

// settleGrowth leaves one of the increment and the size at recapture, once the time is known. An
// increment stays only if it is the difference of the sizes. Without times at liberty, a year's
// growth is the better guide, since the two sizes may be any time apart.
func (f *finder) settleGrowth(timed bool) {
	size, increment, recapture := f.found[Size], f.found[Increment], f.found[Recapture]
	if !size.Found() || !recapture.Found() || f.given(Recapture) {
		return
	}
	if !increment.Found() {
		yearly := slices.DeleteFunc(partners(size, f.rates()), func(m columns.Match) bool { return m.Rank > 1 })
		if !timed && f.take(Increment, yearly) {
			delete(f.found, Recapture)
		}
		return
	}
	rows, compared := disagreements(size, increment, recapture)
	switch {
	case len(rows) == 0 && len(columns.Known(increment)) > 0:
		delete(f.found, Recapture)
	case !timed && 2*len(rows) > compared:
		f.fail(f.table.Ask(growthField(), "%q is not the difference of %q and %q, so it is unclear which to use",
			increment.Header, size.Header, recapture.Header))
	default:
		delete(f.found, Increment)
		if len(rows) > 0 {
			f.note("%q is not the difference of the two sizes in %d of %d rows, from row %d, so the sizes were used.",
				increment.Header, len(rows), compared, f.table.Line(rows[0]))
		}
	}
}

// disagreements returns the rows in which an increment is not the difference of two sizes, even
// allowing for the rounding of all three, and the number of rows that have all three.
func disagreements(size, increment, recapture table.Column) (rows []int, compared int) {
	unit := unitOf(size, recapture, increment)
	all, slack := []table.Column{size, increment, recapture}, 1e-9
	for _, c := range all {
		slack += lastDigit(c) * columns.Rescale(c.Unit, unit) / 2
	}
	for row := range size.Len() {
		x := []float64{math.NaN(), math.NaN(), math.NaN()}
		for i, c := range all {
			value, err := c.Number(row)
			if err == nil {
				x[i] = value * columns.Rescale(c.Unit, unit)
			}
		}
		if !stats.Finite(x...) || x[2] <= 0 {
			continue
		}
		compared++
		if math.Abs(x[0]+x[1]-x[2]) > slack {
			rows = append(rows, row)
		}
	}
	return rows, compared
}

// lastDigit is the power of ten, from 1 down, to which a column was rounded.
func lastDigit(c table.Column) float64 {
	digit := 1.0
	for _, x := range columns.Known(c) {
		for digit > 1e-4 && math.Abs(math.Remainder(x, digit)) > 1e-7 {
			digit /= 10
		}
	}
	return digit
}
