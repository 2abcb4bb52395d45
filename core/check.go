package core

import (
	"context"

	"echino/internal/core/diagnose"
	"echino/internal/core/trust"
)

// Verdict is how a check came out, or a fit as a whole.
type Verdict string

// The verdicts. A check is Skipped when the stock gives it nothing to judge.
const (
	Pass    = Verdict(trust.Pass)
	Caution = Verdict(trust.Caution)
	Fail    = Verdict(trust.Fail)
	Skipped = Verdict(trust.Skipped)
)

// Finding is what one check found.
type Finding struct {
	// Check is its key, such as "retrospective".
	Check   string
	Verdict Verdict
	// Summary says what was found, and Advice what to do about it, in sentences.
	Summary, Advice string
}

// Check runs every check, which takes as long as ten fits or more. The fit as a whole
// passes only if every check does, and fails if any does.
func (a *Assessment) Check(ctx context.Context) (Verdict, []Finding, error) {
	subject := &diagnose.Subject{Stock: a.stock.stock, Fit: a.result, Seed: a.result.Settings.Seed}
	results := diagnose.Results{}
	var findings []Finding
	err := diagnose.RunAll(ctx, everyCore(), subject, diagnose.Checks, nil, func(c diagnose.Check, r diagnose.Result) {
		results[c.Name] = r
		f := r.Judgement()
		findings = append(findings, Finding{Check: c.Name, Verdict: Verdict(f.Verdict), Summary: f.Summary, Advice: f.Advice})
	})
	if err != nil {
		return "", nil, err
	}
	return Verdict(results.Trust(a.result, diagnose.Options{}).Verdict()), findings, nil
}
