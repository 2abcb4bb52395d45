package growthpage

import (
	"fmt"
	"math"
	"slices"

	g "maragu.dev/gomponents"

	"echino/internal/core/growth"
	"echino/internal/core/growth/curvefit"
	"echino/internal/numfmt"
	"echino/internal/ui"
	"echino/web/internal/chart"
)

// fitsView is the curve step for tag returns.
func (p *Page) fitsView(s source, waiting g.Node) g.Node {
	c := p.choices()
	menus := ui.Fields(
		ui.Select(ui.Field{ID: "growth-curve", Label: "Curve to use"},
			append([]ui.Option[growth.Kind]{{Label: "The best by AIC"}}, kindMenu(growth.Kinds()...)...), c.Kind, set(p, &c.Kind)),
		ui.Select(ui.Field{ID: "growth-spread", Label: "Spread around the curve"},
			[]ui.Option[bool]{{Label: "Constant"}, {Value: true, Label: "Changes with size"}}, c.SizeSpread, set(p, &c.SizeSpread)))
	if waiting != nil {
		return ui.Card("Five curves", menus, waiting)
	}
	fits, returns := p.results().Fits, s.growth.Returns
	var others []string
	for _, f := range fits.Value {
		if w := f.Warning(); w != "" && !slices.Contains(s.warnings, w) {
			others = append(others, w)
		}
	}
	sameTimes := !slices.ContainsFunc(returns, func(r growth.Return) bool { return r.Years != returns[0].Years })
	return g.Group{
		ui.Card("Five curves", menus, s.note(),
			ui.Grid(p.curveChart(s), p.figure("all-curves", fits.Key+s.Unit, func() chart.Chart { return allCurvesChart(fits.Value, s.Unit) })),
			chart.TableView(p.host, "curve-ranking", curvefit.RankingTable(fits.Value, s.Unit)), ui.Warnings("", others),
			p.fold("curve-parameters-fold", "Parameters and standard errors", func() g.Node {
				return chart.TableView(p.host, "curve-parameters", curvefit.ParameterTable(fits.Value))
			})),
		ui.Card("Residuals", ui.Grid(
			p.figure("residuals-size", s.key, func() chart.Chart {
				return residualsChart(s, sizeAxis("Size at release", s.Unit), "size", releaseSizes(returns))
			}),
			g.Iff(!sameTimes, func() g.Node {
				return p.figure("residuals-time", s.key, func() chart.Chart {
					return residualsChart(s, chart.Axis{Label: "Time at liberty", Unit: "years"}, "time", column(returns, func(r growth.Return) float64 { return r.Years }))
				})
			}))),
		p.posteriorView(s), p.agesView(s),
	}
}

func yearlyAxis(unit string) chart.Axis {
	return chart.Axis{Label: "Growth in a year", Unit: unit, Zero: true}
}

func yearly(curve growth.Curve, sizes []float64) []float64 {
	return column(sizes, func(size float64) float64 { return curve.Increment(size, 1) })
}

func (p *Page) curveChart(s source) g.Node {
	return p.figure("growth-curve-chart", s.key, func() chart.Chart {
		e, returns, sizes := s.Estimate, s.growth.Returns, across(s.growth.Range())
		if returns != nil {
			sizes = across(growth.SizeRange(returns))
		}
		steps, band := yearly(e.Curve, sizes), e.Band()
		c := chart.Chart{
			Title: "The " + e.Curve.Kind.Title() + " curve", X: sizeAxis("Size at the start", s.Unit), Y: yearlyAxis(s.Unit),
			Caption: fmt.Sprintf("Growth is fastest at %s %s, where it is %s %[2]s a year.",
				numfmt.Number(sizes[firstPeak(steps)]), s.Unit, numfmt.Number(slices.Max(steps))),
		}
		if slices.Max(steps)-slices.Min(steps) < 0.005*slices.Max(steps) {
			c.Caption = fmt.Sprintf("Growth is %s %s a year at every size.", numfmt.Number(steps[0]), s.Unit)
		}
		if returns != nil {
			c.Layers = append(c.Layers, chart.Points{Name: "Animals", Colour: chart.Muted, X: releaseSizes(returns), Y: column(returns, func(r growth.Return) float64 {
				return e.Curve.Increment(r.Size, 1) + r.Increment - e.Curve.Increment(r.Size, r.Years)
			})})
		}
		if slices.ContainsFunc(returns, func(r growth.Return) bool { return r.Years != 1 }) {
			c.Caption += " Times at liberty differ from a year, so each animal is drawn at its residual from the curve."
		}
		if e.HasBand() {
			limit := func(side float64) []float64 {
				return column(sizes, func(size float64) float64 { return e.Curve.Increment(size, 1) + side*band(size) })
			}
			c.Layers = append(c.Layers, chart.Band{Name: "95% band", X: sizes, Low: limit(-1), High: limit(1)})
		}
		c.Layers = append(c.Layers, chart.Line{Name: "Curve", X: sizes, Y: steps})
		return c
	})
}

func allCurvesChart(fits []curvefit.Fit, unit string) chart.Chart {
	best := fits[0].Estimate
	sizes := across(best.Spread.Sizes[0], best.Spread.Sizes[1])
	c := chart.Chart{
		Title: "All five curves", X: sizeAxis("Size at the start", unit), Y: yearlyAxis(unit),
		Caption: fmt.Sprintf("The %s curve fits best, with %s of the support.", best.Curve.Kind.Title(), numfmt.Percent(curvefit.Weights(fits)[0], 0)),
	}
	for _, f := range fits {
		c.Layers = append(c.Layers,
			chart.Line{Name: f.Estimate.Curve.Kind.Heading(), X: sizes, Y: yearly(f.Estimate.Curve, sizes)})
	}
	return c
}

func residualsChart(s source, axis chart.Axis, against string, x []float64) chart.Chart {
	residuals := column(s.growth.Returns, func(r growth.Return) float64 {
		return (r.Increment - s.Estimate.Curve.Increment(r.Size, r.Years)) / s.Estimate.Spread.At(r.Size)
	})
	near := slices.DeleteFunc(slices.Clone(residuals), func(z float64) bool { return math.Abs(z) > 2 })
	return chart.Chart{
		Title: "Residuals by " + against, X: axis, Y: chart.Axis{Label: "Residual", Unit: "SDs"},
		Caption: numfmt.Percent(float64(len(near))/float64(len(x)), 0) + " lie within 2 SDs, where 95% are expected. " +
			"A bend means that the curve is wrong, and a funnel that the spread changes with " + against + ".",
		Layers: []chart.Layer{chart.HLine{}, chart.Points{Name: "Animals", X: x, Y: residuals}},
	}
}
