package fit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/infer"
	"echino/internal/core/stats"
	"echino/internal/numfmt"
)

// split is a parameter whose draws fall in two groups, on either side of a valley.
type split struct {
	name   string
	valley float64
}

// findSplit returns the clearest among the parameters that have mixed worst, or nil.
func (r *Result) findSplit() (found *split) {
	const fewestDraws, mostTried = 1000, 20
	if r.Diagnostics.Draws < fewestDraws {
		return nil
	}
	unmixed := slices.DeleteFunc(slices.Clone(parametersOf(r.Quantities)), func(q Quantity) bool {
		return q.Diagnostics == nil || q.Diagnostics.Converged()
	})
	slices.SortStableFunc(unmixed, func(a, b Quantity) int { return cmp.Compare(b.Diagnostics.Rhat, a.Diagnostics.Rhat) })
	deepest := 4.0
	for _, q := range unmixed[:min(len(unmixed), mostTried)] {
		if place, depth := infer.Valley(stats.Thin(q.Draws, 2000)); depth > deepest {
			found, deepest = &split{q.Name, place}, depth
		}
	}
	return found
}

// Split returns the parameter that shows two modes, if that is why a run has not converged.
// Otherwise it returns nil.
func (r *Result) Split() *Quantity {
	if r.split == nil || r.Unbounded {
		return nil
	}
	return r.Quantity(r.split.name)
}

const splitAdvice = "If one of them cannot be true, rule it out with that parameter’s bounds or prior."

// splitText says where the two modes lie, and what each makes of the stock.
func (r *Result) splitText() string {
	parameter := r.Split()
	medians := func(q *Quantity) string {
		var under, over []float64
		for i, x := range q.Draws {
			if parameter.Draws[i] < r.split.valley {
				under = append(under, x)
			} else {
				over = append(over, x)
			}
		}
		pair := numfmt.Number(stats.Median(under)) + " or " + numfmt.Number(stats.Median(over))
		return strings.TrimSpace(pair + " " + q.Unit)
	}
	outcome, name := r.Quantity("totalBiomass"), "total biomass"
	if r.Mode.General != nil {
		outcome, name = r.Quantity("OFL"), "the OFL"
	}
	const summary = "The posterior seems to have more than one mode, and the chains seldom pass between them: " +
		"%s is about %s, and %s is then about %s. The intervals take in both, but not in the right shares."
	return fmt.Sprintf(summary, parameter.Name, medians(parameter), name, medians(outcome))
}
