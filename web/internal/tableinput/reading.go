package tableinput

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/columns"
	"echino/internal/ui"
	"echino/internal/words"
)

// Readings lists the columns that were used, and those of numbers that were left out.
func Readings(id string, readings ...columns.Reading) g.Node {
	var items g.Group
	for _, r := range readings {
		if len(r.Used) > 0 {
			items = append(items, h.Li(g.Text(words.Capital(r.String()))))
		}
	}
	return g.If(len(items) > 0, ui.Notice(ui.Info, "Columns read", ui.TestID(id), h.Ul(items)))
}
