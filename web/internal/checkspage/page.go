// Package checkspage is #/checks, where a scientist asks whether the fit of the
// current stock can be trusted.
package checkspage

import (
	"context"
	"encoding/json"
	"net/url"
	"slices"

	"echino/internal/core/diagnose"
	"echino/internal/core/fit"
	"echino/internal/core/project"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/ui"
	"echino/web/internal/chart"
	"echino/web/internal/workspace"
)

type page struct {
	host ui.Host
	ws   *workspace.Workspace
	// project is the one that the task and the rest below belong to.
	project string

	task ui.Task
	// waiting lists the checks that the task has yet to finish, and pressed names
	// the one whose button began it, if any.
	waiting []diagnose.Check
	pressed string
	problem error

	// fitted is the last fit that was made or restored, and from what.
	fitted     *fit.Result
	fittedFrom inputs

	open   map[string]bool
	form   ui.Form
	charts chart.Gallery
}

// New makes the page.
func New(host ui.Host) ui.Page { return &page{host: host, ws: workspace.For(host)} }

// Open implements ui.Page.
func (p *page) Open(query url.Values) {
	_ = p.ws.Follow(query) // the bar shows the error
}

// follow starts afresh when another project has been opened.
func (p *page) follow() {
	if p.project != p.ws.ID() {
		p.task.Reset()
		p.form.Reset()
		p.project, p.problem, p.fitted, p.open = p.ws.ID(), nil, nil, map[string]bool{}
	}
}

func (p *page) inputs() inputs {
	return inputs{p.ws.Model(), p.ws.Fingerprint(), p.ws.Settings().For(p.ws.Model()), state(p.ws).Options}
}

// start runs checks in the workers, and keeps each result as it comes.
// Button is the label of the one that was pressed.
func (p *page) start(checks []diagnose.Check, pressed, button string) {
	in, id := p.inputs(), p.ws.ID()
	p.waiting, p.pressed, p.problem = slices.Clone(checks), pressed, nil
	obtain, share := p.fitter(in, slices.ContainsFunc(checks, func(c diagnose.Check) bool { return c.NeedsDraws }))
	if slices.ContainsFunc(checks, diagnose.Check.Slow) {
		share /= 5
	}
	check := func(ctx context.Context, progress job.Progress) (struct{}, error) {
		result, err := obtain(ctx, progress.Part(0, share))
		if err != nil {
			return struct{}{}, err
		}
		subject := &diagnose.Subject{Stock: in.stock, Fit: result, Seed: in.settings.Seed, Options: in.options}
		return struct{}{}, diagnose.RunAll(ctx, p.host.Runner(), subject, checks, progress.Part(share, 1), func(c diagnose.Check, found diagnose.Result) {
			wanted := ctx.Err() == nil
			p.host.Do(func() {
				if wanted && p.ws.ID() == id {
					p.keep(c, in, found)
				}
			})
		})
	}
	long := p.ws.LongRun("run of checks", button)
	ui.Start(&p.task, p.host, "Checking "+in.stock.Name, workspace.Noted(long, check), func(struct{}) {
		if pressed != "" {
			p.open[pressed] = true
		}
	})
}

func (p *page) keep(c diagnose.Check, in inputs, found diagnose.Result) {
	p.waiting = slices.DeleteFunc(p.waiting, func(w diagnose.Check) bool { return w.Name == c.Name })
	if err := state(p.ws).put(c, in, found); err != nil {
		p.problem = err
	}
	p.ws.Save(section)
}

// hasRun reports whether the project holds a sampled fit of the stock as it stands.
func (p *page) hasRun() bool { return p.ws.Fit() != nil && !p.ws.Fit().ModeOnly && !p.ws.Stale() }

// fitter returns how to get the fit to check, and that step's share of the
// progress bar. A fit that it has to sample becomes the project's latest run.
func (p *page) fitter(in inputs, draws bool) (obtain func(context.Context, job.Progress) (*fit.Result, error), share float64) {
	draws = draws || p.hasRun()
	known := p.fitted
	if known != nil && p.fittedFrom.stock == in.stock && p.fittedFrom.settings == in.settings && (!draws || !known.ModeOnly()) {
		return func(context.Context, job.Progress) (*fit.Result, error) { return known, nil }, 0
	}
	var saved *fit.Saved
	if p.hasRun() && json.Unmarshal(p.ws.Fit().Result, &saved) != nil {
		saved = nil
	}
	if share = 0.1; draws && saved == nil {
		share = 0.6
	}
	runner, store := p.host.Runner(), p.ws.ExpectFit()
	sample := func(ctx context.Context, progress job.Progress) (*fit.Result, error) {
		if saved != nil {
			if result, err := fit.Restore(ctx, runner, in.stock, in.settings, *saved); !fault.Is(err) {
				return result, err
			}
		}
		result, err := fit.Run(ctx, runner, in.stock, in.settings, progress)
		if err != nil {
			return nil, err
		}
		data, err := json.Marshal(result.Save())
		if err == nil {
			p.host.Do(func() { store(project.Run{Stock: in.stock, Settings: in.settings, Result: data}) })
		}
		return result, err
	}
	return func(ctx context.Context, progress job.Progress) (result *fit.Result, err error) {
		if draws {
			result, err = sample(ctx, progress)
		} else {
			result, err = fit.Search(ctx, runner, in.stock, progress)
		}
		if err == nil {
			p.host.Do(func() { p.fitted, p.fittedFrom = result, in })
		}
		return result, err
	}, share
}
