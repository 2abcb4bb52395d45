package mortalitypage

import (
	"context"
	"encoding/json"
	"errors"
	"hash/fnv"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/job"
	"echino/internal/tabular"
	"echino/internal/ui"
	"echino/web/internal/chart"
	"echino/web/internal/workspace"
)

// work is one method's inputs and latest result. Its JSON keys are part of the project format.
type work[Inputs, Result any] struct {
	// Own shows these inputs in place of the simulated example.
	Own    bool    `json:"own,omitempty"`
	Inputs Inputs  `json:"inputs"`
	Result *Result `json:"result,omitempty"`
	// From is the fingerprint of the request behind Result.
	From string `json:"from,omitempty"`
}

// bench is what the three tabs have in common: inputs become a request, and a
// task turns that into a result, which is saved and goes out of date. The
// example lives apart from the project, so simulated and real data never mix.
type bench[Inputs, Request, Result any] struct {
	page        *page
	id          string // begins each data-testid, and ends the name of the section
	label       string // of the task at work
	makeExample func() Inputs
	prepare     func(*Inputs) (Request, error)
	run         func(context.Context, Request, job.Progress) (Result, error)

	example *work[Inputs, Result]
	shown   *work[Inputs, Result]
	ready   *prepared[Request]
	form    ui.Form
	task    ui.Task
	charts  chart.Gallery
}

// prepared is the request that the inputs make, or why they make none.
type prepared[Request any] struct {
	request     Request
	err         error
	fingerprint string
}

// lacking is the error for inputs that are not wrong but only unfinished.
type lacking string

func (l lacking) Error() string { return string(l) }

func (b *bench[I, Q, R]) section() string { return "mortality-" + b.id }

func (b *bench[I, Q, R]) saved() *work[I, R] {
	return workspace.Section[work[I, R]](b.page.ws, b.section())
}

func (b *bench[I, Q, R]) simulated() bool { return b.makeExample != nil && !b.saved().Own }

// current is the work on show. The example is fitted when it comes into view.
func (b *bench[I, Q, R]) current() *work[I, R] {
	w := b.saved()
	if b.simulated() {
		if b.example == nil {
			b.example = &work[I, R]{Inputs: b.makeExample()}
		}
		w = b.example
	}
	if w != b.shown {
		b.shown, b.ready = w, nil
		b.task.Reset()
		b.form.Reset()
		if w == b.example && w.Result == nil {
			b.start("")
		}
	}
	return w
}

func (b *bench[I, Q, R]) inputs() *I { return &b.current().Inputs }

// changed follows every change to the inputs.
func (b *bench[I, Q, R]) changed() {
	b.ready = nil
	if b.task.State() == ui.Failed {
		b.task.Reset()
	}
	b.save()
}

func (b *bench[I, Q, R]) save() {
	if !b.simulated() {
		b.page.ws.Save(b.section())
	}
}

// setter returns a handler that stores a value and then calls changed.
func setter[T any](to *T, changed func()) func(T) {
	return func(v T) { *to = v; changed() }
}

func (b *bench[I, Q, R]) prepared() *prepared[Q] {
	inputs := b.inputs()
	if b.ready == nil {
		r := &prepared[Q]{}
		if r.request, r.err = b.prepare(inputs); r.err == nil {
			sum := fnv.New64a()
			r.err = json.NewEncoder(sum).Encode(r.request)
			r.fingerprint = strconv.FormatUint(sum.Sum64(), 36)
		}
		b.ready = r
	}
	return b.ready
}

// start begins the task, at the press of the button that is named. An example needs none.
func (b *bench[I, Q, R]) start(button string) {
	w, ready, project := b.current(), b.prepared(), b.page.ws.ID()
	if ready.err != nil {
		return
	}
	run := func(ctx context.Context, progress job.Progress) (R, error) {
		return b.run(ctx, ready.request, progress)
	}
	if w != b.example { // which starts again by itself after a reload
		run = workspace.Noted(b.page.ws.LongRun("mortality analysis ("+b.id+")", button), run)
	}
	ui.Start(&b.task, b.page.host, b.label, run, func(r R) {
		if w.Result, w.From = &r, ready.fingerprint; b.page.ws.ID() == project {
			b.save()
		}
	})
}

func (b *bench[I, Q, R]) stale() bool { return b.current().From != b.prepared().fingerprint }

// source chooses between the example, which about describes, and the user's data.
func (b *bench[I, Q, R]) source(about string) g.Node {
	current := 1
	if b.simulated() {
		current = 0
	}
	return g.Group{
		ui.Segments("Data", []string{"Simulated example", "My data"}, current, func(i int) {
			b.saved().Own = i == 1
			b.page.ws.Save(b.section())
		}),
		g.If(b.simulated(), ui.Notice(ui.Info, "These data are simulated", ui.TestID(b.id+"-simulated"), h.P(g.Text(about)))),
	}
}

// controls is the button that starts the task, with whatever stands in its way.
func (b *bench[I, Q, R]) controls(action string) g.Node {
	err, refused := b.prepared().err, b.form.Problems()
	obstacle := ui.Error(err, ui.TestID(b.id+"-problem"))
	if _, unfinished := errors.AsType[lacking](err); unfinished {
		obstacle = ui.Hint(err.Error())
	}
	return g.Group{
		obstacle, ui.Warnings("Mend these first", refused),
		ui.Button(action, func() { b.start(action) }, ui.Primary, ui.TestID(b.id+"-run"),
			ui.Disabled(err != nil || len(refused) > 0 || b.task.Running())),
		b.task.View(ui.TestID(b.id + "-status")),
	}
}

func (b *bench[I, Q, R]) staleNotice() g.Node {
	return g.If(b.stale(), ui.Notice(ui.Warning, "Out of date", ui.TestID(b.id+"-stale"),
		h.P(g.Text("The data or settings have changed since these results. Run it again to update them."))))
}

// caution goes with every figure and table, and so into their files.
func (b *bench[I, Q, R]) caution() string {
	var words []string
	if b.simulated() {
		words = append(words, "Simulated data.")
	}
	if b.stale() {
		words = append(words, "Out of date.")
	}
	return strings.Join(words, " ")
}

// figure shows a chart or panels, built again only for a new result or variant.
func (b *bench[I, Q, R]) figure(name, variant string, build func() chart.Figure) g.Node {
	return b.charts.Cached(b.page.host, b.id+"-"+name, b.current().From+b.caution()+variant, func() chart.Figure {
		switch f := build().(type) {
		case chart.Chart:
			f.Warning = b.caution()
			return f
		case chart.Panels:
			f.Warning = b.caution()
			return f
		default:
			return f
		}
	})
}

func (b *bench[I, Q, R]) table(name string, t tabular.Table) g.Node {
	t.Warning = b.caution()
	return chart.TableView(b.page.host, b.id+"-"+name, t)
}
