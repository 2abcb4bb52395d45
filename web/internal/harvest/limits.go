package harvest

import (
	"fmt"
	"math"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/numfmt"
	"echino/internal/ui"
	"echino/web/internal/chart"
)

// A general stock has a control rule. Its ABC and OFL count all that fishing kills,
// and the slider counts what is landed, so the marks stand at the landings that reach them.

// limits is nil for a stock with no control rule.
func (q question) limits() *advice.CatchLimits { return q.brief.Standing.Limits }

func (q question) ruled() bool { return q.limits() != nil }

// coming is what a question lands in the coming season, given its curve.
func (q question) coming(c *brief.Curve) float64 {
	if q.yearly() {
		return q.Landings[0]
	}
	return c.Coming(q.level())
}

// breaches name what is wrong with the coming season's landings, in a table.
var breaches = map[brief.Concern]string{brief.Closed: "closed", brief.AboveOFL: "above OFL", brief.AboveABC: "above ABC"}

// allowed rounds landings down to three figures as shown, so that what is read is allowed.
func (s scale) allowed(x float64) float64 {
	if x == 0 {
		return 0
	}
	step := math.Pow10(int(math.Floor(math.Log10(x*s.factor))) - 2)
	return s.own(step * math.Floor(x*s.factor/step))
}

// total writes a figure of the rule.
func (s scale) total(x float64) string { return s.text(s.own(tidy(x*s.factor, 4))) }

// mark is some landings that the slider points out.
type mark struct {
	id, label string
	landings  float64
}

// ruleMarks are those of the ABC and the OFL. A closed fishery has one, at no landings.
func (p *Page) ruleMarks() []mark {
	w, limits := p.units.weights(p.question), p.limits()
	if limits.Closed {
		return []mark{{"closed-mark", "Closed in " + strconv.Itoa(p.now()), 0}}
	}
	return []mark{
		{"abc-mark", "At the ABC", w.allowed(limits.LandedAtABC)},
		{"ofl-mark", "At the OFL", w.allowed(limits.LandedAtOFL)},
	}
}

// markButtons stand side by side however close their marks are. A line joins each to its place.
func (p *Page) markButtons(a axis) g.Node {
	marks, last := p.ruleMarks(), mark{"last-season", "Last season", p.brief.LastLandings()}
	marks = append(marks, last)
	for i := len(marks) - 1; i > 0 && marks[i-1].landings > last.landings; i-- {
		marks[i], marks[i-1] = marks[i-1], last
	}
	var lines string
	var buttons g.Group
	for i, m := range marks {
		lines += fmt.Sprintf("M%.1f 0V72L%.1f 100", 100*min(1, a.show(m.landings)/a.top), 100*(float64(i)+0.5)/float64(len(marks)))
		amount := a.withUnit(numfmt.Compact(tidy(a.show(m.landings), 4)))
		buttons = append(buttons, ui.Button("", func() {
			p.form.Reset()
			p.edit("", func() { p.setLevel(m.landings) })
		}, ui.TestID(m.id), h.Data("catch", exact(m.landings)), h.Small(g.Text(m.label+" ")), h.B(g.Text(amount))))
	}
	return h.Div(h.Class("slider-marks"),
		g.Raw(`<svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true"><path d="`+lines+`"/></svg>`), buttons)
}

// markLines are the rule's marks on a chart of landings.
func (p *Page) markLines(q question) []chart.Layer {
	if !q.ruled() || len(q.Landings) == 0 || q.limits().Closed {
		return nil
	}
	w := p.units.weights(q)
	return []chart.Layer{
		chart.VLine{X: w.show(q.limits().LandedAtABC), Label: "ABC"},
		chart.VLine{X: w.show(q.limits().LandedAtOFL), Label: "OFL", Row: 1},
	}
}

// limitsNote gives the rule's totals, and says why the landings that reach them are less.
func (p *Page) limitsNote() g.Node {
	if !p.ruled() {
		return nil
	}
	w, l := p.units.weights(p.question), p.limits()
	reached := fmt.Sprintf("so landings of %s and %s reach them.", w.text(w.allowed(l.LandedAtABC)), w.text(w.allowed(l.LandedAtOFL)))
	switch {
	case l.Closed:
		reached = "and are for bycatch alone, since the rule closes the fishery."
	case l.LandedAtABC == 0:
		reached = "and bycatch alone reaches the ABC."
	}
	return h.P(h.Class("limits-note"), ui.TestID("catch-limits"), exactly("abc", l.ABC), exactly("ofl", l.OFL),
		exactly("landed-at-abc", l.LandedAtABC), exactly("landed-at-ofl", l.LandedAtOFL),
		g.Textf("For the %d season, the acceptable biological catch ", p.now()), h.B(g.Text("(ABC) is "+w.total(l.ABC))),
		g.Text(" and the overfishing limit "), h.B(g.Text("(OFL) is "+w.total(l.OFL))),
		g.Text(". They count all that fishing kills, discards and bycatch too, "+reached+
			" Later seasons get limits of their own, and the quota may be lower."))
}

// exactly gives scripts a weight, in the stock's own unit.
func exactly(name string, x float64) g.Node { return h.Data(name, exact(tidy(x, 7))) }

// aboutLimits explains the rule's words, and what the futures assume.
func (p *Page) aboutLimits() g.Node {
	w, l := p.units.weights(p.question), p.limits()
	text := fmt.Sprintf("The rule counts %s, by weight. B_MSY, about %s, is the size to aim for: "+
		"it should give the most catch in the long run. Below half of it a stock is called overfished. "+
		"The landings are what the directed fishery keeps. "+
		"Its discards rise with them, and other fleets go on taking bycatch at their usual rate. "+
		"The rule assumes average recruitment, and the chances assume the one that is chosen above.",
		l.Spawning(), w.rough(l.Bmsy))
	var differs g.Node
	if math.Abs(l.ConsistentOFL-l.OFL) > 0.005*l.OFL {
		differs = h.P(ui.TestID("consistent-ofl"), g.Textf("The OFL of %s is worked out as GMACS does it. "+
			"In the model itself, fishing at the rule’s rate kills %s, which is %s of that.",
			w.total(l.OFL), w.total(l.ConsistentOFL), numfmt.Percent(l.ConsistentOFL/l.OFL, 0)))
	}
	return g.Group{h.P(h.Class("screen-only"), g.Text(text)), differs}
}
