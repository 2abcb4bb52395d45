package mortalitypage

import (
	"cmp"
	"slices"

	g "maragu.dev/gomponents"

	"echino/internal/core/mortality/read"
	"echino/internal/table"
	"echino/internal/ui"
	"echino/web/internal/tableinput"
)

// columnLabels are the menus' labels, by the key of each column.
var columnLabels = map[string]string{
	read.Size.Key: "Size", read.Count.Key: "Number of animals", read.Area.Key: "Area", read.Site.Key: "Site",
	read.Year.Key: "Year or date", read.Density.Key: "Density", read.SE.Key: "Standard error",
}

// columnInput is an input with a filter, and a menu for each of some fields.
type columnInput struct {
	tableinput.Input
	fields []table.Field
}

func withColumns(in tableinput.Input, fields []table.Field, required ...table.Field) columnInput {
	for _, f := range fields {
		needed := slices.ContainsFunc(required, func(r table.Field) bool { return r.Key == f.Key })
		in.Fields = append(in.Fields, tableinput.Field{Key: f.Key, Label: columnLabels[f.Key], Optional: !needed})
	}
	in.Filter = true
	return columnInput{in, fields}
}

// View draws the input, with the guesses and offers that follow from the state's choices.
func (in columnInput) View(host ui.Host, s *tableinput.State, changed func(), more ...g.Node) g.Node {
	source := func(t *table.Table) read.Source { return read.Source{Table: t, Chosen: s.Columns} }
	in.Guess = func(t *table.Table) map[string]string { return source(t).Guess(in.fields) }
	in.Offers = func(t *table.Table, key string) []string { return source(t).Offers(in.fields, key) }
	return in.Input.View(host, s, changed, more...)
}

// sourceOf is the table in an input, if there is one, with the columns chosen in it.
func sourceOf(s *tableinput.State) (read.Source, error) {
	t, err := s.Table()
	return read.Source{Table: t, Chosen: s.Columns}, err
}

// downloads offers the example's tables, which show how to lay out one's own.
func downloads(host ui.Host, tables ...*tableinput.State) g.Node {
	return ui.Row(g.Map(tables, func(s *tableinput.State) g.Node {
		sheet := s.Sheets[0]
		return ui.Button("Save "+sheet.Name, func() { host.Download(sheet.Name, sheet.Data) }, ui.Quiet)
	}))
}

func factorField(id, target string) ui.Field {
	return ui.Field{
		ID: id + "-factor", Label: "Multiply the sizes by", Placeholder: "1", Optional: true, Min: 0.001, Max: 1000, Lazy: true,
		Hint: "To match " + target + ": 10 for cm to mm. Not needed if the headings give units.",
	}
}

// sizeUnit labels an axis of sizes whose unit may be unknown.
func sizeUnit(unit string) string { return cmp.Or(unit, "as measured") }
