package stockpage

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/format/sheets"
	"echino/internal/core/maine"
	"echino/internal/core/stock"
	"echino/internal/ui"
	"echino/internal/words"
	"echino/web/internal/chart"
	"echino/web/internal/tableinput"
)

func (p *Page) overview() g.Node {
	s := p.ws.Stock()
	return g.Group{
		h.Div(h.Class("table-source"), h.H2(ui.TestID("stock-name"), g.Text(s.Name)), p.nextSeasonButton()),
		p.discardDrafts(),
		p.doubts(),
		p.summary(s, p.removeNote),
		g.If(*p.columnsRead() != nil,
			ui.Details("How the last import was read", tableinput.Readings("stock-columns", *p.columnsRead()...))),
		g.If(p.ws.BuiltIn() != "", ui.Hint(maine.Credit)),
	}
}

// doubts warns of numbers that look like a slip of units.
func (p *Page) doubts() g.Node {
	if p.ws.Problem() != nil {
		return nil
	}
	s := p.ws.Stock()
	return ui.Warnings("Check the units", slices.DeleteFunc(sheets.Doubts(s), func(doubt string) bool {
		return p.tab == overviewTab && slices.Contains(s.Notes, doubt)
	}))
}

// removeNote offers to drop a note that an edit has made untrue.
func (p *Page) removeNote(i int) g.Node {
	return g.If(p.ws.BuiltIn() == "", ui.Button("Remove note", func() {
		p.ws.Edit("removing a note", func(s *stock.Stock) { s.Notes = slices.Delete(s.Notes, i, i+1) })
	}, ui.Quiet, ui.TestID(fmt.Sprint("remove-note-", i)), h.Aria("label", fmt.Sprint("Remove note ", i+1))))
}

// summary shows what a stock holds, for checking against its source. AfterNote,
// which may be nil, adds to each note.
func (p *Page) summary(s *stock.Stock, afterNote func(i int) g.Node) g.Node {
	var items g.Group
	for i, note := range s.Notes {
		items = append(items, h.Li(h.Span(g.Text(note+" ")), g.Iff(afterNote != nil, func() g.Node { return afterNote(i) })))
	}
	notes := h.Ul(h.Class("stock-notes"), items)
	if s.General != nil {
		return g.Group{
			generalFacts(s), g.If(len(s.Notes) > 0, ui.Notice(ui.Info, "Notes", ui.TestID("stock-notes"), notes)),
			inWords(s), p.generalCharts(s),
		}
	}
	var figures g.Group
	add := func(id string, build func(*stock.Stock) chart.Figure) {
		figures = append(figures, p.figureOf(s, id, build))
	}
	add("landings-chart", landingsChart)
	if len(s.Indices) > 0 {
		add("index-chart", indexChart)
	}
	for _, source := range sizeSources {
		if len(source.of(s).Samples) > 0 {
			add(source.table+"-chart", source.chart)
		}
	}
	add("growth-chart", growthChart)
	add("weight-chart", weightChart)
	return g.Group{
		facts(s),
		g.If(len(s.Notes) > 0, ui.Notice(ui.Info, "What was assumed", ui.TestID("stock-notes"), notes)),
		ui.Grid(figures),
	}
}

func facts(s *stock.Stock) g.Node {
	var names []string
	for _, index := range s.Indices {
		names = append(names, fmt.Sprintf("%s (%d years)", words.Clip(index.Label()), len(index.Points)))
	}
	if len(names) > 3 {
		names = append(names[:3], "…")
	}
	k, catch, survey := s.Classes, len(s.CatchSizes.Samples), len(s.SurveySizes.Samples)
	return ui.Stats(ui.TestID("stock-facts"),
		ui.Stat("Years of landings", strconv.Itoa(len(s.Seasons)), fmt.Sprintf("%d–%d, in %s", s.FirstYear, s.LastYear(), s.WeightUnit)),
		ui.Stat("Indices", strconv.Itoa(len(s.Indices)), strings.Join(names, ", ")),
		ui.Stat("Years of sizes", strconv.Itoa(catch+survey), fmt.Sprintf("%d from the catch, %d from a survey", catch, survey)),
		ui.Stat("Size classes", strconv.Itoa(k.Count), fmt.Sprintf("%s to %s %s, by %s", plain(k.First), plain(k.Mid(k.Count-1)), s.SizeUnit, plain(k.Width))))
}
