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
	// Plan, if set, replaces the Scenarios once Run is fitted, given the landings that suit that fit.
	Plan func(s *stock.Stock, usual []float64) ([]advice.Scenario, error)
	// Refit also runs the checks that fit a general stock again.
	Refit bool
	// PlainNames has Draws write L50_1998 for L50[1998].
	PlainNames bool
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
	r := &report.Report{Inputs: req.Run, Refit: req.Refit, PlainNames: req.PlainNames, Build: req.Build, Runner: runner}
	r.Fit, err = req.fit(req.Run)
	if err == nil && req.Plan != nil {
		req.Scenarios, err = req.Plan(r.Fit.Stock, r.Fit.CatchLevels())
	}
	if err != nil {
		return nil, err
	}
	r.Advice, err = req.advise(ctx, runner, r.Fit)
	if err != nil || req.Other.Stock == nil {
		return r, err
	}
	c := &fitview.Comparison{A: r.Fit, AdviceA: r.Advice}
	r.Comparison = c
	c.B, err = req.fit(req.Other)
	if err != nil {
		return nil, err
	}
	c.AdviceB, err = req.advise(ctx, runner, c.B)
	return r, err
}

func (req Request) fit(run project.Run) (*fitview.Fit, error) {
	result, err := req.Fit(run)
	if err != nil {
		return nil, err
	}
	return fitview.New(result), nil
}

// advise gives no advice for a fit that has no draws or no upper bound, or whose years do
// not suit the scenarios.
func (req Request) advise(ctx context.Context, runner job.Runner, f *fitview.Fit) (*fitview.Advice, error) {
	if !f.CanProject(req.Scenarios) {
		return nil, nil
	}
	return f.Project(ctx, runner, req.Scenarios, nil)
}
