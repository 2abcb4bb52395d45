// Package mortalitypage is #/mortality: mortality from sizes and tags, from
// repeated surveys, and a tool for planning the first kind of study.
package mortalitypage

import (
	"net/url"
	"slices"

	g "maragu.dev/gomponents"

	"echino/internal/ui"
	"echino/web/internal/workspace"
)

// page is the mortality workbench.
type page struct {
	host ui.Host
	ws   *workspace.Workspace
	tab  int

	sizes   *sizesBench
	surveys *surveysBench
	plan    *planBench
}

// The tabs, as the address and the page name them.
var (
	tabKeys  = []string{"sizes", "surveys", "plan"}
	tabNames = []string{"Sizes and tags", "Surveys", "Planning"}
)

// New returns the page.
func New(host ui.Host) ui.Page {
	p := &page{host: host, ws: workspace.For(host)}
	p.sizes, p.surveys = newSizes(p), newSurveys(p)
	p.plan = newPlan(p)
	return p
}

// Open follows the address's stock and method.
func (p *page) Open(query url.Values) {
	_ = p.ws.Follow(query) // the bar shows any error
	p.tab = max(slices.Index(tabKeys, query.Get("method")), 0)
	p.surveys.ready = nil // the Growth page may have a new curve
}

func (p *page) show(tab int) {
	p.tab = tab
	p.host.Push(ui.Route{Path: "mortality", Query: url.Values{"method": {tabKeys[tab]}}}.String())
}

// View draws the current method.
func (p *page) View() g.Node {
	method := []func() g.Node{p.sizes.view, p.surveys.view, p.plan.view}[p.tab]
	return g.Group{
		p.ws.Bar(),
		ui.Header("Mortality", "Natural mortality drives the assessment. Estimate it here from other data, and make that the stock’s prior."),
		ui.Tabs("Method", tabNames, p.tab, p.show),
		method(),
	}
}
