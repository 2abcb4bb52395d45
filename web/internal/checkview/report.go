package checkview

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/diagnose"
	"echino/internal/ui"
	"echino/web/internal/chart"
)

// Section is the checks as a part of a report, with no buttons.
func Section(results diagnose.Results) g.Node {
	var overview, details g.Group
	for _, c := range diagnose.Checks {
		result := results[c.Name]
		if result == nil {
			overview = append(overview, h.Li(h.Span(g.Text(c.Title)), h.Span(h.Class("hint"), g.Text("Not run"))))
			continue
		}
		finding, id := result.Judgement(), "check-"+c.Name
		overview = append(overview, h.Li(h.A(h.Href("#"+id), g.Text(c.Title)), Badge(finding.Verdict)))
		table := result.Table()
		details = append(details, h.Div(h.Class("check-item"), h.ID(id), ui.TestID(id), h.Data("verdict", string(finding.Verdict)),
			ui.Row(h.H3(g.Text(c.Title)), Badge(finding.Verdict)), ui.Hint(c.Question), Finding(finding),
			g.Iff(len(table.Rows) > 0, func() g.Node { return chart.StaticTable(table) }),
			ui.Grid(g.Map(Figures(result), func(f Figure) g.Node { return chart.Static(f.Figure, ui.TestID(f.ID)) }))))
	}
	return g.Group{h.P(g.Text(Tally(results))), h.Ul(h.Class("check-overview"), overview), details}
}
