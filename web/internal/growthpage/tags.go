package growthpage

import (
	"fmt"
	"math"
	"slices"

	g "maragu.dev/gomponents"

	"echino/internal/core/growth"
	"echino/internal/core/growth/tags"
	"echino/internal/core/stats"
	"echino/internal/fault"
	"echino/internal/numfmt"
	"echino/internal/table"
	"echino/internal/ui"
	"echino/web/internal/chart"
	"echino/web/internal/tableinput"
)

// tagData are returns to which a curve can be fitted.
type tagData struct {
	tags.Data
	key string
}

func (p *Page) tagsTable() *tableinput.State { return opened(&p.tables().Tags, exampleTags) }

// tableOf returns the table in use, which must exist.
func tableOf(state *tableinput.State, what string) (*table.Table, error) {
	if state.Empty() {
		return nil, fault.New("", "Add one", "there is no table of %s yet", what)
	}
	return state.Table()
}

func (p *Page) readTags() (tagData, error) {
	state := p.tagsTable()
	t, err := tableOf(state, "tag returns")
	if err != nil {
		return tagData{}, err
	}
	return p.tags.get(reading{t, keyOf(state.Columns)}, func() (tagData, error) {
		data, err := tags.Read(t, state.Columns)
		if err != nil {
			return tagData{}, err
		}
		data.Notes = data.Notes[len(t.Notes):] // the input shows the table's own
		// Rounding keeps the key the same on machines whose last digits differ.
		return tagData{data, keyOf(fmt.Sprintf("%.9g", data.Returns))}, growth.CheckReturns(data.Returns)
	})
}

func (p *Page) tagsView() (view g.Node, ready bool) {
	state := p.tagsTable()
	data, err := p.readTags()
	// The menus for dates and jaws appear when they are in use or may be needed.
	inUse := func(f table.Field) bool { return data.Columns[f.Key] != "" || state.Columns[f.Key] != "" }
	fields := slices.DeleteFunc(slices.Clone(tags.Fields), func(f table.Field) bool { return err == nil && !p.open["columns"] && !inUse(f) })
	input := p.input(tableinput.Input{
		ID: "tags", Label: "Tag returns", Filter: true,
		Hint: "One row for each animal: its size at release, its increment or its size at recapture, and its time at liberty or both dates. " +
			"For marked jaws: the diameter and jaw length at recapture, and the growth of the jaw.",
		Example: "release size,recapture size,years\n42,53.5,1.0\n67,72.1,0.9",
		Fields:  inputFields(fields, func(string) bool { return true }),
		Guess:   func(t *table.Table) map[string]string { return tags.Guess(t, state.Columns) },
		Offers:  func(t *table.Table, key string) []string { return tags.Offers(t, state.Columns, key) },
	}, state, nil, ui.Option[string]{Value: exampleTags, Label: "Example with tags"}, ui.Option[string]{Value: exampleJaws, Label: "Example with marked jaws"})
	if _, unread := tableOf(state, ""); unread != nil {
		return ui.Card("Tag returns", input), false
	}
	if err != nil {
		return ui.Card("Tag returns", input, p.blocked(err, dataStep)), false
	}
	unit := p.unit(isExample(state), data.Unit)
	years := column(data.Returns, func(r growth.Return) float64 { return r.Years })
	return g.Group{
		ui.Card("Tag returns", input,
			g.If(len(fields) < len(tags.Fields), ui.Button("Choose other columns", func() { p.open["columns"] = true }, ui.Quiet))),
		ui.Card("What was read",
			g.If(!isExample(state) && data.Unit == "", ui.Fields(p.unitMenu())),
			ui.Stats(
				ui.Stat("Animals", numfmt.Int(len(data.Returns)), ""),
				ui.Stat("Size at release", numfmt.Interval(growth.SizeRange(data.Returns)), unit),
				ui.Stat("Time at liberty", numfmt.Number(stats.Quantiles(years, 0.5)[0]), "years, median")),
			tableinput.Readings("tags-columns-read", data.Reading), ui.Warnings("", data.Notes),
			ui.Grid(
				p.figure("tag-returns", data.key+unit, func() chart.Chart { return returnsChart(data, unit) }),
				g.Iff(data.Jaws != nil, func() g.Node {
					return p.figure("jaws", data.key+unit, func() chart.Chart { return jawsChart(data.Jaws, unit) })
				}))),
	}, true
}

func sizeAxis(label, unit string) chart.Axis { return chart.Axis{Label: label, Unit: unit} }

func releaseSizes(returns []growth.Return) []float64 {
	return column(returns, func(r growth.Return) float64 { return r.Size })
}

func returnsChart(data tagData, unit string) chart.Chart {
	increments := column(data.Returns, func(r growth.Return) float64 { return r.Increment })
	return chart.Chart{
		Title:   "Growth while at liberty",
		Caption: fmt.Sprintf("The animals grew by %s %s. Look for stray points before you fit a curve.", numfmt.Interval(slices.Min(increments), slices.Max(increments)), unit),
		X:       sizeAxis("Size at release", unit), Y: chart.Axis{Label: "Increment", Unit: unit, Zero: true},
		Layers: []chart.Layer{chart.Points{Name: "Animals", X: releaseSizes(data.Returns), Y: increments}},
	}
}

func jawsChart(j *tags.Jaws, unit string) chart.Chart {
	lengths := across(slices.Min(j.Lengths), slices.Max(j.Lengths))
	return chart.Chart{
		Title:   "Diameter and jaw length at recapture",
		Caption: "Jaw length explains " + numfmt.Percent(j.R2, 0) + " of the variation in diameter. The curve’s exponent gives each animal’s diameter at release.",
		X:       chart.Axis{Label: "Jaw length", Unit: "as in the table"}, Y: sizeAxis("Diameter", unit),
		Layers: []chart.Layer{
			chart.Points{Name: "Animals", X: j.Lengths, Y: j.Diameters},
			chart.Line{Name: "Fitted", X: lengths, Y: column(lengths, func(x float64) float64 { return j.A * math.Pow(x, j.B) }), Colour: chart.Ink},
		},
	}
}

// across returns enough sizes between two to draw a smooth curve.
func across(from, to float64) []float64 { return chart.Steps(from, (to-from)/100, 101) }

func kindMenu(kinds ...growth.Kind) (options []ui.Option[growth.Kind]) {
	for _, kind := range kinds {
		options = append(options, ui.Option[growth.Kind]{Value: kind, Label: kind.Heading()})
	}
	return options
}
