package harvest

import (
	"fmt"
	"math"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/web/ui"
)

// largest finds the most that can be fished at the risk accepted, rounded down
// to a step of the slider. Its level is negative if there is no such limit.
func (p *Page) largest(q question, c *brief.Curve) (level float64, amount, verdict string) {
	a := p.units.axis(q)
	level, verdict = c.Largest(float64(p.accept)/100), fmt.Sprintf(" keeps the chance to %d in 100.", p.accept)
	switch {
	case level < 0:
		return -1, "No catch", verdict + " It is higher even with no fishing."
	case level == advice.MaxLandings:
		return -1, "Any catch", verdict
	}
	level = a.own(math.Floor(level*a.factor/a.fine()+1e-9) * a.fine())
	_, rest := p.units.amount(q.steady())
	return level, "Up to " + a.text(level) + rest, verdict
}

// reverse asks the question the other way round.
func (p *Page) reverse(r *result) g.Node {
	level, amount, verdict := p.largest(r.question, r.curve)
	_, poorAmount, poorVerdict := p.largest(r.question, r.poorCurve)
	var options []ui.Option[int]
	for _, n := range slices.Compact(slices.Sorted(slices.Values([]int{1, 5, 10, 15, 20, 25, 30, 40, 50, p.accept}))) {
		options = append(options, ui.Option[int]{Value: n, Label: fmt.Sprintf("%d in 100", n)})
	}
	if poorVerdict == verdict {
		poorVerdict = "."
	}
	return h.Div(h.Class("reverse"),
		ui.Row(ui.Select(ui.Field{ID: "accept", Label: "The risk that we accept"}, options, p.accept, setter(p, ui.Set(&p.accept))),
			ui.Button("Use this catch", func() { p.edit("", func() { p.setLevel(level) }) }, ui.TestID("use-largest"), ui.Disabled(level < 0))),
		h.Div(h.Role("status"), ui.TestID("largest-catch"),
			h.P(h.Strong(g.Text(amount)), g.Text(verdict)),
			ui.Hint("If recruitment is poor: "+strings.ToLower(poorAmount[:1])+poorAmount[1:]+poorVerdict+" "+r.caution())))
}
