package core

import (
	"context"

	"echino/internal/core/backtest"
)

// Forecast is what the model said of one observation of an index, from the data up to a cut.
type Forecast struct {
	Series string
	// Cut is the last year of the data that were fitted, and Year is that of the observation.
	Cut, Year int
	// Observed and the Interval are in the index's own unit.
	Observed float64
	Interval
}

// TrackRecord is how forecasts from earlier years turned out. Its scores are on the log scale.
type TrackRecord struct {
	Forecasts []Forecast
	// The shares of the observations that lie inside the 90% and 50% intervals.
	Coverage90, Coverage50 float64
	// CRPSRatio judges the whole forecasts, and MASE their medians, against "the same as
	// last year". Below 1 is skill. Each is nil if that forecast was perfect.
	CRPSRatio, MASE *float64
	// Bias is the mean of ln(median/observed).
	Bias float64
	// Warnings are whole sentences. Show them with the scores.
	Warnings []string
}

// Backtest cuts the stock after each of some years, fits what is left, and forecasts its
// indices for five years under the landings that followed. With no cuts it chooses up to
// five. By default each is fitted with two chains of 300 draws.
func (s *Stock) Backtest(ctx context.Context, settings Settings, cuts ...int) (*TrackRecord, error) {
	if len(cuts) == 0 {
		cuts = backtest.Cuts(s.stock)
	}
	if len(cuts) == 0 {
		return nil, backtest.TooShort()
	}
	plan := backtest.Plan{Stock: s.stock, Settings: s.under(settings), Cuts: cuts}
	result, err := backtest.Run(ctx, everyCore(), []backtest.Plan{plan}, nil)
	if err != nil {
		return nil, err
	}
	if err := result.Empty(); err != nil {
		return nil, err
	}
	scores := result.Summary
	record := &TrackRecord{
		Coverage90: scores.Coverage90, Coverage50: scores.Coverage50,
		CRPSRatio: scores.CRPSRatio, MASE: scores.MASE, Bias: scores.Bias,
		Warnings: result.Warnings,
	}
	for _, f := range result.Forecasts {
		record.Forecasts = append(record.Forecasts, Forecast{
			Series: f.Series, Cut: f.Cut, Year: f.Year, Observed: f.Observed,
			Interval: Interval{Q05: f.Q05, Median: f.Median, Q95: f.Q95},
		})
	}
	return record, nil
}
