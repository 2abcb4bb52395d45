package mortalitypage

import (
	"fmt"
	"math"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/mortality/plan"
	"echino/internal/core/mortality/sizefreq"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/ui"
	"echino/web/internal/chart"
)

func (b *planBench) results() g.Node {
	r := b.current().Result
	if r == nil || len(r.Outcomes) == 0 {
		return nil
	}
	first, body := r.Outcomes[0], g.Group{}
	switch r.Scope {
	case allCases:
		body = append(body, b.table("cases", comparison(r.Outcomes)))
	case efforts:
		body = append(body, b.figure("efforts", "", func() chart.Figure { return effortsChart(r.Outcomes) }), b.table("designs", comparison(r.Outcomes)))
	default:
		body = append(body, h.P(ui.TestID("plan-answer"), h.Strong(g.Text(answer(first)))),
			b.figure("spread", "", func() chart.Figure { return spreadChart(first) }),
			b.table("performance", plan.Report{Case: caseOf(first.Design), Outcome: first}.Table(sizefreq.Name.Symbol)))
	}
	return ui.Card("What to expect", ui.TestID("plan-result"), b.staleNotice(), body)
}

// aim is the quantity that a design is chiefly for.
func aim(o plan.Outcome) sizefreq.Name {
	for _, n := range []sizefreq.Name{sizefreq.Z, sizefreq.MuKOverZ} {
		if _, ok := o.Estimates[n]; ok {
			return n
		}
	}
	return sizefreq.MuK
}

func effort(d plan.Design) string {
	return numfmt.Int(d.Sizes) + " sizes and " + numfmt.Int(d.Tags) + " tags"
}

func answer(o plan.Outcome) string {
	n := aim(o)
	p := o.Estimates[n]
	text := fmt.Sprintf("With %s, 90 in 100 estimates of %s fall from %s, when the truth is %s.", effort(o.Design), n.Symbol(), numfmt.Interval(p.Q05, p.Q95), numfmt.Short(p.Truth, 3))
	if p.Unidentified > 0 {
		text += fmt.Sprintf(" It was not identified in %d of the %d studies.", p.Unidentified, o.Replicates)
	}
	if n != sizefreq.Z {
		text += " Mortality itself needs both sizes and tags."
	}
	return text
}

func aimAxis(n sizefreq.Name) chart.Axis {
	if n == sizefreq.MuKOverZ {
		return chart.Axis{Label: "Estimate of μK/Z", Unit: "ratio"}
	}
	return chart.Axis{Label: "Estimate of " + n.Symbol(), Unit: "a year"}
}

func spreadChart(o plan.Outcome) chart.Chart {
	n := aim(o)
	p := o.Estimates[n]
	return chart.Chart{
		Title:   "Estimates of " + n.Symbol() + " from " + numfmt.Int(o.Replicates) + " simulated studies",
		Caption: "They are biased by " + numfmt.Fixed(p.Bias, 1) + "%, and scatter by " + numfmt.Fixed(p.Spread, 1) + "% of the truth.",
		X:       aimAxis(n), Y: chart.Axis{Label: "Studies", Unit: "probability density", Zero: true},
		Layers: []chart.Layer{chart.Histogram("Estimates", p.Values, min(int(math.Sqrt(float64(o.Replicates)))+1, 30)), chart.VLine{X: p.Truth, Label: "Truth"}},
	}
}

func effortsChart(outcomes []plan.Outcome) chart.Chart {
	first, last := outcomes[0], outcomes[len(outcomes)-1]
	n, points := aim(first), chart.Points{Name: "Median, and 90% of estimates"}
	x := chart.Axis{Label: "Effort", Unit: "sizes/tags"}
	for i, o := range outcomes {
		p := o.Estimates[n]
		x.Categories = append(x.Categories, numfmt.Int(o.Design.Sizes)+"/"+numfmt.Int(o.Design.Tags))
		points.X, points.Y, points.Low, points.High = append(points.X, float64(i)), append(points.Y, p.Median), append(points.Low, p.Q05), append(points.High, p.Q95)
	}
	return chart.Chart{
		Title: "What more effort buys",
		Caption: fmt.Sprintf("Estimates of %s scatter by %s%% with %s, and by %s%% with %s. More effort does not remove a bias.", n.Symbol(),
			numfmt.Fixed(first.Estimates[n].Spread, 1), effort(first.Design), numfmt.Fixed(last.Estimates[n].Spread, 1), effort(last.Design)),
		X: x, Y: aimAxis(n), Layers: []chart.Layer{chart.HLine{Y: first.Estimates[n].Truth, Label: "Truth"}, points},
	}
}

// caseOf is the paper's case with a design, or else one titled by its effort.
func caseOf(d plan.Design) plan.Case {
	cases := plan.Cases()
	if i := slices.IndexFunc(cases, func(c plan.Case) bool { return c.Design == d }); i >= 0 {
		return cases[i]
	}
	return plan.Case{Title: effort(d)}
}

func comparison(outcomes []plan.Outcome) tabular.Table {
	reports := make([]plan.Report, len(outcomes))
	for i, o := range outcomes {
		reports[i] = plan.Report{Case: caseOf(o.Design), Outcome: o}
	}
	return plan.Comparison(reports)
}
