package columns

import (
	"cmp"
	"slices"

	"echino/internal/table"
)

var (
	// countNames head a column of counts, and nothing else but a running number.
	countNames = []string{
		"counts", "n", "number", "numbers", "frequency", "freq", "animals", "individuals", "number measured",
		"abundance", "num", "no", "hlnoatlngt", "proportion", "share", "percent",
	}
	// numberNames are those of them that may as well be the number of a tag, a pot or a row.
	numberNames = []string{"no", "num", "number", "n"}
	// countWords suggest counts, but do not settle it.
	countWords = []string{
		"count", "counts", "cnt", "number", "numbers", "frequency", "freq", "n", "num", "no", "nr", "nos", "nb",
		"animals", "individuals", "catch", "caught", "total", "tot", "sum", "qty", "quantity", "tally",
		"male", "males", "female", "females", "unsexed", "anzahl", "nombre", "effectif", "frecuencia",
		"pcs", "pieces", "ind", "inds", "indiv", "abund", "abundance", "antal", "aantal", "cantidad",
	}
	// kindWords head the counts of some of the animals, and restWords those that another count may lack.
	kindWords = []string{"male", "males", "female", "females", "juvenile", "juveniles", "juv", "adults", "recruits"}
	restWords = []string{"unsexed", "unknown", "undetermined", "indeterminate", "unidentified", "other", "others", "extra"}
	// plainCountWords outweigh any other word in a header.
	plainCountWords = []string{"count", "counts", "frequency", "freq", "qty"}
)

// counter finds the counts in a table that has a column of sizes.
type counter struct {
	table  *table.Table
	field  table.Field
	size   table.Column
	others []table.Column
	rows   sizeRows
	listed bool
	// values and numbering remember what known and numbersRows found, by the column's index.
	values    map[int][]float64
	numbering map[int]bool
}

func newCounter(t *table.Table, field table.Field, size table.Column, others []table.Column) counter {
	rows := newSizeRows(size)
	return counter{t, field, size, others, rows, rows.listed(), map[int][]float64{}, map[int]bool{}}
}

// known is Known, read once. The values must not be changed.
func (k counter) known(c table.Column) []float64 {
	if k.values[c.Index] == nil {
		k.values[c.Index] = Known(c)
	}
	return k.values[c.Index]
}

// chosen returns the columns that the user named: one, several or None.
func (k counter) chosen(choice string) ([]table.Column, error) {
	if Declined(k.table, choice) {
		return nil, nil
	}
	counts, err := Several(k.table, k.field, choice)
	if slices.Contains(Headers(counts), k.size.Header) {
		return nil, k.table.Ask(k.field, "column %q cannot hold both the sizes and their counts", k.size.Header)
	}
	return counts, err
}

// find returns the column of counts, or none if each row is one animal. Doubt is set if a
// column with a count's name was passed over, or one without was taken.
func (k counter) find() (counts []table.Column, doubt string, err error) {
	var named []Match
	for _, m := range Matches(k.others, table.Field{Key: "count", Names: countNames}) {
		why := k.whyNot(m.Column)
		switch {
		case why != "":
			doubt = Quote([]string{m.Header}) + " was not taken for counts, because " + why + "."
		case k.trusts(m.Column):
			named = append(named, m)
		}
	}
	count, err := Best(k.table, k.field, named)
	switch {
	case err != nil:
		return nil, "", k.askBetween(Keep(k.others, func(c table.Column) bool {
			return slices.ContainsFunc(named, func(m Match) bool { return m.Index == c.Index })
		}))
	case count.Found():
		return []table.Column{count}, doubt, cmp.Or(k.checkRivals(count), k.checkRest(count))
	}
	candidates := k.candidates()
	switch {
	case candidates == nil:
		return nil, doubt, nil
	case len(candidates) == 1 && k.listed && k.rows.known >= 8 && k.plainlyCounts(candidates[0]):
		return candidates, Quote(Headers(candidates)) + " was taken to hold the number of animals of each size.", nil
	}
	return nil, "", k.ask(candidates, "cannot tell whether %.40q holds counts", candidates[0].Header)
}

// trusts reports whether a column's contents bear out a name from countNames. The vaguest need it.
func (k counter) trusts(c table.Column) bool {
	switch name := table.Key(c.Name); {
	case slices.Contains(numberNames, name) && k.numbersRows(c):
		return false
	case slices.Contains([]string{"no", "num", "share", "percent", "proportion"}, name):
		return c.IsNumbers() && (c.Len() < 20 || k.classes(c) || tallies(k.known(c)))
	}
	return true
}

func (k counter) plainlyCounts(c table.Column) bool {
	return Says(c, countWords...) && Whole(k.known(c)) && !k.numbersRows(c)
}

// checkRivals asks if a column that may be a number of something else, such as "No.", stands
// beside one that is more plainly of counts.
func (k counter) checkRivals(count table.Column) error {
	if !slices.Contains(numberNames, table.Key(count.Name)) {
		return nil
	}
	rivals := Keep(k.others, func(c table.Column) bool {
		return c.Index != count.Index && Says(c, plainCountWords...) && k.couldCount(c) && !namesOther(c)
	})
	if rivals == nil {
		return nil
	}
	return k.askBetween(append(rivals, count))
}

// checkRest asks if columns such as "unsexed" seem to count animals that the counts leave out.
// Those that share out the counts, such as "males" and "females", do not.
func (k counter) checkRest(count table.Column) error {
	kinds := Keep(k.others, func(c table.Column) bool {
		named := Says(c, kindWords...) || Says(c, restWords...)
		return c.Index != count.Index && named && !namesOther(c) && Measures(c) == Unstated && k.couldCount(c) &&
			Whole(k.known(c))
	})
	if kinds == nil || Measures(count) == Share {
		return nil
	}
	var exceeds, short bool
	for row := range count.Len() {
		n, _ := count.Number(row)
		sum := 0.0
		for _, c := range kinds {
			if x, _ := c.Number(row); x > 0 {
				sum += x
			}
		}
		if !(n > 0) {
			n = 0
		}
		exceeds, short = exceeds || sum > n, short || sum < n
	}
	// Zeros and ones mark a state.
	isRest := func(c table.Column) bool { return Says(c, restWords...) && slices.Max(append(k.known(c), 0)) > 1 }
	sharesOut := !short && len(kinds) > 1
	if !exceeds && (sharesOut || !slices.ContainsFunc(kinds, isRest)) {
		return nil
	}
	choices := []string{count.Header, Join(append([]table.Column{count}, kinds...)...)}
	if len(kinds) > 1 {
		choices = append(choices, Join(kinds...))
	}
	return Offer(k.table, k.field, choices, "", "cannot tell whether %.40q includes the animals in %s",
		count.Header, Quote(Headers(kinds)))
}

// candidates returns the columns that may hold counts, where no name settles it. Those whose
// names suggest counts come first.
func (k counter) candidates() []table.Column {
	open := Keep(k.others, func(c table.Column) bool { return !namesOther(c) && k.couldCount(c) })
	switch {
	case open == nil && !k.listed && !k.rows.oneEach():
		return nil
	case !k.classes(open...):
		open = Keep(open, k.countsAnimals)
	case open == nil && (k.listed || k.rows.oneEach()) && k.rows.known >= 5:
		// Classes must have counts, which may be headed by their sample, as in "site A".
		open = Keep(k.others, func(c table.Column) bool {
			return k.couldCount(c) && k.rows.varies(c) && (k.rows.oneEach() || !Says(c, describeWords...))
		})
	}
	// Among classes a running number may be counts, but only for want of anything else.
	if others := Keep(open, func(c table.Column) bool { return !k.numbersRows(c) }); others != nil {
		open = others
	}
	likely := func(c table.Column) bool { return Says(c, countWords...) }
	return append(Keep(open, likely), Keep(open, func(c table.Column) bool { return !likely(c) })...)
}

// countsAnimals reports whether a column could be counts although the rows look like animals.
func (k counter) countsAnimals(c table.Column) bool {
	values := k.known(c)
	if tallies(values) {
		return true
	}
	// Zeros and ones mark a sex or a state, and a total that stays level is the sample's.
	mostlySingle := 2*timesIn(values, 1) > len(values)
	return Says(c, countWords...) && Whole(values) && slices.Max(append(values, 0)) > 1 && (mostlySingle || k.rows.varies(c))
}

// classes reports whether the rows are classes of size, if some columns are set aside as their counts.
func (k counter) classes(counts ...table.Column) bool {
	if k.listed {
		return true
	}
	return k.rows.onceEach(Keep(Others(k.table, append(counts, k.size)...), func(c table.Column) bool {
		return (Labels(c) || !c.IsNumbers()) && len(c.Levels()) < c.Len()
	}))
}

func (k counter) askBetween(rivals []table.Column) error {
	return k.ask(rivals, "both %q and %q could hold the counts", rivals[0].Header, rivals[1].Header)
}

// ask offers the candidates, their sum and None.
func (k counter) ask(candidates []table.Column, cause string, args ...any) error {
	choices := Headers(candidates)
	parts := Keep(candidates, func(c table.Column) bool { return !Says(c, "total", "tot", "sum", "all") })
	likely := Keep(parts, func(c table.Column) bool { return Says(c, countWords...) })
	if len(likely) > 1 && len(likely) < len(parts) {
		choices = append(choices, Join(likely...))
	}
	if len(parts) > 1 {
		choices = append(choices, Join(parts...))
	}
	return Offer(k.table, k.field, append(choices, None), ", which makes each row one animal", cause, args...)
}

// whyNot says why a column cannot hold counts, or is "".
func (k counter) whyNot(c table.Column) string {
	switch measures := Measures(c); {
	case measures == Weight || measures == Length || measures == Time || measures == Money:
		return "of its unit"
	case k.listed && k.rows.oneEach():
		return "" // a run of rising counts is possible, so trusts has the last word
	case k.numbersRows(c):
		return "it numbers the rows"
	case !k.listed && sizesSamples(k.known(c)):
		return "it gives the number of rows in each sample"
	}
	return ""
}

// numbersRows reports whether a column only numbers the rows, the animals or the classes.
// Counts of classes may rise for a while, so more evidence is needed there.
func (k counter) numbersRows(c table.Column) bool {
	numbers, known := k.numbering[c.Index]
	if !known {
		numbers = k.seemsToNumber(c)
		k.numbering[c.Index] = numbers
	}
	return numbers
}

func (k counter) seemsToNumber(c table.Column) bool {
	switch {
	case c.Len() < 8:
		return false
	case Says(c, plainCountWords...):
		return c.Len() >= 12 && running(k.known(c)) && !k.classes(c)
	case k.listed:
		return running(k.known(c)) && k.rows.risesWith(c)
	}
	return running(k.known(c)) || identifies(k.known(c))
}

// couldCount reports whether nothing in a column's unit or contents rules out counts. −1 is a blank.
func (k counter) couldCount(c table.Column) bool {
	negative := func(x float64) bool { return x < -1 }
	return c.IsNumbers() && !IsYears(c) && k.whyNot(c) == "" && !slices.ContainsFunc(k.known(c), negative)
}

// namesOther reports whether a column's name is that of something other than counts.
// "Site no" names a site, but "no at length" is a count.
func namesOther(c table.Column) bool {
	counts := Says(c, plainCountWords...) || Says(c, countWords...) && Says(c, "at", "per")
	return !counts && Describes(c)
}

// Describes reports whether a column's name says that it sorts the rows into groups, or
// describes an animal or its surroundings.
func Describes(c table.Column) bool { return Labels(c) || Says(c, describeWords...) }
