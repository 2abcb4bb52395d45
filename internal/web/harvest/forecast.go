package harvest

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/core/numfmt"
	"echino/internal/core/stats"
	"echino/internal/web/chart"
	"echino/internal/web/ui"
)

// forecast holds the two charts, and the question asked the other way round.
func (p *Page) forecast() g.Node {
	return p.veiled("grid forecast", func(r *result) g.Node {
		version := fmt.Sprintf("%p %v %v", r.brief, r.question, p.units)
		return g.Group{
			ui.Card("The years ahead", p.years(r),
				p.charts.Cached(p.host, "stock-forecast", fmt.Sprint(version, p.recent), func() chart.Figure { return p.fan(r) }),
				ui.Checkbox(ui.Field{ID: "recent-years", Label: "Zoom in on recent years"}, p.recent, ui.Set(&p.recent))),
			ui.Card("How much can we land?", p.reverse(r),
				p.charts.Cached(p.host, "risk-curve", version, func() chart.Figure { return p.riskCurve(r) })),
		}
	})
}

// spread picks at most n of count things, evenly, ending with the last.
func spread(count, n int) (picked []int) {
	for i := count - 1; i >= 0; i -= (count + n - 1) / n {
		picked = append(picked, i)
	}
	slices.Reverse(picked)
	return picked
}

// years is a tile for each year, as a forecast has one for each day.
func (p *Page) years(r *result) g.Node {
	w, now := p.units.weights(r.question), r.answer.Biomass[0].Median
	return h.Div(h.Class("years"),
		r.warning(),
		ui.Hint(fmt.Sprintf("The likely weight of the stock, and the chance that it is smaller than in %d (about %s).", r.now(), w.rough(now))),
		h.Ol(g.Map(spread(r.seasons(), 4), func(t int) g.Node {
			risk := r.answer.ByYear[t]
			return h.Li(h.B(g.Text(strconv.Itoa(risk.Year))), h.Span(g.Text(w.rough(r.answer.Biomass[t+1].Median))),
				meter(risk.TotalBiomassLower), h.Small(g.Text(numfmt.ChanceShort(risk.TotalBiomassLower)+" in 100")))
		})))
}

// band sorts a chance into the slider's four colours.
func band(risk float64) g.Node {
	i, _ := slices.BinarySearch([]int{10, 33, 66}, numfmt.InHundred(risk))
	return h.Data("risk", strconv.Itoa(i))
}

func meter(risk float64) g.Node {
	return h.Span(h.Class("meter"), band(risk), h.Style(fmt.Sprintf("--risk:%.0f%%", 100*risk)))
}

func (p *Page) fan(r *result) chart.Chart {
	const recentYears = 6
	w, past := p.units.weights(r.question), r.brief.History
	if p.recent {
		past = past[max(0, len(past)-recentYears):]
	}
	all, first := slices.Concat(past[:len(past)-1], r.answer.Biomass), r.now()+1-len(past)
	column := func(fans []stats.Fan, pick func(stats.Fan) float64) (values []float64) {
		for _, f := range fans {
			values = append(values, tidy(w.factor*pick(f), 3))
		}
		return values
	}
	median, high := func(f stats.Fan) float64 { return f.Median }, func(f stats.Fan) float64 { return f.Q95 }
	// The axis holds still while the slider moves.
	top := slices.Max(column(slices.Concat(all, r.curve.At(0).Biomass), high))
	years, end := chart.Years(first, len(all)), all[len(all)-1]
	return chart.Chart{
		Title: "Weight of the stock", Warning: r.caution(),
		Caption: fmt.Sprintf("In 9 of 10 futures, the stock in %d is from %s to %s.", r.Horizon, w.rough(end.Q05), w.rough(end.Q95)),
		X:       chart.YearAxis, Y: chart.Axis{Label: "Stock", Unit: w.unit, Max: 1.04 * top},
		Layers: []chart.Layer{
			chart.Region{X0: float64(r.now()), X1: math.Inf(1), Label: "Ahead"},
			chart.Band{Name: "9 in 10", X: years, Low: column(all, func(f stats.Fan) float64 { return f.Q05 }), High: column(all, high), Colour: 1},
			chart.Band{Name: "5 in 10", X: years, Low: column(all, func(f stats.Fan) float64 { return f.Q25 }), High: column(all, func(f stats.Fan) float64 { return f.Q75 }), Colour: 1},
			chart.Line{Name: "Middle", X: years, Y: column(all, median), Colour: 1, Dash: chart.Solid},
			chart.Line{Name: "Poor recruitment", X: years[len(past)-1:], Y: column(r.poor.Biomass, median), Colour: 2, Dash: chart.Dashed},
		},
	}
}

func (p *Page) riskCurve(r *result) chart.Chart {
	a := p.units.axis(r.question)
	x := a.marks(70)
	line := func(name string, c *brief.Curve, colour chart.Colour, dash chart.Dash) chart.Layer {
		y := make([]float64, len(x))
		for i := range x {
			y[i] = math.Round(1000*c.Risk(x[i]/a.factor)) / 10
		}
		return chart.Line{Name: name, X: x, Y: y, Colour: colour, Dash: dash}
	}
	c := chart.Chart{
		Title: fmt.Sprintf("Chance of a smaller stock in %d", r.Horizon), Caption: "The more that is landed, the greater the chance.", Warning: r.caution(),
		X: chart.Axis{Label: a.label, Unit: a.unit, Max: a.top}, Y: chart.Axis{Label: "Chance", Unit: "in 100", Max: 100},
		Layers: []chart.Layer{line("Poor recruitment", r.poorCurve, 2, chart.Dashed)},
	}
	if r.Recruitment != advice.Poor {
		c.Layers = slices.Insert(c.Layers, 0, line("Your outlook", r.curve, 1, chart.Solid))
	}
	report := chart.Points{Name: "Published report", Colour: 3}
	for _, risk := range r.published() {
		report.X, report.Y = append(report.X, a.show(risk.Catch)), append(report.Y, 100*risk.TotalBiomassLower)
	}
	if report.X != nil {
		c.Layers = append(c.Layers, report)
		c.Caption += " The report’s points were read from its plots."
	} else if r.inMaine() {
		c.Caption += " The report gives risks only for adjusted landings with no what-ifs."
	}
	if at, risk := a.show(r.steady().level()), r.answer.TotalBiomassLower; at <= a.top {
		c.Layers = append(c.Layers, chart.Marker{X: at, Y: math.Round(1000*risk) / 10, Label: numfmt.ChanceShort(risk) + " in 100", Rising: true})
	}
	return c
}
