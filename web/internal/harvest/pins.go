package harvest

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/stats"
	"echino/internal/numfmt"
	"echino/internal/ui"
)

// pinButton pins the current scenario, or unpins it.
func (p *Page) pinButton(id string) g.Node {
	current := p.String()
	at := slices.IndexFunc(p.pins, func(pin question) bool { return pin.String() == current })
	label := "Pin to compare"
	switch {
	case at >= 0:
		label = fmt.Sprintf("Pinned as %c", 'A'+at)
	case len(p.pins) == maxPins:
		label = "Four are pinned"
	}
	return ui.Button(label, func() {
		if at < 0 && len(p.pins) < maxPins {
			p.edit("", func() { p.pins = append(p.pins, p.question) })
		} else {
			p.host.Focus("pins")
		}
	}, ui.TestID(id))
}

func (p *Page) comparison() g.Node {
	tiles := make(g.Group, len(p.pins))
	for i := range tiles {
		tiles[i] = p.pinTile(i)
	}
	return ui.Card("Side by side", h.ID("pins"), g.If(len(tiles) == 0, h.Data("empty", "")),
		g.If(len(tiles) == 0, ui.Hint("Pin up to four scenarios to compare them here. They travel with the link.")),
		g.If(len(tiles) > 0, h.Ol(h.Class("pins"), tiles)),
		g.If(len(tiles) < maxPins, p.pinButton("pin-another")))
}

func (p *Page) pinTile(i int) g.Node {
	q, letter, id := p.pins[i], string(rune('A'+i)), "pin-"+strconv.Itoa(i+1)
	numbers := ui.Hint("Not worked out yet.")
	if q.brief.Short() {
		numbers = ui.Hint("This needs the full link.")
	}
	if answer, poor, ok := p.answers.both(q); ok {
		line := func(label string, chance float64) g.Node {
			return h.Div(h.Dt(g.Text(label)), h.Dd(g.Text(numfmt.ChanceShort(chance)+" in 100")))
		}
		coming := q.coming(p.answers.curve(q))
		tone, end := q.brief.Judge(answer.Risk, coming).Tone(), answer.End()
		when := fmt.Sprint(" by ", q.season(q.Horizon))
		breach := breaches[q.brief.Breach(coming)]
		if breach != "" {
			when += fmt.Sprintf("; %s in %d", breach, q.now())
		}
		numbers = g.Group{
			probability("probability", answer.TotalBiomassLower), h.Data("tone", string(tone)),
			h.P(badge(tone), h.Small(g.Text(when))),
			h.Dl(line("Smaller", answer.TotalBiomassLower),
				g.If(!kinder(poor, answer), line("Smaller, if few young", poor.TotalBiomassLower)),
				line(q.say("Below its limit"), answer.BelowLimit),
				line("Catch falls short", answer.Shortfall),
				g.If(stats.Finite(end.Median),
					h.Div(h.Dt(g.Text("Likely stock")), h.Dd(g.Text(p.units.weights(q).rough(end.Median)))))),
			q.warning(),
		}
	}
	return h.Li(ui.TestID(id),
		h.Div(h.H3(h.Span(g.Text(letter)), g.Text(" "+p.units.plan(q))),
			ui.Hint(strings.Join(append([]string{q.titled()}, p.units.conditions(q, false)...), "; "))),
		numbers,
		ui.Row(
			ui.Button("Show", func() {
				p.edit("", func() { p.question = q })
				p.host.Focus("harvest")
			}, ui.Quiet, ui.TestID(id+"-show"), h.Aria("label", "Show scenario "+letter)),
			ui.Button("Remove", func() {
				p.edit("", func() { p.pins = slices.Delete(slices.Clone(p.pins), i, i+1) })
				p.host.Focus("pins")
			}, ui.Quiet, ui.TestID(id+"-remove"), h.Aria("label", "Remove scenario "+letter))))
}
