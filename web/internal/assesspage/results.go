package assesspage

import (
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/tabular"
	"echino/internal/ui"
	"echino/web/internal/chart"
	"echino/web/internal/checkspage"
	"echino/web/internal/fitview"
)

// tab is one view of a run. Only the one on show is drawn, and each figure only once.
type tab struct {
	name string
	view func(*page, *run) g.Node
}

var (
	tabs = []tab{
		{"Summary", (*page).summary},
		{"Projections", (*page).projections},
		{"Fit to the data", func(p *page, r *run) g.Node {
			return ui.Card("Observed and predicted", p.section(r.version, r.Observed()))
		}},
		{"Posterior", (*page).posterior},
		{"Compare", (*page).comparison},
	}
	generalTabs = []tab{
		{"Summary", (*page).summary},
		{"Projections", (*page).projections},
		{"Fit to the data", (*page).data},
		{"Gear and biology", func(p *page, r *run) g.Node {
			return g.Group{p.menu(r, r.Gear()), ui.Card("Biology", p.section(r.version, r.Biology()))}
		}},
		{"Parameters", func(p *page, r *run) g.Node { return p.menu(r, r.Parameters()) }},
		{"Posterior", (*page).posterior},
		{"Compare", (*page).comparison},
	}
)

// lastWithRisks is the last of the tabs that hold the risk table.
const lastWithRisks = 1

func (p *page) results() g.Node {
	r := p.current
	if p.busy() && (r == nil || !r.ModeOnly()) { // old results would be redrawn at every step of progress
		return nil
	}
	if r == nil {
		return p.restoring.View(ui.TestID("restore-status"))
	}
	all := tabs
	if r.General() {
		all = generalTabs
	}
	names := make([]string, len(all))
	for i, tab := range all {
		names[i] = tab.name
	}
	shown := max(0, slices.Index(names, p.tab))
	checks := checkspage.Record(p.ws, r.inputs)
	return h.Div(h.Class("stack"), ui.TestID("results"),
		ui.Card("Results of "+r.Stock.Model().Phrase(),
			g.If(p.outdated(r), ui.Notice(ui.Warning, "These results are out of date", ui.TestID("stale"),
				h.P(g.Text(p.changed(r))))),
			r.Headline(), r.Verdict(p.believe(r, checks)),
			ui.Row(
				ui.Button("See the risks", func() { p.tab = names[min(shown, lastWithRisks)]; p.host.Focus("risks") }, ui.Quiet),
				ui.Button("Send or export", func() { p.host.Focus("hand-on") }, ui.Quiet),
				ui.LinkButton("Check this fit", "#/checks", ui.Quiet),
				p.otherModel(r))),
		ui.Tabs("Results", names, shown, func(i int) { p.tab = names[i] }),
		h.Div(h.Class("stack"), h.ID("results-"+strconv.Itoa(shown)), all[shown].view(p, r)),
		p.handOn(r, checks))
}

// changed says why a run is out of date.
func (p *page) changed(r *run) string {
	now := p.ws.Choice()
	if !slices.Equal(now.Plain().With, r.Stock.Model().Plain().With) {
		return "You have since chosen " + now.Phrase() + ". Run the assessment again to fit it."
	}
	return "The data or the settings have changed since this run. Run the assessment again to take them in."
}

// section draws a section, whose figures stay as they are until version changes.
func (p *page) section(version string, s fitview.Section) g.Node {
	return s.View(
		func(f fitview.Figure) g.Node { return p.charts.Cached(p.host, f.ID, version, f.Build) },
		func(t tabular.Table) g.Node { return chart.TableView(p.host, t.ID, t) },
		func(part fitview.Part) g.Node {
			open := p.unfolded[part.Name]
			return ui.Details(part.Name, h.ID("fold-"+chart.FileName(part.Name)), g.If(open, h.Open()),
				ui.OnToggle(func(open bool) { p.unfolded[part.Name] = open }),
				g.Iff(open, func() g.Node { return ui.Stack(p.section(version, part.Section)) }))
		})
}

// menu draws the part that is chosen, which at first is the first.
func (p *page) menu(r *run, m fitview.Menu) g.Node {
	if m.Parts == nil {
		return ui.Card(m.Title, ui.Hint("There are none."))
	}
	var names []string
	for _, part := range m.Parts {
		names = append(names, part.Name)
	}
	part := m.Parts[max(0, slices.Index(names, p.parts[m.ID]))]
	choice := ui.Select(ui.Field{ID: m.ID + "-menu", Label: m.Label}, ui.Options(names...), part.Name,
		func(name string) { p.parts[m.ID] = name })
	return ui.Card(m.Title, g.If(len(names) > 1, choice), p.section(r.version, part.Section))
}

// needsDraws stands in for what the mode alone cannot give. The subject ends with its verb.
func (p *page) needsDraws(subject string) g.Node {
	text := subject + " the posterior. Press “Run the assessment” to sample it."
	if p.busy() {
		text = subject + " the posterior, which appears here when the run above ends."
	}
	return h.P(h.Class("hint"), ui.TestID("needs-draws"), g.Text(text))
}

func (p *page) data(r *run) g.Node {
	menus := g.Map(r.Data(), func(m fitview.Menu) g.Node { return p.menu(r, m) })
	return g.Group{menus, ui.Card("Objective", p.section(r.version, r.Objective()))}
}

func (p *page) summary(r *run) g.Node {
	history := p.section(r.version, r.Trends())
	if r.Unbounded {
		history = fitview.Unbounded("biomass, recruitment, exploitation and the status of the stock")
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
	return ui.Card("Posterior", g.If(r.ModeOnly(), p.needsDraws("Distributions and traces need")),
		p.section(r.version, r.Posterior()), p.section(r.version, r.Yearly()))
}
