// Package diagnose asks whether a fit can be trusted. Each Check gives a
// verdict, says what to do about it, and keeps the numbers behind both.
// docs/checks.md gives the methods and the thresholds.
//
// Under the adaptive model, the jittered starts and the profiles hold the spreads of the
// processes and errors where the fit has them. A general stock's peel also drops later
// tags, and the blocks, series and fleets that are left with no data; and its status
// changes when it crosses half of B_MSY, as well as B_MSY itself.
//
// The JSON keys of the results are part of the project format and of the
// command's output. Add to them; never rename or remove one.
package diagnose

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/backtest"
	"echino/internal/core/fit"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/tabular"
)

// Options say how thorough the checks are. Zero values are the defaults.
type Options struct {
	// Peels is the number of years that the retrospective and hindcast remove (5).
	Peels int `json:"peels,omitempty"`
	// Starts is the number of jittered starts (30).
	Starts int `json:"starts,omitempty"`
	// Catch is the landings a year at which risks are compared (the stock's outlook).
	Catch *float64 `json:"catch,omitempty"`
	// Cuts are the years after which the backtest cuts the data (up to five, spaced out).
	Cuts []int `json:"cuts,omitempty"`
}

// The bounds on Options.
const (
	MaxPeels  = 20
	MaxStarts = 1000
	MaxCatch  = advice.MaxLandings
)

// WithDefaults returns o with its counts spelled out.
func (o Options) WithDefaults() Options {
	o.Peels, o.Starts = cmp.Or(o.Peels, 5), cmp.Or(o.Starts, 30)
	return o
}

// CatchFor is the catch at which a valid stock's risks are compared. A general stock has a
// default only as fitted.
func (o Options) CatchFor(s *stock.Stock) float64 {
	if o.Catch != nil {
		return *o.Catch
	}
	return advice.DefaultScenario(s).Landings[0]
}

// Validate returns what is wrong with the options, or nil.
func (o Options) Validate() error {
	switch o = o.WithDefaults(); {
	case o.Peels < 1 || o.Peels > MaxPeels:
		return fault.New("peels", fmt.Sprintf("Use from 1 to %d", MaxPeels), "%d years cannot be peeled", o.Peels)
	case o.Starts < 1 || o.Starts > MaxStarts:
		return fault.New("starts", fmt.Sprintf("Use from 1 to %d", MaxStarts), "there cannot be %d starts", o.Starts)
	case o.Catch != nil && !(*o.Catch >= 0 && *o.Catch <= MaxCatch):
		return fault.New("catch", "Use a weight from 0 to 1e15", "%v cannot be landed", *o.Catch)
	case len(o.Cuts) > backtest.MaxCuts:
		return fault.New("cuts", fmt.Sprintf("Give at most %d years", backtest.MaxCuts), "there are %d cuts", len(o.Cuts))
	}
	return nil
}

// Subject is a fit under examination. It keeps the work that checks share, so
// they take turns with it.
type Subject struct {
	// Stock is the stock as it was given to the fit, before any reweighting.
	Stock *stock.Stock
	Fit   *fit.Result
	// Seed fixes the jittered starts and the replicated data.
	Seed    uint64
	Options Options

	peeled []*fit.Result
}

// Result is what a check found: one of this package's result types.
type Result interface {
	Judgement() Finding
	// Table holds the main numbers. It has no rows if the check was Skipped.
	Table() tabular.Table
}

// Check is one way of examining a fit.
type Check struct {
	// Name is its key in JSON and on the command line.
	Name, Title string
	// Question is what it asks, in plain words.
	Question string
	// NeedsDraws says that it takes a fit from fit.Run, and not only a mode.
	NeedsDraws bool

	run   func(context.Context, job.Runner, *Subject, job.Progress) (Result, error)
	blank func() Result
}

// Checks lists every check, in the order in which to read them.
var Checks = []Check{
	define("convergence", "Convergence", "Did the sampler explore the whole posterior?", true, convergence),
	define("jitter", "Jittered starts", "Do other starting values lead to the same best fit?", false, jitter),
	define("residuals", "Residuals", "Do the data scatter at random about the fit?", false, residuals),
	define("predictive", "Posterior predictive", "Could the fitted model have produced these data?", true, predictive),
	define("priors", "Prior against posterior", "Which estimates come from the data, and which from the priors?", true, priors),
	define("retrospective", "Retrospective", "Do the estimates keep being revised in one direction as years are added?", false, retrospective),
	define("hindcast", "Hindcast", "Does the model predict next year’s data better than “no change” does?", false, hindcast),
	define(trust.Backtest, "Backtest", "Did forecasts from earlier years hold what then happened?", true, pastForecasts),
	define("profiles", "Profiles", "Do the data sources agree on the stock’s size and natural mortality?", false, profiles),
	define("sensitivity", "Sensitivity of status", "Does the stock’s status hold under other reasonable assumptions?", false, sensitivity),
	define("risk", "Sensitivity of risk", "Do the risks of a catch hold under those assumptions?", true, riskSensitivity),
}

func define[R any, P interface {
	*R
	Result
}](name, title, question string, needsDraws bool, run func(context.Context, job.Runner, *Subject, job.Progress) (P, error)) Check {
	return Check{
		Name: name, Title: title, Question: question, NeedsDraws: needsDraws,
		run: func(ctx context.Context, r job.Runner, s *Subject, progress job.Progress) (Result, error) {
			return run(ctx, r, s, progress)
		},
		blank: func() Result { return P(new(R)) },
	}
}

// Run carries out the check on the runner's workers. The result depends on the
// subject alone. Progress may be nil.
func (c Check) Run(ctx context.Context, r job.Runner, s *Subject, progress job.Progress) (Result, error) {
	if err := s.Options.Validate(); err != nil {
		return nil, err
	}
	if c.NeedsDraws && s.Fit.ModeOnly() {
		return nil, errors.New("the check " + c.Name + " needs posterior draws")
	}
	progress = progress.Part(0, 1)
	result, err := c.run(ctx, r, s, progress)
	if err != nil {
		return nil, err
	}
	progress(1)
	return result, nil
}

// Decode reads a result of this check from its JSON.
func (c Check) Decode(data []byte) (Result, error) {
	result := c.blank()
	if err := json.Unmarshal(data, result); err != nil {
		return nil, err
	}
	if !slices.Contains(trust.Verdicts, result.Judgement().Verdict) {
		return nil, errors.New("the result has no verdict")
	}
	if r, ok := result.(*Residuals); ok && r.grossMisses() != nil {
		r.judge() // it may have been saved with a milder verdict
	}
	return result, nil
}

// Results holds what checks found, by their names.
type Results map[string]Result

// Record holds the verdicts on a stock. A check made easier than its defaults
// can fail a fit, but does not otherwise count as run.
func (results Results) Record(s *stock.Stock, o Options) trust.Record {
	record := trust.Record{BacktestDue: len(results) > 0}
	for name, result := range results {
		if result.Judgement().Verdict == Fail || !o.eases(name, s) {
			record = Enter(record, name, result)
		}
	}
	return record
}

// Enter returns a record with one check's result added.
func Enter(record trust.Record, check string, result Result) trust.Record {
	b, isBacktest := result.(*Backtest)
	if isBacktest {
		return record.WithTrack(b.Verdict, b.track())
	}
	return record.With(check, result.Judgement().Verdict)
}

func (o Options) eases(check string, s *stock.Stock) bool {
	o, usual := o.WithDefaults(), Options{}.WithDefaults()
	switch check {
	case "jitter":
		return o.Starts < usual.Starts
	case "retrospective", "hindcast":
		return o.Peels < usual.Peels
	case trust.Backtest:
		return len(o.Cuts) > 0 && !slices.Equal(o.Cuts, backtest.Cuts(s))
	case "risk":
		if s.General != nil { // its default is not known without the fit
			return o.Catch != nil
		}
		return o.CatchFor(s) != usual.CatchFor(s)
	}
	return false
}

// Trust is the record of a fit that has had these checks.
func (results Results) Trust(f *fit.Result, o Options) trust.Record {
	return f.Trust().Join(results.Record(f.Stock, o))
}

// RunAll runs checks one after another, and hands each result to done as it comes.
func RunAll(ctx context.Context, r job.Runner, s *Subject, checks []Check, progress job.Progress, done func(Check, Result)) error {
	var whole, past float64
	for _, c := range checks {
		whole += c.effort()
	}
	for _, c := range checks {
		result, err := c.Run(ctx, r, s, progress.Part(past/whole, (past+c.effort())/whole))
		if err != nil {
			return err
		}
		past += c.effort()
		done(c, result)
	}
	return nil
}

// Vet checks a fit before it is sent to harvesters. A Slow check is left out
// once the fit has failed, since it could not change that. The backtest is
// always run, since harvesters are shown its track record whatever the verdict.
func Vet(ctx context.Context, r job.Runner, s *stock.Stock, f *fit.Result, progress job.Progress) (trust.Record, error) {
	subject := &Subject{Stock: s, Fit: f, Seed: f.Settings.Seed}
	results := Results{}
	keep := func(c Check, result Result) { results[c.Name] = result }
	quick := slices.DeleteFunc(slices.Clone(Checks), Check.Slow)
	slow := slices.DeleteFunc(slices.Clone(Checks), func(c Check) bool { return !c.Slow() })
	err := RunAll(ctx, r, subject, quick, progress.Part(0, 0.5), keep)
	if err == nil && results.Trust(f, Options{}).Verdict() != Fail {
		err = RunAll(ctx, r, subject, slow, progress.Part(0.5, 1), keep)
	}
	return results.Trust(f, Options{}), err
}

// Slow reports whether the check samples many posteriors, and so takes far longer than the rest together.
func (c Check) Slow() bool { return c.Name == "risk" }

// Refits reports whether the check fits the model again.
func (c Check) Refits() bool {
	return c.Slow() || c.Name == trust.Backtest || !c.NeedsDraws && c.Name != "residuals"
}

// effort is the check's rough share of a progress bar.
func (c Check) effort() float64 {
	switch {
	case c.Slow():
		return 30
	case c.Name == trust.Backtest:
		return 6
	}
	return 1
}
