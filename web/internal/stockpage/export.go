package stockpage

import (
	"context"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/format"
	"echino/internal/core/format/bundle"
	"echino/internal/job"
	"echino/internal/textfile"
	"echino/internal/ui"
	"echino/internal/words"
	"echino/web/internal/workspace"
)

// saveWorkbook downloads tables as the sheets of a workbook.
func (p *Page) saveWorkbook(task *ui.Task, name string, files []textfile.File) {
	write := func(ctx context.Context, _ job.Progress) ([]byte, error) {
		return bundle.Workbook(ctx, p.host.Workbook(), files)
	}
	ui.Start(task, p.host, "Writing the workbook", write, func(data []byte) { p.host.Download(name, data) })
}

func (p *Page) exportView() g.Node {
	s, unfinished := p.ws.Stock(), len(p.ws.Drafts()) > 0
	offer := func(button g.Node, text string) g.Node { return h.Div(button, ui.Hint(text)) }
	return g.Group{
		h.Div(h.Class("stock-exports"),
			offer(ui.Button("Project file", func() { p.failure = p.ws.Download() }, ui.TestID("export-project")),
				"Everything: data, settings, seed and results. Keep it as a backup, or send it to a colleague."),
			offer(ui.Button("Workbook (.xlsx)", func() { p.saveWorkbook(&p.export, p.ws.FileName(".xlsx"), format.Tables(s)) },
				ui.TestID("export-workbook"), ui.Disabled(unfinished)),
				"The stock, with a sheet for each table. Change it in a spreadsheet and import it again."),
			offer(ui.Button("CSV tables (.zip)", func() { p.host.Download(p.ws.FileName(".zip"), bundle.Zip(format.Tables(s))) },
				ui.TestID("export-zip"), ui.Disabled(unfinished)),
				"The same tables as plain text, for R and for the command line.")),
		g.If(unfinished, ui.Notice(ui.Warning, "", h.P(g.Text("Only the project file can hold unfinished cells. Mend them to export the tables.")))),
		p.export.View(), ui.Error(p.failure),
		h.P(g.Text("The link for harvesters and the report are on the "), h.A(h.Href("#/assess"), g.Text("Fit page")), g.Text(".")),
		h.H3(g.Text("Projects in this browser")),
		ui.Hint("They are on this device only, and clearing the browser's data removes them. Download the project file of any that matter."),
		p.projectList(),
		ui.Row(ui.Button("Make a copy of this stock", func() { p.failure = p.ws.Duplicate() }, ui.TestID("duplicate-project"))),
	}
}

func (p *Page) projectList() g.Node {
	list := p.ws.Projects()
	if len(list) == 0 {
		return h.P(g.Text("None yet. Importing a stock, or editing a built-in one, starts a project."))
	}
	return h.Ul(h.Class("stock-projects"), ui.TestID("projects"), g.Map(list, p.projectItem))
}

func (p *Page) projectItem(e workspace.Entry) g.Node {
	when := "not saved yet"
	if !e.Modified.IsZero() {
		when = e.Modified.Local().Format("2 Jan 2006, 15:04")
	}
	if e.BuiltIn != "" {
		when += ": your work on this built-in stock"
	}
	open := ui.Button("Open", func() { p.failure = p.ws.Open(e.ID) }, ui.Quiet, h.Aria("label", "Open "+words.Clip(e.Name)))
	if e.Current {
		open = ui.Badge(ui.Info, "Open now")
	}
	actions := ui.Row(open, ui.Button("Delete", func() { p.deleting = e.ID }, ui.Quiet, ui.TestID("delete-"+e.ID), h.Aria("label", "Delete "+words.Clip(e.Name))))
	if p.deleting == e.ID {
		actions = ui.Row(
			ui.Button("Keep it", func() { p.deleting = "" }),
			ui.Button("Delete for good", func() { p.deleting, p.failure = "", p.ws.Delete(e.ID) }, ui.Danger))
	}
	return h.Li(h.Div(h.Strong(g.Text(e.Name)), ui.Hint(when)), actions)
}
