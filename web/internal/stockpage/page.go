// Package stockpage is #/stock, where a scientist imports a stock, sees what was
// understood, edits it and exports it.
package stockpage

import (
	"net/url"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/stock"
	"echino/internal/ui"
	"echino/internal/words"
	"echino/web/internal/chart"
	"echino/web/internal/workspace"
)

// tab is one view of the stock, named as in the address: #/stock?view=fishery.
type tab string

const (
	overviewTab tab = "overview"
	fisheryTab  tab = "fishery"
	sizesTab    tab = "sizes"
	growthTab   tab = "growth"
	biologyTab  tab = "biology"
	priorsTab   tab = "priors"
	modelTab    tab = "model"
	exportTab   tab = "export"
)

var tabs = []tab{overviewTab, fisheryTab, sizesTab, growthTab, biologyTab, priorsTab, modelTab, exportTab}

// Page is the page. All that the user enters lives in the workspace.
type Page struct {
	host ui.Host
	ws   *workspace.Workspace
	tab  tab
	projectView

	opening      ui.Task // of the files to import
	template     ui.Task
	export       ui.Task
	generalising ui.Task
	deleting     string // the project that awaits a second click
	failure      error  // of the last action on the export tab
	charts       chart.Gallery
	charted      charted
}

// projectView is how one project is being looked at. Opening another resets it.
type projectView struct {
	project    string
	inviting   bool              // the drop area is unfolded, as the user has opened no stock of their own
	windows    map[string]window // by grid
	sizeSource int
	showCVs    bool
	typing     typing
	pasted     pasted
	classes    classForm
	book       book
	allColumns bool
}

// New returns the page.
func New(host ui.Host) ui.Page {
	return &Page{host: host, ws: workspace.For(host), tab: overviewTab}
}

// Open implements ui.Page.
func (p *Page) Open(query url.Values) {
	_ = p.ws.Follow(query) // the bar shows any error
	p.tab = tab(query.Get("view"))
	p.goToCurve()
}

func (p *Page) showTab(t tab) {
	if t == p.tab {
		return
	}
	p.tab = t
	route := ui.Route{Path: "stock", Query: url.Values{}}
	if t != overviewTab {
		route.Query.Set("view", string(t))
	}
	p.host.Push(route.String())
}

// edit makes one change that can be undone.
func (p *Page) edit(label string, change func(*stock.Stock, workspace.Drafts)) {
	p.ws.EditCells(label, "", change)
}

// View implements ui.Page.
func (p *Page) View() g.Node {
	if p.project != p.ws.ID() {
		p.projectView = projectView{project: p.ws.ID(), inviting: p.ws.BuiltIn() != "", windows: map[string]window{}}
	}
	return h.Div(h.Class("stack stock-page"), ui.OnFiles(p.takeFiles),
		p.ws.Bar(),
		ui.Header("Stock data", "Bring in your own tables, check what was understood, then fit the model."),
		p.importView(),
		g.Iff(!p.importing(), p.editorView))
}

func (p *Page) editorView() g.Node {
	view := p.classicView
	if p.ws.Stock().General != nil {
		view = p.generalView
	}
	return h.Div(h.Class("stack"), h.ID("stock-editor"), ui.TestID("stock-editor"),
		ui.OnChange(func(string) { p.typing = typing{} }), // a cell has been left
		ui.OnKey(func(key string) { p.travel(key == "Ctrl+z") }, "Ctrl+z", "Ctrl+Shift+z", "Ctrl+y"),
		ui.Card("", view()),
		p.nextStep())
}

const tabsLabel = "Parts of the stock"

func (p *Page) classicView() g.Node {
	if !slices.Contains(tabs, p.tab) {
		p.tab = overviewTab
	}
	names := make([]string, len(tabs))
	for i, t := range tabs {
		names[i] = words.Capital(string(t))
	}
	body := map[tab]func() g.Node{
		overviewTab: p.overview, fisheryTab: p.fisheryView, sizesTab: p.sizesView, growthTab: p.growthView,
		biologyTab: p.biologyView, priorsTab: p.priorsView, modelTab: p.modelView, exportTab: p.exportView,
	}[p.tab]
	return g.Group{
		ui.Tabs(tabsLabel, names, slices.Index(tabs, p.tab), func(i int) { p.showTab(tabs[i]) }),
		h.Div(h.Class("stack"), h.ID("stock-"+string(p.tab)), body()),
	}
}
