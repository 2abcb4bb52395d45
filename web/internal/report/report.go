// Package report writes an assessment to files: one self-contained HTML page,
// the draws, and every chart and table. The page and the command line share it.
package report

import (
	"context"
	"encoding/json"

	"echino/internal/core/diagnose"
	"echino/internal/core/format/bundle"
	"echino/internal/core/project"
	"echino/internal/fittable"
	"echino/internal/job"
	"echino/internal/textfile"
	"echino/web/internal/fitview"
)

// Version is the version of Echino that a report names.
const Version = "1.0"

// Report is one run and what has been made of it.
type Report struct {
	// Inputs holds the stock and settings that were given. Its Result is not read.
	Inputs project.Run
	Fit    *fitview.Fit
	// Each of these may be nil.
	Advice     *fitview.Advice
	Comparison *fitview.Comparison
	// Checks holds the checks already run on this fit. HTML runs the other quick ones, under CheckOptions.
	Checks       diagnose.Results
	CheckOptions diagnose.Options
	// Refit has HTML run even those that fit a general stock again, which can take minutes.
	Refit bool
	// PlainNames has Draws write L50_1998 for L50[1998].
	PlainNames bool
	// Build tells one build of a Version from another, and may be empty.
	Build string

	Runner job.Runner
	// Pause, if set, is called after each figure, so that a page can draw.
	Pause func()
}

// DrawsName names the file of draws. A warning cannot go inside that file, so
// it goes in the name.
func DrawsName(f *fitview.Fit) string {
	if !f.Diagnostics.Converged {
		return "draws-not-converged.csv"
	}
	return "draws.csv"
}

// Draws is the file of draws.
func (r *Report) Draws(ctx context.Context, progress job.Progress) ([]byte, error) {
	if r.PlainNames {
		return r.Fit.PlainDrawsCSV(ctx, r.Runner, progress)
	}
	return r.Fit.DrawsCSV(ctx, r.Runner, progress)
}

// JSON is what the assess command gives with --json.
func (r *Report) JSON(ctx context.Context, _ job.Progress) ([]byte, error) {
	standing, err := fittable.Standing(ctx, r.Runner, r.Fit.Result)
	if err != nil {
		return nil, err
	}
	return json.MarshalIndent(fittable.NewAssessment(r.Fit.Result, standing), "", "  ")
}

// stepper returns a function to call after each of the report's figures. Its
// error says that the work has been cancelled.
func (r *Report) stepper(ctx context.Context, chapters []chapter, progress job.Progress) func() error {
	done, total := 0, 0
	for _, c := range chapters {
		for _, s := range c.sections {
			total += len(s.Unfolded().Figures)
		}
	}
	return func() error {
		done++
		progress.Part(0, 1)(float64(done) / float64(total))
		if r.Pause != nil {
			r.Pause()
		}
		return ctx.Err()
	}
}

// Files returns each figure as SVG, and the numbers of each figure and table as CSV.
func (r *Report) Files(ctx context.Context, progress job.Progress) (files []textfile.File, err error) {
	chapters := r.chapters(nil)
	step := r.stepper(ctx, chapters, progress)
	for _, c := range chapters {
		for _, s := range c.sections {
			s = s.Unfolded()
			for _, f := range s.Figures {
				figure := f.Build()
				files = append(files, textfile.File{Name: f.ID + ".svg", Data: []byte(figure.SVG())}, textfile.File{Name: f.ID + ".csv", Data: figure.Numbers().CSV()})
				if err := step(); err != nil {
					return nil, err
				}
			}
			for _, t := range s.Tables {
				files = append(files, textfile.File{Name: t.ID + ".csv", Data: t.CSV()})
			}
		}
	}
	return files, nil
}

// Zip packs the Files.
func (r *Report) Zip(ctx context.Context, progress job.Progress) ([]byte, error) {
	files, err := r.Files(ctx, progress)
	return bundle.Zip(files), err
}
