package stockpage

import (
	"context"
	"errors"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/format/sheets"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/ui"
	"echino/web/internal/growthpage"
	"echino/web/internal/tableinput"
)

// question returns the one that is open, or nil.
func (r *reading) question() *sheets.Question {
	q, _ := errors.AsType[*sheets.Question](r.err)
	return q
}

// missing returns the blanks that a new stock still needs.
func (r *reading) missing() []sheets.Blank {
	if r.Loaded == nil || r.err == nil {
		return nil
	}
	return r.Missing()
}

func stillNeeded(missing []sheets.Blank) string {
	var parts []string
	for _, b := range missing {
		part := strings.ToLower(b.Part)
		if b.Part == sheets.StockPart {
			part = "units"
		}
		parts = append(parts, part)
	}
	return "Still needed: " + strings.Join(slices.Compact(parts), ", ") + "."
}

func blankID(key string) string { return "new-" + key }

// formView asks for what a new stock needs and its tables lack.
func (p *Page) formView(r *reading) g.Node {
	if r.Loaded == nil || len(r.Form) == 0 {
		return nil
	}
	nodes := g.Group{h.Class("stack stock-form"), ui.TestID("new-stock"),
		ui.Hint("The tables do not give these. What is filled in is proposed from them, and all of it can be changed later.")}
	for rest := r.Form; len(rest) > 0; {
		part := rest[0].Part
		var fields g.Group
		for len(rest) > 0 && rest[0].Part == part {
			fields, rest = append(fields, p.blankField(rest[0])), rest[1:]
		}
		nodes = append(nodes, h.H3(g.Text(part)), ui.Fields(fields), g.If(part == sheets.GrowthPart, p.curveOffer()))
	}
	if in := p.intake(); in.lent() {
		nodes = append(nodes, h.H3(g.Text(sheets.GrowthPart)),
			h.P(ui.TestID("new-curve-used"), g.Text("It comes from "+in.Curve+". Its matrix fixes the size classes.")),
			ui.Warnings("", in.CurveWarnings),
			ui.Row(ui.Button("Change the growth or the classes", p.returnCurve, ui.Quiet, ui.TestID("new-curve-return"))))
	}
	return h.Div(nodes)
}

func (p *Page) blankField(b sheets.Blank) g.Node {
	in := p.intake()
	fill := func(text string) {
		if in.Form == nil {
			in.Form = map[string]string{}
		}
		in.Form[b.Key], in.unread = text, true
		p.ws.Save(intakeSection)
	}
	field := ui.Field{ID: blankID(b.Key), Label: b.Label, Unit: b.Unit, Hint: b.Hint}
	if b.Choices != nil {
		return ui.Select(field, ui.Options(b.Choices...), b.Value, func(choice string) {
			p.changeIntake(func(*intake) { fill(choice) })
		})
	}
	text, typed := in.Form[b.Key]
	if !typed {
		text = b.Value
	}
	field.Attrs = []g.Node{ui.OnKey(func(string) { p.readForm() }, "Enter")}
	return new(ui.Form).Text(field, text, fill)
}

func (p *Page) continueButton() g.Node {
	return ui.Button("Continue", p.readForm, ui.Primary, ui.TestID("import-continue"))
}

// readForm reads the tables again with what has been typed, and goes to whatever is next.
func (p *Page) readForm() {
	p.changeIntake(func(*intake) {})
	switch r := p.reading(); {
	case r == nil || r.err == nil:
		p.host.Focus(summaryID)
	case r.question() != nil:
		p.host.Focus(questionID)
	case len(r.missing()) > 0:
		p.host.Focus(blankID(r.missing()[0].Key))
	default:
		p.host.Focus(errorID)
	}
}

// lentName is that of the file that holds the matrix from the Growth page.
const lentName = "growth from the Growth page.csv"

func isLent(f tableinput.Sheet) bool { return f.Name == lentName }

func (in *intake) lent() bool { return slices.ContainsFunc(in.Files, isLent) }

const curveID = "new-curve"

// goToCurve takes someone who is back from the Growth page to the offer of its curve.
func (p *Page) goToCurve() {
	if !p.importing() || p.intake().lent() {
		return
	}
	curve, chosen := growthpage.Chosen(p.ws)
	if chosen && !curve.Example {
		p.host.Focus(curveID)
	}
}

// curveOffer offers the Growth page's curve in place of a typed one.
func (p *Page) curveOffer() g.Node {
	link := h.A(h.Href(growthpage.ForNewStock), ui.TestID("new-growth-page"), g.Text("Growth page"))
	curve, chosen := growthpage.Chosen(p.ws)
	if !chosen || curve.Example {
		return h.P(h.Class("hint"), g.Text("With tag returns, or a curve other than von Bertalanffy’s, go to the "), link,
			g.Text(". This form will wait, and will then offer that curve."))
	}
	return g.Group{
		h.P(g.Text("Or take "+curve.Label+", from the "), link, g.Text(".")),
		ui.Row(ui.Button("Use that curve", func() { p.borrowCurve(curve) }, h.ID(curveID), ui.TestID(curveID))),
		p.intake().lending.View(),
	}
}

// borrowCurve builds the curve's matrix on the form's classes, and adds it to the tables.
func (p *Page) borrowCurve(curve growthpage.Curve) {
	if p.intake().unread {
		p.changeIntake(func(*intake) {})
	}
	r := p.reading()
	if r == nil || r.Loaded == nil {
		return
	}
	s := &stock.Stock{SizeUnit: r.Filled("size_unit"), Classes: r.FilledClasses()}
	build := func(ctx context.Context, _ job.Progress) (warnings []string, err error) {
		if err := sheets.CheckClasses(s); err != nil {
			return nil, err
		}
		s.Growth, warnings, err = growthpage.GrowthOn(ctx, p.host.Runner(), curve, s)
		return warnings, err
	}
	ui.Start(&p.intake().lending, p.host, "Building the matrix", build, func(warnings []string) {
		p.changeIntake(func(in *intake) {
			in.Files = append(in.Files, tableinput.Sheet{Name: lentName, Data: sheets.GrowthTable(s)})
			in.Curve, in.CurveWarnings = curve.Label, warnings
		})
	})
}

func (p *Page) returnCurve() {
	p.changeIntake(func(in *intake) { in.Files = slices.DeleteFunc(in.Files, isLent) })
}

// noteCurve records in an imported stock where its growth came from.
func (p *Page) noteCurve(r *reading) {
	if in := p.intake(); in.lent() {
		r.Stock.Notes = slices.DeleteFunc(r.Stock.Notes, func(note string) bool { return strings.HasPrefix(note, "growth: ") })
		sentences := append([]string{"growth: it comes from " + in.Curve + "."}, in.CurveWarnings...)
		r.Stock.Notes = append(r.Stock.Notes, strings.Join(sentences, " "))
	}
}
