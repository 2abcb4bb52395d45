package fitview

import (
	"strconv"

	"echino/internal/core/fit"
	"echino/internal/core/stock"
	"echino/web/internal/chart"
)

// drifts charts M and each catchability, where they drift.
func (f *Fit) drifts() (all []Figure) {
	if len(f.Series.Mortality) > 0 {
		all = append(all, Figure{ID: "mortality-drift", Build: f.mortality})
	}
	for i, q := range f.Series.Catchability {
		build := func() chart.Figure { return f.catchability(q) }
		all = append(all, Figure{ID: "catchability-drift-" + strconv.Itoa(i+1), Build: build})
	}
	return all
}

func (f *Fit) driftCaption(index string) string {
	drift := f.Series.DriftOf(index)
	if drift == nil {
		return "There are too few years to speak of a change."
	}
	return drift.Text()
}

func (f *Fit) mortality() chart.Figure {
	fans := f.Series.Mortality
	c := chart.Chart{
		Title: "Natural mortality", Caption: f.driftCaption(""), Warning: f.Caution(),
		X: chart.YearAxis, Y: chart.Axis{Label: "M", Unit: "a year", Zero: true},
		Layers: f.fan(f.years(len(fans)), fans),
	}
	if f.General() {
		c.Title += " of " + f.Stock.General.Rule.Spawning()
	} else {
		c.Layers = append(c.Layers, chart.HLine{Y: f.Quantity(string(stock.M)).Median, Label: "Long-run M"})
	}
	return c
}

func (f *Fit) catchability(q fit.IndexDrift) chart.Figure {
	return chart.Chart{
		Title: "Catchability of “" + q.Index + "”", Caption: f.driftCaption(q.Index), Warning: f.Caution(),
		X: chart.YearAxis, Y: chart.Axis{Label: "Catchability ÷ its mean", Zero: true},
		Layers: append(f.fan(chart.Years(q.FirstYear, len(q.Relative)), q.Relative), chart.HLine{Y: 1}),
	}
}
