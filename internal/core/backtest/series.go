package backtest

import (
	"cmp"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/stock"
)

// Series is an index as it was observed, in order of year.
type Series struct {
	Name   string    `json:"name"`
	Years  []int     `json:"years"`
	Values []float64 `json:"values"`
}

// SeriesOf lists the indices of a stock that can be forecast.
func SeriesOf(s *stock.Stock) (all []Series) {
	for _, index := range s.Indices {
		series := Series{Name: cmp.Or(index.Name, string(index.Kind))}
		for _, p := range index.Points {
			series.Years = append(series.Years, p.Year)
			series.Values = append(series.Values, p.Value)
		}
		all = append(all, series)
	}
	return all
}

// upTo counts the points of a year and those before it.
func (s Series) upTo(year int) int {
	n, _ := slices.BinarySearch(s.Years, year+1)
	return n
}

// tests reports whether the series has some points up to a cut, and one to forecast.
func (s Series) tests(cut, points int) bool {
	return s.upTo(cut) >= points && s.upTo(cut+Horizon) > s.upTo(cut)
}

// logsOf returns the forecast of each series that has one, from the stock as it was cut.
func logsOf(all []Series, cut int, forecasts []advice.IndexForecast) [][][]float64 {
	logs := make([][][]float64, len(all))
	for i, series := range all {
		if series.upTo(cut) > 0 && len(forecasts) > 0 {
			logs[i] = forecasts[0].Logs
			forecasts = forecasts[1:]
		}
	}
	return logs
}
