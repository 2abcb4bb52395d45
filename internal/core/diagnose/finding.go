package diagnose

import (
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/fit"
	"echino/internal/core/stats"
	"echino/internal/core/trust"
)

// Verdict is how a check came out.
type Verdict = trust.Verdict

// Finding is a verdict with its reasons.
type Finding = trust.Finding

// The verdicts of a check.
const (
	Pass    = trust.Pass
	Caution = trust.Caution
	Fail    = trust.Fail
	Skipped = trust.Skipped
)

func found(v Verdict, advice, summary string, args ...any) Finding {
	return Finding{Verdict: v, Summary: fmt.Sprintf(summary, args...), Advice: advice}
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
	rank := func(f Finding) int { return slices.Index(trust.Verdicts, f.Verdict) }
	slices.SortStableFunc(all, func(a, b Finding) int { return rank(a) - rank(b) })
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
