package assesspage

import (
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/fit"
	"echino/internal/tabular"
	"echino/internal/ui"
	"echino/web/internal/chart"
	"echino/web/internal/checkspage"
	"echino/web/internal/fitview"
)

// Only the tab on show is drawn, and each figure only once.
var tabs = []struct {
	name string
	view func(*page, *run) g.Node
}{
	{"Summary", (*page).summary},
	{"Projections", (*page).projections},
	{"Fit to the data", func(p *page, r *run) g.Node {
		return ui.Card("Observed and predicted", p.section(r.version, r.Observed()))
	}},
	{"Posterior", (*page).posterior},
	{"Compare", (*page).comparison},
}

// lastWithRisks is the last of the tabs that hold the risk table.
const lastWithRisks = 1

func (p *page) results() g.Node {
	r := p.current
	if p.busy() { // old results would be redrawn at every step of progress
		return nil
	}
	if r == nil {
		return p.restoring.View(ui.TestID("restore-status"))
	}
	names := make([]string, len(tabs))
	for i, tab := range tabs {
		names[i] = tab.name
	}
	checks := checkspage.Record(p.ws, r.inputs)
	return h.Div(h.Class("stack"), ui.TestID("results"),
		ui.Card("Results",
			g.If(p.outdated(r), ui.Notice(ui.Warning, "These results are out of date", ui.TestID("stale"),
				h.P(g.Text("The data or the settings have changed since this run. Run the assessment again to take them in.")))),
			r.Headline(), r.Verdict(), p.believe(r, checks),
			ui.Row(
				ui.Button("See the risks", func() { p.tab = min(p.tab, lastWithRisks); p.host.Focus("risks") }, ui.Quiet),
				ui.Button("Send or export", func() { p.host.Focus("hand-on") }, ui.Quiet),
				ui.LinkButton("Check this fit", "#/checks", ui.Quiet))),
		ui.Tabs("Results", names, p.tab, ui.Set(&p.tab)),
		h.Div(h.Class("stack"), h.ID("results-"+strconv.Itoa(p.tab)), tabs[p.tab].view(p, r)),
		p.handOn(r, checks))
}

// section draws a section, whose figures stay as they are until version changes.
func (p *page) section(version string, s fitview.Section) g.Node {
	return s.View(
		func(f fitview.Figure) g.Node { return p.charts.Cached(p.host, f.ID, version, f.Build) },
		func(t tabular.Table) g.Node { return chart.TableView(p.host, t.ID, t) })
}

func unbounded(what string) g.Node {
	return ui.Notice(ui.Warning, fit.NoUpperBound, ui.TestID("unbounded"), h.P(g.Text("So "+what+" cannot be estimated.")))
}

func (p *page) summary(r *run) g.Node {
	history := p.section(r.version, r.Trends())
	if r.Unbounded {
		history = unbounded("biomass, recruitment, exploitation and the status of the stock")
	}
	var published g.Node
	if s := r.Published(); !s.Empty() {
		published = ui.Card("Beside the Maine report", r.Account(), p.section(r.version, s), p.advised((*fitview.Advice).PublishedRisks))
	}
	return g.Group{
		ui.Card("The stock", history),
		p.riskCard(r),
		ui.Card("Estimates", p.section(r.version, r.Summary())),
		published,
	}
}

func (p *page) projections(r *run) g.Node {
	figures := p.advised((*fitview.Advice).Projections)
	return g.Group{p.riskCard(r), g.If(figures != nil, ui.Card("Projections", figures))}
}

func (p *page) posterior(r *run) g.Node {
	return ui.Card("Posterior", p.section(r.version, r.Posterior()), p.section(r.version, r.Yearly()))
}
