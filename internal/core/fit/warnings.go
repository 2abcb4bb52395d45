package fit

import (
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/adaptive"
	"echino/internal/core/trust"
	"echino/internal/numfmt"
)

// A far larger stock lies inside the 95% profile interval when its objective
// is within noBound of the mode's. Within weakBound, the width of the prior on
// ln R0 can still give it a few percent of the posterior.
const (
	noBound   = 1.92
	weakBound = 8
)

const boundFix = "Add an index that falls as the stock is fished, more years of sizes, or an informative prior on lnR0"

// SizeAssumed reports whether only the adaptive model's prior on exploitation bounds the
// size of the stock from above.
func (r *Result) SizeAssumed() bool { return r.assumesScale && r.peak.Headroom < noBound }

// SizeAssumedFinding says so, and what to do about it.
func SizeAssumedFinding() trust.Finding {
	return trust.Finding{
		Verdict: trust.Fail,
		Summary: fmt.Sprintf("The data alone do not bound the size of the stock. It rests on the model’s assumption that "+
			"the fishery usually takes not far under %s of the exploitable biomass, or more.",
			numfmt.Percent(adaptive.UsualExploitation.Median, 0)),
		Advice: boundFix + ".",
	}
}

// judge sets Unbounded and the Warnings.
func (r *Result) judge() {
	r.Warnings = nil
	warn := func(format string, args ...any) { r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...)) }

	// Chains that reach the plateau spread over many factors of e. A general stock seldom
	// has a measured Headroom, so that spread decides alone.
	spread := 0.0
	for _, q := range parametersOf(r.Quantities) {
		if q.Scaled {
			spread = q.Q95 - q.Q05
		}
	}
	nearPlateau := r.peak.Headroom < 3*weakBound || r.Stock.General != nil
	r.Unbounded = r.peak.Headroom < noBound && !r.assumesScale || nearPlateau && spread > 6
	switch {
	case r.Unbounded:
		warn("%s: a stock thousands of times larger fits them about as well. %s.", NoUpperBound, boundFix)
	case r.SizeAssumed():
		warn("%s", SizeAssumedFinding().Text())
	case r.peak.Headroom < weakBound:
		warn("The data bound biomass only weakly from above, so its upper limit is uncertain. %s.", boundFix)
	}
	if caveat := r.Caveat(); caveat != "" {
		warn("%s", caveat)
	}
	if miss := r.GrossMiss(); miss != nil {
		warn("%s", miss.Finding().Text())
	}
	for _, problem := range r.Convergence() {
		if problem.Verdict == trust.Caution {
			warn("%s", problem.Text())
		}
	}
	for _, drift := range r.Series.Drifts {
		if drift.Evidence == Confounded && !r.Unbounded {
			warn("%s", drift.warning())
		}
	}
	var bounded []string
	for _, i := range r.atBounds {
		if !r.Quantities[i].Scaled || !r.Unbounded {
			bounded = append(bounded, r.Quantities[i].Name)
		}
	}
	if bounded != nil {
		warn("The mode lies on a bound of the prior for %s. Check that the bounds are wide enough.", strings.Join(bounded, ", "))
	}
	r.Warnings = slices.Concat(r.Warnings, r.doubts, r.Stock.Notes)
}
