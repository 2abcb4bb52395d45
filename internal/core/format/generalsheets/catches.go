package generalsheets

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/general"
)

const usualCatchCV = 0.05

// seriesName is that of a series whose rows give none, such as "Pots female discarded".
func seriesName(fleet string, g general.Group, part general.Part) string {
	return strings.Join(strings.Fields(fleet+" "+g.String()+" "+string(part)), " ")
}

func catchSeriesName(c general.Catch) string {
	return seriesName(c.Fleet, general.Group{Sex: c.Sex}, c.Part)
}

func (r *reader) readCatches() {
	g, rows := r.g, r.rows(Catches)
	catches := make([]general.Catch, len(rows))
	handling := map[string]float64{}
	fleetYear := func(c general.Catch) string { return fmt.Sprintf("%s in %d", c.Fleet, c.Year) }
	for i, x := range rows {
		catches[i] = x.catch()
		if x.has("handling") {
			agree(x, "handling", handling, fleetYear(catches[i]), x.number("handling"))
		}
	}
	for i, c := range catches {
		ofYear, yearly := handling[fleetYear(c)]
		ofFleet, given := r.handling[c.Fleet]
		c.Handling = ofFleet
		if yearly {
			c.Handling = ofYear
		}
		if !yearly && !given && c.Part != general.Retained && g.FleetIndex(c.Fleet) >= 0 {
			rows[i].fail("handling", `Give the share that die as "handling", here or in the fleets table: 0 if all survive`,
				"nothing says how many of the discards of %.40s die", c.Fleet)
		}
		name := cmp.Or(rows[i].text("series"), catchSeriesName(c))
		series := findOrAdd(&g.Catches, func(s general.CatchSeries) bool { return s.Name == name },
			general.CatchSeries{Name: name, Weight: 1})
		series.Rows = append(series.Rows, c)
		rows[i].trace(Catches, name, c.Year)
	}
	for i := range g.Fleets {
		f := &g.Fleets[i]
		directed, given := r.directed[f.Name]
		lands := slices.ContainsFunc(catches, func(c general.Catch) bool {
			return c.Fleet == f.Name && c.Part == general.Retained
		})
		f.Directed = directed || !given && lands
	}
}

// findOrAdd returns the element that is wanted, having added a fresh one if there was none.
func findOrAdd[T any](list *[]T, wanted func(T) bool, fresh T) *T {
	i := slices.IndexFunc(*list, wanted)
	if i < 0 {
		i, *list = len(*list), append(*list, fresh)
	}
	return &(*list)[i]
}

func (x row) catch() general.Catch {
	c := general.Catch{
		Time: x.time(), Fleet: x.fleet(), Sex: x.sex(),
		Part: word(x, "part", partWords, general.Retained), Unit: word(x, "unit", unitWords, general.Biomass),
		Value: x.numberOr("catch", 0), CV: x.numberOr("cv", usualCatchCV), Effort: x.numberOr("effort", 0),
	}
	if !x.has("effort") {
		x.need("catch")
	}
	if !x.has("cv") {
		x.reader.note(Catches, "a catch with no cv was given one of %g.", usualCatchCV)
	}
	unit := x.source.columns["catch"].unit
	if unit != "" && c.Unit == general.Numbers {
		x.fail("catch", "Take the unit out of the heading", "the row is in numbers, but the column is in %.30s", unit)
	}
	return c
}

// fleetHandling returns a fleet's handling mortality, if it matters and is the same in every year.
func (w *writer) fleetHandling(fleet string) (handling float64, ok bool) {
	var values []float64
	for _, series := range w.g.Catches {
		for _, c := range series.Rows {
			if c.Fleet == fleet {
				values = append(values, c.Handling)
				ok = ok || c.Handling != 0 || c.Part != general.Retained
			}
		}
	}
	if !ok || len(slices.Compact(values)) > 1 {
		return 0, false
	}
	return values[0], true
}

func (w *writer) writeCatches() {
	constant := map[string]bool{}
	for _, f := range w.g.Fleets {
		_, constant[f.Name] = w.fleetHandling(f.Name)
	}
	for _, series := range w.g.Catches {
		for _, c := range series.Rows {
			row := w.observed(c.Time, c.Fleet, general.Group{Sex: c.Sex})
			row["part"], row["unit"] = string(c.Part), unless(c.Unit, general.Biomass)
			row["series"] = unless(series.Name, catchSeriesName(c))
			row["catch"], row["cv"], row["effort"] = num(c.Value), num(c.CV), numUnless(c.Effort, 0)
			if !constant[c.Fleet] && (c.Handling != 0 || c.Part != general.Retained) {
				row["handling"] = num(c.Handling)
			}
			w.add(Catches, row)
		}
	}
}
