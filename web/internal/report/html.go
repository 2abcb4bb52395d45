package report

import (
	"bytes"
	"context"
	"encoding/base64"
	"io"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/diagnose"
	"echino/internal/core/format"
	"echino/internal/core/format/sheets"
	"echino/internal/core/project"
	"echino/internal/job"
	"echino/internal/table"
	"echino/internal/tabular"
	"echino/internal/ui"
	"echino/static"
	"echino/web/internal/chart"
	"echino/web/internal/checkview"
	"echino/web/internal/fitview"
	"echino/web/internal/trustview"
)

// chapter is a heading, some words, figures and tables, and what follows them.
type chapter struct {
	title    string
	lead     g.Node
	sections []fitview.Section
	end      func() g.Node
}

func (c chapter) id() string { return chart.FileName(c.title) }

func (r *Report) chapters(checks diagnose.Results) []chapter {
	f := r.Fit
	advice := chapter{title: "Advice", lead: ui.Hint("No catch levels were projected.")}
	published := []fitview.Section{f.Published()}
	if a := r.Advice; a != nil {
		advice.lead, advice.sections = nil, []fitview.Section{a.Risks(), a.Projections()}
		published = append(published, a.PublishedRisks())
	} else if f.Unbounded {
		advice.lead = fitview.Unbounded("the risk of a catch")
	} else if f.ModeOnly() {
		advice.lead = ui.Hint("This run is of the mode alone. The risks of a catch need the posterior.")
	}
	tally := ui.Notice(ui.Info, "", h.P(g.Text(checkview.Tally(checks)+" "), h.A(h.Href("#checks"), g.Text("Read the checks")), g.Text(" before using the advice.")))
	verdict := trustview.View(checks.Trust(f.Result, r.CheckOptions))
	all := []chapter{
		{title: "Summary", lead: g.Group{f.Headline(), f.Verdict(verdict, tally)}, sections: []fitview.Section{f.Trends(), f.Summary()}},
		advice,
	}
	if f.General() {
		all = append(all, generalChapters(f)...)
	} else {
		all = append(all, chapter{title: "Fit to the data", sections: []fitview.Section{f.Observed()}})
	}
	posterior := chapter{title: "Posterior", sections: []fitview.Section{f.Posterior(), f.Yearly()}}
	if f.ModeOnly() {
		posterior.title = "Estimates by year"
	}
	all = append(all, posterior, chapter{title: "Checks", lead: checkview.Section(checks)})
	if !published[0].Empty() {
		all = append(all, chapter{title: "Beside the Maine report", lead: f.Account(), sections: published})
	}
	if c := r.Comparison; c != nil {
		all = append(all, chapter{
			title: "Comparison", lead: h.P(g.Text("Run A is the run of this report.")), sections: []fitview.Section{c.Differences(), c.Results()},
		})
	}
	return append(all, chapter{title: "Settings and inputs", sections: []fitview.Section{f.Settings()}, end: r.inputs})
}

func generalChapters(f *fitview.Fit) (all []chapter) {
	for _, m := range append(f.Data(), f.Gear()) {
		all = append(all, chapter{title: m.Title, sections: m.Sections()})
	}
	return append(all,
		chapter{title: "Biology", sections: []fitview.Section{f.Biology()}},
		chapter{title: "Objective", sections: []fitview.Section{f.Objective()}},
		chapter{title: "Parameters", sections: f.Parameters().Sections()})
}

// HTML is the report as a page that asks for no other file.
func (r *Report) HTML(ctx context.Context, progress job.Progress) ([]byte, error) {
	checks, err := r.check(ctx, progress.Part(0, 0.6))
	if err != nil {
		return nil, err
	}
	chapters := r.chapters(checks)
	step := r.stepper(ctx, chapters, progress.Part(0.6, 1))
	figure := func(f fitview.Figure) g.Node {
		return g.NodeFunc(func(w io.Writer) error {
			if err := chart.Static(f.Build(), ui.TestID(f.ID)).Render(w); err != nil {
				return err
			}
			return step()
		})
	}
	still := func(t tabular.Table) g.Node { return h.Div(ui.TestID(t.ID), chart.StaticTable(t)) }
	var fold func(fitview.Part) g.Node
	fold = func(part fitview.Part) g.Node { return ui.Details(part.Name, ui.Stack(part.View(figure, still, fold))) }
	var contents, body g.Group
	for _, c := range chapters {
		parts := g.Group{h.ID(c.id()), c.lead}
		for _, s := range c.sections {
			parts = append(parts, s.View(figure, still, fold))
		}
		if c.end != nil {
			parts = append(parts, c.end())
		}
		contents, body = append(contents, h.A(h.Href("#"+c.id()), g.Text(c.title))), append(body, ui.Card(c.title, parts))
	}
	name, version := r.Fit.Stock.Name, "Echino "+Version
	if r.Build != "" {
		version += " (" + r.Build + ")"
	}
	choice := r.Fit.Stock.Model()
	var out bytes.Buffer
	err = h.Doctype(h.HTML(h.Lang("en-GB"),
		h.Head(
			h.Meta(h.Charset("utf-8")),
			h.Meta(h.Name("viewport"), h.Content("width=device-width, initial-scale=1")),
			h.Meta(h.Name("generator"), h.Content(version)),
			h.TitleEl(g.Text(name+": stock assessment")),
			h.Link(h.Rel("icon"), h.Href("data:,")),
			h.StyleEl(g.Raw(string(static.Join(nil, "css/*.css"))))),
		h.Body(
			h.Main(h.Class("report"),
				ui.Header(name, "A Bayesian length-structured stock assessment by "+choice.Phrase()+", made with "+version+"."),
				h.Nav(h.Class("report-contents"), h.Aria("label", "Contents"), contents),
				body),
			h.Script(g.Raw(string(static.Join(nil, "js/chart.js"))))))).Render(&out)
	return out.Bytes(), err
}

// inputs shows the stock's tables, and holds a project file that repeats the run.
func (r *Report) inputs() g.Node {
	var tables g.Group
	for _, file := range format.Tables(r.Inputs.Stock) {
		rows, err := table.Cells(file.Data)
		if err != nil {
			return ui.Error(err)
		}
		t := tabular.Table{Title: file.Name, Header: rows[0]}
		for _, row := range rows[1:] {
			cells := make([]tabular.Cell, max(len(row), len(t.Header)))
			for i, text := range row {
				cells[i] = tabular.Text(text)
			}
			t.Rows = append(t.Rows, cells)
		}
		details := ui.Details("Input table: "+strings.TrimSuffix(file.Name, ".csv"), g.If(slices.Contains(shownOpen, file.Name), g.Attr("open")),
			chart.StaticTable(t), attachment("Download "+file.Name, file.Name, file.Data))
		tables = append(tables, details)
	}
	data, err := project.Encode(&project.Project{Stock: r.Inputs.Stock, Settings: r.Inputs.Settings})
	if err != nil {
		return ui.Error(err)
	}
	return h.Div(h.Class("report-inputs stack"), h.Div(tables),
		h.P(g.Text("To repeat this run, open the project file in Echino, or give it to “echino assess”. It holds the data, the settings and the seed.")),
		attachment("Download the project file", chart.FileName(r.Fit.Stock.Name)+project.Extension, data))
}

// shownOpen lists the input tables that are small enough to print.
var shownOpen = []string{string(sheets.Fishery) + ".csv", string(sheets.Indices) + ".csv"}

// attachment is a link that holds a file.
func attachment(label, name string, data []byte) g.Node {
	return ui.LinkButton(label, "data:application/octet-stream;base64,"+base64.StdEncoding.EncodeToString(data), h.Download(name))
}
