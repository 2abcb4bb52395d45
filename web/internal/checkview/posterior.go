package checkview

import (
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

func jitter(r *diagnose.Jitter) []Figure {
	excess, low, high := column(r.Ends, func(e diagnose.End) float64 { return e.Excess }), -0.5, 2.0
	for _, x := range excess {
		low, high = min(low, 1.1*x), max(high, 1.1*x)
	}
	return []Figure{{"check-starts", chart.Chart{
		Title: "The objective that each start reached", Caption: "Starts on the line came back to the fit. One above it stopped at a worse mode, and one below it found a better.",
		X: chart.Axis{Label: "Start", Whole: true}, Y: chart.Axis{Label: "Objective above the fit’s", Min: low, Max: high},
		Layers: []chart.Layer{chart.HLine{Y: 0}, chart.Points{Name: "End of a search", X: column(r.Ends, func(e diagnose.End) float64 { return float64(e.Start) }), Y: excess}},
	}}}
}

func priors(r *diagnose.Priors) []Figure {
	panels := chart.Panels{Title: "Each prior and its posterior", Caption: "Where the bars follow the line, the estimate comes from the prior. Where they are narrower, it comes from the data."}
	for _, u := range r.Parameters {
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
		for term, name := range r.Terms {
			if rise := p.Rise(term); term < r.Data || len(rise) > 0 && slices.Max(rise) > 0.01 {
				c.Layers = append(c.Layers, chart.Line{Name: words.Capital(name), X: x, Y: rise})
			}
		}
		all = append(all, Figure{"check-profile-" + chart.FileName(p.Name), c})
	}
	return all
}
