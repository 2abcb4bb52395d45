package harvest

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/core/numfmt"
	"echino/internal/web/chart"
	"echino/internal/web/ui"
)

// measures are the risks. In an event, NOW is the year after the data and LAST their last.
var measures = []struct {
	label, event string
	of           func(advice.Risk) float64
}{
	{"A smaller stock", "the stock is smaller than in NOW", func(r advice.Risk) float64 { return r.TotalBiomassLower }},
	{"Less to fish", "the part of the stock that can be fished is smaller than in NOW", func(r advice.Risk) float64 { return r.ExploitableBiomassLower }},
	{"Fewer young animals", "fewer young animals join the stock than in LAST", func(r advice.Risk) float64 { return r.RecruitsLower }},
	{"A stock below its target", "the stock is below the size that cautious fishing would keep in the long run", func(r advice.Risk) float64 { return r.BelowTarget }},
	{"A catch that falls short", "the stock has failed to supply the catch in at least one season", func(r advice.Risk) float64 { return r.Shortfall }},
}

// column is one season of one curve, which is nil until it has been worked out.
type column struct {
	name   string
	curve  *brief.Curve
	season int
}

// tables are the decision tables: catch by outlook, and catch by year.
func (p *Page) tables() g.Node {
	return p.veiled("decisions", func(r *result) g.Node {
		var byOutlook, byYear []column
		for _, o := range advice.Recruitments {
			byOutlook = append(byOutlook, column{outlooks[o].column, p.answers.curve(r.steady().under(o)), r.seasons() - 1})
		}
		for _, t := range spread(r.seasons(), 6) {
			byYear = append(byYear, column{strconv.Itoa(r.now() + 1 + t), r.curve, t})
		}
		options := make([]ui.Option[int], len(measures))
		for i, m := range measures {
			options[i] = ui.Option[int]{Value: i, Label: m.label}
		}
		event := strings.NewReplacer("NOW", strconv.Itoa(r.now()), "LAST", strconv.Itoa(r.now()-1)).Replace(measures[p.measure].event)
		return ui.Card("Decision tables",
			ui.Row(ui.Select(ui.Field{ID: "measure", Label: "The risk of"}, options, p.measure, ui.Set(&p.measure))),
			h.P(g.Text("The chance, in 100, that "+event+".")),
			r.warning(),
			ui.Grid(
				p.table(r, "by-outlook", fmt.Sprintf("In %d, by recruitment outlook", r.Horizon), byOutlook),
				p.table(r, "by-year", "Year by year, under your outlook", byYear)),
			g.If(p.averageIsWorst(r), ui.Hint("“Average” is riskier than “Poor” here, because recent years brought far more young animals than usual.")))
	})
}

// averageIsWorst reports whether a return to average recruitment is clearly
// riskier than the poor outlook, at any catch in the tables.
func (p *Page) averageIsWorst(r *result) bool {
	a, average := p.units.axis(r.question), p.answers.curve(r.steady().under(advice.Average))
	return average != nil && slices.ContainsFunc(a.marks(10), func(x float64) bool {
		return average.Risk(a.own(x)) > r.poorCurve.Risk(a.own(x))+0.05
	})
}

func (p *Page) table(r *result, id, title string, columns []column) g.Node {
	a, measure := p.units.axis(r.question), measures[p.measure]
	t := chart.Table{Title: title, Warning: r.caution(), Header: []string{a.label + " (" + a.unit + ")"}}
	for _, c := range columns {
		t.Header = append(t.Header, c.name)
	}
	var rows g.Group
	for _, x := range a.marks(10) {
		cells := []chart.Cell{chart.Value(x, numfmt.Short(x, 6))}
		row := g.Group{h.Th(h.Scope("row"), g.Text(cells[0].String()))}
		for _, c := range columns {
			if c.curve == nil {
				cells, row = append(cells, chart.Text("")), append(row, h.Td(g.Text("…")))
				continue
			}
			risk := measure.of(c.curve.RiskAfter(a.own(x), c.season))
			cells, row = append(cells, chart.Num(tidy(100*risk, 4))), append(row, h.Td(band(risk), g.Text(numfmt.ChanceShort(risk))))
		}
		t.Rows, rows = append(t.Rows, cells), append(rows, h.Tr(row))
	}
	return h.Div(ui.TableOf(title, t.Header, rows, ui.TestID(id)), h.Div(h.Class("chart-foot"),
		ui.Button("CSV", func() { p.host.Download(chart.FileName("chance in 100 of "+measure.label+" "+id)+".csv", t.CSV()) },
			ui.Quiet, h.Class("chart-save"), ui.TestID(id+"-csv"), h.Aria("label", "Download CSV: "+title))))
}
