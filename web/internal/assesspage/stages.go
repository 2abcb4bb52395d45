package assesspage

import (
	"context"

	"echino/internal/core/fit"
	"echino/internal/core/project"
	"echino/internal/job"
	"echino/internal/ui"
	"echino/web/internal/fitview"
	"echino/web/internal/workspace"
)

// A general stock's posterior can take minutes, and its official numbers need only the
// mode. So it is fitted in stages, each of which is shown as it ends. They share one
// task, which is done only after the last, and Cancel leaves what is on show.

// attempt is a fit that has been asked for.
type attempt struct {
	inputs project.Run
	// project is the one that it belongs to, and store gives a run to that.
	project string
	store   func(project.Run)
	// keepsPosterior says that the project has draws of this stock, which a mode must not replace.
	keepsPosterior bool
	long           workspace.LongRun
}

// start fits the stock on show. A classic one is always sampled.
func (p *page) start(sample bool) {
	s, stored := p.ws.Model(), p.ws.Fit()
	button := "Run the assessment"
	if !sample {
		button = "Find the mode alone"
	}
	a := attempt{
		long:    p.ws.LongRun("fit", button),
		inputs:  project.Run{Stock: s, Settings: p.ws.Settings().For(s)},
		project: p.ws.ID(),
		store:   p.ws.ExpectFit(),
	}
	p.fittingFor = a.project
	p.send.task.Reset()
	if s.General != nil {
		a.keepsPosterior = stored != nil && !stored.ModeOnly && project.Fingerprint(stored.Stock) == p.ws.Fingerprint()
		p.findMode(a, sample)
		return
	}
	p.sample(a, "Fitting "+s.Name, func(ctx context.Context, progress job.Progress) (*fit.Result, error) {
		return fit.Run(ctx, p.host.Runner(), s, a.inputs.Settings, progress)
	})
}

func (p *page) findMode(a attempt, sample bool) {
	search := func(ctx context.Context, progress job.Progress) (*fit.Result, error) {
		return fit.Search(ctx, p.host.Runner(), a.inputs.Stock, sparing(progress))
	}
	ui.Start(&p.fitting, p.host, "Finding the mode", workspace.Noted(a.long, search), func(mode *fit.Result) {
		r := &run{Fit: fitview.New(mode), inputs: a.inputs, aside: a.keepsPosterior, saving: !a.keepsPosterior}
		r.inputs.ModeOnly = true
		if p.ws.ID() == a.project {
			p.show(r)
		}
		p.estimateErrors(a, r, sample)
		if r.saving {
			p.host.AfterPaint(func() { p.save(r, a.store) })
		}
	})
}

func (p *page) estimateErrors(a attempt, r *run, sample bool) {
	mode := *r.Result // a copy, since the page draws the other meanwhile
	estimate := func(ctx context.Context, _ job.Progress) (*fit.Result, error) {
		return &mode, mode.EstimateErrors(ctx, p.host.Runner())
	}
	ui.Start(&p.fitting, p.host, "Working out standard errors", workspace.Noted(a.long, estimate), func(mode *fit.Result) {
		r.Fit = fitview.New(mode)
		p.renumber(r)
		switch {
		case sample:
			p.sample(a, "Sampling the posterior", func(ctx context.Context, progress job.Progress) (*fit.Result, error) {
				return mode.Continue(ctx, p.host.Runner(), a.inputs.Settings, progress)
			})
		case p.ws.ID() != a.project:
			p.fitting.Reset()
		}
	})
}

// sample is the last stage. It shows the run, and then projects it, saves it and makes its link.
func (p *page) sample(a attempt, label string, get func(context.Context, job.Progress) (*fit.Result, error)) {
	draw := func(ctx context.Context, progress job.Progress) (*run, error) {
		return newRun(a.inputs, func() (*fit.Result, error) { return get(ctx, sparing(progress)) })
	}
	ui.Start(&p.fitting, p.host, label, workspace.Noted(a.long, draw), func(r *run) {
		saved := a.long.Begin() // until then a reload still loses it
		r.saving = true
		if p.ws.ID() == a.project {
			p.show(r)
		} else {
			p.fitting.Reset()
		}
		p.host.AfterPaint(func() {
			if p.current == r {
				p.advise()
			}
			p.host.AfterPaint(func() {
				p.save(r, a.store)
				saved()
				if p.current == r && !p.fitting.Running() {
					p.prepareShortLink()
				}
			})
		})
	})
}
