// Package trust answers "Can I believe it?" from the checks that a fit has had.
// It holds no method of checking, so that the harvester's page stays small.
package trust

// Verdict is how a check came out, or a fit as a whole.
type Verdict string

// The verdicts. A check is Skipped when the stock gives it nothing to judge. A
// fit is Unchecked while no check has failed and some have not been run.
const (
	Pass      Verdict = "pass"
	Caution   Verdict = "caution"
	Fail      Verdict = "fail"
	Skipped   Verdict = "skipped"
	Unchecked Verdict = "unchecked"
)

// Verdicts lists those that a check can give, the gravest first.
var Verdicts = []Verdict{Fail, Caution, Pass, Skipped}

// Label is a check's verdict as it is shown.
func (v Verdict) Label() string {
	switch v {
	case Pass:
		return "Pass"
	case Caution:
		return "Caution"
	case Fail:
		return "Fail"
	default:
		return "Not judged"
	}
}

// Finding is a verdict, with what was found and what to do about it, in sentences.
type Finding struct {
	Verdict Verdict `json:"verdict"`
	Summary string  `json:"summary"`
	Advice  string  `json:"advice"`
}

// Judgement returns the finding itself, for the results that embed it.
func (f Finding) Judgement() Finding { return f }

// Text is what was found, and then what to do.
func (f Finding) Text() string { return f.Summary + " " + f.Advice }
