// Package growthpage is the growth workbench at #/growth. It leads from tag
// returns or published curves, through a curve and a transition matrix, to the
// stock's assessment or a Lefkovitch matrix.
//
// Each view asks for the results that it shows. They are keyed by their inputs,
// so none can be shown once it is out of date.
package growthpage

import (
	"net/url"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/growth"
	"echino/internal/core/growth/bayes"
	"echino/internal/core/growth/curvefit"
	"echino/internal/core/growth/sites"
	"echino/internal/core/growth/transition"
	"echino/internal/core/lefkovitch"
	"echino/internal/ui"
	"echino/web/internal/chart"
	"echino/web/internal/workspace"
)

// Page is the growth workbench.
type Page struct {
	host ui.Host
	ws   *workspace.Workspace
	step int
	session
}

// session is what the page forgets when another project is opened.
type session struct {
	project string
	touched bool // merely opening the page saves nothing
	lending bool // a new stock on the Data page is waiting for a curve
	form    ui.Form
	charts  chart.Gallery
	open    map[string]bool

	tags  memo[reading, tagData]
	sites memo[reading, sites.Result]
	ages  memo[string, growth.Ages]
	file  memo[reading, matrixFile]

	fitting    slow[[]curvefit.Fit]
	sampling   slow[[]bayes.Fit]
	building   slow[[]transition.Matrix]
	projecting slow[lefkovitch.Population]
	analysing  slow[lefkovitch.Model]
	comparing  slow[change]
	sending    ui.Task
	sendingKey string

	matrices   keyed[[]transition.Matrix]
	population keyed[lefkovitch.Population]
	model      keyed[lefkovitch.Model]
}

const (
	dataStep = iota
	curveStep
	matrixStep
	useStep
)

var (
	stepNames     = []string{"Data", "Curve", "Matrix", "Use it"}
	stepAddresses = []string{"data", "curve", "matrix", "use"}
)

// New returns the page.
func New(host ui.Host) ui.Page { return &Page{host: host, ws: workspace.For(host)} }

// Open follows the parameters stock, from, step and for.
func (p *Page) Open(query url.Values) {
	_ = p.ws.Follow(query) // the bar shows any error
	p.followProject()
	if from := origin(query.Get("from")); slices.Contains(origins, from) {
		p.choices().From = from
	}
	p.step = max(slices.Index(stepAddresses, query.Get("step")), 0)
	p.lending = p.lending || query.Get("for") == newStock
}

func (p *Page) followProject() {
	if p.project == p.ws.ID() {
		return
	}
	for _, task := range []*ui.Task{&p.fitting.task, &p.sampling.task, &p.building.task, &p.projecting.task, &p.analysing.task, &p.comparing.task, &p.sending} {
		task.Reset()
	}
	p.session = session{project: p.ws.ID(), open: map[string]bool{}}
	p.results().dropDamaged()
}

func (p *Page) save(section string) {
	p.touched = true
	p.ws.Save(choicesSection, section)
}

// set returns a handler that stores one of the choices.
func set[T any](p *Page, choice *T) func(T) {
	return func(v T) {
		*choice = v
		p.save(choicesSection)
	}
}

func (p *Page) goTo(step int) {
	p.step, p.touched = step, true
	p.host.Push(ui.Route{Path: "growth", Query: url.Values{"from": {string(p.choices().origin())}, "step": {stepAddresses[step]}}}.String())
}

// View draws the current step.
func (p *Page) View() g.Node {
	p.followProject()
	head := g.Group{p.ws.Bar(), ui.Header("Growth", "Turn tag returns or published curves into the growth matrix that an assessment needs.")}
	if p.choices().origin() == fromMatrix {
		return g.Group{head, p.originMenu(), p.matrixFileView()}
	}
	body, ready := p.stepView()
	var next g.Node
	if ready && p.step < useStep {
		next = ui.Row(ui.Button([]string{"Next: the curve", "Next: the matrix", "Next: use it"}[p.step], func() {
			p.goTo(p.step + 1)
			p.host.Focus("growth-steps")
		}, ui.Primary, ui.TestID("growth-next")))
	}
	return g.Group{
		head, p.lendingNotice(ready), p.originMenu(),
		h.Div(h.ID("growth-steps"), h.TabIndex("-1"), ui.Steps("Steps", stepNames, p.step, p.goTo)),
		h.Div(h.Class("stack"), h.ID("growth-"+string(p.choices().origin())+"-"+stepAddresses[p.step]), body), next,
	}
}

func (p *Page) originMenu() g.Node {
	names := []string{"Tag returns", "Published sites", "One curve", "A ready matrix"}
	return ui.Segments("Start from", names, slices.Index(origins, p.choices().origin()), func(i int) {
		set(p, &p.choices().From)(origins[i])
		p.goTo(dataStep)
	})
}

func (p *Page) stepView() (view g.Node, ready bool) {
	from := p.choices().origin()
	switch {
	case p.step == dataStep && from == fromTags:
		return p.tagsView()
	case p.step == dataStep && from == fromSites:
		return p.sitesView()
	case p.step == dataStep:
		return p.typedView()
	}
	s, waiting := p.source()
	if waiting == nil {
		p.publish(s.Curve)
	}
	switch {
	case p.step == curveStep && from == fromTags:
		return p.fitsView(s, waiting), waiting == nil
	case p.step == curveStep && from == fromSites:
		return p.regressionsView(s, waiting), waiting == nil
	case waiting != nil:
		return ui.Card("", waiting), false
	case p.step == curveStep:
		return g.Group{ui.Card("The curve", s.note(), p.curveChart(s)), p.agesView(s)}, true
	case p.step == matrixStep:
		return p.matrixView(s)
	}
	return g.Group{p.stockView(s), p.populationView(s)}, true
}

// blocked explains why a step cannot be shown, and leads back to the one to mend.
func (p *Page) blocked(err error, step int) g.Node {
	return ui.Error(err, ui.TestID("growth-error"),
		g.If(step != p.step, ui.Button("Go to "+stepNames[step], func() { p.goTo(step) })))
}

// fold is ui.Details for contents that are slow to draw.
func (p *Page) fold(id, summary string, contents func() g.Node) g.Node {
	return ui.Details(summary, ui.TestID(id), ui.OnToggle(func(open bool) { p.open[id] = open }), g.If(p.open[id], h.Open()), g.Iff(p.open[id], contents))
}

// figure shows a chart, which is drawn again only when its key changes.
func (p *Page) figure(id, key string, build func() chart.Chart) g.Node {
	return p.charts.Cached(p.host, id, key, func() chart.Figure { return build() })
}
