package harvest

import (
	"cmp"
	"fmt"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/ui"
	"echino/web/internal/trustview"
)

// hero is the first screen: the three questions, and the controls that change the second.
func (p *Page) hero() g.Node {
	name := cmp.Or(p.brief.Stock.Name, "Your stock")
	if p.builtIn() {
		name = "Maine sea urchin"
	}
	return h.Section(h.Class("hero"),
		h.Div(h.Class("hero-top"), h.Div(h.H1(g.Text(name)), p.provenance()), p.chooser()),
		p.modelLine(),
		standing(p.question),
		p.whatIfWeLand(),
		trustview.View(p.brief.Trust, p.ownDoubts()...),
		p.controls())
}

// provenance says how old the numbers are, and whose.
func (p *Page) provenance() g.Node {
	const stale = 5 // years
	b, last := p.brief, p.now()-1
	age := fmt.Sprintf("From data that end in %d.", last)
	if endsWithMaine(b) || b.Sent.Year > last+stale {
		age = fmt.Sprintf("History, not today’s advice: the data end in %d.", last)
	}
	return h.P(g.Text(age),
		g.If(b.Short(), h.Span(ui.TestID("from-sender"), g.Textf(" Sent %s. These numbers come from the sender, not from this site.", b.Sent))))
}

// ownDoubts are the reasons for doubt that no check gives.
func (p *Page) ownDoubts() (sentences []string) {
	if p.brief.Origin != "" {
		sentences = append(sentences, whatHappened)
	}
	switch {
	case p.refits() && p.linked.Override != "":
		sentences = append(sentences, "The sender used another model, so none of their checks count for this one.")
	case p.cargo.key != "" && p.brief.Name == "":
		sentences = append(sentences, "The verdict came with the link, so it is only as good as the sender’s word.")
	}
	return sentences
}

// veiled draws part of the last result, out of reach unless it is current.
func (p *Page) veiled(class string, draw func(*result) g.Node) g.Node {
	if p.answers.last == nil {
		return nil
	}
	return h.Div(h.Class(class), g.If(!p.answers.current, g.Attr("inert")), draw(p.answers.last))
}
