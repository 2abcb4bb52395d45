package growthpage

import (
	"fmt"
	"slices"

	g "maragu.dev/gomponents"

	"echino/internal/core/lefkovitch"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/ui"
	"echino/web/internal/chart"
)

const limitsName = "Under the limits of growth"

// analysis is a projection matrix's results, with the names of its classes.
type analysis struct {
	lefkovitch.Population
	labels []string
	axis   axis
	key    string
}

func (p *Page) analysisView(a analysis) g.Node {
	var limits string
	if a.Slow != nil {
		lower, upper := a.Range(func(m lefkovitch.Model) float64 { return m.Lambda })
		limits = numfmt.Fixed(lower, 4) + " to " + numfmt.Fixed(upper, 4) + " under the limits of growth"
	}
	figures := g.Group{
		p.figure("lefkovitch-matrix", a.key, func() chart.Chart {
			return a.heat("Projection matrix", "Read down it for what one animal adds to each class in a year.", "Rate", a.Matrix)
		}),
		p.figure("projection", a.key, a.projectionChart),
		p.figure("stable-distribution", a.key, func() chart.Chart {
			return a.byClass("Stable distribution", "Share of the animals", "In the long run, the fullest class is %s.", func(m lefkovitch.Model) []float64 { return m.Stable })
		}),
		p.figure("reproductive-value", a.key, func() chart.Chart {
			return a.byClass("Reproductive value", "Relative value", "An animal’s worth to future numbers reaches its peak in class %s.", func(m lefkovitch.Model) []float64 { return m.Reproductive })
		}),
	}
	if a.Elasticity != nil {
		figures = append(figures,
			p.figure("sensitivity", a.key, func() chart.Chart {
				return a.heat("Sensitivity of λ", "A small addition matters most "+a.peak(a.Sensitivity)+".", "Sensitivity", a.Sensitivity)
			}),
			p.figure("elasticity", a.key, func() chart.Chart {
				return a.heat("Elasticity of λ", "A change of 1% matters most "+a.peak(a.Elasticity)+".", "Elasticity", a.Elasticity)
			}))
	}
	return g.Group{
		ui.Warnings("", a.Warnings),
		ui.Stats(ui.Stat("Rate of increase, λ", numfmt.Fixed(a.Lambda, 4), limits),
			ui.Stat("Numbers in the long run", signed(a.Lambda-1, numfmt.Percent(a.Lambda-1, 1)), "a year")),
		ui.Grid(figures),
		g.If(a.Elasticity != nil, p.fold("rates-fold", "Each rate with its sensitivity and elasticity", func() g.Node {
			return chart.TableView(p.host, "rates", a.ratesTable())
		})),
		ui.Button("Save the projection matrix as CSV", func() {
			p.host.Download("projection-matrix.csv", tabular.Matrix("", `to \ from`, a.labels, a.Matrix, share).CSV())
		}, ui.TestID("save-lefkovitch")),
	}
}

func (a analysis) heat(title, point, name string, values [][]float64) chart.Chart {
	return heatMap(title, "Each column is a starting class. "+point, name, values, a.axis, "to ", "from ")
}

// peak names the largest element.
func (a analysis) peak(values [][]float64) string {
	all := slices.Concat(values...)
	i := firstPeak(all)
	from, to := i%len(values), i/len(values)
	if from == to {
		return "for staying in " + a.labels[from]
	}
	return "from " + a.labels[from] + " to " + a.labels[to]
}

// firstPeak is the first of the values that tie for the largest, but for rounding.
func firstPeak(values []float64) int {
	most := slices.Max(values)
	return max(slices.IndexFunc(values, func(v float64) bool { return v >= most*(1-1e-9) }), 0)
}

// limits returns the range of each of a model's values under the limits of growth.
func (a analysis) limits(of func(lefkovitch.Model) []float64) (lower, upper []float64) {
	if a.Slow == nil {
		return nil, nil
	}
	mid, slow, fast := of(a.Model), of(*a.Slow), of(*a.Fast)
	for i := range min(len(mid), len(slow), len(fast)) {
		lower, upper = append(lower, min(mid[i], slow[i], fast[i])), append(upper, max(mid[i], slow[i], fast[i]))
	}
	return lower, upper
}

func (a analysis) byClass(title, label, point string, of func(lefkovitch.Model) []float64) chart.Chart {
	values := of(a.Model)
	c := chart.Chart{
		Title: title, Caption: fmt.Sprintf(point, a.labels[firstPeak(values)]), X: a.axis.titled(""), Y: chart.Axis{Label: label, Zero: true},
		Layers: []chart.Layer{chart.Bars{Name: label, X: a.axis.at, Y: values}},
	}
	if lower, upper := a.limits(of); lower != nil {
		c.Layers = append(c.Layers, chart.Points{Name: limitsName, X: a.axis.at, Y: values, Low: lower, High: upper, Colour: chart.Ink})
	}
	return c
}

func (a analysis) projectionChart() chart.Chart {
	totals := func(m lefkovitch.Model) []float64 {
		return column(m.Projection, func(y lefkovitch.Year) float64 { return y.Total })
	}
	values := totals(a.Model)
	years, last := chart.Steps(0, 1, len(values)), len(values)-1
	c := chart.Chart{
		Title: "Projection", X: chart.Axis{Label: "Years from the start", Whole: true}, Tall: true,
		Y:       chart.Axis{Label: "Animals", Log: values[last] > 100*values[0]},
		Caption: fmt.Sprintf("Numbers go from %s to %s in %d years, if the rates stay the same.", numfmt.Number(values[0]), numfmt.Number(values[last]), last),
	}
	c.Y.Zero = !c.Y.Log
	if lower, upper := a.limits(totals); lower != nil {
		c.Layers = append(c.Layers, chart.Band{Name: limitsName, X: years[:len(lower)], Low: lower, High: upper})
	}
	c.Layers = append(c.Layers, chart.Line{Name: "All classes", X: years, Y: values})
	return c
}

// ratesTable lists the elements that are not zero.
func (a analysis) ratesTable() tabular.Table {
	t := tabular.Table{Title: "Rates, sensitivities and elasticities", Header: []string{"From", "To"}}
	var columns [][]float64
	for i, of := range []func(lefkovitch.Model) []float64{
		func(m lefkovitch.Model) []float64 { return slices.Concat(m.Matrix...) },
		func(m lefkovitch.Model) []float64 { return slices.Concat(m.Sensitivity...) },
		func(m lefkovitch.Model) []float64 { return slices.Concat(m.Elasticity...) },
	} {
		name := []string{"Rate", "Sensitivity", "Elasticity"}[i]
		t.Header, columns = append(t.Header, name), append(columns, of(a.Model))
		if lower, upper := a.limits(of); lower != nil {
			t.Header, columns = append(t.Header, name+", lower", name+", upper"), append(columns, lower, upper)
			t.Caption = "Lower and upper are the range under the limits of growth."
		}
	}
	for from, label := range a.labels {
		for to := range a.labels {
			if a.Matrix[to][from] < 1e-9 {
				continue
			}
			row := []tabular.Cell{tabular.Text(label), tabular.Text(a.labels[to])}
			for _, values := range columns {
				row = append(row, tabular.Fixed(values[to*len(a.labels)+from], 4))
			}
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}
