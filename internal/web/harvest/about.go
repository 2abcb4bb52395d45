package harvest

import (
	"fmt"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/maine"
	"echino/internal/core/numfmt"
	"echino/internal/web/ui"
)

func (p *Page) sharing() g.Node {
	return ui.Card("Pass it on", h.ID("sharing"),
		ui.Hint("The link opens this scenario, with the same numbers, on any device."),
		p.share.View(p.host, p.title()+": "+p.units.plan(p.question), p.fragment(),
			ui.Button("Print one page", func() {
				p.share.ShowCode = true
				p.host.Print()
			}, ui.TestID("print"), ui.Disabled(!p.answers.current || p.task.Running()))))
}

func (p *Page) about() g.Node {
	source := fmt.Sprintf("The data run from %d to %d.", p.brief.Stock.FirstYear, p.now()-1)
	if p.inMaine() {
		source += " " + maine.Credit
	}
	return ui.Card("Where the numbers come from", h.ID("about"),
		h.P(g.Textf("Nobody knows the exact size of the stock, or how many young will join it. So Echino fishes %s possible futures, "+
			"each in keeping with the data, and counts those that end with a smaller stock. "+
			"A chance may be off by 2 or 3 in 100 from that counting alone, and by more if the model is wrong.", numfmt.Int(p.brief.Draws))),
		ui.Hint(source),
		g.If(len(p.brief.Warnings) > 0, ui.Details("Notes from the fit", h.Ul(g.Map(p.brief.Warnings, func(w string) g.Node { return h.Li(g.Text(w)) })))),
		g.If(p.inMaine(), ui.LinkButton("See the assessment", "#/assess?stock="+p.brief.Name, ui.Quiet)))
}
