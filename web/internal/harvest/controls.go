package harvest

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/numfmt"
	"echino/internal/numparse"
	"echino/internal/ui"
)

// controls set how much is fished.
func (p *Page) controls() g.Node {
	amount := p.seasonFields
	if !p.yearly() {
		amount = p.amountControls
	}
	return h.Div(h.Class("hero-controls"), amount(), p.limitsNote(),
		h.Div(h.Class("hero-more"), g.If(!p.brief.Short(), p.planChoice()), ui.Row(p.pinButton("pin"), ui.Button("Share", func() { p.host.Focus("sharing") }),
			g.If(len(p.received.stocks) > 0, ui.Button("Your stocks", func() { p.host.Focus("your-stocks") })))),
		p.yield(), p.shortfall(), p.progress())
}

// progress shows what the workers are doing, and offers to start them again.
func (p *Page) progress() g.Node {
	lacking := p.answers.asked != nil
	return h.Div(h.Class("harvest-task"), g.If(lacking, h.Data("shown", "")),
		p.task.View(ui.TestID("risk-status"), g.If(p.task.State() == ui.Idle && lacking, ui.Button("Work it out", p.refresh, ui.Primary))))
}

func (p *Page) setLevel(level float64) {
	if len(p.Landings) == 0 {
		p.Rate = level
	} else {
		p.Scenario = p.WithCatch(min(level, advice.MaxLandings))
	}
}

func (p *Page) amountControls() g.Node {
	a := p.units.axis(p.question)
	value, step := a.show(p.level()), a.step(70)
	field := ui.Field{ID: "catch-input", Label: a.label, Unit: a.unit, Max: 1e12, Attrs: []g.Node{ui.OnChange(func(string) { p.gesture = "" })}}
	if a.scale == percent {
		field.ID, field.Max = "rate-input", 100
	}
	nudge := func(sign, label string, to float64) g.Node {
		return ui.Button(sign, func() {
			p.form.Reset()
			p.edit("nudge", func() { p.setLevel(a.own(min(max(0, to*step), field.Max))) })
		}, h.Class("nudge"), ui.TestID("catch-"+label), h.Aria("label", a.text(a.own(step))+" "+label))
	}
	return g.Group{
		h.Div(h.Class("amount"),
			nudge("−", "less", math.Ceil(value/step-1e-6)-1),
			p.form.Number(field, value, func(x float64) { p.edit(field.ID, func() { p.setLevel(a.own(x)) }) }),
			nudge("+", "more", math.Floor(value/step+1e-6)+1),
			p.weightChoice()),
		p.slider(a, value),
	}
}

var unitNames = map[string]string{"t": "tonnes", "kg": "kilograms", "lb": "pounds", "mm": "mm", "cm": "cm", "in": "inches"}

// unitChoice offers a metric unit and the customary one.
func (p *Page) unitChoice(label string, chosen *string, own, metric, customary string) g.Node {
	for _, unit := range []string{own, *chosen} {
		if unit != customary {
			metric = unit
		}
	}
	choices := []string{metric, customary}
	return ui.Segments(label, []string{unitNames[metric], unitNames[customary]}, slices.Index(choices, *chosen),
		setter(p, func(i int) { *chosen = choices[i] }))
}

func (p *Page) weightChoice() g.Node {
	return p.unitChoice("Unit of weight", &p.units.weight, plainWeight(p.brief), "t", "lb")
}

// slider follows the finger at once, and records the address when it lets go.
func (p *Page) slider(a axis, value float64) g.Node {
	move := func(text string) {
		if x, err := numparse.Plain.Parse(text); err == nil {
			p.setLevel(a.own(x))
		}
	}
	var marks g.Node
	switch last := p.brief.LastLandings(); {
	case a.scale == percent:
	case p.ruled():
		marks = p.markButtons(a)
	default:
		marks = h.P(h.Class("slider-mark"), ui.TestID("last-season"), h.Style(fmt.Sprintf("--at:%.3f", min(1, a.show(last)/a.top))),
			h.Span(g.Textf("Last season (%d): %s", p.now()-1, a.text(last))))
	}
	return h.Div(h.Class("slider"), h.Style(p.track(a)),
		h.Input(h.Type("range"), h.ID("catch-slider"), ui.TestID("catch-slider"), h.AutoComplete("off"),
			h.Min("0"), h.Max(exact(a.top)), h.Step(exact(tidy(a.fine(), 3))), h.Value(exact(min(value, a.top))),
			h.Aria("label", a.label), h.Aria("valuetext", p.units.plan(p.question)),
			ui.OnInput(func(text string) {
				move(text)
				p.refresh()
			}),
			ui.OnChange(func(text string) {
				// Steps by the arrow keys share a history entry.
				gesture := ""
				if x, _ := numparse.Plain.Parse(text); math.Abs(x-p.settled) < 1.5*a.fine() {
					gesture = "nudge"
				}
				p.edit(gesture, func() { move(text) })
			})),
		h.Div(h.Class("slider-ends"), h.Aria("hidden", "true"), h.Span(g.Text("0")), h.Span(g.Text(a.withUnit(numfmt.Compact(a.top))))),
		marks)
}

// track colours each stretch of the slider by the tone of its answer.
func (p *Page) track(a axis) string {
	c := p.answers.curve(p.question)
	if c == nil {
		return ""
	}
	const stretches = 100
	var stops []string
	var tone brief.Tone
	for i := range stretches + 1 {
		level := a.top / a.factor * float64(i) / stretches
		here := p.brief.Judge(c.Dangers(level), c.Coming(level)).Tone()
		if here != tone && i > 0 {
			// The thumb's centre stops half its width short of each end.
			stops = append(stops, fmt.Sprintf("var(--%s) 0 calc(var(--thumb)/2 + %.2f*(100%% - var(--thumb)))", tone, float64(i-1)/stretches))
		}
		tone = here
	}
	return "--track:linear-gradient(90deg," + strings.Join(append(stops, fmt.Sprintf("var(--%s) 0 100%%", tone)), ",") + ")"
}

func (p *Page) seasonFields() g.Node {
	w := p.units.weights(p.question)
	var fields []g.Node
	for i, landings := range p.Landings {
		year := strconv.Itoa(p.now() + i)
		fields = append(fields, p.form.Number(ui.Field{ID: "catch-" + year, Label: "Landings in " + year, Unit: w.unit, Max: 1e12, Lazy: true},
			w.show(landings), setter(p, func(x float64) {
				p.Landings = slices.Clone(p.Landings) // pins and results share the old ones
				p.Landings[i] = min(w.own(x), advice.MaxLandings)
			})))
	}
	return h.Div(h.Class("seasons"), ui.Fields(fields...), p.weightChoice())
}

// planChoice changes the kind of plan, keeping about the same amount of fishing.
func (p *Page) planChoice() g.Node {
	const constant, yearly, rate = 0, 1, 2
	current := constant
	switch {
	case p.yearly():
		current = yearly
	case len(p.Landings) == 0:
		current = rate
	}
	return ui.Segments("Kind of plan", []string{"Same each year", "Year by year", "Share of stock"}, current, setter(p, func(kind int) {
		landings := p.steady().level()
		if current == rate {
			if landings = p.brief.LastLandings(); p.answers.current {
				landings = tidy(p.answers.last.answer.Landed, 2)
			}
		}
		switch kind {
		case current:
		case constant:
			p.Scenario = p.WithCatch(landings)
		case yearly:
			p.Horizon = max(p.Horizon, p.now()+2)
			p.Landings, p.Rate = slices.Repeat([]float64{landings}, p.seasons()), 0
		case rate:
			p.Landings, p.Rate = nil, 0.2
		}
	}))
}

// yield says what a share comes to, since it is not a share of the stock in the chart.
func (p *Page) yield() g.Node {
	r := p.answers.last
	if !p.answers.current || len(r.Landings) > 0 {
		return nil
	}
	w, first := p.units.weights(r.question), ""
	if r.ruled() {
		first = fmt.Sprintf(", and %s in %d", w.rough(r.coming), r.now())
	}
	return h.P(h.Class("hint"), ui.TestID("yield"),
		g.Textf("That lands about %s a year%s. The fishable stock is the part that the gear and the size limits let you take.",
			w.rough(r.answer.Landed), first))
}

// shortfall says when the landings asked for may not be there to take.
func (p *Page) shortfall() g.Node {
	r := p.answers.last
	if !p.answers.current || r.answer.Shortfall < 0.05 {
		return nil
	}
	return h.P(h.Class("hint"), ui.TestID("shortfall"),
		g.Textf("The chance that the stock cannot supply this much in some season is %s.", numfmt.Chance(r.answer.Shortfall)))
}
