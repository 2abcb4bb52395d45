// Package assesspage is #/assess, where a scientist fits the model to the
// current stock, reads the results and the risks, and hands them on.
package assesspage

import (
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"strconv"
	"sync/atomic"
	"time"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/brief"
	"echino/internal/core/fit"
	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/ui"
	"echino/web/internal/chart"
	"echino/web/internal/fitview"
	"echino/web/internal/workspace"
)

type page struct {
	host ui.Host
	ws   *workspace.Workspace

	seen sight
	// current is the run on show, and serial counts the runs that have been.
	current *run
	serial  int
	// tab names the one on show, parts the part chosen in each menu, and unfolded the folds that are open.
	tab      string
	parts    map[string]string
	unfolded map[string]bool

	fitting, restoring ui.Task
	fittingFor         string // the project that is being fitted
	form               ui.Form
	charts             chart.Gallery
	outlook            outlook
	compare            compare
	export             export
	send               send
}

// sight is what the page last saw of the workspace. The name, the outlook and the
// reference points change no fit, but they do change its advice and its link.
type sight struct {
	project, name string
	outlook       stock.Outlook
	reference     stock.Reference
	stored        *project.Run
}

// run is a finished fit, ready to show.
type run struct {
	*fitview.Fit
	inputs project.Run
	// version is different for every run.
	version string
	// saving is true until the workspace has been given the run.
	saving bool
	// aside marks a mode that is not saved, because the project holds the same stock's posterior.
	aside bool

	// brief is nil until the answers for harvesters are worked out.
	brief       *brief.Brief
	short, full address
}

// New makes the page.
func New(host ui.Host) ui.Page {
	return &page{host: host, ws: workspace.For(host), parts: map[string]string{}, unfolded: map[string]bool{}}
}

// Open implements ui.Page.
func (p *page) Open(query url.Values) {
	_ = p.ws.Follow(query) // the bar shows the error
}

// View implements ui.Page.
func (p *page) View() g.Node {
	p.follow()
	return g.Group{
		p.ws.Bar(),
		ui.Header("Fit the model", "Estimate the size of the stock, and the risk of each catch level."),
		p.controls(),
		p.results(),
	}
}

// follow keeps up with the workspace, where another project may have been
// opened or another page may have stored a run.
func (p *page) follow() {
	now := sight{p.ws.ID(), p.ws.Stock().Name, p.ws.Stock().Outlook, p.ws.Stock().Reference, p.ws.Fit()}
	if now == p.seen {
		return
	}
	if now.project != p.seen.project {
		p.form.Reset()
		p.outlook.form.Reset()
	}
	if p.seen = now; !p.fitting.Running() {
		p.fitting.Reset()
	}
	if p.show(nil); now.stored != nil {
		p.reopen(*now.stored)
	}
}

func (p *page) reopen(stored project.Run) {
	if p.ws.Problem() == nil && project.Fingerprint(stored.Stock) == p.ws.Fingerprint() {
		stored.Stock = p.ws.Model()
	}
	ui.Start(&p.restoring, p.host, "Opening the saved results", func(ctx context.Context, _ job.Progress) (*run, error) {
		return restore(ctx, p.host.Runner(), stored)
	}, func(r *run) {
		p.show(r)
		p.advise()
		p.prepareShortLink()
	})
}

// show makes a run, which may be nil, the one on show.
func (p *page) show(r *run) {
	p.restoring.Reset()
	p.compare.replace(p.current, r)
	p.outlook.reset()
	p.export.reset()
	p.send.task.Reset()
	if p.current = r; r != nil {
		p.renumber(r)
	}
}

// renumber has a run's figures drawn afresh.
func (p *page) renumber(r *run) {
	p.serial++
	r.version = strconv.Itoa(p.serial)
}

// newRun gets a result, and meanwhile makes the full link for harvesters.
func newRun(inputs project.Run, get func() (*fit.Result, error)) (*run, error) {
	r, linked := &run{inputs: inputs}, make(chan struct{})
	go func() {
		defer close(linked)
		if !inputs.ModeOnly {
			_, _ = r.fullLink(trust.Record{}) // kept, with any problem
		}
		fitview.Prepare()
	}()
	result, err := get()
	if <-linked; err != nil {
		return nil, err
	}
	r.Fit = fitview.New(result)
	return r, nil
}

func restore(ctx context.Context, runner job.Runner, stored project.Run) (*run, error) {
	var saved fit.Saved
	if json.Unmarshal(stored.Result, &saved) != nil {
		return nil, fault.New("", "Run the assessment again", "the saved results are damaged")
	}
	return newRun(stored, func() (*fit.Result, error) { return fit.Restore(ctx, runner, stored.Stock, stored.Settings, saved) })
}

// sparing passes progress on a few times a second, because each redraw takes
// time from the workers.
func sparing(progress job.Progress) job.Progress {
	var steps atomic.Int64
	began := time.Now()
	return func(done float64) {
		if step := int64(time.Since(began) / (120 * time.Millisecond)); steps.Swap(step) != step {
			progress(done)
		}
	}
}

func (p *page) save(r *run, store func(project.Run)) {
	var err error
	if r.inputs.Result, err = json.Marshal(r.Save()); err != nil {
		p.export.problem = fmt.Errorf("the results cannot be saved: %w", err)
		return
	}
	p.follow()
	store(r.inputs)
	if r.saving = false; p.current == r {
		p.seen.stored = p.ws.Fit()
	}
}

// busy reports whether the project on show is being fitted.
func (p *page) busy() bool { return p.fitting.Running() && p.fittingFor == p.ws.ID() }

// status is the progress of the fit, and its outcome for scripts to read.
func (p *page) status() g.Node {
	var outcome g.Group
	if p.fitting.State() == ui.Done && p.current != nil {
		d := p.current.Diagnostics
		outcome = g.Group{
			h.Data("min-ess", strconv.FormatFloat(d.MinBulkESS, 'f', 1, 64)), h.Data("gradients", strconv.Itoa(d.Gradients)),
			h.Data("converged", strconv.FormatBool(d.Converged)),
			h.Data("draws", strconv.Itoa(d.Draws)), h.Data("divergences", strconv.Itoa(d.Divergences)),
		}
		if p.current.ModeOnly() {
			outcome = nil
		}
		outcome = append(outcome, h.P(h.Class("hint"), h.Role("status"), g.Text("Finished. The results are below.")))
	}
	return p.fitting.View(ui.TestID("run-status"), outcome)
}
