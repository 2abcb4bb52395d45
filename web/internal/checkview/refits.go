package checkview

import (
	"fmt"
	"slices"

	"echino/internal/core/diagnose"
	"echino/internal/numfmt"
	"echino/internal/words"
	"echino/web/internal/chart"
)

// retrospective shows the peeled years and a few before them, where the fits part.
func retrospective(r *diagnose.Retrospective) (all []Figure) {
	units := []string{r.WeightUnit, r.WeightUnit, "animals", "share a year"}
	for k, full := range r.Full.All() {
		from := max(0, len(*full)-len(r.Peels)-4)
		line := func(name string, values []float64) chart.Line {
			values = values[min(from, len(values)):]
			return chart.Line{Name: name, X: chart.Years(r.FirstYear+from, len(values)), Y: values}
		}
		name := r.Followed()[k]
		c := chart.Chart{Title: name + " from each peel", X: chart.YearAxis, Y: chart.Axis{Label: name, Unit: units[k], Zero: true}}
		if c.Caption = "Each peel ends at a dot. Dots that all lie on one side of the full fit are a bias."; *r.Rho.All()[k] != nil {
			c.Caption += " Mohn’s rho is " + numfmt.Fixed(**r.Rho.All()[k], 2) + "."
		}
		var ends []chart.Layer
		for i, p := range r.Peels {
			if peel := line(fmt.Sprint("To ", p.LastYear), *p.Series.All()[k]); len(peel.Y) > 0 {
				peel.Colour = chart.Colour(1 + i%6)
				c.Layers, ends = append(c.Layers, peel), append(ends, chart.Marker{X: peel.X[len(peel.X)-1], Y: peel.Y[len(peel.Y)-1], Colour: peel.Colour})
			}
		}
		whole := line("All the data", *full)
		whole.Colour, whole.Dash = chart.Ink, chart.Solid
		c.Layers = slices.Concat([]chart.Layer{whole}, c.Layers, ends)
		all = append(all, Figure{"check-peels-" + chart.FileName(name), c})
	}
	return all
}

var groups = []struct{ key, title string }{
	{"exploitation", "the exploitation rule"}, {"priors", "the priors"}, {"likelihood", "the likelihood"}, {"index", "each index"},
	{"adaptive", "the adaptive model’s parts"},
}

// byGroup makes a chart for each group of cases, from a blank one whose title
// it completes. Each has the fit itself, which is the first case.
func byGroup(id string, blank chart.Chart, cases []diagnose.Case, lines []chart.Line) (all []Figure) {
	for _, group := range groups {
		c, drawn := blank, false
		c.Title, c.Layers = c.Title+group.title, slices.Clone(c.Layers)
		for i, line := range lines {
			if line.Name = cases[i].Label(); i == 0 {
				line.Colour, line.Dash = chart.Ink, chart.Solid
			} else if cases[i].Group != group.key || len(line.Y) == 0 {
				continue
			}
			c.Layers, drawn = append(c.Layers, line), i > 0
		}
		if drawn {
			all = append(all, Figure{id + group.key, c})
		}
	}
	return all
}

func sensitivity(r *diagnose.Sensitivity) []Figure {
	cases, lines := make([]diagnose.Case, len(r.Cases)), make([]chart.Line, len(r.Cases))
	for i, c := range r.Cases {
		if cases[i] = c.Case; c.Status != nil {
			lines[i] = chart.Line{X: chart.Years(r.FirstYear, len(c.Status.Series)), Y: c.Status.Series}
		}
	}
	return byGroup("check-biomass-", chart.Chart{
		Title: "How biomass depends on ", Caption: "The further a line lies from the fit, the more that assumption matters.",
		X: chart.YearAxis, Y: chart.Axis{Label: words.Capital(r.Biomass()), Unit: r.WeightUnit, Zero: true},
	}, cases, lines)
}

func risks(r *diagnose.RiskSensitivity) []Figure {
	cases, lines := make([]diagnose.Case, len(r.Cases)), make([]chart.Line, len(r.Cases))
	for i, c := range r.Cases {
		cases[i], lines[i] = c.Case, chart.Line{
			X: column(c.Levels, func(l diagnose.RiskLevel) float64 { return l.Catch }),
			Y: column(c.Levels, func(l diagnose.RiskLevel) float64 { return 100 * l.TotalBiomassLower }),
		}
	}
	chance := fmt.Sprintf("The chance that total biomass is lower by %d.", r.Horizon)
	if r.General() {
		chance = fmt.Sprintf("The chance that the %s is lower after the %d season.", r.Biomass(), r.Horizon-1)
	}
	return byGroup("check-risk-", chart.Chart{
		Title: "How risk depends on ", Caption: chance + " Where the lines part, the risk of that catch rests on the assumption.",
		X: chart.Axis{Label: "Landings a year", Unit: r.WeightUnit}, Y: chart.Axis{Label: "Chance of a fall", Unit: "in 100", Min: 0, Max: 100},
		Layers: []chart.Layer{chart.VLine{X: r.Catch, Label: "Judged here"}},
	}, cases, lines)
}
