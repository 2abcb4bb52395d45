package report

import (
	"context"
	"maps"
	"slices"

	"echino/internal/core/diagnose"
	"echino/internal/job"
)

// check returns the report's Checks, after running those that it lacks. A slow
// one is never run for a report, nor is one that needs draws if there are none.
func (r *Report) check(ctx context.Context, progress job.Progress) (diagnose.Results, error) {
	results := diagnose.Results{}
	maps.Copy(results, r.Checks)
	quickOnly := r.Fit.General() && !r.Refit
	missing := slices.DeleteFunc(slices.Clone(diagnose.Checks), func(c diagnose.Check) bool {
		return c.Slow() || results[c.Name] != nil || c.NeedsDraws && r.Fit.ModeOnly() || c.Refits() && quickOnly
	})
	subject := &diagnose.Subject{Stock: r.Inputs.Stock, Fit: r.Fit.Result, Seed: r.Fit.Result.Settings.Seed, Options: r.CheckOptions}
	return results, diagnose.RunAll(ctx, r.Runner, subject, missing, progress, func(c diagnose.Check, found diagnose.Result) { results[c.Name] = found })
}
