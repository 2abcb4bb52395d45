package fitview

import (
	"fmt"
	"math"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/stats"
	"echino/internal/tabular"
	"echino/web/internal/chart"
)

// Projections shows the futures behind the risk table.
func (a *Advice) Projections() Section {
	return Section{
		Figures: []Figure{
			{ID: "projected-biomass", Wide: true, Build: a.fans},
			{ID: "projected-paths", Wide: true, Build: a.paths},
			{ID: "cumulative", Wide: true, Build: a.cumulative},
		},
		Tables: []tabular.Table{a.seasonTable().Named("season-table")},
	}
}

// extremes are the scenarios that end with the most and the least biomass.
func (a *Advice) extremes() (best, worst int) {
	ends := each(a.Outcomes, func(o advice.Outcome) float64 { return o.TotalBiomass[len(o.TotalBiomass)-1].Median })
	return max(0, slices.Index(ends, slices.Max(ends))), max(0, slices.Index(ends, slices.Min(ends)))
}

// span says what a value comes to in the best and the worst scenario.
func (a *Advice) span(value func(scenario int) string) string {
	best, worst := a.extremes()
	text := value(best) + " under " + a.label(best)
	if worst != best {
		text += ", and " + value(worst) + " under " + a.label(worst)
	}
	return text
}

func (a *Advice) fans() chart.Figure {
	start, last := a.Outcomes[0].TotalBiomass[0].Median, len(a.Outcomes[0].TotalBiomass)-1
	p := chart.Panels{
		Title: "Projected total biomass, by landings a year", Warning: a.Caution(), ShareX: true, ShareY: true,
		Caption: fmt.Sprintf("From %s in %d (the dashed line), the median in %d is %s.", amount(start, a.Stock.WeightUnit), a.now(), a.Scenarios[0].Horizon,
			a.span(func(i int) string { return amount(a.Outcomes[i].TotalBiomass[last].Median, a.Stock.WeightUnit) })),
	}
	for i, o := range a.Outcomes {
		p.Charts = append(p.Charts, chart.Chart{
			Title: a.label(i), X: chart.YearAxis, Y: a.weightAxis("Total biomass"),
			Layers: append(fan(chart.Years(a.now(), last+1), o.TotalBiomass), chart.HLine{Y: start}),
		})
	}
	return p
}

// line gives each scenario its own pair of colour and dash.
func (a *Advice) line(i int, x, y []float64) chart.Line {
	return chart.Line{Name: a.label(i), X: x, Y: y, Colour: chart.Colour(i%6 + 1), Dash: chart.Dash((i+i/6)%6 + 1)}
}

// projected lists the three things that are projected, in the order of three.
func (a *Advice) projected() []trend { return a.trends()[:3] }

func three(total, exploitable, recruits []float64) [3][]float64 {
	return [3][]float64{total, exploitable, recruits}
}

func (a *Advice) paths() chart.Figure {
	p := chart.Panels{Title: "Projections from the best fit, by landings a year", Warning: a.Caution()}
	paths, err := advice.Deterministic(a.Stock, a.Mode.Parameters, a.Scenarios)
	if err != nil {
		p.Caption = err.Error()
		return p
	}
	last := len(paths[0].TotalBiomass) - 1
	p.Caption = fmt.Sprintf("With recruitment always at its mean, total biomass in %d is %s.", a.Scenarios[0].Horizon,
		a.span(func(i int) string { return amount(paths[i].TotalBiomass[last], a.Stock.WeightUnit) }))
	for k, t := range a.projected() {
		c := chart.Chart{Title: t.title, X: chart.YearAxis, Y: t.axis()}
		for i, path := range paths {
			c.Layers = append(c.Layers, a.line(i, chart.Years(a.now(), last+1), three(path.TotalBiomass, path.ExploitableBiomass, path.Recruits)[k]))
		}
		p.Charts = append(p.Charts, c)
	}
	return p
}

func (a *Advice) cumulative() chart.Figure {
	const steps = 50
	horizon := a.Scenarios[0].Horizon
	p := chart.Panels{
		Title: fmt.Sprintf("Cumulative distributions for %d and %d", a.now(), horizon), Warning: a.Caution(),
		Caption: fmt.Sprintf("The coloured lines are for %d, by landings a year. Where one lies to the left of the line for %d, a fall is to be expected.", horizon, a.now()),
	}
	for k, t := range a.projected() {
		of := func(s advice.Snapshot) []float64 { return three(s.TotalBiomass, s.ExploitableBiomass, s.Recruits)[k] }
		best, _ := a.extremes()
		start := of(a.Outcomes[0].Start)
		step := max(stats.Quantile(start, 0.99), stats.Quantile(of(a.Outcomes[best].End), 0.97)) / steps
		x := chart.Steps(0, step, steps+1)
		c := chart.Chart{Title: t.title, X: t.axis(), Y: chart.Axis{Label: "Chance of this or less", Unit: "in 100", Min: 0, Max: 100}}
		for i, o := range a.Outcomes {
			c.Layers = append(c.Layers, a.line(i, x, cumulate(of(o.End), step, steps)))
		}
		c.Layers = append(c.Layers, chart.Line{Name: fmt.Sprintf("In %d", a.now()), X: x, Y: cumulate(start, step, steps), Colour: chart.Ink, Dash: chart.Solid})
		p.Charts = append(p.Charts, c)
	}
	return p
}

// cumulate returns the percentage of values at or below 0, step, … steps·step.
func cumulate(values []float64, step float64, steps int) []float64 {
	below := make([]float64, steps+1)
	for _, v := range values {
		if at := math.Ceil(v / step); at >= 0 && at <= float64(steps) {
			below[int(at)]++
		}
	}
	sum := 0.0
	for i, n := range below {
		sum += n
		below[i] = 100 * sum / float64(len(values))
	}
	return below
}
