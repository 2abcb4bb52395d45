package harvest

import (
	"fmt"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/adaptive"
	"echino/internal/core/maine"
	"echino/internal/numfmt"
	"echino/internal/ui"
)

func (p *Page) about() g.Node {
	source := fmt.Sprintf("The data run from %d to %d.", p.brief.Stock.FirstYear, p.now()-1)
	if p.brief.Origin != "" {
		source += " " + maine.Credit
	}
	if p.brief.Short() {
		source += fmt.Sprintf(" This short link was made on %s. It holds the sender’s answers and not their data, so this site cannot confirm them.", p.brief.Sent)
	}
	terms := h.P(h.Class("screen-only"), g.Text("The unfished size is what the stock would weigh if nobody fished it. "+
		"The target is the size to aim for, and the limit is the size to stay above."))
	if p.ruled() {
		terms = p.aboutLimits()
	}
	assessment := "#/assess?stock=" + p.brief.Name + "&model=" + string(p.brief.Model())
	return ui.Card("Where the numbers come from", h.ID("about"),
		h.P(g.Textf("Nobody knows the exact size of the stock, or how many young will join it. So Echino fishes %s possible futures, "+
			"each in keeping with the data, and counts how they end. "+
			"A chance may be off by 2 or 3 in 100 from that counting alone, and by more if the model is wrong.", numfmt.Int(p.brief.Draws))),
		terms,
		g.If(p.choice().Has(adaptive.MortalityDrift), h.P(h.Class("screen-only"),
			g.Text("Those sizes assume the long-run rate of natural deaths, so a spell of high deaths does not lower them."))),
		ui.Hint(source),
		g.If(len(p.brief.Warnings) > 0, ui.Details("Notes from the fit", h.Ul(g.Map(p.brief.Warnings, func(w string) g.Node { return h.Li(g.Text(w)) })))),
		g.If(p.builtIn(), ui.LinkButton("See the assessment", assessment, ui.Quiet)))
}
