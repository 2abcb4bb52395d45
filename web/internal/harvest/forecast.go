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
	"echino/internal/core/stats"
	"echino/internal/numfmt"
	"echino/internal/ui"
	"echino/internal/words"
	"echino/web/internal/chart"
)

// forecast holds the two charts, and the question asked the other way round.
func (p *Page) forecast() g.Node {
	return p.veiled("grid forecast", func(r *result) g.Node {
		version := fmt.Sprintf("%p %v %v", r.brief, r.question, p.units)
		return g.Group{
			ui.Card("The years ahead", p.course(r, version)),
			ui.Card("How much can we land?", p.reverse(r),
				p.charts.Cached(p.host, "risk-curve", version, func() chart.Figure { return p.riskCurve(r) })),
		}
	})
}

// course is the stock year by year.
func (p *Page) course(r *result, version string) g.Node {
	if !stats.Finite(r.answer.End().Median) {
		return ui.Hint("Under this recruitment, the weight of the stock year by year needs the full link.")
	}
	return g.Group{
		p.years(r),
		p.charts.Cached(p.host, "stock-forecast", fmt.Sprint(version, p.recent), func() chart.Figure { return p.fan(r) }),
		ui.Checkbox(ui.Field{ID: "recent-years", Label: "Zoom in on recent years"}, p.recent, ui.Set(&p.recent)),
	}
}

// years is a tile for each year, as a forecast has one for each day.
func (p *Page) years(r *result) g.Node {
	w, now := p.units.weights(r.question), r.brief.History[len(r.brief.History)-1]
	hint := fmt.Sprintf("The likely weight of the stock, and the chance that it is smaller than in %d (about %s).",
		r.now(), w.rough(now.Median))
	if r.ruled() {
		hint = fmt.Sprintf("The likely weight of %s after each season (now about %s), and the chance that it is below half of B_MSY.",
			r.limits().Spawning(), w.rough(now.Median))
	}
	return h.Div(h.Class("years"), ui.Hint(hint),
		h.Ol(g.Map(brief.Spread(len(r.answer.ByYear), 4), func(t int) g.Node {
			risk := r.answer.ByYear[t]
			chance := risk.TotalBiomassLower
			if r.brief.Watched() == brief.BelowLimit {
				chance = risk.BelowLimit
			}
			return h.Li(h.B(g.Text(strconv.Itoa(r.season(risk.Year)))), h.Span(g.Text(w.rough(r.answer.Biomass[t].Median))),
				h.Span(h.Class("meter"), h.Style(fmt.Sprintf("--risk:%.0f%%", 100*chance))),
				h.Small(g.Text(numfmt.ChanceShort(chance)+" in 100")))
		})))
}

func (p *Page) fan(r *result) chart.Chart {
	const recentYears = 6
	w, past, standing := p.units.weights(r.question), r.brief.History, r.brief.Standing
	if p.recent {
		past = past[slices.IndexFunc(past, func(b brief.Biomass) bool { return b.Year > r.now()-recentYears }):]
	}
	all, poor := slices.Concat(past, r.answer.Biomass), slices.Concat(past[len(past)-1:], r.poor.Biomass)
	column := func(years []brief.Biomass, pick func(brief.Biomass) float64) (values []float64) {
		for _, b := range years {
			values = append(values, pick(b))
		}
		return values
	}
	weight := func(x float64) float64 { return tidy(w.factor*x, 3) }
	year := func(b brief.Biomass) float64 { return float64(r.season(b.Year)) }
	low := func(b brief.Biomass) float64 { return weight(b.Q05) }
	lower := func(b brief.Biomass) float64 { return weight(b.Q25) }
	median := func(b brief.Biomass) float64 { return weight(b.Median) }
	upper := func(b brief.Biomass) float64 { return weight(b.Q75) }
	high := func(b brief.Biomass) float64 { return weight(b.Q95) }

	years, end := column(all, year), r.answer.End()
	target, limit := weight(standing.Target*standing.Unfished), weight(standing.Limit*standing.Unfished)
	// The axis holds still while the slider moves.
	top := max(target, slices.Max(column(slices.Concat(past[len(past)-1:], r.answer.Biomass, r.curve.At(0).Biomass), high)))
	// The first years can be so uncertain that their whole range would flatten the rest.
	highest := slices.Max(column(past, high))
	top = max(top, min(highest, 2*slices.Max(column(past, median))))
	cutOff := ""
	if highest > top {
		cutOff = " The range of some past years runs off the top."
	}
	layers := []chart.Layer{
		chart.Region{X0: float64(r.season(r.now())), X1: math.Inf(1), Label: "Ahead"},
		chart.Band{Name: "9 in 10", X: years, Low: column(all, low), High: column(all, high), Colour: 1},
	}
	if !r.brief.Short() {
		layers = append(layers,
			chart.Band{Name: "5 in 10", X: years, Low: column(all, lower), High: column(all, upper), Colour: 1})
	}
	if !r.brief.Short() && !kinder(r.poor, r.answer) {
		layers = append(layers,
			chart.Line{Name: "Poor recruitment", X: column(poor, year), Y: column(poor, median), Colour: 2, Dash: chart.Dashed})
	}
	x, counted, aim, floor := chart.YearAxis, "Stock", "Target", "Limit"
	if r.ruled() {
		x.Label, counted, aim, floor = "After the season of", words.Capital(r.limits().Spawning()), "B_MSY", "Half of B_MSY"
	}
	return chart.Chart{
		Title: r.say("Weight of the stock"), Warning: r.caution(),
		Caption: fmt.Sprintf(r.say("In 9 of 10 futures, the stock %s is from %s to %s."),
			r.in(r.Horizon), w.rough(end.Q05), w.rough(end.Q95)) + cutOff,
		X: x, Y: chart.Axis{Label: counted, Unit: w.unit, Zero: true, Max: 1.04 * top},
		Layers: append(layers,
			chart.Line{Name: "Middle", X: years, Y: column(all, median), Colour: 1, Dash: chart.Solid},
			chart.HLine{Y: target, Label: aim},
			chart.HLine{Y: limit, Label: floor}),
	}
}

func (p *Page) riskCurve(r *result) chart.Chart {
	a := p.units.axis(r.question)
	x := a.marks(70)
	line := func(name string, c *brief.Curve, column brief.Column, colour chart.Colour, dash chart.Dash) chart.Layer {
		y := make([]float64, len(x))
		for i := range x {
			y[i] = math.Round(1000*c.Final(x[i]/a.factor, column)) / 10
		}
		return chart.Line{Name: name, X: x, Y: y, Colour: colour, Dash: dash}
	}
	c := chart.Chart{
		Title: r.say("Chances for the stock ") + r.in(r.Horizon), Warning: r.caution(),
		Caption: "The more that is landed, the greater each chance.",
		X:       chart.Axis{Label: a.label, Unit: a.unit, Max: a.top}, Y: chart.Axis{Label: "Chance", Unit: "in 100", Max: 100},
		Layers: []chart.Layer{
			line("Smaller", r.curve, brief.Smaller, 1, chart.Solid),
			line(r.say("Below its limit"), r.curve, brief.BelowLimit, 5, chart.Solid),
			line("Below its target", r.curve, brief.BelowTarget, 6, chart.Dotted),
		},
	}
	if r.Recruitment != advice.Poor && !kinder(r.poor, r.answer) {
		c.Layers = append(c.Layers, line("Smaller, if recruitment is poor", r.poorCurve, brief.Smaller, 2, chart.Dashed))
	}
	if most := a.show(max(0, r.curve.Largest(brief.Shortfall, brief.Probable))); most < a.top {
		c.Layers = slices.Insert(c.Layers, 0, chart.Layer(chart.Region{X0: most, X1: math.Inf(1), Label: "Falls short"}))
	}
	c.Layers = append(c.Layers, p.markLines(r.question)...)
	report := chart.Points{Name: "Published report", Colour: 3}
	for _, risk := range r.published() {
		report.X, report.Y = append(report.X, a.show(risk.Catch)), append(report.Y, 100*risk.TotalBiomassLower)
	}
	if report.X != nil {
		c.Layers = append(c.Layers, report)
		c.Caption += " The report’s points, for a smaller stock, were read from its plots."
	} else if r.builtIn() {
		c.Caption += " The report gives risks only for adjusted landings with no what-ifs."
	}
	risk := max(r.answer.TotalBiomassLower, r.answer.BelowLimit) // the mark must not pick the kinder of the two
	if at := a.show(r.steady().level()); at <= a.top {
		c.Layers = append(c.Layers, chart.Marker{X: at, Y: math.Round(1000*risk) / 10, Label: numfmt.ChanceShort(risk) + " in 100", Rising: true})
	}
	return c
}
