package harvest

import (
	"fmt"
	"math"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/brief"
	"echino/internal/numfmt"
	"echino/internal/ui"
	"echino/internal/words"
)

// bounds end the words "the chance of".
var bounds = map[brief.Column]string{
	brief.Smaller:     "a smaller stock",
	brief.BelowTarget: "ending below the target",
	brief.BelowLimit:  "ending below the limit",
	brief.Shortfall:   "the catch falling short",
}

// whyNoMore says what stops the landings at a level.
func (p *Page) whyNoMore(q question, bound brief.Column) string {
	if bound == brief.Landed {
		return fmt.Sprintf("More is above the ABC for the %d season.", q.now())
	}
	return fmt.Sprintf("More takes the chance of %s above %d in 100.", bounds[bound], p.accept)
}

// most is brief.Most at the risk accepted, rounded down to a step of the slider.
func (p *Page) most(q question, c *brief.Curve, decline brief.Column) (level float64, bound brief.Column) {
	a := p.units.axis(q)
	level, bound = q.brief.Most(c, decline, float64(p.accept)/100)
	if level < 0 {
		return level, bound
	}
	return a.own(math.Floor(level*a.factor/a.fine()+1e-9) * a.fine()), bound
}

func (p *Page) upTo(q question, level float64) string {
	if level <= 0 {
		return "nothing"
	}
	_, rest := p.units.amount(q.steady())
	return "up to " + p.units.axis(q).text(level) + rest
}

// largest finds the most that can be fished, and says why it is no more.
func (p *Page) largest(r *result) (level float64, amount, reason string) {
	level, bound := p.most(r.question, r.curve, brief.Smaller)
	amount = words.Capital(p.upTo(r.question, level))
	chance := "the chance of " + bounds[bound]
	switch a := p.units.axis(r.question); {
	case r.brief.Breach(0) == brief.Closed:
		reason = fmt.Sprintf("The rule closes the fishery for the %d season.", r.now())
	case r.brief.Standing.BelowLimit >= brief.Probable:
		reason = "The stock is probably below its limit already."
	case level < 0:
		reason = fmt.Sprintf("Even with no fishing, %s is %s.", chance, numfmt.Chance(r.curve.Final(0, bound)))
	case level == 0 && bound != brief.Landed:
		reason = fmt.Sprintf("Even %s takes %s above %d in 100.", a.text(a.own(a.fine())), chance, p.accept)
	case len(r.Landings) == 0 && level >= a.own(a.top):
		reason = "No larger share can be taken."
	default:
		reason = p.whyNoMore(r.question, bound)
	}
	if level > 0 && r.curve.Final(level, brief.BelowTarget) >= brief.Probable {
		reason += " Even so, the stock will probably end below its target."
	}
	return max(0, level), amount, r.say(reason)
}

// ifItMayShrink is the larger catch, if any, that a stock above its target can bear.
func (p *Page) ifItMayShrink(r *result, level float64) g.Node {
	looser, bound := p.most(r.question, r.curve, brief.BelowTarget)
	if looser <= level || r.brief.Standing.BelowTarget >= brief.Probable {
		return nil
	}
	return h.P(h.B(g.Textf("If it may shrink towards its target: %s.", p.upTo(r.question, looser))),
		g.Text(" "+r.say(p.whyNoMore(r.question, bound))))
}

// reverse asks the question the other way round.
func (p *Page) reverse(r *result) g.Node {
	level, amount, reason := p.largest(r)
	poor, _ := p.most(r.question, r.poorCurve, brief.Smaller)
	ifPoor := "If recruitment is poor: " + p.upTo(r.question, poor) + ". "
	if poor > level {
		ifPoor = "Poor recruitment would not lower this. "
	}
	shrinking := p.ifItMayShrink(r, level)
	if shrinking != nil {
		amount += ", if the stock is not to shrink"
	}
	var unproven g.Node
	if r.trackFailed() && (max(level, poor) > 0 || shrinking != nil) {
		unproven = h.P(h.Class("track-warning"),
			g.Text("No amount here is a safe catch: this model’s past forecasts missed too often."))
	}
	var options []ui.Option[int]
	for _, n := range slices.Compact(slices.Sorted(slices.Values([]int{1, 5, 10, 15, 20, 25, 30, 40, 50, p.accept}))) {
		options = append(options, ui.Option[int]{Value: n, Label: fmt.Sprintf("%d in 100", n)})
	}
	return h.Div(h.Class("reverse"),
		ui.Row(ui.Select(ui.Field{ID: "accept", Label: "The risk that we accept"}, options, p.accept, setter(p, ui.Set(&p.accept)))),
		h.Div(h.Role("status"), ui.TestID("largest-catch"), unproven,
			h.P(h.Span(h.Class("print-only"), g.Text("How much can we land? ")), h.Strong(g.Text(amount+".")), g.Text(" "+reason)),
			shrinking,
			ui.Hint(ifPoor+r.caution())),
		ui.Row(ui.Button("Use this catch", func() { p.edit("", func() { p.setLevel(level) }) }, ui.TestID("use-largest"))))
}
