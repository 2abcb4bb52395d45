// Package trustview draws the answer to "Can I believe it?", for the harvester's
// page, the Fit page and the report.
package trustview

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/trust"
	"echino/internal/ui"
)

// Level is how a verdict is shown.
func Level(v trust.Verdict) ui.Level {
	switch v {
	case trust.Pass:
		return ui.Good
	case trust.Fail:
		return ui.Bad
	}
	return ui.Warning
}

// View is one line that opens to plain sentences, and then to any more. A print
// cannot be opened, so it has the failures beneath.
func View(record trust.Record, more ...string) g.Node {
	verdict := record.Verdict()
	list := func(title string, sentences []string) g.Node {
		return g.If(len(sentences) > 0, h.Div(h.Strong(g.Text(title)), h.Ul(g.Map(sentences, func(s string) g.Node { return h.Li(g.Text(s)) }))))
	}
	return h.Div(h.Class("trust"), ui.TestID("trust"), h.Data("verdict", string(verdict)), h.Data("level", string(Level(verdict))),
		h.Details(
			h.Summary(h.Span(h.Class("trust-question"), g.Text("Can I believe it? ")), h.Strong(g.Text(record.Line()))),
			h.P(g.Text(record.Meaning())),
			list("What failed", record.Failures()),
			list("Bear in mind", append(record.Doubts(), more...))),
		h.P(h.Class("print-only"), g.Text(record.Meaning()), g.Map(record.Failures(), func(s string) g.Node { return g.Text(" " + s) })))
}
