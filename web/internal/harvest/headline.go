package harvest

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/brief"
	"echino/internal/numfmt"
	"echino/internal/ui"
)

// whatIfWeLand answers the second question.
func (p *Page) whatIfWeLand() g.Node {
	live := g.Group{h.Class("headline"), ui.TestID("risk-headline"), h.Role("status"), h.Aria("live", "polite"), h.Aria("atomic", "true")}
	question := h.H2(g.Text("What if we land this much?"))
	if !p.answers.current {
		return h.Div(h.Class("hero-sky"), question, p.assumptions(),
			h.Div(live, h.P(h.Class("headline-wait"), g.Text(p.waiting())),
				g.If(p.brief.Short(), ui.Button("Clear the what-ifs", p.clearWhatIfs, ui.TestID("clear-what-ifs")))),
			p.veiled("hero-others", others))
	}
	r := p.answers.last
	tone, landings := r.concern().Tone(), r.steady().level()
	if len(r.Landings) == 0 {
		landings = tidy(r.answer.Landed, 4)
	}
	subject, fallen := "it is ", fmt.Sprintf("smaller in %d than in %d", r.Horizon, r.now())
	var limits g.Node
	if r.ruled() {
		subject, fallen = r.limits().Spawning()+" are ", "lower than now "+r.briefly(r.Horizon)
		limits = g.Group{exactly("abc", r.limits().ABC), exactly("ofl", r.limits().OFL)}
	}
	first := chance("risk-icons", r.answer.TotalBiomassLower, subject+fallen)
	if r.fallFlatters() {
		first = chance("shortfall-icons", r.answer.Shortfall, "the catch falls short")
	}
	return h.Div(h.Class("hero-sky"), h.Data("sky", string(tone)), question, p.assumptions(),
		h.Div(live, h.Data("tone", string(tone)), h.Data("catch", exact(landings)),
			probability("probability", r.answer.TotalBiomassLower),
			probability("below-target", r.answer.BelowTarget),
			probability("below-limit", r.answer.BelowLimit),
			probability("shortfall", r.answer.Shortfall),
			limits,
			badge(tone),
			h.P(h.Class("headline-lead"), p.lead(r)),
			first,
			chance("limit-icons", r.answer.BelowLimit, subject+r.say("below its limit ")+r.briefly(r.Horizon))),
		p.trackWarning(),
		p.veiled("hero-others", others))
}

// fallFlatters reports whether the chance of a fall is low only because the catch is not there to take.
func (r *result) fallFlatters() bool {
	return r.answer.Shortfall >= brief.Probable && r.answer.TotalBiomassLower < brief.Probable
}

// waiting says why there is no answer.
func (p *Page) waiting() string {
	switch {
	case p.brief.Short():
		return "This what-if needs the full link. Ask the sender for it."
	case p.task.Running():
		return "Working it out…"
	}
	return "No answer yet for this scenario."
}

func badge(tone brief.Tone) g.Node {
	switch tone {
	case brief.Safe:
		return ui.Badge(ui.Good, "Low risk")
	case brief.Caution:
		return ui.Badge(ui.Warning, "Caution")
	}
	return ui.Badge(ui.Bad, "Danger")
}

// concerns end the sentence "At 750 t a year, …".
var concerns = map[brief.Concern]string{
	brief.Closed:           "we would break the rule, which closes the fishery: the stock is too low.",
	brief.AboveOFL:         "we would be overfishing: the coming season’s catch is above the OFL.",
	brief.AboveABC:         "the coming season’s catch is above the ABC, the most that may be allowed.",
	brief.IsBelowLimit:     "we would fish a stock that is probably below its limit.",
	brief.EndsBelowLimit:   "the stock will probably end below its limit.",
	brief.FallsBelowTarget: "the stock will probably shrink, and end below its target.",
	brief.MayEndBelowLimit: "the stock may end below its limit.",
	brief.MayNotBeLanded:   "there may not be enough to land in every season.",
	brief.MayBeBelowLimit:  "the stock may recover, but it could be below its limit now.",
	brief.EndsBelowTarget:  "the stock will probably end below its target.",
	brief.Falls:            "the stock will probably shrink, but stay above its target.",
	brief.MayFall:          "the stock may shrink, and may end below its target.",
	brief.FitFailed:        "the risks look low, but the model failed its checks.",
	brief.FitUnchecked:     "the risks look low, but the model has not been checked.",
	brief.NoConcern:        "the risk to the stock is low.",
}

// lead is the answer in a sentence.
func (p *Page) lead(r *result) g.Node {
	number, rest := p.units.amount(r.question)
	amount := g.Group{h.B(g.Text(number)), g.Text(rest)}
	concern, resting := r.concern(), r.steady().level() == 0
	text, also := concerns[concern], ""
	if concern != brief.AboveABC && r.brief.Breach(r.coming) == brief.AboveABC {
		also = " The catch is above the ABC."
	}
	switch {
	case concern == brief.Closed && r.coming == 0:
		text = "the stock can rest in the coming season. It is so low that the rule closes the fishery."
	case concern == brief.Closed || concern == brief.AboveOFL:
	case r.answer.Shortfall >= brief.Probable:
		return g.Group{amount, p.fallsShort(r), g.Text(also)}
	case concern == brief.IsBelowLimit && resting:
		text = "the stock can rest. It is probably below its limit now."
	}
	return g.Group{g.Text("At "), amount, g.Text(", " + r.say(text) + also)}
}

// fallsShort says, after an amount, that it cannot be landed and what would be.
func (p *Page) fallsShort(r *result) g.Node {
	text := " cannot be landed"
	if r.answer.Shortfall < 0.95 {
		text = " probably cannot be landed"
	}
	switch {
	case r.concern() == brief.IsBelowLimit:
		return g.Text(text + r.say(", and the stock is probably below its limit."))
	case len(r.Landings) == 0 && r.ruled():
		return g.Text(text + ". The gear cannot catch so large a share.")
	case len(r.Landings) == 0:
		return g.Textf("%s. The model allows %s at most.", text, percent.text(r.brief.Stock.Options.WithDefaults().MaxExploitation))
	case r.answer.Landed < 1e-6:
		return g.Text(text + ". There is nothing to take.")
	case r.yearly():
		return g.Text(text + " as planned. Some season falls short.")
	case r.answer.Landed > 0.95*r.level():
		return g.Text(text + " in every season.")
	}
	landed := p.units.weights(r.question).rough(r.answer.Landed)
	return g.Group{g.Text(text + ". Trying would bring in only about "), h.B(g.Text(landed)), g.Text(" a year.")}
}

// chance shows how many of a hundred futures have something happen.
func chance(id string, risk float64, event string) g.Node {
	// A chance is "13 in 100", or at the extremes "fewer than 1 in 100".
	words := strings.TrimSuffix(numfmt.Chance(risk), " in 100")
	at := strings.LastIndex(words, " ") + 1
	bound, count := words[:at], words[at:]
	n := numfmt.InHundred(risk)
	var groups strings.Builder
	for group := range 10 {
		groups.WriteString(tens[min(10, max(0, n-10*group))])
	}
	return h.Div(h.Class("chance"),
		h.P(h.Strong(g.If(bound != "", h.Small(g.Text(bound))), h.B(g.Text(count)), g.Text(" in 100")),
			h.Span(g.Text(" chance that "+event))),
		h.Div(h.Class("icons"), ui.TestID(id), h.Aria("hidden", "true"), h.Data("count", strconv.Itoa(n)), g.Raw(groups.String())))
}

// tens holds a group of ten icons for each number that point down.
var tens = func() (groups [11]string) {
	for n := range groups {
		var down, level string
		for i := range 10 {
			if x, y := 10*(i%5)+5, 10*(i/5)+5; i < n {
				down += fmt.Sprintf("M%d %dh9l-4.5 9z", x-5, y-5)
			} else {
				level += fmt.Sprintf("M%d %dh0", x, y)
			}
		}
		groups[n] = `<svg viewBox="0 0 50 20"><path class="icon-down" d="` + down + `"/><path class="icon-level" d="` + level + `"/></svg>`
	}
	return groups
}()

// others are the chance of missing the target, and the two main ones under poor recruitment.
func others(r *result) g.Node {
	short := func(p float64) g.Node { return h.B(g.Text(numfmt.ChanceShort(p))) }
	missed, limit := numfmt.Chance(r.answer.BelowTarget), "its limit "
	if r.ruled() { // a line that wrapped on a phone would move the slider
		missed, limit = numfmt.ChanceShort(r.answer.BelowTarget)+" in 100", "half "
	}
	target := g.Group{g.Textf("Below its target %s: ", r.briefly(r.Horizon)), h.B(g.Text(missed))}
	if r.fallFlatters() {
		target = g.Group{
			g.Text("Smaller "), short(r.answer.TotalBiomassLower),
			g.Text(" in\u00a0100, below its target "), short(r.answer.BelowTarget), g.Text(" in\u00a0100"),
		}
	}
	poor := g.Group{
		g.Text("If recruitment is poor (few young animals): smaller "), short(r.poor.TotalBiomassLower),
		g.Text(" in\u00a0100, below " + limit), short(r.poor.BelowLimit), g.Text(" in\u00a0100"),
	}
	if kinder(r.poor, r.answer) {
		poor = g.Group{g.Text("These chances already assume few young animals: “poor” recruitment would be no worse.")}
	}
	return g.Group{
		h.P(ui.TestID("risk-target"), target),
		h.P(ui.TestID("risk-poor"), probability("probability", r.poor.TotalBiomassLower), poor),
	}
}

// assumptions names any what-ifs beside the answer, and everything in a print.
func (p *Page) assumptions() g.Node {
	changed := p.units.conditions(p.question, false)
	if p.yearly() {
		changed = changed[1:] // the fields show the landings
	}
	if p.answers.flatters(p.question) {
		changed = append(changed, "the model itself expects fewer young")
	}
	return g.Group{
		g.If(len(changed) > 0, h.P(h.Class("hero-conditions"), ui.TestID("conditions"), h.B(g.Text("What if: ")), g.Text(strings.Join(changed, "; ")))),
		h.P(h.Class("print-only"),
			g.Text(strings.Join(slices.Insert(p.units.conditions(p.question, true), 0, p.titled()), "; ")+".")),
	}
}
