package fitview

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/stats"
	"echino/internal/tabular"
	"echino/internal/words"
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

// A classic stock is counted at the start of a year. A general one is counted once a season's
// fishing is done, which is the same moment under the name of the year before.

func (a *Advice) projectedYears() []float64 {
	first := a.now()
	if a.General() {
		first--
	}
	return chart.Years(first, len(a.Outcomes[0].TotalBiomass))
}

func (a *Advice) yearAxis() chart.Axis {
	if a.General() {
		return chart.Axis{Label: "After the season of", Years: true}
	}
	return chart.YearAxis
}

// when names the start of a year in a sentence.
func (a *Advice) when(year int) string {
	if a.General() {
		return fmt.Sprintf("after the %d season", year-1)
	}
	return fmt.Sprint("in ", year)
}

func (a *Advice) start() string { return a.when(a.now()) }
func (a *Advice) end() string   { return a.when(a.Scenarios[0].Horizon) }

// judged names the biomass whose risks are counted.
func (a *Advice) judged() string { return strings.ToLower(a.projected()[0].title) }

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
		Title: "Projected " + a.judged() + ", by landings a year", Warning: a.Caution(), ShareX: true, ShareY: true,
		Caption: fmt.Sprintf("From %s %s (dashed), the median %s is %s.", amount(start, a.Stock.WeightUnit), a.start(), a.end(),
			a.span(func(i int) string { return amount(a.Outcomes[i].TotalBiomass[last].Median, a.Stock.WeightUnit) })),
	}
	guides := []chart.Layer{chart.HLine{Y: start}}
	if a.General() {
		guides = []chart.Layer{chart.HLine{Y: start, Label: "Now"},
			chart.HLine{Y: advice.Overfished * a.Mode.General.Rule.Bmsy, Label: "Half of B_MSY"}}
	}
	for i, o := range a.Outcomes {
		p.Charts = append(p.Charts, chart.Chart{
			Title: a.label(i), X: a.yearAxis(), Y: a.projected()[0].axis(),
			Layers: append(a.fan(a.projectedYears(), o.TotalBiomass), guides...),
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

func three[T any](total, exploitable, recruits T) [3]T {
	return [3]T{total, exploitable, recruits}
}

func (a *Advice) paths() chart.Figure {
	p := chart.Panels{Title: "Projections from the best fit, by landings a year", Warning: a.Caution()}
	last := len(a.atMode[0].TotalBiomass) - 1
	steady := "With recruitment always at its mean"
	if a.Scenarios[0].Recruitment == advice.Fitted || a.Stock.Model().Has(adaptive.MortalityDrift) {
		steady = "With neither good years nor bad from now on"
	}
	p.Caption = fmt.Sprintf("%s, %s %s is %s.", steady, a.judged(), a.end(),
		a.span(func(i int) string { return amount(a.atMode[i].TotalBiomass[last].Median, a.Stock.WeightUnit) }))
	for k, t := range a.projected() {
		c := chart.Chart{Title: t.title, X: a.yearAxis(), Y: t.axis()}
		for i, path := range a.atMode {
			fans := three(path.TotalBiomass, path.ExploitableBiomass, path.Recruits)[k]
			c.Layers = append(c.Layers, a.line(i, a.projectedYears(), medians(fans)))
		}
		p.Charts = append(p.Charts, c)
	}
	return p
}

func (a *Advice) cumulative() chart.Figure {
	const steps = 50
	years := a.projectedYears()
	first, last := int(years[0]), int(years[len(years)-1])
	p := chart.Panels{
		Title: fmt.Sprintf("Cumulative distributions for %d and %d", first, last), Warning: a.Caution(),
		Caption: fmt.Sprintf("The coloured lines are for %d, by landings a year. "+
			"Where one lies to the left of the line for %d, a fall is to be expected.", last, first),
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
		c.Layers = append(c.Layers, chart.Line{Name: words.Capital(a.start()), X: x, Y: cumulate(start, step, steps),
			Colour: chart.Ink, Dash: chart.Solid})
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
