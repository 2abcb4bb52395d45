package stockpage

import (
	"fmt"
	"math"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/format/sheets"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/numfmt"
	"echino/internal/table"
	"echino/internal/ui"
	"echino/web/internal/workspace"
)

func (p *Page) biologyView() g.Node {
	s := p.ws.Stock()
	name := cell{text: s.Name, set: func(s *stock.Stock, text string) *fault.Error {
		s.Name = text
		return nil
	}}
	unit := func(key, label string, units []string, at func(*stock.Stock) *string) g.Node {
		field := ui.Field{ID: "settings-" + key, Label: label, Hint: "Names the unit; no number is converted."}
		return ui.Select(field, ui.Options(units...), *at(s), func(unit string) {
			p.ws.Edit("the unit", func(s *stock.Stock) { *at(s) = unit })
		})
	}
	lag := number(float64(s.RecruitLag), wholeBetween(0, 30, "whole years, from 0 to 30"), func(s *stock.Stock, x float64) { s.RecruitLag = int(x) })
	maturity := func(label string) ui.Field {
		return ui.Field{Label: label, Unit: s.SizeUnit, Placeholder: "all mature"}
	}
	return g.Group{
		h.Div(h.Class("stock-name"), p.field(ui.Field{Label: "Name of the stock", Hint: "Harvesters see this."}, name.named("settings", "name"))),
		ui.Fields(
			unit("size_unit", "Sizes are in", []string{"mm", "cm", "in"}, func(s *stock.Stock) *string { return &s.SizeUnit }),
			unit("weight_unit", "Landings are in", []string{"t", "kg", "lb"}, func(s *stock.Stock) *string { return &s.WeightUnit })),
		h.H3(g.Text("Size classes")),
		p.classesView(),
		h.H3(g.Text("Weight, maturity and recruitment")),
		ui.Fields(
			p.setting("weight_a", ui.Field{Label: "a in weight = a × sizeᵇ", Unit: s.WeightUnit, Hint: weightCheck(s)}, aboveZero, func(s *stock.Stock) *float64 { return &s.WeightA }),
			p.setting("weight_b", ui.Field{Label: "b", Hint: "Usually near 3."}, between(0, 6, "a power from 0 to 6"), func(s *stock.Stock) *float64 { return &s.WeightB }),
			p.setting("maturity_50", maturity("Half are mature at"), aboveZero.orBlank(), func(s *stock.Stock) *float64 { return &s.Maturity50 }),
			p.setting("maturity_95", maturity("95% are mature at"), aboveZero.orBlank(), func(s *stock.Stock) *float64 { return &s.Maturity95 }),
			p.field(ui.Field{Label: "Spawning to recruitment", Unit: "years"}, lag.named("settings", "recruit_lag"))),
		p.doubts(),
		p.figure("weight-chart", weightChart),
	}
}

// grams is the weight of one animal, in a unit that shows a slip of 1,000 at a glance.
func grams(s *stock.Stock, size float64) float64 {
	factor, _ := table.Convert(s.WeightUnit, "g")
	return factor * s.WeightA * math.Pow(size, s.WeightB)
}

func weightCheck(s *stock.Stock) string {
	size := s.Classes.Mid(s.Classes.Count / 2)
	return fmt.Sprintf("An animal of %s %s weighs %s g.", plain(size), s.SizeUnit, numfmt.Number(grams(s, size)))
}

// classForm holds new size classes until they are applied, because applying them
// sorts the size data afresh.
type classForm struct {
	from, to stock.Classes
	form     ui.Form
	err      error
}

func (p *Page) classesView() g.Node {
	s, f := p.ws.Stock(), &p.classes
	if f.from != s.Classes {
		*f = classForm{from: s.Classes, to: s.Classes}
	}
	fixed := s.Growth.Matrix != nil
	field := func(key, label, unit string) ui.Field {
		return ui.Field{ID: "settings-" + key, Label: label, Unit: unit, Positive: true, Attrs: []g.Node{ui.Disabled(fixed)}}
	}
	count := field("classes", "Number of classes", "")
	count.Min, count.Max = 2, stock.MaxClasses
	hint := fmt.Sprintf("The last class takes every animal from %s %s up.", plain(f.to.Edge(f.to.Count-1)), s.SizeUnit)
	if fixed {
		hint += " The classes are those of the growth matrix: to change them, import another matrix or use a growth curve."
	}
	apply := func() {
		var changed *stock.Stock
		if changed, f.err = sheets.Reclass(s, f.to); f.err == nil {
			p.edit("the size classes", func(s *stock.Stock, d workspace.Drafts) {
				*s = *changed
				for _, source := range sizeSources {
					dropDrafts(d, source.table+"-")
				}
			})
		}
	}
	return g.Group{
		ui.Fields(
			f.form.Number(field("first_size", "Midpoint of the first", s.SizeUnit), f.to.First, ui.Set(&f.to.First)),
			f.form.Number(field("class_width", "Width", s.SizeUnit), f.to.Width, ui.Set(&f.to.Width)),
			f.form.Int(count, f.to.Count, ui.Set(&f.to.Count))),
		ui.Hint(hint),
		g.If(f.to != f.from, ui.Row(
			ui.Button("Apply the new classes", apply, ui.Primary, ui.TestID("apply-classes"), ui.Disabled(fixed || len(f.form.Problems()) > 0)),
			ui.Button("Keep the old ones", func() { *f = classForm{} }, ui.Quiet))),
		ui.Error(f.err),
	}
}
