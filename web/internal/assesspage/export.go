package assesspage

import (
	"context"
	"time"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/trust"
	"echino/internal/job"
	"echino/internal/ui"
	"echino/web/internal/checkspage"
	"echino/web/internal/report"
)

// export is the state of the files that are handed on.
type export struct {
	task    ui.Task
	problem error
}

func (e *export) reset() {
	e.task.Reset()
	e.problem = nil
}

func (p *page) handOn(r *run, checks trust.Record) g.Node {
	e := &p.export
	busy := r.saving || e.task.Running() || p.outlook.task.Running()
	waiting := ui.Disabled(busy)
	plainDraws := func(files *report.Report, ctx context.Context, progress job.Progress) ([]byte, error) {
		files.PlainNames = true
		return files.Draws(ctx, progress)
	}
	return ui.Grid(h.ID("hand-on"),
		p.sendCard(r, checks),
		ui.Card("Export",
			ui.Hint("The report is one file with the inputs, settings, fit, checks and advice. It opens in any browser, and prints."),
			ui.Row(
				ui.Button("Report (HTML)", func() { p.download("-report.html", (*report.Report).HTML) }, ui.TestID("download-report"),
					ui.Disabled(busy || p.busy())), // its checks would wait for the chains
				g.If(!r.ModeOnly(), ui.Button("Draws (CSV)",
					func() { p.download("-"+report.DrawsName(r.Fit), (*report.Report).Draws) },
					ui.TestID("download-draws"), waiting)),
				g.If(!r.ModeOnly(), ui.Button("Draws, plain names (CSV)",
					func() { p.download("-plain-"+report.DrawsName(r.Fit), plainDraws) },
					ui.TestID("download-plain-draws"), waiting)),
				ui.Button("Charts and tables (zip)", func() { p.download("-results.zip", (*report.Report).Zip) }, ui.TestID("download-results"), waiting),
				ui.Button("Results (JSON)", func() { p.download("-results.json", (*report.Report).JSON) },
					ui.TestID("download-json"), waiting),
				ui.Button("Project file", func() { e.problem = p.ws.Download() }, ui.TestID("download-project"), waiting)),
			g.If(!r.ModeOnly(), ui.Hint("Plain names have no brackets: L50_1998 for L50[1998]. R’s as_draws_rvars needs them.")),
			e.task.View(ui.TestID("export-status")), ui.Error(e.problem)))
}

// download makes a file from what is on show, and saves it.
func (p *page) download(ending string, write func(*report.Report, context.Context, job.Progress) ([]byte, error)) {
	name := p.ws.FileName(ending)
	r := &report.Report{
		Inputs: p.current.inputs, Fit: p.current.Fit, Advice: p.outlook.advice, Comparison: p.compared(),
		Build: "site " + p.host.Release(), Runner: p.host.Runner(), Pause: func() { time.Sleep(time.Millisecond) },
	}
	r.CheckOptions, r.Checks = checkspage.Stored(p.ws, r.Inputs)
	ui.Start(&p.export.task, p.host, "Writing "+name, func(ctx context.Context, progress job.Progress) ([]byte, error) {
		return write(r, ctx, progress)
	}, func(data []byte) { p.host.Download(name, data) })
}
