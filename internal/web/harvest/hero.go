package harvest

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/numfmt"
	"echino/internal/core/stats"
	"echino/internal/web/ui"
)

// hero is the first screen: the answer, and the controls that change it.
func (p *Page) hero() g.Node {
	name, age := p.brief.Stock.Name, fmt.Sprintf("From data that end in %d.", p.now()-1)
	if p.inMaine() {
		name, age = "Maine sea urchin", fmt.Sprintf("History, not today’s advice: the data end in %d.", p.now()-1)
	}
	r, risk := p.answers.last, 0.0
	if r != nil {
		risk = r.answer.TotalBiomassLower
	}
	return h.Section(h.Class("hero"),
		h.Div(h.Class("hero-sky"), h.Style(fmt.Sprintf("--risk:%.0f%%", 100*risk)),
			h.Div(h.Class("hero-top"), h.Div(h.H1(g.Text(cmp.Or(name, "Your stock"))), h.P(g.Text(age))), p.chooser()),
			g.If(p.caution() != "", ui.Notice(ui.Bad, "", ui.TestID("caveat"), h.P(g.Text(p.caution())))),
			h.Div(h.Class("hero-answer"), p.headline(),
				p.veiled("hero-picture", func(r *result) g.Node { return icons(r.answer.TotalBiomassLower) }),
				p.veiled("hero-poor", poorLine))),
		p.controls())
}

// veiled draws part of the last result, out of reach unless it is current.
func (p *Page) veiled(class string, draw func(*result) g.Node) g.Node {
	if p.answers.last == nil {
		return nil
	}
	return h.Div(h.Class(class), g.If(!p.answers.current, g.Attr("inert")), draw(p.answers.last))
}

func probability(p float64) g.Node { return h.Data("probability", exact(tidy(p, 5))) }

func (p *Page) headline() g.Node {
	live := g.Group{h.Class("headline"), ui.TestID("risk-headline"), h.Role("status"), h.Aria("live", "polite"), h.Aria("atomic", "true")}
	if !p.answers.current {
		text := "No answer yet for this scenario."
		if p.task.Running() {
			text = "Working it out…"
		}
		return h.P(live, h.Span(h.Class("headline-wait"), g.Text(text)))
	}
	r := p.answers.last
	risk, landings := r.answer.TotalBiomassLower, r.steady().level()
	if len(r.Landings) == 0 {
		landings = tidy(stats.Mean(r.answer.Landed), 4)
	}
	// A chance is "13 in 100", or at the extremes "fewer than 1 in 100".
	chance := strings.TrimSuffix(numfmt.Chance(risk), " in 100")
	at := strings.LastIndex(chance, " ") + 1
	bound, count := chance[:at], chance[at:]
	article, event := "a", "chance that"
	if bound != "" {
		bound, event = "chance of "+bound, "that"
	} else if count[0] == '8' || count == "11" || count == "18" {
		article = "an"
	}
	number, rest := p.units.amount(r.question)
	return h.P(live, probability(risk), h.Data("catch", exact(landings)),
		h.Span(g.Text("At "), h.B(g.Text(number)), g.Textf("%s, there is %s ", rest, article)),
		h.Strong(g.If(bound != "", g.Group{h.Small(g.Text(strings.TrimSpace(bound))), g.Text(" ")}), h.B(g.Text(count)), g.Text(" in 100")),
		h.Span(h.Class("headline-event"), g.Textf(" %s the stock is smaller in %d than in %d.", event, r.Horizon, r.now())))
}

func poorLine(r *result) g.Node {
	return h.P(ui.TestID("risk-poor"), probability(r.poor.TotalBiomassLower),
		h.Span(g.Text("If recruitment is poor "), h.Small(g.Text("(few young animals) "))), h.B(g.Text(numfmt.Chance(r.poor.TotalBiomassLower))))
}

// icons draws a hundred futures in tens. Those with a smaller stock point down.
func icons(risk float64) g.Node {
	n := numfmt.InHundred(risk)
	var groups strings.Builder
	for group := range 10 {
		groups.WriteString(tens[min(10, max(0, n-10*group))])
	}
	return g.Group{
		h.Div(h.Class("icons"), ui.TestID("risk-icons"), h.Role("img"), h.Data("count", strconv.Itoa(n)),
			h.Aria("label", "Possible futures with a smaller stock: "+numfmt.Chance(risk)), g.Raw(groups.String())),
		h.P(h.Class("icons-key"), h.Aria("hidden", "true"), g.Text("100 possible futures: "), h.B(g.Text("▼")), g.Text(" smaller "), h.I(g.Text("●")), g.Text(" not")),
	}
}

// tens holds a group of ten icons for each number that point down.
var tens = func() (groups [11]string) {
	for n := range groups {
		var down, level string
		for i := range 10 {
			if x, y := 10*(i%5)+5, 10*(i/5)+5; i < n {
				down += fmt.Sprintf("M%d %dh6l-3 6z", x-3, y-3)
			} else {
				level += fmt.Sprintf("M%d %dh0", x, y)
			}
		}
		groups[n] = `<svg viewBox="0 0 50 20"><path class="icon-down" d="` + down + `"/><path class="icon-level" d="` + level + `"/></svg>`
	}
	return groups
}()

// yield says what a share comes to, since it is not a share of the stock in the chart.
func (p *Page) yield() g.Node {
	r := p.answers.last
	if !p.answers.current || len(r.Landings) > 0 {
		return nil
	}
	return h.P(h.Class("hint"), ui.TestID("yield"), g.Textf("That lands about %s a year. The fishable stock is the part that the gear and the size limits let you take.",
		p.units.weights(r.question).rough(stats.Mean(r.answer.Landed))))
}

// shortfall says when the landings asked for may not be there to take.
func (p *Page) shortfall() g.Node {
	r := p.answers.last
	if !p.answers.current || r.answer.Shortfall < 0.05 {
		return nil
	}
	w := p.units.weights(r.question)
	text := "The chance that the stock cannot supply this much in some season is " + numfmt.Chance(r.answer.Shortfall) + "."
	if asked, landed := r.steady().level(), stats.Mean(r.answer.Landed); len(r.Landings) > 0 && landed < 0.95*asked {
		text += fmt.Sprintf(" Of the %s a year asked for, about %s would be landed.", w.text(asked), w.rough(landed))
	}
	return h.P(h.Class("hint"), ui.TestID("shortfall"), g.Text(text))
}

// assumptions names any what-ifs beside the answer, and everything in a print.
func (p *Page) assumptions() g.Node {
	changed := p.units.conditions(p.question, false)
	if p.yearly() {
		changed = changed[1:] // the fields show the landings
	}
	return g.Group{
		g.If(len(changed) > 0, h.P(h.Class("hero-conditions"), ui.TestID("conditions"), h.B(g.Text("What if: ")), g.Text(strings.Join(changed, "; ")))),
		h.P(h.Class("print-only"), g.Text(strings.Join(slices.Insert(p.units.conditions(p.question, true), 0, p.title()), "; ")+".")),
	}
}
