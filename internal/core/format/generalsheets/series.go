package generalsheets

import (
	"cmp"
	"slices"

	"echino/internal/core/general"
)

// seriesKey names a series and the table of its rows.
type seriesKey struct{ table, name string }

func seriesKeys(g *general.Stock) (keys []seriesKey) {
	for _, s := range g.Catches {
		keys = append(keys, seriesKey{Catches, s.Name})
	}
	for _, s := range g.Indices {
		keys = append(keys, seriesKey{Indices, s.Name})
	}
	for _, s := range g.Sizes {
		keys = append(keys, seriesKey{Sizes, s.Name})
	}
	return keys
}

// readSeries gives series their options, and puts those that it lists first, in its order.
func (r *reader) readSeries() {
	g := r.g
	var listed []seriesKey
	for _, x := range r.rows(Series) {
		key, ok := x.series(seriesKeys(g))
		switch {
		case !ok:
		case slices.Contains(listed, key):
			x.fail("series", "Keep one of them", "%.40q has a row already", key.name)
		default:
			listed = append(listed, key)
			x.options(key)
			x.trace(key.table, key.name)
		}
	}
	order := func(table, a, b string) int {
		// An index of −1, as unsigned, comes last.
		return cmp.Compare(uint(slices.Index(listed, seriesKey{table, a})), uint(slices.Index(listed, seriesKey{table, b})))
	}
	slices.SortStableFunc(g.Catches, func(a, b general.CatchSeries) int { return order(Catches, a.Name, b.Name) })
	slices.SortStableFunc(g.Indices, func(a, b general.Index) int { return order(Indices, a.Name, b.Name) })
	slices.SortStableFunc(g.Sizes, func(a, b general.SizeSeries) int { return order(Sizes, a.Name, b.Name) })
}

// series finds the one that a row names.
func (x row) series(all []seriesKey) (seriesKey, bool) {
	name, table := x.text("series"), word(x, "table", dataWords, "")
	var names []string
	var found []seriesKey
	for _, key := range all {
		if table == "" || table == key.table {
			names = append(names, key.name)
			if key.name == name {
				found = append(found, key)
			}
		}
	}
	switch {
	case !x.need("series"):
	case len(found) == 1:
		return found[0], true
	case len(found) > 1:
		x.fail("table", `Say which in a column "table"`, "both the %s and the %s have a series %.40q", found[0].table,
			found[1].table, name)
	case x.source.inherited && slices.Contains(x.reader.replaced, table):
		x.reader.note(Series, "%.40q no longer has any rows, and was dropped.", name)
	case table == Indices: // one with no points. A slip in its name shows, since it needs a catchability
		x.reader.g.Indices = append(x.reader.g.Indices, general.Index{Name: name})
		return seriesKey{table, name}, true
	case names == nil:
		x.fail("series", "Add its rows, or delete this one", "there is no series %.40q", name)
	default:
		x.fail("series", suggest(name, names)+", or delete the row", "there is no series %.40q", name)
	}
	return seriesKey{}, false
}

func (x row) options(key seriesKey) {
	g := x.reader.g
	weight, precision := x.numberOr("weight", 1), x.numberOr("precision", 1)
	var needless []string
	switch key.table {
	case Catches:
		s := &g.Catches[slices.IndexFunc(g.Catches, func(s general.CatchSeries) bool { return s.Name == key.name })]
		s.Weight = weight
		needless = []string{"precision", "retained", "likelihood", "number"}
	case Indices:
		s := &g.Indices[slices.IndexFunc(g.Indices, func(s general.Index) bool { return s.Name == key.name })]
		s.Weight, s.Precision, s.Retained = weight, precision, x.yes("retained")
		needless = []string{"likelihood", "number"}
	case Sizes:
		s := &g.Sizes[slices.IndexFunc(g.Sizes, func(s general.SizeSeries) bool { return s.Name == key.name })]
		s.Weight, s.Precision, s.Number = weight, precision, x.wholeOr("number", 0)
		s.Likelihood = word(x, "likelihood", likelihoodWords, s.Likelihood)
		needless = []string{"retained"}
	}
	for _, column := range needless {
		if x.has(column) {
			x.fail(column, "Leave it blank", "this does not apply to %s", key.table)
		}
	}
}

func (w *writer) writeSeries() {
	for _, s := range w.g.Catches {
		w.add(Series, cells{"series": s.Name, "table": Catches, "weight": num(s.Weight)})
	}
	for _, s := range w.g.Indices {
		w.add(Series, cells{
			"series": s.Name, "table": Indices, "weight": num(s.Weight), "precision": num(s.Precision),
			"retained": yesOrNo(s.Retained),
		})
	}
	for _, s := range w.g.Sizes {
		w.add(Series, cells{
			"series": s.Name, "table": Sizes, "weight": num(s.Weight), "precision": num(s.Precision),
			"likelihood": string(s.Likelihood), "number": numUnless(s.Number, 0),
		})
	}
}
