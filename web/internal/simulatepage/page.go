// Package simulatepage is #/simulate, where the assessment is tried on
// simulated fisheries that are modelled on the current stock.
package simulatepage

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/simulate"
	"echino/internal/job"
	"echino/internal/ui"
	"echino/web/internal/chart"
	"echino/web/internal/workspace"
)

// The views, in the order of their tabs.
const (
	truthView = iota
	studyView
	harvestView
)

var (
	viewNames  = []string{"truth", "studies", "harvest"}
	viewLabels = []string{"Truth and estimate", "Studies", "Harvest rules"}
	runNames   = []string{"simulation", "simulation study", "trial of harvest rules"}
)

type page struct {
	host ui.Host
	ws   *workspace.Workspace

	project string // the workspace's project when last seen
	view    int
	runs    [3]run // by view
	serial  int    // counts results, so that figures are drawn once for each
	measure int    // which of its results' Measures a study shows
	// exporting makes a stock of the simulated data.
	exporting ui.Task
	// openProblem is why the files last picked could not be read.
	openProblem error

	form   ui.Form
	charts chart.Gallery
}

// A run is the work of one view, and its latest results.
type run struct {
	task    ui.Task
	results *simulate.Results
	version string
	// asked is the order behind the results. It is nil if they came from files.
	asked *order
}

// An order is everything that decides a run.
type order struct {
	Fingerprint  string
	Design       simulate.Design
	First, Count int
}

// New makes the page.
func New(host ui.Host) ui.Page { return &page{host: host, ws: workspace.For(host)} }

// Open implements ui.Page.
func (p *page) Open(query url.Values) {
	_ = p.ws.Follow(query) // the bar shows the error
	if view := slices.Index(viewNames, query.Get("view")); view >= 0 {
		p.view = view
	}
}

// View implements ui.Page.
func (p *page) View() g.Node {
	p.follow()
	return g.Group{
		p.ws.Bar(),
		ui.Header("Test on a simulated fishery", "Fish a population of single animals whose truth is known, fit the model to its data, and see how close it comes."),
		p.fishery(),
		ui.Card("The model fitted", p.ws.ModelChooser(), ui.Details("Its parts", p.ws.PartSwitches())),
		ui.Tabs("Kind of test", viewLabels, p.view, p.show),
		[]func() g.Node{p.truth, p.studies, p.harvest}[p.view](),
	}
}

// follow forgets the results of another project.
func (p *page) follow() {
	if p.project == p.ws.ID() {
		return
	}
	p.project, p.openProblem = p.ws.ID(), nil
	p.form.Reset()
	p.exporting.Reset()
	for i := range p.runs {
		p.runs[i].task.Reset()
		p.runs[i] = run{}
	}
}

func (p *page) show(view int) {
	p.view, p.openProblem = view, nil
	p.host.Replace(ui.Route{Path: "simulate", Query: url.Values{"view": {viewNames[view]}}}.String())
}

// start runs what the current view's settings ask for.
func (p *page) start(button, label string) {
	r, s, asked := &p.runs[p.view], p.ws.Model(), p.order()
	work := func(ctx context.Context, progress job.Progress) (*simulate.Results, error) {
		return simulate.Run(ctx, p.host.Runner(), s, asked.Design, asked.First, asked.Count, progress)
	}
	long := p.ws.LongRun(runNames[p.view], button)
	ui.Start(&r.task, p.host, label, workspace.Noted(long, work), func(results *simulate.Results) {
		p.keep(r, results, &asked)
	})
}

func (p *page) keep(r *run, results *simulate.Results, asked *order) {
	p.serial++
	const finalBiomass = 1    // its place among the Measures, for a stock of either kind
	if results.Design.Falls { // forecasts start from it
		p.measure = finalBiomass
	}
	r.results, r.asked, r.version = results, asked, fmt.Sprint(p.serial)
}

// runner is the button that starts the current view's work, with its progress and anything in its way.
func (p *page) runner(button, label string, more ...g.Node) g.Node {
	r, name := &p.runs[p.view], viewNames[p.view]
	var typed error
	if problems := p.form.Problems(); len(problems) > 0 {
		typed = errors.New(strings.Join(problems, " "))
	}
	blocked := r.task.Running() || typed != nil || p.ws.Problem() != nil
	return g.Group{
		ui.Row(ui.Button(button, func() { p.start(button, label) }, ui.Primary,
			ui.TestID("run-"+name), ui.Disabled(blocked)), g.Group(more)),
		r.task.View(ui.TestID(name + "-status")),
		ui.Error(typed), ui.Error(p.openProblem),
		ui.Error(p.ws.Problem(), ui.LinkButton("Mend the data", "#/stock")),
	}
}

// heading is what goes above the current view's results: what they are of, and any reason to distrust them.
func (p *page) heading() g.Node {
	r := &p.runs[p.view]
	results := r.results
	return g.Group{
		g.If(p.stale(), ui.Notice(ui.Warning, "These results are out of date", ui.TestID("stale"),
			h.P(g.Text("The stock or the settings have changed since they were made. Run it again.")))),
		ui.Hint(results.Stock + ". " + results.Describe()),
		ui.Warnings("Some fits went wrong", results.Warnings()),
	}
}

func (p *page) stale() bool {
	asked := p.runs[p.view].asked
	if asked == nil {
		return false
	}
	then, _ := json.Marshal(asked)
	now, _ := json.Marshal(p.order())
	return string(then) != string(now)
}

// figure shows one of the current view's figures, which is drawn again only for new results or another variant.
func (p *page) figure(id, variant string, build func() chart.Figure) g.Node {
	return p.charts.Cached(p.host, id, p.runs[p.view].version+" "+variant, build)
}
