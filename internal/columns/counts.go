package columns

import (
	"slices"
	"strings"

	"echino/internal/table"
)

var (
	// countNames head a column of counts, and nothing else but a running number.
	countNames = []string{
		"counts", "number", "numbers", "frequency", "freq", "n", "num", "no", "animals", "individuals",
		"number measured", "abundance", "proportion", "share", "percent",
	}
	// countWords suggest counts, but do not settle it.
	countWords = []string{
		"count", "counts", "cnt", "number", "numbers", "frequency", "freq", "n", "num", "no", "nr", "nos", "nb",
		"animals", "individuals", "catch", "caught", "total", "tot", "sum", "qty", "quantity", "tally",
		"male", "males", "female", "females", "unsexed", "anzahl", "nombre", "effectif", "frecuencia",
	}
)

// Joined parts the headers in a choice of several columns of counts, which are added up.
const Joined = " + "

// counter finds the counts in a table that has a column of sizes.
type counter struct {
	table  *table.Table
	field  table.Field
	size   table.Column
	others []table.Column
}

// chosen returns the columns that the user named: one, several or None.
func (k counter) chosen(choice string) (counts []table.Column, err error) {
	names := strings.FieldsFunc(choice, func(r rune) bool { return r == '+' || r == ',' })
	switch parts := strings.Split(choice, Joined); {
	case slices.Contains(k.table.Header, choice):
		names = []string{choice}
	case strings.EqualFold(choice, None):
		return nil, nil
	case slices.Contains(k.table.Header, parts[0]):
		names = parts
	}
	for _, name := range names {
		c, err := k.table.Column(k.field, strings.TrimSpace(name))
		switch {
		case err != nil:
			return nil, err
		case c.Index == k.size.Index:
			return nil, k.table.Ask(k.field, "column %q cannot hold both the sizes and their counts", c.Header)
		case slices.Contains(Headers(counts), c.Header):
			return nil, k.table.Ask(k.field, "column %q is named twice", c.Header)
		}
		counts = append(counts, c)
	}
	return counts, nil
}

// find returns the column of counts, or none if each row is one animal. Doubt is set if a
// column with a count's name was passed over, or one without was taken.
func (k counter) find() (counts []table.Column, doubt string, err error) {
	for _, name := range append([]string{"count"}, countNames...) {
		named := Keep(k.others, func(c table.Column) bool { return table.Key(c.Name) == table.Key(name) })
		counts = nil
		for _, c := range named {
			why := k.whyNot(c)
			if why == "" {
				counts = append(counts, c)
			} else {
				doubt = Quote([]string{c.Header}) + " was not taken for counts, because " + why + "."
			}
		}
		switch {
		case len(counts) > 1:
			return nil, "", k.ask(counts, "both %q and %q could hold the counts", counts[0].Header, counts[1].Header)
		case len(counts) == 1:
			return counts, doubt, k.checkRivals(counts[0])
		}
	}
	candidates := Keep(k.others, k.couldCount)
	likely := Keep(candidates, func(c table.Column) bool { return Says(c, countWords...) })
	switch listed := k.listed(); {
	case len(likely) == 1 && listed && Whole(Known(likely[0])):
		return likely, Quote(Headers(likely)) + " was taken to hold the number of animals of each size.", nil
	case likely != nil:
		return nil, "", k.ask(likely, "cannot tell whether %.40q holds counts", likely[0].Header)
	case candidates != nil && (listed || k.onceEach(candidates)):
		return nil, "", k.ask(candidates, "cannot tell whether %.40q holds counts", candidates[0].Header)
	}
	return nil, doubt, nil
}

// checkRivals asks if a column that may be a number of something else, such as "No.", stands
// beside one that is more plainly of counts.
func (k counter) checkRivals(count table.Column) error {
	if !slices.Contains([]string{"no", "num", "number", "n"}, table.Key(count.Name)) {
		return nil
	}
	rivals := Keep(k.others, func(c table.Column) bool {
		return c.Index != count.Index && Says(c, "count", "counts", "frequency", "freq", "qty") && k.couldCount(c)
	})
	if rivals == nil {
		return nil
	}
	return k.ask(append(rivals, count), "both %q and %q could hold the counts", count.Header, rivals[0].Header)
}

// ask offers the candidates, their sum and None.
func (k counter) ask(candidates []table.Column, cause string, args ...any) error {
	choices := Headers(candidates)
	parts := Keep(candidates, func(c table.Column) bool { return !Says(c, "total", "tot", "sum", "all") })
	if len(parts) > 1 {
		choices = append(choices, strings.Join(Headers(parts), Joined))
	}
	choices = append(choices, None)
	e := k.table.Fault(-1, k.field.Fix+": one of "+Quote(choices)+", which makes each row one animal", cause, args...)
	return &table.Question{File: k.table.Name, Field: k.field, Choices: choices, Fault: e}
}

// whyNot says why a column cannot hold counts, or is "".
func (k counter) whyNot(c table.Column) string {
	switch measures := Measures(c); {
	case measures == Weight || measures == Length || measures == Time || measures == Money:
		return "of its unit"
	case Running(c) && !k.oneRowASize():
		return "it numbers the rows"
	case k.sizesSamples(c):
		return "it gives the number of rows in each sample"
	}
	return ""
}

// oneRowASize reports whether the rows step evenly through the sizes, as animals never do.
func (k counter) oneRowASize() bool {
	sizes := k.sizes()
	for i := 2; i < len(sizes); i++ {
		if step := (sizes[i] - sizes[i-1]) / (sizes[1] - sizes[0]); !(step > 0.99 && step < 1.01) {
			return false
		}
	}
	return true
}

// sizesSamples reports whether each value, such as 250, stands in a run of just that many rows.
func (k counter) sizesSamples(c table.Column) bool {
	values := Known(c)
	for start := 0; start < len(values); {
		n := values[start]
		if n < 5 || n > float64(len(values)-start) || !Whole(values[start:start+1]) {
			return false
		}
		end := start + int(n)
		if slices.Min(values[start:end]) != slices.Max(values[start:end]) {
			return false
		}
		start = end
	}
	return len(values) > 0 && !k.listed()
}

// couldCount reports whether nothing in a column's name, unit or contents rules out counts.
func (k counter) couldCount(c table.Column) bool {
	if !c.IsNumbers() || k.whyNot(c) != "" || slices.Min(append(Known(c), 0)) < 0 {
		return false
	}
	if !Labels(c) && !Says(c, describeWords...) {
		return true
	}
	// "site no" names a site, but "no at length" is a count.
	return Says(c, "count", "counts", "frequency", "freq", "qty") || Says(c, countWords...) && Says(c, "at", "per")
}

// sizes returns the lower end of each row's size.
func (k counter) sizes() (sizes []float64) {
	for row := range k.size.Len() {
		l, ok, err := LabelAt(k.size, row)
		if ok && err == nil {
			sizes = append(sizes, l.Low)
		}
	}
	return sizes
}

// listed reports whether the rows go through a list of sizes, and not through animals: they
// rise row after row, or every size has as many rows as the next.
func (k counter) listed() bool {
	sizes := k.sizes()
	rows, rises := map[float64]int{}, 0
	for i, x := range sizes {
		rows[x]++
		if i > 0 && x > sizes[i-1] {
			rises++
		}
	}
	level := len(rows) >= 5
	for _, n := range rows {
		level = level && n == rows[sizes[0]]
	}
	return coarse(sizes) && (level || 4*rises >= 3*(len(sizes)-1))
}

// coarse reports whether some sizes fill half of an even grid, as classes do.
func coarse(sizes []float64) bool {
	distinct := slices.Compact(slices.Sorted(slices.Values(sizes)))
	n := len(distinct)
	return n > 1 && (distinct[n-1]-distinct[0])/leastStep(distinct) <= 2*float64(n)
}

// leastStep is the smallest gap between rising sizes.
func leastStep(sizes []float64) float64 {
	step := sizes[1] - sizes[0]
	for i := 2; i < len(sizes); i++ {
		step = min(step, sizes[i]-sizes[i-1])
	}
	return step
}

// onceEach reports whether no size has two rows in one sample, although the sizes are classes.
// Among animals that would be a coincidence.
func (k counter) onceEach(candidates []table.Column) bool {
	keys := Keep(Others(k.table, candidates...), func(c table.Column) bool {
		return c.Index == k.size.Index || (Labels(c) || !c.IsNumbers()) && len(c.Levels()) < c.Len()
	})
	seen := map[string]bool{}
	for row := range k.table.Rows {
		var key strings.Builder
		for _, c := range keys {
			key.WriteString(c.Text(row) + "\n")
		}
		seen[key.String()] = true
	}
	return 20*len(seen) >= 19*len(k.table.Rows) && coarse(k.sizes())
}
