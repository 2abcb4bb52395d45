package checkspage

import (
	"encoding/json"
	"fmt"
	"strings"

	"echino/internal/core/advice"
	"echino/internal/core/diagnose"
	"echino/internal/core/fit"
	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/web/internal/workspace"
)

const (
	section = "checks"
	version = 1
)

// saved is the page's part of a project.
type saved struct {
	Version int              `json:"version"`
	Options diagnose.Options `json:"options"`
	// Entries holds each check's latest result, by its name.
	Entries map[string]*entry `json:"entries,omitempty"`
	// KnowsBacktest is false if every entry is older than that check.
	KnowsBacktest bool `json:"knowsBacktest,omitempty"`
}

type entry struct {
	// Stamp is what the result was made from.
	Stamp  string          `json:"stamp"`
	Result json.RawMessage `json:"result"`

	decoded diagnose.Result
}

// result is nil for a damaged entry, which counts as out of date.
func (e *entry) result(c diagnose.Check) diagnose.Result {
	if e.decoded == nil {
		e.decoded, _ = c.Decode(e.Result)
	}
	return e.decoded
}

// state returns the current project's part. What a newer release wrote is set
// aside, and is lost only if a check is run.
func state(ws *workspace.Workspace) *saved {
	s := workspace.Section[saved](ws, section)
	if s.Version != version || s.Options.Validate() != nil {
		*s = saved{Version: version}
	}
	return s
}

// inputs are everything that the checks' results depend on.
type inputs struct {
	stock       *stock.Stock
	fingerprint string
	settings    fit.Settings
	options     diagnose.Options
}

// ofFit lists what fixes the fit that a check examines. Its stamp begins with these.
func (in inputs) ofFit(c diagnose.Check) []any {
	if c.NeedsDraws {
		return []any{in.fingerprint, in.settings.For(in.stock)}
	}
	return []any{in.fingerprint}
}

// stamp changes with those inputs that one check reads.
func (in inputs) stamp(c diagnose.Check) string {
	settings, options := in.settings.WithDefaults(), in.options.WithDefaults()
	read := in.ofFit(c)
	switch c.Name {
	case "jitter":
		read = append(read, settings.Seed, options.Starts)
	case "retrospective", "hindcast":
		read = append(read, options.Peels)
	case trust.Backtest:
		read = append(read, options.Cuts, in.stock.Outlook.Sigma)
	case "risk":
		read = append(read, advice.DefaultScenario(in.stock).WithCatch(options.CatchFor(in.stock)))
		if in.stock.Reference != (stock.Reference{}) { // so that stamps made without one still match
			read = append(read, in.stock.Reference)
		}
	}
	stamp, _ := json.Marshal(read) // the numbers are all finite
	return string(stamp)
}

// current returns the results that were made from the inputs, whose stock must be valid.
func (s *saved) current(in inputs) diagnose.Results {
	results := diagnose.Results{}
	for _, c := range diagnose.Checks {
		e := s.Entries[c.Name]
		if e != nil && e.Stamp == in.stamp(c) && e.result(c) != nil {
			results[c.Name] = e.result(c)
		}
	}
	return results
}

func (s *saved) put(c diagnose.Check, in inputs, result diagnose.Result) error {
	data, err := json.Marshal(result)
	if err != nil {
		return fmt.Errorf("the result of “%s” cannot be kept: %w", c.Title, err)
	}
	if s.Entries == nil {
		s.Entries = map[string]*entry{}
	}
	s.Entries[c.Name] = &entry{in.stamp(c), data, result}
	s.KnowsBacktest = true
	return nil
}

// Stored returns the page's options, and the results that it holds for a run.
func Stored(ws *workspace.Workspace, run project.Run) (diagnose.Options, diagnose.Results) {
	s := state(ws)
	return s.Options, s.current(inputs{run.Stock, project.Fingerprint(run.Stock), run.Settings, s.Options})
}

// Record returns the page's verdicts on a run. A failure stands when only a
// check's settings have changed since.
func Record(ws *workspace.Workspace, run project.Run) trust.Record {
	s := state(ws)
	if len(s.Entries) == 0 {
		return trust.Record{}
	}
	in := inputs{run.Stock, project.Fingerprint(run.Stock), run.Settings, s.Options}
	record := s.current(in).Record(run.Stock, s.Options)
	for _, c := range diagnose.Checks {
		fitted, _ := json.Marshal(in.ofFit(c)) // the numbers are all finite
		e := s.Entries[c.Name]
		sameFit := e != nil && strings.HasPrefix(e.Stamp, strings.TrimSuffix(string(fitted), "]"))
		if sameFit && e.result(c) != nil && e.result(c).Judgement().Verdict == trust.Fail {
			record = diagnose.Enter(record, c.Name, e.result(c))
		}
	}
	record.BacktestDue = record.BacktestDue && s.KnowsBacktest
	return record
}
