package checkview

import (
	"fmt"
	"slices"

	"echino/internal/core/backtest"
	"echino/internal/core/diagnose"
	"echino/internal/words"
	"echino/web/internal/chart"
)

// pastForecasts has a chart for each index that was forecast.
func pastForecasts(r *diagnose.Backtest) (all []Figure) {
	for i, series := range r.Series {
		other := func(f backtest.Forecast) bool { return f.Series != series.Name }
		own := slices.DeleteFunc(slices.Clone(r.Scored.Forecasts), other)
		if len(own) > 0 {
			all = append(all, Figure{fmt.Sprint("check-backtest-", i+1), forecastsOf(series, own)})
		}
	}
	return all
}

// forecastsOf draws each cut's forecasts of one index over what happened.
func forecastsOf(series backtest.Series, all []backtest.Forecast) chart.Chart {
	year := func(f backtest.Forecast) float64 { return float64(f.Year) }
	missed := slices.DeleteFunc(slices.Clone(all), func(f backtest.Forecast) bool { return f.Inside90 })
	c := chart.Chart{
		Title: "Past forecasts of " + words.Clip(series.Name),
		Caption: fmt.Sprintf("The outcome fell inside the 90%% range in %d of %s. Each line is the median of a fit that saw "+
			"nothing after its year but the landings and size limits, and its shading is that range.",
			len(all)-len(missed), words.Count(len(all), "forecast")),
		X: chart.YearAxis,
		Y: chart.Axis{Label: "Index", Unit: "its own units", Log: true},
	}
	for colour := chart.Colour(1); len(all) > 0; colour++ {
		n := 1
		for n < len(all) && all[n].Cut == all[0].Cut {
			n++
		}
		own, years := all[:n], column(all[:n], year)
		all = all[n:]
		c.Layers = append(c.Layers, chart.Line{
			Name: fmt.Sprint("From ", own[0].Cut), X: years, Colour: colour,
			Y:    column(own, func(f backtest.Forecast) float64 { return f.Median }),
			Low:  column(own, func(f backtest.Forecast) float64 { return f.Q05 }),
			High: column(own, func(f backtest.Forecast) float64 { return f.Q95 }),
		})
	}
	c.Layers = append(c.Layers, chart.Points{
		Name: "Observed", Colour: chart.Ink,
		X: column(series.Years, func(year int) float64 { return float64(year) }), Y: series.Values,
	})
	// Close cuts may both miss a year.
	slices.SortStableFunc(missed, func(a, b backtest.Forecast) int { return a.Year - b.Year })
	missed = slices.CompactFunc(missed, func(a, b backtest.Forecast) bool { return a.Year == b.Year })
	if len(missed) > 0 {
		c.Layers = append(c.Layers, chart.Points{
			Name: "Outside a range", Colour: chart.Ink,
			X: column(missed, year), Y: column(missed, func(f backtest.Forecast) float64 { return f.Observed }),
		})
	}
	return c
}
