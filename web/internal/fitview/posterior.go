package fitview

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"echino/internal/core/fit"
	"echino/internal/core/infer"
	"echino/internal/core/model"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fittable"
	"echino/internal/tabular"
	"echino/internal/words"
	"echino/web/internal/chart"
)

// Posterior shows the distributions of the key results and, for a classic stock, of the
// parameters. A general stock has too many, and leaves them to Parameters.
func (f *Fit) Posterior() (s Section) {
	if f.ModeOnly() {
		return s
	}
	var traced []*fit.Quantity
	if f.General() {
		traced = f.named("matureBiomass", "OFL")
		table := f.diagnosticTable("The key results, with their diagnostics", f.named(f.derivedNames()...))
		s.Folded = []Part{{"Diagnostics of the key results", Section{Tables: []tabular.Table{table.Named("parameter-table")}}}}
	} else {
		traced = append(f.estimated(), f.named("totalBiomass", "depletion")...)
		var all []*fit.Quantity
		for i := range f.Quantities {
			all = append(all, &f.Quantities[i])
		}
		s.Tables = []tabular.Table{f.diagnosticTable("Every quantity, with its diagnostics", all).Named("parameter-table")}
		if len(f.estimated()) > 0 {
			s.Figures = []Figure{{ID: "parameters", Wide: true, Build: func() chart.Figure { return f.besidePriors(f.estimated()) }}}
		}
	}
	slowest := cmp.Or(f.Split(), f.slowest())
	if slowest != nil && !slices.Contains(traced, slowest) {
		traced = append(traced, slowest)
	}
	traced = slices.DeleteFunc(traced, func(q *fit.Quantity) bool { return !f.Known(q) })
	if !f.Unbounded {
		s.Figures = append(s.Figures, Figure{ID: "quantities", Wide: true, Build: f.keyResults})
	}
	s.Figures = append(s.Figures, Figure{ID: "traces", Wide: true, Build: func() chart.Figure { return f.traces(traced) }})
	return s
}

// estimated lists the parameters that were sampled, but for the yearly innovations.
func (f *Fit) estimated() (all []*fit.Quantity) {
	for i := range f.Quantities {
		q := &f.Quantities[i]
		if q.Prior != nil && q.Prior.Distribution != stock.Fixed && !q.Yearly && f.Known(q) {
			all = append(all, q)
		}
	}
	return all
}

func histogram(q *fit.Quantity) chart.Bars {
	bars := chart.Histogram("Posterior", stats.Thin(q.Draws, 8000), 24)
	bars.Colour = 1
	return bars
}

func densityChart(q *fit.Quantity, layers ...chart.Layer) chart.Chart {
	return chart.Chart{Title: words.WithUnit(q.Label, q.Unit), X: chart.Axis{Label: "Value"},
		Y: chart.Axis{Label: "Density", Zero: true}, Layers: layers}
}

func (f *Fit) besidePriors(parameters []*fit.Quantity) chart.Figure {
	p := chart.Panels{
		Title: "Posteriors beside their priors", Warning: f.Caution(),
		Caption: "Where the bars follow the line, the data have added little and the prior decides the answer.",
	}
	for _, q := range parameters {
		bars := histogram(q)
		low, high := priorRange(*q.Prior, bars.X[0]-bars.Width, bars.X[len(bars.X)-1]+bars.Width)
		x := chart.Steps(low, (high-low)/60, 61)
		x[60] = high // rounding must not carry it past a bound
		p.Charts = append(p.Charts, densityChart(q, bars, chart.Line{Name: "Prior", X: x, Y: model.PriorDensity(*q.Prior, x), Colour: 2}))
	}
	return p
}

// priorRange widens the posterior's range to take in the body of the prior, as
// far as leaves the posterior legible.
func priorRange(p stock.Prior, low, high float64) (from, to float64) {
	from, to = low, high
	if p.Distribution != stock.Uniform {
		spread := p.Spread
		if p.Distribution != stock.Normal {
			spread *= p.Centre
		}
		room := 2 * (high - low)
		from, to = min(low, max(p.Centre-3*spread, low-room)), max(high, min(p.Centre+3*spread, high+room))
	}
	return max(from, p.Lower), min(to, p.Upper)
}

func (f *Fit) keyResults() chart.Figure {
	shown := f.named("firstBiomass", "totalBiomass", "exploitableBiomass", "depletion", "exploitableDepletion",
		"lastRecruitBiomass", "lastExploitation", "yieldF01AllSizes")
	subject, main := "total biomass in", f.Quantity("totalBiomass")
	if f.General() {
		shown = f.named("OFL", "consistentOFL", "matureBiomass", "Bmsy", "status", "Fmsy", "Fofl", "lastF")
		subject, main = "the OFL for", f.Quantity("OFL")
	}
	p := chart.Panels{
		Title: "Posteriors of the key results", Warning: f.Caution(),
		Caption: fmt.Sprintf("Nine draws in ten put %s %d between %s and %s.",
			subject, f.now(), amount(main.Q05, ""), amount(main.Q95, main.Unit)),
	}
	for _, q := range shown {
		p.Charts = append(p.Charts, densityChart(q, histogram(q)))
	}
	return p
}

func (f *Fit) traces(shown []*fit.Quantity) chart.Figure {
	const points, mostChains = 250, 6
	d := f.Diagnostics
	p := chart.Panels{
		Title: "Traces", Warning: f.Caution(),
		Caption: fmt.Sprintf("Chains that have mixed overlap, with no drift. The largest R-hat is %.3f.", d.MaxRhat),
	}
	x := stats.Thin(chart.Steps(1, 1, d.Draws/d.Chains), points)
	if len(x) < d.Draws/d.Chains {
		p.Caption += fmt.Sprintf(" Each is thinned to %d draws.", points)
	}
	if d.Chains > mostChains {
		p.Caption += fmt.Sprintf(" These are the first %d chains.", mostChains)
	}
	for _, q := range shown {
		c := chart.Chart{Title: words.WithUnit(q.Label, q.Unit), X: chart.Axis{Label: "Draw", Whole: true},
			Y: chart.Axis{Label: "Value"}}
		for i, chain := range f.Chains(q)[:min(d.Chains, mostChains)] {
			c.Layers = append(c.Layers, chart.Line{Name: "Chain " + strconv.Itoa(i+1), X: x, Y: stats.Thin(chain, points), Thin: true})
		}
		p.Charts = append(p.Charts, c)
	}
	return p
}

// slowest is the quantity with the smallest bulk ESS, or nil if none varies.
func (f *Fit) slowest() (slowest *fit.Quantity) {
	for i := range f.Quantities {
		if q := &f.Quantities[i]; q.Diagnostics != nil && (slowest == nil || q.Diagnostics.BulkESS < slowest.Diagnostics.BulkESS) {
			slowest = q
		}
	}
	return slowest
}

func (f *Fit) diagnosticTable(title string, all []*fit.Quantity) tabular.Table {
	t := tabular.Table{
		Title:   title,
		Warning: f.Caution(),
		Caption: fmt.Sprintf("R-hat should be below %g, and both effective sample sizes (ESS) %d or more. ", infer.MaxRhat, infer.MinESS) +
			"The name is that of the column in the file of draws. " + fittable.ErrorsCaption(f.Result),
		Header: []string{"Quantity", "Median", "5%", "95%", "Mode", "R-hat", "Bulk ESS", "Tail ESS", "Name", "Standard error"},
	}
	for _, q := range all {
		checks := make([]tabular.Cell, 3)
		if d := q.Diagnostics; d != nil {
			checks = []tabular.Cell{tabular.Fixed(d.Rhat, 3), tabular.Fixed(d.BulkESS, 0), tabular.Fixed(d.TailESS, 0)}
		}
		estimates := f.estimateRow(q)
		t.Add(slices.Concat(estimates[:5], checks, []tabular.Cell{tabular.Text(q.Name)}, estimates[5:])...)
	}
	return t
}
