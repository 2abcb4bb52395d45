package checkview

import (
	"fmt"
	"math"
	"slices"

	"echino/internal/core/diagnose"
	"echino/internal/core/stock"
	"echino/internal/words"
	"echino/web/internal/chart"
)

// panel is the empty chart of one source.
func panel(s diagnose.Source) chart.Chart {
	y := chart.Axis{Label: "Size", Unit: s.Unit}
	switch s.Unit {
	case "":
		y = chart.Axis{Label: "Index", Unit: "its own units"}
	case "%":
		y.Label = "Share"
	}
	if s.Catch {
		y.Label = "Catch"
	}
	return chart.Chart{Title: words.Capital(s.Name), X: chart.YearAxis, Y: y}
}

func residuals(r *diagnose.Residuals) []Figure {
	panels := chart.Panels{
		Title: "Residuals by year", ShareY: true,
		Caption: "A bar above zero is a value higher than the model’s. Bars should change sign often, and seldom pass the lines at two standard errors.",
	}
	for _, s := range r.Series {
		c := panel(s.Source)
		c.Y = chart.Axis{Label: "Residual", Unit: "standard errors"}
		c.Layers = []chart.Layer{chart.Bars{
			Name: "Residual", Width: 0.7,
			X: column(s.Points, func(p diagnose.Residual) float64 { return float64(p.Year) }), Y: column(s.Points, func(p diagnose.Residual) float64 { return p.Z }),
		}, chart.HLine{Y: 2}, chart.HLine{Y: -2}}
		panels.Charts = append(panels.Charts, c)
	}
	all := []Figure{{"check-residuals-by-year", panels}}
	for i, z := range r.Sizes {
		id := "check-residuals-" + chart.FileName(z.Name)
		if slices.ContainsFunc(all, func(f Figure) bool { return f.ID == id }) {
			id += fmt.Sprint("-", i+1)
		}
		all = append(all, Figure{id, chart.Chart{
			Title:   "Residuals of the " + z.Name,
			Caption: "Plain cells hold more animals than the model expects, and struck ones fewer. A band across the years points to wrong selectivity or growth.",
			X:       chart.YearAxis, Y: chart.Axis{Label: "Size", Unit: z.Unit}, Layers: []chart.Layer{heat(z)},
		}})
	}
	return all
}

// heat has a column for every year, so that one without a sample is blank.
func heat(z diagnose.SizeResiduals) chart.Heat {
	m := chart.Heat{Name: "Pearson residual", Y: z.Sizes, Values: make([][]float64, len(z.Sizes))}
	for i, year := range z.Years[:min(len(z.Years), len(z.Z))] {
		for gap := 1; i > 0 && gap < min(year-z.Years[i-1], stock.MaxYears); gap++ {
			addColumn(&m, z.Years[i-1]+gap, nil)
		}
		addColumn(&m, year, z.Z[i])
	}
	return m
}

func addColumn(m *chart.Heat, year int, values []float64) {
	m.X = append(m.X, float64(year))
	for k := range m.Values {
		value := math.NaN()
		if k < len(values) {
			value = values[k]
		}
		m.Values[k] = append(m.Values[k], value)
	}
}

func predictive(r *diagnose.Predictive) []Figure {
	panels := chart.Panels{Title: "The data against their replicates", Caption: "If the model is right, about nine in ten observed values lie inside the band."}
	for _, s := range r.Series {
		pick := func(f func(diagnose.Replicated) float64) []float64 { return column(s.Points, f) }
		c, years := panel(s.Source), pick(func(p diagnose.Replicated) float64 { return float64(p.Year) })
		low, high := pick(func(p diagnose.Replicated) float64 { return p.Q05 }), pick(func(p diagnose.Replicated) float64 { return p.Q95 })
		median := pick(func(p diagnose.Replicated) float64 { return p.Median })
		c.Layers = []chart.Layer{chart.Band{Name: "Replicates, 5–95%", X: years, Low: low, High: high}, chart.Line{Name: "Their median", X: years, Y: median}}
		if len(years) == 1 { // a band of one year has no width
			c.Layers = []chart.Layer{chart.Points{Name: "Replicates, median and 5–95%", X: years, Y: median, Low: low, High: high}}
		}
		c.Layers = append(c.Layers, chart.Points{Name: "Observed", X: years, Y: pick(func(p diagnose.Replicated) float64 { return p.Observed }), Colour: chart.Ink})
		panels.Charts = append(panels.Charts, c)
	}
	return []Figure{{"check-replicates", panels}}
}

func hindcast(r *diagnose.Hindcast) []Figure {
	panels := chart.Panels{Title: "Forecasts one year ahead", Caption: "Each forecast comes from a fit that ends the year before. It has skill if it is nearer the observed value than the previous observation is."}
	for _, s := range r.Series {
		c, years := panel(s.Source), column(s.Points, func(p diagnose.Forecast) float64 { return float64(p.Year) })
		c.Layers = []chart.Layer{
			chart.Line{Name: "Observed", X: years, Y: column(s.Points, func(p diagnose.Forecast) float64 { return p.Observed }), Colour: chart.Ink, Thin: true, Dots: true},
			chart.Points{Name: "Forecast", X: years, Colour: 2, Y: column(s.Points, func(p diagnose.Forecast) float64 {
				if p.Predicted == nil {
					return math.NaN()
				}
				return *p.Predicted
			})},
		}
		panels.Charts = append(panels.Charts, c)
	}
	return []Figure{{"check-forecasts", panels}}
}
