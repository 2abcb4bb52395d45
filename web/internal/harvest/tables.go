package harvest

import (
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/ui"
	"echino/internal/words"
	"echino/web/internal/chart"
)

// measure is a risk that the tables can show. In its event, NOW is the time
// with which the future is compared, and LAST the last year of data.
type measure struct {
	label, event string
	column       brief.Column
}

var (
	smallerStock = &measure{"A smaller stock", "the stock is smaller than NOW", brief.Smaller}
	belowLimit   = &measure{"A stock below its limit", "the stock is below its limit", brief.BelowLimit}

	measures = []*measure{
		smallerStock,
		{"Less to fish", "the part of the stock that can be fished is smaller than NOW", brief.LessToFish},
		{"Fewer young animals", "fewer young animals join the stock than in LAST", brief.FewerRecruits},
		{"A stock below its target", "the stock is below its target", brief.BelowTarget},
		belowLimit,
		{"A catch that falls short", "the stock has failed to supply the catch in at least one season", brief.Shortfall},
	}
)

// measuresOf lists those that a stock has curves for, and the one on show. Until
// one is chosen, a stock that has little room to fall is not judged by its fall.
func (p *Page) measuresOf(b *brief.Brief) (offered []*measure, shown *measure) {
	offered = slices.DeleteFunc(slices.Clone(measures), func(m *measure) bool {
		return b.Short() && !slices.Contains(brief.Dangers, m.column)
	})
	switch {
	case slices.Contains(offered, p.measure):
		return offered, p.measure
	case b.Standing.BelowLimit >= brief.Probable || b.Watched() == brief.BelowLimit:
		return offered, belowLimit
	}
	return offered, smallerStock
}

// column is the t-th year of one curve, which is nil until it has been worked out.
type column struct {
	name  string
	curve *brief.Curve
	t     int
}

// tables are the decision tables: catch by outlook, and catch by year.
func (p *Page) tables() g.Node {
	return p.veiled("decisions", func(r *result) g.Node {
		var byOutlook, byYear []column
		for _, o := range advice.Outlooks(r.brief.Stock) {
			if c := p.answers.curve(r.steady().under(o)); c != nil {
				byOutlook = append(byOutlook, column{outlooks[o].column, c, len(c.Years) - 1})
			} else if !r.brief.Short() {
				byOutlook = append(byOutlook, column{name: outlooks[o].column})
			}
		}
		for _, t := range brief.Spread(len(r.curve.Years), 6) {
			byYear = append(byYear, column{strconv.Itoa(r.season(r.curve.Years[t])), r.curve, t})
		}
		offered, shown := p.measuresOf(r.brief)
		var options []ui.Option[*measure]
		for _, m := range offered {
			options = append(options, ui.Option[*measure]{Value: m, Label: r.say(m.label)})
		}
		event := strings.NewReplacer("NOW", r.then(), "LAST", strconv.Itoa(r.now()-1)).Replace(shown.event)
		if strings.HasPrefix(event, "the stock is") { // the others are not of what a rule counts
			event = r.say(event)
		}
		tables := g.Group{p.table(r, shown, "by-outlook", words.Capital(r.in(r.Horizon))+", by recruitment outlook", byOutlook)}
		if !r.brief.Short() {
			tables = append(tables, p.table(r, shown, "by-year", "Year by year, under your outlook", byYear))
		}
		return ui.Card("Decision tables",
			ui.Row(ui.Select(ui.Field{ID: "measure", Label: "The risk of"}, options, shown, ui.Set(&p.measure))),
			h.P(g.Text("The chance, in 100, that "+event+".")),
			r.warning(),
			ui.Grid(tables),
			g.If(slices.ContainsFunc(p.units.axis(r.question).marks(10), func(x float64) bool { return p.cannotBeLanded(r, x) }),
				ui.Hint("* This much probably cannot be landed. The chances are for taking all that can be.")),
			g.If(p.answers.flatters(r.under(advice.Poor)),
				ui.Hint("“Poor” is not the worst case here: the model expects even fewer young animals.")),
			g.If(p.averageIsWorst(r), ui.Hint("“Average” is riskier than “Poor” here, because recent years brought far more young animals than usual.")))
	})
}

// cannotBeLanded reports whether an amount on the slider probably falls short.
func (p *Page) cannotBeLanded(r *result, x float64) bool {
	return r.curve.Final(p.units.axis(r.question).own(x), brief.Shortfall) >= brief.Probable
}

// averageIsWorst reports whether a return to average recruitment is clearly
// riskier than the poor outlook, at any catch in the tables.
func (p *Page) averageIsWorst(r *result) bool {
	a, average := p.units.axis(r.question), p.answers.curve(r.steady().under(advice.Average))
	return average != nil && slices.ContainsFunc(a.marks(10), func(x float64) bool {
		return average.Final(a.own(x), brief.Smaller) > r.poorCurve.Final(a.own(x), brief.Smaller)+0.05
	})
}

func (p *Page) table(r *result, measure *measure, id, title string, columns []column) g.Node {
	a := p.units.axis(r.question)
	t := tabular.Table{Title: title, Warning: r.caution(), Header: []string{a.label + " (" + a.unit + ")"}}
	for _, c := range columns {
		t.Header = append(t.Header, c.name)
	}
	header := t.Header
	if r.ruled() {
		t.Header = append(slices.Clip(header), "In "+strconv.Itoa(r.now()))
	}
	var rows g.Group
	for _, x := range a.marks(10) {
		cells := []tabular.Cell{tabular.Value(x, numfmt.Short(x, 6))}
		breach := breaches[r.brief.Breach(r.curve.Coming(a.own(x)))]
		row := g.Group{h.Th(h.Scope("row"), g.Text(cells[0].Text), g.If(p.cannotBeLanded(r, x), g.Text(" *")),
			g.If(breach != "", h.Small(h.Class("breach"), g.Text(" "+breach))))}
		for _, c := range columns {
			if c.curve == nil {
				cells, row = append(cells, tabular.Text("")), append(row, h.Td(g.Text("…")))
				continue
			}
			risk := c.curve.Value(a.own(x), c.t, measure.column)
			cells = append(cells, tabular.Num(tidy(100*risk, 4)))
			row = append(row, h.Td(band(risk), g.Text(numfmt.ChanceShort(risk))))
		}
		if r.ruled() {
			cells = append(cells, tabular.Text(breach))
		}
		t.Rows, rows = append(t.Rows, cells), append(rows, h.Tr(row))
	}
	return h.Div(ui.TableOf(title, header, rows, ui.TestID(id)), h.Div(h.Class("chart-foot"),
		ui.Button("CSV", func() {
			p.host.Download(chart.FileName("chance in 100 of "+r.say(measure.label)+" "+id)+".csv", t.CSV())
		},
			ui.Quiet, h.Class("chart-save"), ui.TestID(id+"-csv"), h.Aria("label", "Download CSV: "+title))))
}

// band shades a chance. No shade is green, since one low chance does not make a catch safe.
func band(risk float64) g.Node {
	i, _ := slices.BinarySearch([]int{10, 33, 66}, numfmt.InHundred(risk))
	return h.Data("risk", strconv.Itoa(i))
}
