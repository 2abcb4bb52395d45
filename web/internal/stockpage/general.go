package stockpage

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/format/generalsheets"
	"echino/internal/core/stock"
	"echino/internal/ui"
	"echino/internal/words"
	"echino/web/internal/workspace"
)

// section is a tab of a general stock. Each of its views but two is a table, and has its name.
type section struct {
	name  string
	views []tab
}

var sections = []section{
	{"Overview", []tab{overviewTab}},
	{"Settings", []tab{generalsheets.Settings, generalsheets.Seasons}},
	{"Biology", []tab{generalsheets.Sexes, generalsheets.Schedules, generalsheets.Mortality}},
	{"Fleets", []tab{generalsheets.Fleets, generalsheets.Penalties}},
	{"Data", []tab{
		generalsheets.Catches, generalsheets.Indices, generalsheets.Sizes, generalsheets.Tags, generalsheets.Increments,
		generalsheets.Series,
	}},
	{"Parameters", []tab{generalsheets.Parameters}},
	{"Export", []tab{exportTab}},
}

// generalView shows a general stock, one table at a time.
func (p *Page) generalView() g.Node {
	current := slices.IndexFunc(sections, func(s section) bool { return slices.Contains(s.views, p.tab) })
	if current < 0 {
		current, p.tab = 0, overviewTab
	}
	var names, tables []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	views := sections[current].views
	for _, view := range views {
		tables = append(tables, words.Capital(string(view)))
	}
	var body g.Node
	switch p.tab {
	case overviewTab:
		s := p.ws.Stock()
		body = g.Group{h.H2(ui.TestID("stock-name"), g.Text(s.Name)), p.mistakesView(), p.summary(s, p.removeNote)}
	case exportTab:
		body = p.exportView()
	case generalsheets.Settings:
		body = g.Group{p.modelChoice(), p.settingsView(), p.mistakesView()}
	default:
		body = p.sheetView(p.openBook().sheet(string(p.tab)))
	}
	return g.Group{
		ui.Tabs(tabsLabel, names, current, func(i int) { p.showTab(sections[i].views[0]) }),
		g.If(len(views) > 1, ui.Segments("Tables", tables, slices.Index(views, p.tab),
			func(i int) { p.showTab(views[i]) })),
		h.Div(h.Class("stack stock-general"), h.ID("stock-"+string(p.tab)), body),
	}
}

// mistakesShown is the most that are listed at once.
const mistakesShown = 5

// mistakesView lists what keeps the tables from being read, and offers to go back.
func (p *Page) mistakesView() g.Node {
	if len(p.ws.Drafts()) == 0 {
		return nil
	}
	mistakes := p.openBook().mistakes
	var items g.Group
	for _, m := range mistakes[:min(len(mistakes), mistakesShown)] {
		items = append(items, h.Li(g.Text(words.Capital(m.Fault.Error()))))
	}
	more := len(mistakes) - len(items)
	if more > 0 {
		items = append(items, h.Li(g.Textf("And %d more.", more)))
	}
	discard := func() {
		p.edit("discarding what was typed", func(_ *stock.Stock, drafts workspace.Drafts) { clear(drafts) })
	}
	return ui.Notice(ui.Warning, "Unfinished changes", ui.TestID("stock-mistakes"), h.Ul(items),
		ui.Hint("What you typed is kept. The overview shows the stock as it was when its tables last made sense together."),
		ui.Row(ui.Button("Discard these changes", discard, ui.TestID("discard-tables"))))
}

// showMistake goes to the first of the tables' mistakes.
func (p *Page) showMistake() {
	b := p.openBook()
	if len(b.mistakes) == 0 || b.sheet(b.mistakes[0].Table) == nil {
		p.showTab(overviewTab)
		return
	}
	m := b.mistakes[0]
	sheet := b.sheet(m.Table)
	p.showTab(tab(m.Table))
	switch {
	case m.Row < 0:
		p.host.Focus("stock-" + m.Table)
	case m.Table == generalsheets.Settings:
		p.host.Focus(settingID(sheet, m.Row))
	default:
		t := p.sheetGrid(sheet)
		p.focusCell(t, m.Row, max(0, slices.IndexFunc(t.columns, func(l line) bool { return l.key == m.Column })))
	}
}
