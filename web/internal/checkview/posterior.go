package checkview

import (
	"cmp"
	"fmt"
	"slices"

	"echino/internal/core/diagnose"
	"echino/internal/words"
	"echino/web/internal/chart"
)

func traces(r *diagnose.Convergence) []Figure {
	panels := chart.Panels{Title: "Traces of the slowest quantities", Caption: "Chains that have converged overlap, with no drift and no long flat stretch."}
	for _, m := range r.Slowest {
		c := chart.Chart{Title: m.Label, X: chart.Axis{Label: "Thinned draw", Whole: true}, Y: chart.Axis{Label: "Value", Unit: m.Unit}}
		for i, chain := range m.Trace {
			c.Layers = append(c.Layers, chart.Line{Name: fmt.Sprint("Chain ", i+1), X: chart.Steps(1, 1, len(chain)), Y: chain, Thin: true})
		}
		if c.Layers != nil {
			panels.Charts = append(panels.Charts, c)
		}
	}
	return []Figure{{"check-traces", panels}}
}

// jitter adds a closer view if far worse modes would hide those near the fit.
func jitter(r *diagnose.Jitter) []Figure {
	const near = 10
	all := []Figure{{"check-starts", starts("The objective that each start reached", r.Ends)}}
	ends := slices.DeleteFunc(slices.Clone(r.Ends), func(e diagnose.End) bool { return e.Excess > near })
	if len(ends) > 0 && len(ends) < len(r.Ends) {
		all = append(all,
			Figure{"check-starts-near", starts(fmt.Sprintf("The starts that ended no more than %d above the fit", near), ends)})
	}
	return all
}

func starts(title string, ends []diagnose.End) chart.Chart {
	excess, low, high := column(ends, func(e diagnose.End) float64 { return e.Excess }), -0.5, 2.0
	for _, x := range excess {
		low, high = min(low, 1.1*x), max(high, 1.1*x)
	}
	numbers := column(ends, func(e diagnose.End) float64 { return float64(e.Start) })
	return chart.Chart{
		Title:   title,
		Caption: "Starts on the line came back to the fit. One above it stopped at a worse mode, and one below it found a better.",
		X:       chart.Axis{Label: "Start", Whole: true},
		Y:       chart.Axis{Label: "Objective above the fit’s", Min: low, Max: high},
		Layers:  []chart.Layer{chart.HLine{Y: 0}, chart.Points{Name: "End of a search", X: numbers, Y: excess}},
	}
}

// The most parameters that have a chart of their prior, and the most terms drawn in a general stock's profile.
const (
	mostPriors = 24
	mostTerms  = 6
)

// ease is low for a parameter that is in a tail of its prior, or hardly narrows it.
func ease(u diagnose.Update) float64 { return min(u.Narrowing, 8*u.Below, 8*(1-u.Below)) }

func priors(r *diagnose.Priors) []Figure {
	panels := chart.Panels{Title: "Each prior and its posterior", Caption: "Where the bars follow the line, the estimate comes from the prior. Where they are narrower, it comes from the data."}
	shown := r.Parameters
	if len(shown) > mostPriors {
		shown = slices.SortedStableFunc(slices.Values(shown),
			func(a, b diagnose.Update) int { return cmp.Compare(ease(a), ease(b)) })[:mostPriors]
		panels.Caption += fmt.Sprintf(" These are the %d of %d that lie furthest into their priors’ tails, "+
			"or narrow them least.", mostPriors, len(r.Parameters))
	}
	for _, u := range shown {
		x := column(u.Bins, func(b diagnose.Bin) float64 { return b.Value })
		panels.Charts = append(panels.Charts, chart.Chart{
			Title: u.Label, X: chart.Axis{Label: u.Name, Unit: u.Unit}, Y: chart.Axis{Label: "Density", Zero: true},
			Layers: []chart.Layer{
				chart.Bars{Name: "Posterior", X: x, Y: column(u.Bins, func(b diagnose.Bin) float64 { return b.Posterior })},
				chart.Line{Name: "Prior", X: x, Y: column(u.Bins, func(b diagnose.Bin) float64 { return b.Prior })},
			},
		})
	}
	return []Figure{{"check-prior-posterior", panels}}
}

// profiles draws each term less its own lowest value, so that every curve touches zero where it fits best.
func profiles(r *diagnose.Profiles) (all []Figure) {
	for _, p := range r.Profiles {
		x := column(p.Steps, func(s diagnose.Step) float64 { return s.Value })
		c := chart.Chart{
			Title:   "Profile over " + p.Name + ", by data source",
			Caption: "Each curve is lowest at the value that it prefers. Curves that slope opposite ways disagree, and a flat one has no say.",
			X:       chart.Axis{Label: p.Label, Unit: p.Unit}, Y: chart.Axis{Label: "Rise in the objective", Zero: true},
			Layers: []chart.Layer{chart.HLine{Y: diagnose.Plausible, Label: "95% limit"}, chart.VLine{X: p.Estimate, Label: "Fit"}},
		}
		c.Layers = append(c.Layers, chart.Line{Name: "All together", X: x, Y: p.Rise(diagnose.Total), Colour: chart.Ink, Dash: chart.Solid, Dots: true})
		terms := drawnTerms(r, p)
		if r.General() && len(terms) > mostTerms {
			terms = terms[:mostTerms]
			c.Caption += fmt.Sprintf(" Only the %d parts that change most are drawn; the table has them all.", mostTerms)
		}
		for _, term := range terms {
			c.Layers = append(c.Layers, chart.Line{Name: words.Capital(r.Terms[term]), X: x, Y: p.Rise(term)})
		}
		all = append(all, Figure{"check-profile-" + chart.FileName(p.Name), c})
	}
	return all
}

// drawnTerms lists the data sources, and the other terms that change. For a general
// stock, those that change most come first.
func drawnTerms(r *diagnose.Profiles, p diagnose.Profile) (terms []int) {
	swing := func(term int) float64 { return slices.Max(append(p.Rise(term), 0)) }
	for term := range r.Terms {
		if term < r.Data || swing(term) > 0.01 {
			terms = append(terms, term)
		}
	}
	if r.General() {
		slices.SortStableFunc(terms, func(a, b int) int { return cmp.Compare(swing(b), swing(a)) })
	}
	return terms
}
