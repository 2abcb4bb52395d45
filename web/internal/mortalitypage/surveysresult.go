package mortalitypage

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"

	"echino/internal/core/growth"
	"echino/internal/core/mortality/survey"
	"echino/internal/numfmt"
	"echino/internal/ui"
	"echino/web/internal/chart"
)

func (b *surveysBench) results() g.Node {
	r := b.current().Result
	if r == nil || len(r.Areas) == 0 {
		return nil
	}
	names := make([]string, len(r.Areas))
	for i, a := range r.Areas {
		names[i] = a.Name
	}
	area := r.Areas[max(slices.Index(names, b.area), 0)]
	mixed := ui.Stat("Chains", "Converged", r.Diagnostics.String())
	if !r.Diagnostics.Converged {
		mixed = ui.Stat("Chains", "Not converged", r.Diagnostics.String())
	}
	return g.Group{
		ui.Card("Estimates", ui.TestID("surveys-result"), b.staleNotice(),
			ui.Stats(ui.TestID("surveys-headline"), ui.Stat("M overall, a year", numfmt.Fixed(r.Overall.Mean, 3), "95%: "+r.Overall.Interval()), mixed),
			ui.Warnings("Take care", r.Warnings),
			b.figure("areas", "", func() chart.Figure { return areasChart(r, names) }),
			b.table("estimates", r.Table())),
		ui.Card("How well it fits",
			g.If(len(names) > 1, ui.Fields(ui.Select(ui.Field{ID: "surveys-area", Label: "Area"}, ui.Options(names...), area.Name, ui.Set(&b.area)))),
			b.figure("sites", area.Name, func() chart.Figure { return sitesChart(area, r.DensityUnit) }),
			ui.Grid(
				b.figure("residuals", area.Name, func() chart.Figure { return forecastsChart(area) }),
				b.figure("trace", area.Name, func() chart.Figure { return traceChart(area) }))),
		b.priorCard(r),
	}
}

func (b *surveysBench) priorCard(r *surveysResult) g.Node {
	options, estimates := []ui.Option[string]{{Label: survey.OverallName}}, map[string]survey.Posterior{"": r.Overall}
	if r.NewArea != nil {
		options = append(options, ui.Option[string]{Value: "new", Label: survey.NewAreaName})
		estimates["new"] = *r.NewArea
	}
	for _, a := range r.Areas {
		options, estimates["in "+a.Name] = append(options, ui.Option[string]{Value: "in " + a.Name, Label: a.Name}), a.M
	}
	if _, ok := estimates[b.prior]; !ok {
		b.prior = ""
	}
	m := estimates[b.prior]
	o := offer{id: b.id, value: m.Median, sd: m.SD, simulated: b.simulated(), stale: b.stale(), warned: len(r.Warnings) > 0}
	o.remarks = []string{"The prior is centred on the posterior median, and keeps the posterior’s SD in proportion to it."}
	if len(r.Areas) > 1 {
		field := ui.Field{ID: "surveys-prior-from", Label: "Estimate to use", Hint: "Overall suits a stock that spans these areas."}
		o.choice = ui.Fields(ui.Select(field, options, b.prior, ui.Set(&b.prior)))
	}
	if !r.Diagnostics.Converged {
		o.none = "The chains have not converged. Ask for more draws first."
	}
	return b.page.priorCard(o)
}

func ebert(a survey.Area) float64 {
	if a.Ebert == nil {
		return math.NaN()
	}
	return *a.Ebert
}

func areasChart(r *surveysResult, names []string) chart.Chart {
	model, meanSize := chart.Points{Name: "Surveys, with 95% interval"}, chart.Points{Name: "Ebert’s Z"}
	add := func(p survey.Posterior) {
		model.X, model.Y = append(model.X, float64(len(model.X))), append(model.Y, p.Mean)
		model.Low, model.High = append(model.Low, p.Lower), append(model.High, p.Upper)
	}
	for _, a := range r.Areas {
		add(a.M)
		meanSize.X, meanSize.Y = model.X, append(meanSize.Y, ebert(a))
	}
	caption := "M is " + numfmt.Fixed(r.Overall.Mean, 3) + " a year."
	if len(r.Areas) > 1 {
		byM := func(a, b survey.Area) int { return cmp.Compare(a.M.Mean, b.M.Mean) }
		low, high := slices.MinFunc(r.Areas, byM), slices.MaxFunc(r.Areas, byM)
		caption = "M runs from " + numfmt.Fixed(low.M.Mean, 3) + " (" + low.Name + ") to " + numfmt.Fixed(high.M.Mean, 3) + " (" + high.Name + "). An area with few surveys is drawn towards the others."
		add(r.Overall)
		names = append(slices.Clone(names), "All")
	}
	if short := abbreviated(names); !slices.Equal(short, names) {
		names, caption = short, caption+" Areas are in the order of the table."
	}
	return chart.Chart{
		Title: "Natural mortality by area", Caption: caption,
		X: chart.Axis{Label: "Area", Categories: names}, Y: chart.Axis{Label: "M", Unit: "a year", Zero: true},
		Layers: []chart.Layer{model, meanSize},
	}
}

// abbreviated cuts names to fit side by side on a phone, or numbers them if that would make two alike.
func abbreviated(names []string) []string {
	room := max(chart.CategoryLetters(len(names)), 2)
	short, numbers := make([]string, len(names)), make([]string, len(names))
	for i, name := range names {
		short[i], numbers[i] = name, strconv.Itoa(i+1)
		if letters := []rune(name); len(letters) > room {
			short[i] = strings.TrimSpace(string(letters[:room-1])) + "."
		}
	}
	if len(slices.Compact(slices.Sorted(slices.Values(short)))) < len(names) {
		return numbers
	}
	return short
}

// limits returns the 95% limits of densities, which cannot be negative.
func limits(means, sds []float64) (low, high []float64) {
	for i := range min(len(means), len(sds)) {
		low, high = append(low, max(means[i]-growth.Normal95*sds[i], 0)), append(high, means[i]+growth.Normal95*sds[i])
	}
	return low, high
}

// mostPanels is the number of sites that are charted.
const mostPanels = 24

func sitesChart(a survey.Area, unit string) chart.Panels {
	p := chart.Panels{
		Title: "Density of large animals: " + a.Name, ShareX: true,
		Caption: "The surveys scatter " + numfmt.Fixed(a.Scatter, 1) + " times as much as their errors allow; near 1 is as it should be. Bars and bands are 95% intervals.",
	}
	if len(a.Sites) > mostPanels {
		p.Caption += " These are the first " + strconv.Itoa(mostPanels) + " of " + numfmt.Int(len(a.Sites)) + " sites."
	}
	for _, s := range a.Sites[:min(len(a.Sites), mostPanels)] {
		band, seen := chart.Band{X: s.Years}, chart.Points{Name: "Surveyed", X: s.Years, Y: s.Observed, Colour: chart.Ink}
		band.Low, band.High = limits(s.Expected, s.ExpectedSD)
		seen.Low, seen.High = limits(s.Observed, s.SE)
		p.Charts = append(p.Charts, chart.Chart{
			Title: "Site " + s.Name, X: chart.YearAxis, Y: chart.Axis{Label: "Density", Unit: cmp.Or(unit, "as surveyed"), Zero: true},
			Layers: []chart.Layer{band, chart.Line{Name: "Model", X: s.Years, Y: s.Expected}, seen},
		})
	}
	return p
}

func forecastsChart(a survey.Area) chart.Chart {
	points := chart.Points{Name: "Residual"}
	for _, s := range a.Sites {
		points.X, points.Y = append(points.X, s.Years[max(len(s.Years)-len(s.Residuals), 0):]...), append(points.Y, s.Residuals...)
	}
	return chart.Chart{
		Title: "Each survey against its forecast: " + a.Name, Caption: outside(points.Y) + " A year in which all sites fall short suggests a die-off.",
		X: chart.YearAxis, Y: residualAxis, Layers: []chart.Layer{chart.Region{Y0: -2, Y1: 2}, chart.HLine{}, points},
	}
}

func traceChart(a survey.Area) chart.Chart {
	c := chart.Chart{
		Title: "Chains: " + a.Name, Caption: "Chains that agree overlap, with no drift. R-hat is " + numfmt.Fixed(a.M.Rhat, 3) + ", and should be under 1.01.",
		X: chart.Axis{Label: "Way through the chain", Unit: "%"}, Y: chart.Axis{Label: "M", Unit: "a year"},
	}
	for i, draws := range a.M.Trace {
		c.Layers = append(c.Layers, chart.Line{Name: "Chain " + strconv.Itoa(i+1), X: chart.Steps(0, 100/float64(len(draws)), len(draws)), Y: draws, Thin: true})
	}
	return c
}
