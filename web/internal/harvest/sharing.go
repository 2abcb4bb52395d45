package harvest

import (
	"slices"
	"time"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/brief"
	"echino/internal/ui"
	"echino/web/internal/share"
)

// sharing is the state of the links that the page offers.
type sharing struct {
	whole, short share.Panel
	// text is the short link of a stock that came in a full one, or problem why it has none.
	of      *brief.Brief
	text    string
	problem error
}

// shortened is the state as near as a short link can hold it, and whether that is all of it.
func (p *Page) shortened() (s state, all bool, err error) {
	if sh := &p.sharing; sh.of != p.brief {
		sh.of = p.brief
		sh.text, sh.problem = p.full.Shorten(p.brief, time.Now())
	}
	needsFull := func(q question) bool { return q.brief != p.brief || q.brief.Curve(q.key().key) == nil }
	s = p.state
	s.cargo = cargo{adviceKey, p.sharing.text}
	s.pins = slices.DeleteFunc(slices.Clone(s.pins), needsFull)
	all = !needsFull(s.question) && len(s.pins) == len(p.pins)
	if needsFull(s.question) {
		s.question = standard(p.brief)
	}
	return s, all, p.sharing.problem
}

func (p *Page) passOn() g.Node {
	link := share.Link{ID: "share", Label: "Link", Title: p.title() + ": " + p.units.plan(p.question), Fragment: p.fragment()}
	printButton := func(coded *share.Panel) g.Node {
		return ui.Button("Print one page", func() {
			coded.ShowCode = true
			p.host.Print()
		}, ui.TestID("print"), ui.Disabled(!p.answers.current || p.task.Running()))
	}
	card := func(children ...g.Node) g.Node { return ui.Card("Pass it on", h.ID("sharing"), g.Group(children)) }
	whole := &p.sharing.whole
	if !p.refits() {
		return card(ui.Hint("The link opens this scenario, with the same numbers, on any device."), whole.View(p.host, link, printButton(whole)))
	}
	s, all, err := p.shortened()
	if err != nil {
		return card(ui.Error(err), whole.View(p.host, link, printButton(whole)))
	}
	short := share.Link{ID: "advice", Label: "Short link", Title: p.title(), Fragment: s.fragment()}
	link.Label, link.Second = "Full link, with the data and every what-if", true
	return card(
		ui.Hint("The short link fits in a message, and answers at once."),
		p.sharing.short.View(p.host, short, printButton(&p.sharing.short)),
		g.If(!all, h.P(h.Class("share-note"), ui.TestID("short-lacks"), g.Text("The short link and its code leave out your what-ifs."))),
		h.Div(h.Class("screen-only"), whole.View(p.host, link)))
}
