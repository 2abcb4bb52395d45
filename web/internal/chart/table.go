package chart

import (
	"strings"
	"unicode"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/ui"
)

// maxCellsShown keeps a huge table from freezing the page.
const maxCellsShown = 8000

func tableGrid(t tabular.Table, more ...g.Node) g.Node {
	all := len(t.Rows)
	t.Rows = t.Rows[:min(all, maxCellsShown/max(len(t.Header), 1))]
	cut := "These are the first " + numfmt.Int(len(t.Rows)) + " of " + numfmt.Int(all) + " rows. The CSV file has them all."
	return g.Group{ui.Table(t.Title, t.Header, t.Shown(), more...), g.If(len(t.Rows) < all, ui.Hint(cut))}
}

// TableView shows a table with a button that saves it as id.csv. The id is also
// its data-testid, and id-csv that of the button.
func TableView(host ui.Host, id string, t tabular.Table) g.Node {
	save := download(id, "CSV", t.Title, func(name string) { host.Download(name, t.CSV()) })
	return h.Div(h.Class("chart-table"), warning(t.Warning), tableGrid(t, ui.TestID(id)),
		h.Div(h.Class("chart-foot"), caption(t.Caption), save))
}

// StaticTable shows a table with no button, for a file or a print.
func StaticTable(t tabular.Table) g.Node {
	return h.Div(h.Class("chart-table"), warning(t.Warning), tableGrid(t), caption(t.Caption))
}

// FileName makes a title or a stock's name fit to name a file.
func FileName(title string) string {
	words := strings.FieldsFunc(strings.ToLower(title), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	name := []rune(strings.Join(words, "-"))
	if len(name) == 0 {
		return "echino"
	}
	return string(name[:min(len(name), 60)])
}
