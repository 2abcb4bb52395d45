package growthpage

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/table"
	"echino/internal/ui"
	"echino/internal/words"
	"echino/web/internal/tableinput"
)

// number is a field whose value is taken once it is typed in full, since most
// changes start work in the background.
func (p *Page) number(field ui.Field, value float64, set func(float64)) g.Node {
	field.Lazy = true
	return p.form.Number(field, value, set)
}

func (p *Page) unitMenu() g.Node {
	return ui.Select(ui.Field{ID: "growth-unit", Label: "Unit of size"}, ui.Options("mm", "cm", "in"), p.unit(false, ""), p.setUnit)
}

// reading is what a reader's result depends on.
type reading struct {
	table   *table.Table
	choices string
}

// input draws a table input with its worked examples, the first being the usual one.
func (p *Page) input(in tableinput.Input, state *tableinput.State, changed func(), examples ...ui.Option[string]) g.Node {
	save := func() {
		if changed != nil {
			changed()
		}
		p.save(tablesSection)
	}
	var buttons g.Group
	for _, e := range examples {
		if e.Value != nameOf(state) {
			buttons = append(buttons, ui.Button(e.Label, func() { loadExample(state, e.Value); save() }, ui.Quiet))
		}
	}
	if !isExample(state) {
		return in.View(p.host, state, save, buttons)
	}
	own := ui.Button("Use my own data", func() { *state = tableinput.State{}; save() }, ui.TestID(in.ID+"-own"))
	return g.Group{
		ui.Notice(ui.Info, "Worked example", h.P(g.Text(exampleNotes[nameOf(state)])), ui.Row(own, buttons)),
		in.View(p.host, state, save),
	}
}

// inputFields describes a reader's columns to the table input.
func inputFields(fields []table.Field, optional func(key string) bool) (described []tableinput.Field) {
	for _, f := range fields {
		described = append(described, tableinput.Field{Key: f.Key, Label: words.Capital(strings.TrimPrefix(f.Label, "the ")), Optional: optional(f.Key)})
	}
	return described
}

// column collects one number from each item.
func column[T any](items []T, of func(T) float64) []float64 {
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = of(item)
	}
	return values
}
