package backtest

import (
	"math"

	"echino/internal/core/advice"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
)

type forecastRequest struct {
	// Sample is from the fit to a cut stock.
	Sample  advice.Sample
	Later   []stock.Season
	Targets []target
}

type forecastReply struct {
	Forecasts []Forecast
	Misses    []float64
}

var forecastTask = job.Define("backtest.forecast", func(req forecastRequest, _ job.Progress) (forecastReply, error) {
	p, err := advice.NewPosterior(req.Sample)
	if err != nil {
		return forecastReply{}, err
	}
	foreseen, err := p.Foresee(req.Later)
	if err != nil {
		return forecastReply{}, err
	}
	return scoreCut(p.Stock.Name, p.Stock.LastYear(), req.Targets, foreseen)
})

// scoreCut scores the observations after a cut.
func scoreCut(name string, cut int, all []target, foreseen []advice.IndexForecast) (reply forecastReply, _ error) {
	var scored [][]float64
	for _, t := range all {
		series, known := t.Series, t.Series.upTo(cut)
		observed := make([]float64, len(series.Values))
		for j, value := range series.Values {
			observed[j] = math.Log(value)
		}
		for j := known; j < series.upTo(cut+Horizon); j++ {
			year := series.Years[j]
			draws := foreseen[t.Place].Logs[year-cut-1]
			f := Forecast{
				Stock: name, Series: series.Name, Cut: cut, Year: year, Observed: series.Values[j],
				Prediction: fromDraws(draws, observed[j]),
				Naive:      naive(observed[:known], year-cut, observed[j]),
			}
			if !stats.Finite(f.CRPS, f.Q95, f.Naive.Q95) {
				return reply, fault.New("", "", "the forecast of %s in %d is not a number", series.Name, year)
			}
			reply.Forecasts = append(reply.Forecasts, f)
			scored = append(scored, draws)
		}
	}
	reply.Misses = misses(scored)
	return reply, nil
}
