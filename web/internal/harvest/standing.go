package harvest

import (
	"fmt"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/core/stock"
	"echino/internal/numfmt"
	"echino/internal/ui"
)

// standing answers the first question.
func standing(q question) g.Node {
	b, s := q.brief, q.brief.Standing
	level, position := positionOf(b)
	size, before, after := s.Depletion.Median, "About ", " of its unfished size "
	if size < 0.005 {
		before = "It is "
	}
	if q.ruled() {
		size, before, after = s.OfBmsy.Median, q.say("The stock is at "), " of its target, B_MSY, "
	}
	return h.Div(h.Class("standing"), ui.TestID("stock-state"), h.Data("level", string(level)),
		probability("depletion", s.Depletion.Median), probability("below-target", s.BelowTarget), probability("below-limit", s.BelowLimit),
		h.H2(g.Text("How is the stock?")),
		h.P(h.Class("standing-share"), g.Text(before), h.Strong(g.Text(whole(size))), g.Text(after+q.in(q.now())+".")),
		gauge(s),
		h.P(h.B(g.Text(q.say(position))), g.Text(" "+trend(s, q.season(s.Since))),
			g.If(endsWithMaine(b), g.Text(" What came next: the state’s dive survey fell by about half."))))
}

// positionOf says where a stock stands against its target and limit.
func positionOf(b *brief.Brief) (ui.Level, string) {
	s := b.Standing
	nearLimit := "."
	if s.BelowLimit > brief.Low {
		nearLimit = ", and may be below its limit (" + numfmt.Chance(s.BelowLimit) + ")."
	}
	switch {
	case s.BelowLimit >= brief.Probable:
		return ui.Bad, surely(s.BelowLimit) + " below its limit."
	case s.BelowTarget >= brief.Probable:
		return ui.Warning, surely(s.BelowTarget) + " below its target" + nearLimit
	case s.BelowLimit > brief.Low:
		return ui.Warning, "Near its target" + nearLimit
	case b.Trust.Warning() != "":
		return ui.Info, "Probably above its target, if the model is right."
	}
	return ui.Good, surely(1-s.BelowTarget) + " above its target."
}

func surely(chance float64) string {
	if chance >= 0.95 {
		return "Almost surely"
	}
	return "Probably"
}

// trend is the model's recent trend and, where they tell a worse story, the data's.
func trend(s advice.Standing, since int) string {
	const clearly, noticeable, steep = 0.75, 0.05, 0.8
	course, falling := fmt.Sprintf("about level since %d", since), false
	switch {
	case s.Fallen >= clearly && s.Trend < 1-noticeable:
		course, falling = fmt.Sprintf("down about %s since %d", fallTo(s.Trend), since), true
	case s.Fallen <= 1-clearly && s.Trend > 1+noticeable:
		course = fmt.Sprintf("up about %s since %d", whole(s.Trend-1), since)
	case s.Trend < 1-noticeable:
		course = fmt.Sprintf("perhaps down since %d", since)
	case s.Trend > 1+noticeable:
		course = fmt.Sprintf("not clearly up or down since %d", since)
	}
	if s.IndexKind == "" || s.IndexTrend > steep || falling && s.IndexTrend > steep*s.Trend {
		return "It is " + course + "."
	}
	seen := "catch rates"
	if s.IndexKind == stock.Survey {
		seen = "the survey"
	}
	return fmt.Sprintf("The model has it %s, but %s fell by %s.", course, seen, fallTo(s.IndexTrend))
}

// fallTo is the fall that leaves a ratio. Something is always left.
func fallTo(ratio float64) string { return whole(min(1-ratio, 0.99)) }

// gauge runs from nothing to the unfished size, or under a rule to twice B_MSY. It goes
// on to a stock that is larger.
func gauge(s advice.Standing) g.Node {
	d, limit, target, top, of := s.Depletion, s.Limit, s.Target, 1.0, "its unfished size"
	limitKey, targetKey := "Limit "+whole(limit), "Target "+whole(target)
	if s.Limits != nil {
		d, limit, target, top, of = s.OfBmsy, advice.Overfished, 1, 2, "B_MSY"
		limitKey, targetKey = "Below half", "Below B_MSY"
	}
	at := func(share float64) float64 { return 100 * min(1, share/max(top, d.Median)) }
	return h.Div(h.Class("gauge"), h.Role("img"),
		h.Aria("label", fmt.Sprintf("The stock is likely from %s to %s of %s. Its limit is %s, and its target %s.",
			whole(d.Q05), whole(d.Q95), of, whole(limit), whole(target))),
		h.Style(fmt.Sprintf("--limit:%.1f%%;--aim:%.1f%%;--low:%.1f%%;--now:%.1f%%;--high:%.1f%%",
			at(limit), at(target), at(d.Q05), at(d.Median), at(d.Q95))),
		h.Div(h.Class("gauge-bar")),
		h.Div(h.Class("gauge-key"),
			h.Span(g.Text(limitKey)),
			h.Span(g.Text(targetKey)),
			h.Span(g.Textf("Likely %s to %s", whole(d.Q05), whole(d.Q95)))))
}
