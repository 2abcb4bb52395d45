package backtest

import (
	"fmt"

	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/words"
)

// ScoreTable has the scores over everything, by stock or by series, and by horizon.
func (r *Result) ScoreTable() tabular.Table {
	t := tabular.Table{
		Title: "Scores of past forecasts",
		Caption: "Scores are on the log scale. The CRPS ratio judges the whole forecast, and MASE its median, against " +
			"“the same as last year”: below 1 is skill. A bias above 0 means that the forecasts were too high.",
		Header: []string{"Forecasts of", "Count", "Inside 90%", "Inside 50%", "CRPS ratio", "MASE", "Bias"},
	}
	add := func(label string, s Scores) {
		t.Add(tabular.Text(label), tabular.Int(s.Count), tabular.Percent(s.Coverage90, 0), tabular.Percent(s.Coverage50, 0),
			ratioCell(s.CRPSRatio), ratioCell(s.MASE), tabular.Fixed(s.Bias, 2))
	}
	if len(r.Forecasts) == 0 {
		return t
	}
	add("Everything", r.Summary)
	switch {
	case len(r.ByStock) > 1:
		for _, g := range r.ByStock {
			add(g.Stock, g.Scores)
		}
	case len(r.BySeries) > 1:
		for _, g := range r.BySeries {
			add(words.Capital(g.Series), g.Scores)
		}
	}
	for _, g := range r.ByHorizon {
		add(words.Count(g.Horizon, "year")+" ahead", g.Scores)
	}
	return t
}

func ratioCell(ratio *float64) tabular.Cell {
	if ratio == nil {
		return tabular.Missing()
	}
	return tabular.Fixed(*ratio, 2)
}

// ForecastTable has a row for each of one stock's forecasts.
func ForecastTable(title string, forecasts []Forecast) tabular.Table {
	t := tabular.Table{
		Title:  title,
		Header: []string{"Index", "Cut after", "Year", "Observed", "5%", "Median", "95%", "Naive", "Outcome"},
	}
	for _, f := range forecasts {
		t.Add(tabular.Text(f.Series), tabular.Year(f.Cut), tabular.Year(f.Year), tabular.Num(f.Observed),
			tabular.Num(f.Q05), tabular.Num(f.Median), tabular.Num(f.Q95), tabular.Num(f.Naive.Median),
			tabular.Text(f.Outcome()))
	}
	return t
}

// Outcome says where the observation fell: "inside", "below" or "above" the 90% interval.
func (f Forecast) Outcome() string {
	switch {
	case f.Inside90:
		return "inside"
	case f.Error > 0:
		return "below"
	}
	return "above"
}

// Sampling says how long the cuts' chains were.
func (r *Result) Sampling() string {
	if len(r.Cuts) == 0 {
		return ""
	}
	fewest, most := r.Cuts[0].Draws, 0
	for _, c := range r.Cuts {
		fewest = min(fewest, c.Draws)
		most = max(most, c.Draws)
	}
	if fewest < most {
		return fmt.Sprintf("Each cut was fitted with %s to %s draws.", numfmt.Int(fewest), numfmt.Int(most))
	}
	chains := r.Cuts[0].Chains
	return fmt.Sprintf("Each cut was fitted with %s of %s draws.", words.Count(chains, "chain"), numfmt.Int(most/chains))
}
