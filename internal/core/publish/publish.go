// Package publish takes a stock to the harvester's page: as a link, or fitted
// and ready to show.
package publish

import (
	"context"

	"echino/internal/core/brief"
	"echino/internal/core/fit"
	"echino/internal/core/format/link"
	"echino/internal/core/job"
	"echino/internal/core/stock"
)

// Stock fits a stock and works out its standard answers.
func Stock(ctx context.Context, r job.Runner, s *stock.Stock, settings fit.Settings, progress job.Progress) (*brief.Brief, error) {
	const fitting = 0.8
	result, err := fit.Run(ctx, r, s, settings, progress.Part(0, fitting))
	if err != nil {
		return nil, err
	}
	sample, err := result.Sample()
	if err != nil {
		return nil, err
	}
	b, err := brief.New(ctx, r, sample, progress.Part(fitting, 1))
	if err != nil {
		return nil, err
	}
	b.History, b.Warnings, b.Unsettled = result.Series.TotalBiomass, result.Warnings, result.Caveat() != ""
	return b, nil
}

// Link is Stock for the text that an Address carries.
func Link(ctx context.Context, r job.Runner, text string, progress job.Progress) (*brief.Brief, error) {
	s, settings, err := link.Decode(text)
	if err != nil {
		return nil, err
	}
	return Stock(ctx, r, s, settings, progress)
}
