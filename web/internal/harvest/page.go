// Package harvest is the front page. It answers three questions: how is the
// stock, what if we land this much, and can I believe it?
package harvest

import (
	"context"
	"net/url"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/adaptive"
	"echino/internal/core/brief"
	"echino/internal/core/maine"
	"echino/internal/ui"
	"echino/web/internal/chart"
)

// Page is the harvester's page. Its View is the whole screen, frame included.
type Page struct {
	host ui.Host
	full *FullLinks
	// site holds the site's stocks, the front page's first, and each under its own model before any other.
	// Its edition changes with them.
	site     []*brief.Brief
	edition  string
	linked   linked
	received received

	query url.Values
	// problem is why the address cannot be shown.
	problem error
	// The state's brief is nil until an address has been read.
	state
	// gesture names the edit that made the last history entry, while it goes on.
	gesture string
	// settled is the slider's value when the address was last read or written.
	settled float64

	answers answers
	task    ui.Task

	form    ui.Form
	charts  chart.Gallery
	sharing sharing
	measure *measure // nil until one is chosen
	recent  bool     // whether the fan chart leaves out the early years
}

// New returns the page. Without FullLinks it cannot open links that carry a stock's data.
func New(host ui.Host, full *FullLinks) *Page { return &Page{host: host, full: full} }

// FirstScreen is the page at the site's own address, to be written into its HTML.
func FirstScreen(site []*brief.Brief) g.Node {
	p := &Page{site: site}
	p.show(nil)
	return p.View()
}

// Open implements ui.Page.
func (p *Page) Open(query url.Values) {
	p.query = mended(query)
	err := p.loadSite() // another Open may pass this one, so p.query is read afterwards
	p.task.Reset()
	p.form.Reset()
	p.state, p.gesture = state{}, ""
	if p.problem = err; err == nil {
		p.problem = verify(p.query)
	}
	if p.problem == nil {
		p.show(p.query)
	}
	p.host.AfterPaint(p.listReceived)
}

func (p *Page) loadSite() error {
	if p.site != nil {
		return nil
	}
	data, err := p.host.Fetch(context.Background(), brief.Index)
	if err != nil {
		return err
	}
	site, err := brief.ReadSite(data)
	if err != nil {
		return err
	}
	if p.site == nil {
		p.site, p.edition = site, hash(data)
	}
	return nil
}

// show reads a link, once any stock that it carries has been unpacked or fitted.
func (p *Page) show(query url.Values) {
	own, carried := p.site[0], cargoOf(query)
	p.problem = nil
	if carried.key != "" {
		var override adaptive.Model
		if carried.key == dataKey && p.full != nil {
			carried.text = p.full.Renew(carried.text)
			override = p.override(carried.text, query)
		}
		if own = p.linked.Brief; own == nil || p.linked.Text != carried.text || p.linked.Override != override {
			p.unpack(carried, override, func() { p.show(query) })
			return
		}
	}
	s, err := parse(query, own, p.site)
	if p.problem = err; err != nil {
		return
	}
	s.cargo = carried
	if last := p.answers.last; last != nil && last.brief != s.brief {
		p.answers.last = nil
	}
	p.state, p.settled = s, s.units.axis(s.question).show(s.level())
	p.refresh()
	if p.host != nil {
		p.keepOffline()
		if len(query) > 0 {
			p.remember()
		}
	}
}

// keepOffline asks for what the stocks on show need for their what-ifs, under the models on show.
func (p *Page) keepOffline() {
	var files []string
	for _, b := range p.site {
		ofMaine := maine.Title(b.Name) != ""
		shown := func(q question) bool { return q.brief == b || ofMaine && q.builtIn() && q.brief.Model() == b.Model() }
		if shown(p.question) || slices.ContainsFunc(p.pins, shown) {
			files = append(files, b.SampleFile())
		}
	}
	p.host.KeepOffline(files...)
}

// edit changes the state and records it in the address. The edits of one
// gesture, if it has a name, share a history entry.
func (p *Page) edit(gesture string, change func()) {
	change()
	p.refresh()
	p.settled = p.units.axis(p.question).show(p.level())
	if gesture != "" && gesture == p.gesture {
		p.host.Replace(p.fragment())
	} else if p.fragment() != p.host.Address() {
		p.host.Push(p.fragment())
		p.gesture = gesture
	}
	p.keepOffline()
	p.remember()
}

// setter makes a control's handler from a change to the state.
func setter[T any](p *Page, change func(T)) func(T) {
	return func(value T) { p.edit("", func() { change(value) }) }
}

// View implements ui.Page.
func (p *Page) View() g.Node {
	science := ui.Link{Label: "Science tools", Address: "#/assess"}
	switch {
	case p.problem != nil:
		return ui.Shell(nil, science, p.refusal(), p.yourStocks())
	case p.brief == nil:
		return ui.Shell(nil, science, p.fitting())
	}
	return ui.Shell(nil, science, h.Div(h.Class("harvest stack"), h.ID("harvest"),
		p.hero(), p.frankly(), p.forecast(), ui.Grid(p.trackRecord(), p.twoModels()),
		p.whatIfs(), p.comparison(), p.tables(),
		h.Div(h.Class("grid harvest-end"), p.passOn(), p.about()), p.yourStocks()))
}

// refusal says why a link shows nothing, and where to go from here.
func (p *Page) refusal() g.Node {
	if p.site == nil {
		return ui.Card("", ui.Header("The stocks could not be loaded", ""), ui.Error(p.problem),
			ui.Button("Try again", func() { p.Open(p.query) }, ui.Primary, ui.TestID("retry")))
	}
	return ui.Card("", ui.TestID("link-problem"), ui.Header("This link cannot be opened as it is", ""), ui.Error(p.problem),
		ui.Row(ui.LinkButton("Start from the front page", "#/risk", ui.Primary),
			g.If(slices.Contains([]error{errCut, errEdited}, p.problem), ui.Button("Open it anyway", func() {
				if p.show(p.query); p.brief != nil {
					p.host.Replace(p.fragment())
				}
			}))))
}
