package harvest

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/numfmt"
	"echino/internal/ui"
)

func (p *Page) whatIfs() g.Node {
	if p.brief.Short() {
		return ui.Card("What if…", h.ID("what-if"), p.reminder(), ui.Fields(p.outlookChoice()), p.needsFullLink())
	}
	return ui.Card("What if…", h.ID("what-if"), p.reminder(),
		ui.Fields(
			p.outlookChoice(),
			ui.Select(ui.Field{ID: "horizon", Label: "Look ahead to"}, p.horizons(), p.Horizon, setter(p, p.setHorizon)),
			ui.Select(ui.Field{ID: "mortality", Label: "Natural deaths", Hint: "As with disease, warm water or more predators."},
				p.mortalities(), p.ExtraM, setter(p, ui.Set(&p.ExtraM))),
			p.pastLandings(),
			p.sizeFields()),
		ui.Button("Clear the what-ifs", p.clearWhatIfs, ui.TestID("clear-what-ifs")))
}

// sizeFields set the size limits. A general stock has retention curves instead.
func (p *Page) sizeFields() g.Node {
	if p.ruled() {
		return nil
	}
	return g.Group{
		p.sizeField("min-size", "Smallest legal size", func(sc *advice.Scenario) *float64 { return &sc.MinSize }),
		p.sizeField("max-size", "Largest legal size", func(sc *advice.Scenario) *float64 { return &sc.MaxSize }),
		p.form.Number(ui.Field{ID: "tolerance", Label: "Tolerance", Unit: "%",
			Max: 100, Lazy: true, Hint: "The share of animals caught outside the limits that is kept."},
			percent.show(p.Tolerance), setter(p, func(x float64) { p.Tolerance = percent.own(x) })),
		h.Div(h.Class("field"), h.Span(h.Class("field-label"), h.Aria("hidden", "true"), g.Text("Sizes in")),
			p.unitChoice("Unit of size", &p.units.size, p.brief.Stock.SizeUnit, "mm", "in")),
	}
}

// clearWhatIfs keeps the amount of fishing, if the stock's curves can answer it.
func (p *Page) clearWhatIfs() {
	p.form.Reset()
	p.edit("", func() {
		usual := standard(p.brief)
		p.setHorizon(usual.Horizon)
		switch {
		case !p.brief.Short():
			usual.Landings, usual.Rate = p.Landings, p.Rate
		case len(p.Landings) > 0:
			usual.Landings = p.steady().Landings
		}
		p.question = usual
	})
}

// readyMade lists the outlooks that the stock came with curves for.
func (p *Page) readyMade() []advice.Recruitment {
	return slices.DeleteFunc(slices.Clone(advice.Recruitments), func(outlook advice.Recruitment) bool {
		return p.brief.Curve(standard(p.brief).under(outlook).key().key) == nil
	})
}

func (p *Page) outlookChoice() g.Node {
	var options []ui.Option[advice.Recruitment]
	for _, outlook := range p.readyMade() {
		options = append(options, ui.Option[advice.Recruitment]{Value: outlook, Label: outlooks[outlook].option})
	}
	hint := "How many young animals join the stock."
	if p.Recruitment == advice.Fitted {
		hint += " The model carries on from the latest years, with the ups and downs that it found in this stock."
	}
	return ui.Select(ui.Field{ID: "recruitment", Label: "Recruitment", Hint: hint},
		options, p.Recruitment, setter(p, ui.Set(&p.Recruitment)))
}

// needsFullLink says what a short link assumes, and cannot change.
func (p *Page) needsFullLink() g.Node {
	usual, others := standard(p.brief), ""
	if len(p.readyMade()) < len(advice.Outlooks(p.brief.Stock)) {
		others = "other recruitment, "
	}
	ask := "the full link to try other size limits or tolerance, "
	if p.ruled() { // most such stocks are too large for a link
		ask = "the full link, or a site that holds this stock, to try "
	}
	return ui.Notice(ui.Info, "Other what-ifs need the full link", ui.TestID("needs-full-link"),
		h.P(g.Textf("This short link answers for the same landings each year %s, with %s.", usual.until(), p.units.gear(usual))),
		h.P(g.Textf("Ask the sender for %sanother year, %smore natural deaths, "+
			"landings year by year, or a share of the stock.", ask, others)))
}

// reminder repeats the answer beside the what-ifs, which are far from the headline.
func (p *Page) reminder() g.Node {
	text := g.Text(p.waiting())
	if r := p.answers.last; p.answers.current {
		text = g.Group{
			badge(r.concern().Tone()), g.Text(" "), p.lead(r),
			g.Textf(" Smaller %s: ", r.in(r.Horizon)), h.B(g.Text(numfmt.Chance(r.answer.TotalBiomassLower))),
			g.Text(r.say(". Below its limit: ")), h.B(g.Text(numfmt.Chance(r.answer.BelowLimit))), g.Text("."),
		}
	}
	return h.P(h.Class("reminder"), text)
}

func (p *Page) horizons() (options []ui.Option[int]) {
	for n := 1; n <= advice.MaxSeasons; n++ {
		if n <= 10 || n%5 == 0 && n <= 30 || n == p.seasons() || n == standard(p.brief).seasons() {
			label := fmt.Sprintf("%d, after %d seasons", p.season(p.now()+n), n)
			if n == 1 {
				label = strings.TrimSuffix(label, "s")
			}
			options = append(options, ui.Option[int]{Value: p.now() + n, Label: label})
		}
	}
	return options
}

// setHorizon gives added seasons the landings of the last.
func (p *Page) setHorizon(year int) {
	if p.Horizon = year; p.yearly() {
		last := p.Landings[len(p.Landings)-1:]
		p.Landings = slices.Concat(p.Landings, slices.Repeat(last, p.seasons()))[:p.seasons()]
	}
}

func (p *Page) mortalities() []ui.Option[float64] {
	options := []ui.Option[float64]{{Label: "As estimated"}}
	if p.choice().Has(adaptive.MortalityDrift) {
		options[0].Label = "As estimated, and drifting on"
	}
	for _, m := range slices.Compact(slices.Sorted(slices.Values([]float64{0, 0.02, 0.05, 0.1, 0.2, 0.3, p.ExtraM})))[1:] {
		options = append(options, ui.Option[float64]{Value: m, Label: extraDeaths(m)})
	}
	return options
}

func (p *Page) sizeField(id, label string, limit func(*advice.Scenario) *float64) g.Node {
	s, classes := p.units.sizes(p.question), p.brief.Stock.Classes
	field := ui.Field{ID: id, Label: label, Unit: s.unit, Lazy: true, Placeholder: "None", CheckText: func(text string) (err error) {
		sc := p.Scenario
		if *limit(&sc), err = s.parseSize(text); err == nil && sc.Validate(p.brief.Stock) != nil {
			return errors.New("the largest size must be above the smallest")
		}
		return err
	}}
	// This also catches inches that were typed as millimetres.
	if x, least, most := *limit(&p.Scenario), classes.Edge(0), classes.Edge(classes.Count); x > 0 && (x < least || x > most) {
		field.Hint = fmt.Sprintf("This is outside the model’s sizes, %s to %s.", s.size(max(least, 1e-9)), s.withUnit(s.size(most)))
	}
	return p.form.Text(field, s.size(*limit(&p.Scenario)), setter(p, func(text string) { *limit(&p.Scenario), _ = s.parseSize(text) }))
}
