package assesspage

import (
	"context"
	"errors"
	"time"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/format/link"
	"echino/internal/core/job"
	"echino/internal/web/checkspage"
	"echino/internal/web/report"
	"echino/internal/web/share"
	"echino/internal/web/ui"
)

// export is the state of the links and files that are handed on.
type export struct {
	share   share.Panel
	task    ui.Task
	problem error
}

func (e *export) reset() {
	e.task.Reset()
	e.problem = nil
}

func (p *page) handOn(r *run) g.Node {
	e := &p.export
	waiting := ui.Disabled(r.saving || e.task.Running() || p.outlook.task.Running())
	return ui.Grid(h.ID("hand-on"),
		ui.Card("Send to harvesters", p.harvesterLink(r)),
		ui.Card("Export",
			ui.Hint("The report is one file with the inputs, settings, fit, checks and advice. It opens in any browser, and prints."),
			ui.Row(
				ui.Button("Report (HTML)", func() { p.download("-report.html", (*report.Report).HTML) }, ui.TestID("download-report"), waiting),
				ui.Button("Draws (CSV)", func() { p.download("-"+report.DrawsName(r.Fit), (*report.Report).Draws) }, ui.TestID("download-draws"), waiting),
				ui.Button("Charts and tables (zip)", func() { p.download("-results.zip", (*report.Report).Zip) }, ui.TestID("download-results"), waiting),
				ui.Button("Project file", func() { e.problem = p.ws.Download() }, ui.TestID("download-project"), waiting)),
			e.task.View(ui.TestID("export-status")), ui.Error(e.problem)))
}

func (p *page) harvesterLink(r *run) g.Node {
	switch {
	case r.Unbounded:
		return unbounded("the risks that harvesters would see")
	case errors.Is(r.linkProblem, link.ErrTooLong):
		return ui.Notice(ui.Info, "This stock is too large for a link", ui.TestID("link-too-long"),
			h.P(g.Text("Send the project file instead, or publish a site that holds it with “echino build --stock FILE”.")),
			ui.Button("Download the project file", func() { p.export.problem = p.ws.Download() }, ui.Disabled(r.saving)))
	case r.linkProblem != nil:
		return ui.Error(r.linkProblem)
	}
	return g.Group{
		ui.Hint("The link opens this stock, as it was fitted here, on a page where anyone can try a catch and see its risk."),
		g.If(r.Caution() != "", ui.Notice(ui.Bad, "", h.P(g.Text(r.Caution())))),
		p.export.share.View(p.host, r.Stock.Name, r.link, ui.LinkButton("Open it", r.link)),
	}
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
