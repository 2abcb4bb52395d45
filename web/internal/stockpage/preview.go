package stockpage

import (
	"fmt"
	"path"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/format/bundle"
	"echino/internal/core/format/generalsheets"
	"echino/internal/core/format/sheets"
	"echino/internal/core/simulate"
	"echino/internal/textfile"
	"echino/internal/ui"
	"echino/internal/words"
	"echino/web/internal/tableinput"
)

// The ids of the import's card, of its error and of the stock that it would give.
const previewID, errorID, summaryID = "stock-preview", "import-error", "import-summary"

// importView takes files, and shows what they hold until they are accepted.
func (p *Page) importView() g.Node {
	status := g.Group{p.opening.View(ui.TestID("import-status")), p.template.View()}
	switch {
	case p.importing():
		return p.preview(status)
	case p.inviting:
		return ui.Card("", p.drop(), status)
	}
	return h.Div(ui.Details("Import files, or paste a table", p.drop()), status)
}

func (p *Page) drop() g.Node {
	typed := func(text string) {
		p.intake().Typed = text
		p.ws.Save(intakeSection)
	}
	headings := "year  landings  cpue"
	if p.ws.Stock().General != nil {
		headings = "year  fleet     catch"
	}
	area := tableinput.Drop{
		ID: "stock", Accept: ".xlsx,.csv,.tsv,.txt,.zip,.dat,.ctl,.prj,.pin,.json", Typed: p.intake().Typed,
		Prompt:  "Drop a workbook, CSV tables, a zip, a .dat file, GMACS's files or a project here, or start from a filled template.",
		Example: fmt.Sprintf("%s\n%d  …         …", headings, p.ws.Stock().LastYear()+1),
		OnFiles: p.takeFiles, OnTyped: typed,
		OnCells: func(text string) { typed(""); p.takeCells(text) },
	}.View(
		ui.Button("Template (.xlsx)", func() { p.saveWorkbook(&p.template, "stock-template.xlsx", sheets.Template()) }, ui.Quiet, ui.TestID("template-workbook")),
		ui.Button("Template (CSV)", func() { p.host.Download("stock-template.zip", bundle.Zip(sheets.Template())) }, ui.Quiet, ui.TestID("template-zip")))
	return ui.Stack(area, p.generalTemplate())
}

func (p *Page) generalTemplate() g.Node {
	save := func() {
		p.saveWorkbook(&p.template, "general-template.xlsx", generalsheets.Template(simulate.Template()))
	}
	return ui.Row(ui.Hint("For two sexes, several fleets or discards:"),
		ui.Button("General template (.xlsx)", save, ui.Quiet, ui.TestID("template-general")),
		ui.Button("Open its simulated stock", func() { p.addStock(simulate.Template()) }, ui.Quiet, ui.TestID("template-example")))
}

func (p *Page) preview(status g.Node) g.Node {
	r := p.reading()
	if r == nil {
		task := &p.intake().task
		return ui.Card("Check the import", h.ID(previewID), task.View(), status,
			g.If(!task.Running(), ui.Row(ui.Button("Back to the stock", p.endImport, ui.TestID("import-cancel")))))
	}
	body := g.Group{h.ID(previewID), ui.TestID(previewID), p.fileList(r), p.destination(r)}
	more := ui.Details("Add more files", p.drop())
	message, actions := "Nothing has been changed.", g.Group{}
	switch question := r.question(); {
	case question != nil:
		message = "Answer the question to go on."
		body = append(body, p.answered(r), h.Div(h.Class("stock-question"), ui.TestID("import-question"),
			p.questionMenu(questionID, *question),
			g.If(!strings.Contains(question.Prompt, question.Fault.Cause), ui.Hint(question.Error()))), p.formView(r))
	case len(r.missing()) > 0:
		message, actions = stillNeeded(r.missing()), g.Group{p.continueButton()}
		body = append(body, p.answered(r), p.formView(r))
	case r.err != nil:
		body = append(body, p.answered(r), p.formView(r), ui.Error(r.err, h.ID(errorID), ui.TestID(errorID)))
	default:
		message, actions = "Check the charts against what you know.", p.acceptButtons(r)
		body = append(body, p.answered(r), p.formView(r), p.understood(r))
	}
	if p.intake().unread {
		message, actions = "Continue, to check what you have typed.", g.Group{p.continueButton()}
	}
	if r.err != nil && len(r.missing()) == 0 {
		more = g.Group{
			g.Iff(r.culprit != nil, func() g.Node { return tableinput.Preview(r.culprit) }), p.earlierAnswers(),
			ui.Hint("You can add other files, or a corrected file of the same name."), p.drop(),
		}
	}
	return h.Div(h.Class("stack"),
		ui.Card("Check the import", body, more, status),
		g.Iff(r.err == nil, func() g.Node {
			return ui.Card(r.Stock.Name, h.ID(summaryID), ui.TestID(summaryID), p.summary(r.Stock, nil))
		}),
		h.Div(h.Class("stock-next"),
			ui.Button("Cancel", p.endImport, ui.Quiet, ui.TestID("import-cancel")),
			h.P(h.Role("status"), ui.TestID("import-message"), g.Text(message)), ui.Row(actions)))
}

// shortName leaves out the zip or workbook that a file came from.
func shortName(file string) string { return words.Clip(path.Base(file)) }

func (p *Page) fileList(r *reading) g.Node {
	var items g.Group
	for i, f := range p.intake().Files {
		remove := func() {
			p.changeIntake(func(in *intake) {
				in.Files = slices.Delete(in.Files, i, i+1)
				if strings.HasPrefix(f.Name, tableinput.PastedName) && r.err != nil && in.Typed == "" {
					in.Typed = string(f.Data) // back in the box, to be mended
				}
			})
		}
		items = append(items, h.Li(h.Title(f.Name), g.Text(shortName(f.Name)),
			ui.Button("×", remove, ui.Quiet, ui.TestID(fmt.Sprint("import-remove-", i)), h.Aria("label", "Leave out "+shortName(f.Name)))))
	}
	return h.Ul(h.Class("stock-files"), h.Aria("label", "Files"), items)
}

// destination asks what tables are for, unless they can only be a whole stock.
func (p *Page) destination(r *reading) g.Node {
	separate, foreign := p.intake().Separate, ""
	onlyWhole := r.err == nil && r.Whole && (len(r.Tables) == 0 || r.Stock.General != nil || r.base.General != nil && r.Foreign == "")
	if onlyWhole && !separate || p.intake().fromGMACS() {
		return nil
	}
	if r.Loaded != nil {
		separate, foreign = separate || r.Whole, r.Foreign
	}
	name := "“" + words.Clip(r.base.Name) + "”"
	hint := "Whatever these tables leave out comes from " + name + "."
	switch {
	case separate:
		hint = "Nothing is taken from " + name + ". Bring the landings by year, and you will be asked for what is missing."
	case r.base.General != nil:
		hint = "Whatever these tables leave out comes from " + name + ", unless they include settings, catches and parameters."
	}
	choose := func(i int) {
		p.changeIntake(func(in *intake) {
			in.Separate = i == 1
			in.answer(sheets.WholeQuestion, []string{sheets.Changes, sheets.NewStock}[i])
		})
	}
	level, current := ui.Warning, 0
	if separate {
		level, current = ui.Info, 1
	}
	notice := ui.Notice(level, "These tables seem to be another stock’s", ui.TestID("import-foreign"), h.P(g.Text(foreign)))
	return ui.Stack(g.If(foreign != "", notice),
		ui.Segments("What the tables are for", []string{"Add to this stock", "Start a new stock"}, current, choose),
		ui.Hint(hint))
}

// questionID is that of the menu for the question that is open.
const questionID = "import-answer"

func (p *Page) questionMenu(id string, q sheets.Question) g.Node {
	options := make([]ui.Option[string], len(q.Choices))
	for i, choice := range q.Choices {
		options[i] = ui.Option[string]{Value: choice, Label: words.WithUnit(words.Clip(choice), q.Details[choice])}
	}
	return ui.Select(ui.Field{ID: id, Label: words.Capital(q.Prompt)}, options, q.Answer, func(answer string) {
		p.changeIntake(func(in *intake) { in.answer(q.ID, answer) })
		if r := p.reading(); id == questionID && r != nil && r.question() != nil {
			p.host.Focus(questionID)
		}
	})
}

// menus shows the questions that the user has answered, or else those that took their defaults.
func (p *Page) menus(r *reading, byUser bool) g.Node {
	var menus g.Group
	for i, q := range r.Questions {
		if _, answered := p.intake().Answers[q.ID]; answered == byUser {
			menus = append(menus, p.questionMenu(fmt.Sprint("import-choice-", i), q))
		}
	}
	if menus == nil {
		return nil
	}
	return h.Div(h.Class("stock-decisions"), ui.Fields(menus))
}

// answered keeps each answer in view, where it can be changed.
func (p *Page) answered(r *reading) g.Node {
	return g.Iff(r.Loaded != nil, func() g.Node { return p.menus(r, true) })
}

// earlierAnswers is the way back from an answer that has led to an error.
func (p *Page) earlierAnswers() g.Node {
	return g.If(len(p.intake().Answers) > 0, ui.Row(
		ui.Button("Forget my answers", func() { p.changeIntake(func(in *intake) { in.Answers = nil }) }, ui.TestID("import-forget"))))
}

// understood lists what each file was taken for, and the choices behind that.
func (p *Page) understood(r *reading) g.Node {
	var items g.Group
	for _, t := range r.Tables {
		text := ": " + t.Summary
		switch {
		case t.Kind == sheets.Unused:
			text = strings.TrimSuffix(" was not used: "+t.Summary, ": ")
		case !strings.EqualFold(textfile.File{Name: t.File}.Stem(), string(t.Kind)):
			text = fmt.Sprintf(", as %s%s", t.Kind, text)
		}
		items = append(items, h.Li(h.Strong(g.Text(shortName(t.File))), g.Text(text)))
	}
	return g.Group{
		g.If(len(items) > 0, ui.Notice(ui.Good, "What was read", ui.TestID("import-tables"), h.Ul(items))),
		tableinput.Readings("import-columns", r.Readings()...),
		p.menus(r, false),
	}
}

func (p *Page) acceptButtons(r *reading) g.Group {
	accept := g.Group{ui.Primary, ui.TestID("import-accept")}
	switch {
	case r.Project != nil:
		return g.Group{ui.Button("Open this project", func() { p.openProject(*r.Project) }, accept)}
	case !r.Whole:
		return g.Group{ui.Button("Update the stock", func() { p.update(r) }, accept)}
	}
	return g.Group{
		g.If(p.ws.BuiltIn() == "", ui.Button("Replace the current data", func() { p.update(r) }, ui.TestID("import-replace"),
			h.Title("Keeps the runs of “"+words.Clip(r.base.Name)+"” for comparison"))),
		ui.Button("Use as a new stock", func() { p.adopt(r) }, accept),
	}
}
