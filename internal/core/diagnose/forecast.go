package diagnose

import (
	"context"
	"slices"

	"echino/internal/core/fit"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/model"
	"echino/internal/core/stock"
	"echino/internal/job"
)

// predictions are by the key of their source.
type predictions map[string]float64

// classicForecasts predicts each of the last years from a fit that ends the year before.
func (s *Subject) classicForecasts(ctx context.Context, r job.Runner, progress job.Progress) (map[int]predictions, error) {
	fits, err := s.blindPeels(ctx, r, progress)
	if err != nil {
		return nil, err
	}
	all := map[int]predictions{}
	for _, f := range fits {
		year := f.Stock.LastYear() + 1
		season := s.Stock.Seasons[min(year, s.Stock.LastYear())-s.Stock.FirstYear]
		all[year], err = forecast(f, season.Limits)
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

// forecast predicts the observations of the year after a classic fit's data.
func forecast(f *fit.Result, limits stock.Limits) (predictions, error) {
	m, err := model.New(f.Stock)
	if err != nil {
		return nil, err
	}
	next := m.Forecast(f.Mode.Parameters, limits)
	out := predictions{"catch": next.CatchSize, "survey": next.SurveySize}
	for i, value := range next.Indices {
		out[indexKey(i)] = value
	}
	return out, nil
}

// generalForecasts predicts each of the last years from a fit that has that year's catches,
// since its surveys may follow its fishing, but nothing else of it.
func (s *Subject) generalForecasts(ctx context.Context, r job.Runner, progress job.Progress) (map[int]predictions, error) {
	last, observed := s.Stock.LastYear(), observations(comparisonOf(s.Fit))
	var requests []forecastRequest
	for year := last + 1 - s.mostPeels(); year <= last+1; year++ {
		seen := func(series Skill) bool {
			return slices.ContainsFunc(series.Points, func(p Forecast) bool { return p.Year == year })
		}
		if slices.ContainsFunc(observed, seen) {
			requests = append(requests, forecastRequest{s.Stock, year})
		}
	}
	replies, err := forecastTask.Map(ctx, r, requests, progress)
	all := map[int]predictions{}
	for i, reply := range replies {
		if len(reply) > 0 {
			all[requests[i].Year] = reply
		}
	}
	return all, err
}

type forecastRequest struct {
	Stock *stock.Stock
	Year  int
}

// forecastTask gives no predictions if the years before cannot be fitted.
var forecastTask = job.Define("diagnose.forecast", func(req forecastRequest, progress job.Progress) (predictions, error) {
	seeing := req.Stock.Peel(max(0, req.Stock.LastYear()-req.Year))
	blind := seeing.BlindFrom(req.Year)
	if !hasData(blind) {
		return predictions{}, nil
	}
	f, err := unlessRefused(fit.Search(context.Background(), job.Local(1), blind, progress))
	if f == nil {
		return predictions{}, err
	}
	for i, p := range seeing.General.Points {
		if p.Year >= req.Year { // or where q drifts, one point of the year would help to predict the next
			seeing.General.Points[i].CV = 1e150
		}
	}
	m := dynamics.Unchecked(seeing.General)
	return compareGeneral(seeing, m.Report(carried(f.Mode.General, m))).predictionsFor(req.Year), nil
})

func (c comparison) predictionsFor(year int) predictions {
	out := predictions{}
	for _, m := range c.series {
		i := slices.Index(m.years, year)
		if i >= 0 && !m.Catch {
			out[m.key] = m.predicted[i]
		}
	}
	for _, z := range c.sizes {
		i := slices.Index(z.years, year)
		if i >= 0 {
			_, out[z.key], _ = z.fit.MeanSize(i)
		}
	}
	return out
}
