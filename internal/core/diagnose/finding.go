package diagnose

import (
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/fit"
	"echino/internal/core/numfmt"
	"echino/internal/core/stats"
)

// Verdict is how a check came out.
type Verdict string

// The verdicts. A check is Skipped when the stock gives it nothing to judge.
const (
	Pass    Verdict = "pass"
	Caution Verdict = "caution"
	Fail    Verdict = "fail"
	Skipped Verdict = "skipped"
)

// Verdicts lists every Verdict, the gravest first.
var Verdicts = []Verdict{Fail, Caution, Pass, Skipped}

// Label is the verdict as it is shown.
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

func found(v Verdict, advice, summary string, args ...any) Finding {
	return Finding{v, fmt.Sprintf(summary, args...), advice}
}

// passed is a finding that asks for nothing.
func passed(summary string, args ...any) Finding {
	return found(Pass, "Nothing needs to change.", summary, args...)
}

// gravest joins what the findings say, the gravest first, under that one's
// verdict and advice. With none, it returns otherwise.
func gravest(all []Finding, otherwise Finding) Finding {
	if len(all) == 0 {
		return otherwise
	}
	slices.SortStableFunc(all, func(a, b Finding) int { return slices.Index(Verdicts, a.Verdict) - slices.Index(Verdicts, b.Verdict) })
	first := all[0]
	for _, f := range all[1:] {
		first.Summary += " " + f.Summary
	}
	return first
}

const (
	boundAdvice = "Add an index that falls as the stock is fished, more years of sizes, or an informative prior on ln R0."
	dataAdvice  = "Add an index or size samples: without them the fit only repeats its priors."
)

// unbounded is the finding of a check that compares biomasses, when there are none to compare.
var unbounded = found(Skipped, boundAdvice, "%s, so there is no estimate to compare.", fit.NoUpperBound)

// stuck is the finding of a check on draws, when some chain has gone astray.
var stuck = found(Skipped, "See the check on convergence.", "The sampler failed, so there are no draws to judge.")

// isStuck reports whether a fit's draws are all the same, or not all numbers.
func isStuck(f *fit.Result) bool {
	return f.Diagnostics.MinBulkESS == 0 || slices.ContainsFunc(f.Quantities, func(q fit.Quantity) bool { return !stats.Finite(q.Draws...) })
}

// unconverged is the finding, if any, that a check's draws are in doubt.
func unconverged(f *fit.Result) []Finding {
	if f.Diagnostics.Converged {
		return nil
	}
	return []Finding{found(Caution, "Run more draws, and then this check again.", "The chains have not converged, so this result is rough.")}
}

// noData is the finding of a check on the fit to data, when there are none.
var noData = found(Skipped, dataAdvice, "The stock has no index and no size samples.")

// list joins names as "a, b and c", and counts those beyond the fourth.
func list(names []string) string {
	if len(names) > 5 {
		names = append(slices.Clone(names[:4]), fmt.Sprintf("%d others", len(names)-4))
	}
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:len(names)-1], ", ") + " and " + names[len(names)-1]
}

// count writes a number of things, such as "1 peel" or "5 peels".
func count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return numfmt.Int(n) + " " + thing
}
