package fit

import (
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/advice"
	"echino/internal/core/model"
	"echino/internal/core/posterior"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
)

// A far larger stock lies inside the 95% profile interval when its objective
// is within noBound of the mode's. Within weakBound, the width of the prior on
// ln R0 can still give it a few percent of the posterior.
const (
	noBound   = 1.92
	weakBound = 8
)

const boundFix = "Add an index that falls as the stock is fished, more years of sizes, or an informative prior on lnR0"

// judge sets Unbounded and the Warnings.
func (r *Result) judge() {
	r.Warnings = nil
	warn := func(format string, args ...any) { r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...)) }
	s, limit := r.Stock, r.Stock.Options.WithDefaults().MaxExploitation

	// Chains that reach the plateau spread over many factors of e.
	lnR0 := r.Quantity(string(stock.LnR0))
	r.Unbounded = r.peak.Headroom < noBound || r.peak.Headroom < 3*weakBound && lnR0.Q95-lnR0.Q05 > 6
	switch {
	case r.Unbounded:
		warn("%s: a stock thousands of times larger fits them about as well. %s.", NoUpperBound, boundFix)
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
	if doubt := s.GrowthDoubt(); doubt != "" {
		warn("%s", doubt)
	}
	if most := slices.Max(r.Mode.Exploitation); most > limit*0.999 {
		warn("The best fit presses against the exploitation limit of %g in %d, so that limit helps to set the size of the stock.",
			limit, s.FirstYear+slices.Index(r.Mode.Exploitation, most))
	}
	var bounded []string
	for _, i := range posterior.AtBounds(r.model, r.Mode.Parameters) {
		if i != model.LnR0 || !r.Unbounded {
			bounded = append(bounded, r.Quantities[i].Name)
		}
	}
	if bounded != nil {
		warn("The mode lies on a bound of the prior for %s. Check that the bounds are wide enough.", strings.Join(bounded, ", "))
	}
	if !advice.HasCurve(s) {
		warn("There are too few years to fit a stock–recruitment curve, so the ricker outlook uses average recruitment.")
	}
	for _, kind := range r.model.Assumed() {
		prior, _ := s.Prior(kind)
		warn("No prior was given for %s, so one was assumed: %s.", kind, describe(prior))
	}
	r.Warnings = append(r.Warnings, s.Notes...)
}

func describe(p stock.Prior) string {
	if p.Distribution == stock.Uniform {
		return fmt.Sprintf("uniform from %.4g to %.4g", p.Lower, p.Upper)
	}
	return fmt.Sprintf("%s with centre %.3g and spread %.3g", p.Distribution, p.Centre, p.Spread)
}
