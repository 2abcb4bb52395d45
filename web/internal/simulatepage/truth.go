package simulatepage

import (
	"context"
	"fmt"
	"math"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/project"
	"echino/internal/core/simulate"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/ui"
	"echino/web/internal/chart"
)

// truth is the view of one fishery under each pattern, as in the Maine report.
func (p *page) truth() g.Node {
	flaws := "Flaws in the data: none"
	switch p.offered(p.settings().Views[truthView].Flaws) {
	case simulate.Flaws{}:
	case simulate.Flaws{OwnNoise: true}:
		flaws = "Flaws in the data: only their own noise"
	default:
		flaws = "Flaws in the data: some are set"
	}
	intro := "One fishery is simulated under each pattern of recruitment, and fitted as a real one would be."
	if p.general() {
		intro = "Each of the stock's observations is made again on one simulated fishery, and the stock is fitted to them."
	}
	return g.Group{
		ui.Card("",
			h.P(g.Text(intro)),
			ui.Fields(p.replicates(), p.intervals()),
			h.Details(h.Summary(ui.TestID("flaws"), g.Text(flaws)), p.flaws()),
			p.runner("Simulate and fit", "Simulating and fitting")),
		g.Iff(p.runs[truthView].results != nil, p.truthResults),
	}
}

func (p *page) truthResults() g.Node {
	r, pattern := p.runs[truthView].results, p.settings().Pattern
	if r.General != nil {
		return p.generalResults()
	}
	table := ui.Card("Every pattern", p.heading(), chart.TableView(p.host, "patterns", r.EstimateTable()),
		ui.Row(p.download()))
	i := slices.IndexFunc(r.Replicates, func(rep simulate.Replicate) bool { return rep.Case == string(pattern) })
	if i < 0 || r.Replicates[i].Estimate == nil {
		return table
	}
	var labels []string
	for _, c := range r.Design.Cases {
		labels = append(labels, c.Label)
	}
	c := comparison{r, r.Replicates[i]}
	figure := func(id string, build func() chart.Figure) g.Node { return p.figure(id, string(pattern), build) }
	series := func(id, title string, y chart.Axis, of func(*simulate.Course) []float64) g.Node {
		return figure(id, func() chart.Figure { return c.series(title, y, of) })
	}
	biomass := chart.Axis{Label: "Biomass", Unit: r.WeightUnit}
	return g.Group{table, ui.Card(pattern.Label()+" recruitment",
		ui.Segments("Pattern to chart", labels, i, func(i int) { p.choosePattern(r.Design.Cases[i].Pattern) }),
		ui.Grid(
			series("true-recruits", "Recruitment", chart.Axis{Label: "Recruits", Unit: "animals"}, func(c *simulate.Course) []float64 { return c.Recruits }),
			series("true-total-biomass", "Total biomass", biomass, func(c *simulate.Course) []float64 { return c.TotalBiomass }),
			series("true-exploitable-biomass", "Exploitable biomass", biomass, func(c *simulate.Course) []float64 { return c.ExploitableBiomass }),
			series("true-exploitation", "Exploitation rate", chart.Axis{Label: "Share landed", Unit: "a year"}, func(c *simulate.Course) []float64 { return c.Exploitation }),
			g.Iff(len(c.Detail.CPUEYears) > 0, func() g.Node { return figure("true-cpue", c.cpue) }),
			g.Iff(len(c.Detail.SizeYears) > 0, func() g.Node { return figure("size-differences", c.differences) })),
		g.Iff(len(c.Detail.SizeYears) > 0, func() g.Node { return ui.Details("Sizes of the catch, year by year", figure("true-sizes", c.sizes)) }),
		p.exporter(i),
	)}
}

// exporter is the button that opens one case's data as a stock, with its progress.
func (p *page) exporter(place int, beside ...g.Node) g.Node {
	button := ui.Button("Open these data as a stock", func() { p.export(place) },
		ui.TestID("open-simulated"), ui.Disabled(p.exporting.Running() || p.stale()))
	return g.Group{ui.Row(button, g.Group(beside)), p.exporting.View(ui.TestID("export-status"))}
}

// export makes a new project of one case's data.
func (p *page) export(place int) {
	s, asked := p.ws.Model(), *p.runs[truthView].asked
	asked.Design.Cases = asked.Design.Cases[place:]
	ui.Start(&p.exporting, p.host, "Making the stock", func(ctx context.Context, progress job.Progress) (*stock.Stock, error) {
		return simulate.Data(ctx, p.host.Runner(), s, asked.Design, asked.First, progress)
	}, func(data *stock.Stock) {
		p.ws.Add(project.Project{Stock: data})
		p.host.Navigate("#/stock")
	})
}

// A comparison draws one replicate's estimates against its truth.
type comparison struct {
	*simulate.Results
	simulate.Replicate
}

func (c comparison) warning() string {
	if c.Unbounded {
		return "This fit found no upper bound on biomass."
	}
	return ""
}

// lines draws a truth and an estimate alike in every chart.
func lines(x, truth, estimate []float64) []chart.Layer {
	return []chart.Layer{
		chart.Line{Name: "Truth", X: x, Y: truth, Colour: chart.Ink, Dash: chart.Solid},
		chart.Line{Name: "Estimate", X: x, Y: estimate, Colour: 2, Dash: chart.Dashed},
	}
}

// agreement says how far an estimate is from the truth, as a rule and at its worst.
func agreement(years, truth, estimate []float64) string {
	var errs []float64
	worst, when := 0.0, 0.0
	for t, value := range truth {
		if value == 0 {
			continue
		}
		e := estimate[t]/value - 1
		if errs = append(errs, math.Abs(e)); math.Abs(e) >= math.Abs(worst) {
			worst, when = e, years[t]
		}
	}
	return fmt.Sprintf("In half the years the estimate is within %s of the truth. It is furthest out in %.0f, by %s.", numfmt.Percent(stats.Median(errs), 1), when, simulate.Signed(worst))
}

func (c comparison) series(title string, y chart.Axis, of func(*simulate.Course) []float64) chart.Figure {
	truth, estimate := of(&c.Truth), of(c.Estimate)
	years := chart.Years(c.FirstYear, len(truth))
	var layers []chart.Layer
	if y.Zero = true; c.Low != nil {
		layers = append(layers, chart.Band{Name: "90% interval", X: years, Low: of(c.Low), High: of(c.High), Colour: 2})
	}
	return chart.Chart{Title: title, Caption: agreement(years, truth, estimate), Warning: c.warning(), X: chart.YearAxis, Y: y, Layers: append(layers, lines(years, truth, estimate)...)}
}

func (c comparison) cpue() chart.Figure {
	d := c.Detail
	layers := lines(d.CPUEYears, d.TrueCPUE, d.PredictedCPUE)
	if !slices.Equal(d.TrueCPUE, d.ObservedCPUE) {
		layers = append(layers, chart.Points{Name: "Observed", X: d.CPUEYears, Y: d.ObservedCPUE, Colour: 1})
	}
	return chart.Chart{
		Title: "CPUE", Caption: agreement(d.CPUEYears, d.TrueCPUE, d.PredictedCPUE),
		X: chart.YearAxis, Y: chart.Axis{Label: "CPUE", Unit: "index", Zero: true}, Layers: layers,
	}
}

func (c comparison) sizeAxis() chart.Axis { return chart.Axis{Label: "Size", Unit: c.SizeUnit} }

// differences is the report's Figures 10 to 13.
func (c comparison) differences() chart.Figure {
	d := c.Detail
	gaps, worst, where := make([][]float64, len(d.SizeYears)), -1.0, ""
	for t, year := range d.SizeYears {
		for k, size := range d.Sizes {
			gap := 100 * (d.TrueShares[t][k] - d.PredictedShares[t][k])
			if gaps[t] = append(gaps[t], gap); math.Abs(gap) > worst {
				worst, where = math.Abs(gap), fmt.Sprintf("%s %s in %.0f", numfmt.Short(size, 4), c.SizeUnit, year)
			}
		}
	}
	return chart.Chart{
		Title: "Sizes of the catch: truth less estimate", X: c.sizeAxis(), Y: chart.YearAxis,
		Caption: fmt.Sprintf("The largest difference is %s%% of a year's catch, at %s.", numfmt.Sig(worst, 2), where),
		Layers:  []chart.Layer{chart.Heat{Name: "Difference (% of the catch)", X: d.Sizes, Y: d.SizeYears, Values: gaps}},
	}
}

func (c comparison) sizes() chart.Figure {
	d := c.Detail
	panels := chart.Panels{Title: "Sizes of the catch", Caption: "Where the two lines part, the model has the wrong animals in the catch.", ShareX: true, ShareY: true}
	for t, year := range d.SizeYears {
		panels.Charts = append(panels.Charts, chart.Chart{
			Title: fmt.Sprintf("%.0f", year), X: c.sizeAxis(), Y: chart.Axis{Label: "Share of the catch", Zero: true}, Layers: lines(d.Sizes, d.TrueShares[t], d.PredictedShares[t]),
		})
	}
	return panels
}
