// Package publish takes a stock to the harvester's page: as a link, or fitted
// and ready to show.
package publish

import (
	"context"

	"echino/internal/core/adaptive"
	"echino/internal/core/brief"
	"echino/internal/core/fit"
	"echino/internal/core/format/link"
	"echino/internal/core/maine"
	"echino/internal/core/trust"
	"echino/internal/job"
)

// Brief works out a fit's standard answers. The record is of the checks that it has had.
func Brief(ctx context.Context, r job.Runner, result *fit.Result, checks trust.Record, progress job.Progress) (*brief.Brief, error) {
	sample, err := result.Sample()
	if err != nil {
		return nil, err
	}
	b, err := brief.New(ctx, r, sample, progress)
	if err != nil {
		return nil, err
	}
	history := result.Series.TotalBiomass
	if result.Stock.General != nil {
		history = result.Series.Standing
	}
	for t, fan := range history {
		b.History = append(b.History, brief.Biomass{Year: b.Now() + 1 - len(history) + t, Fan: fan})
	}
	b.Trust = result.Trust().Join(checks)
	b.Warnings = result.Warnings
	b.Origin = maine.Origin(result.Stock)
	return b, nil
}

// LinkModel is the sender's choice of model in the text of an Address. Link says what is wrong with a bad text.
func LinkModel(text string) adaptive.Choice {
	sent, err := link.Decode(text)
	if err != nil {
		return adaptive.Choice{}
	}
	return sent.Stock.Model()
}

// Link fits the stock that an Address carries, and returns its Brief. A model, if one is
// named, overrides the stock's own choice. Checks that were run under another do not count.
func Link(
	ctx context.Context, r job.Runner, text string, model adaptive.Model, progress job.Progress,
) (*brief.Brief, error) {
	const fitting = 0.8
	sent, err := link.Decode(text)
	if err != nil {
		return nil, err
	}
	if model != "" && !sent.Stock.Model().IsJust(model) {
		sent.Stock.SetModel(adaptive.Choice{Model: model})
		sent.Checks = trust.Record{}
	}
	result, err := fit.Run(ctx, r, sent.Stock, sent.Settings, progress.Part(0, fitting))
	if err != nil {
		return nil, err
	}
	return Brief(ctx, r, result, sent.Checks, progress.Part(fitting, 1))
}
