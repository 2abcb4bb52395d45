// Package report gives the command line the report that the Fit page makes. It is
// for Echino's own programs.
package report

import (
	"context"

	"echino/internal/core/advice"
	"echino/internal/core/fit"
	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/textfile"
	"echino/web/internal/fitview"
	"echino/web/internal/report"
)

// Version is the version of Echino that a report names.
const Version = report.Version

// Report makes the files of one assessment.
type Report interface {
	HTML(context.Context, job.Progress) ([]byte, error)
	Draws(context.Context, job.Progress) ([]byte, error)
	Files(context.Context, job.Progress) ([]textfile.File, error)
}

// Request says what to report on.
type Request struct {
	// Other, if it has a stock, is set beside Run.
	Run, Other project.Run
	Scenarios  []advice.Scenario
	// Build tells one build of a Version from another, and may be empty.
	Build string
	Fit   func(project.Run) (*fit.Result, error)
}

// CatchLevels returns the landings that a report compares unless it is given others.
func CatchLevels(s *stock.Stock) []float64 { return fitview.CatchLevels(s) }

// Make fits and projects the runs.
func Make(ctx context.Context, runner job.Runner, req Request) (_ Report, err error) {
	if req.Other.Stock != nil {
		if err := fitview.Comparable(req.Run.Stock, req.Other.Stock); err != nil {
			return nil, err
		}
	}
	r := &report.Report{Inputs: req.Run, Build: req.Build, Runner: runner}
	r.Fit, r.Advice, err = req.assess(ctx, runner, req.Run)
	if err != nil || req.Other.Stock == nil {
		return r, err
	}
	r.Comparison = &fitview.Comparison{A: r.Fit, AdviceA: r.Advice}
	r.Comparison.B, r.Comparison.AdviceB, err = req.assess(ctx, runner, req.Other)
	return r, err
}

// assess gives no advice for a stock that has no upper bound, or whose years do
// not suit the scenarios.
func (req Request) assess(ctx context.Context, runner job.Runner, run project.Run) (*fitview.Fit, *fitview.Advice, error) {
	result, err := req.Fit(run)
	if err != nil {
		return nil, nil, err
	}
	f := fitview.New(result)
	if !f.CanProject(req.Scenarios) {
		return f, nil, nil
	}
	a, err := f.Project(ctx, runner, req.Scenarios, nil)
	return f, a, err
}
