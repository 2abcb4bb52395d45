package assesspage

import (
	"errors"
	"fmt"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/adaptive"
	"echino/internal/core/fit"
	"echino/internal/numfmt"
	"echino/internal/ui"
)

var samplers = []ui.Option[fit.Sampler]{{Value: fit.NUTS, Label: "NUTS"}, {Value: fit.Metropolis, Label: "Metropolis–Hastings"}}

// controls is the button that runs the assessment, and its settings.
func (p *page) controls() g.Node {
	settings := p.ws.Settings().For(p.ws.Stock())
	fields, blocked := p.settings(settings), p.blocked()
	return ui.Card("",
		p.ws.ModelChooser(),
		h.Div(h.Class("assess-run"),
			ui.Button("Run the assessment", func() { p.start(true) }, ui.Primary, ui.TestID("run-assessment"), blocked),
			g.If(p.general(), ui.Button("Find the mode alone", func() { p.start(false) }, ui.TestID("run-mode"), blocked)),
			p.status()),
		h.Details(h.ID("fit-settings"), h.Summary(ui.TestID("settings"), g.Text("Settings: "+p.describe(settings))), fields),
		ui.Error(p.settingsProblem()),
		ui.Error(p.ws.Problem(), ui.LinkButton("Mend the data", "#/stock")))
}

func (p *page) settingsProblem() error {
	if typed := p.form.Problems(); len(typed) > 0 {
		return errors.New(strings.Join(typed, " "))
	}
	return p.ws.Settings().For(p.ws.Stock()).Validate()
}

// blocked disables a button that starts a fit, while none can be.
func (p *page) blocked() g.Node {
	return ui.Disabled(p.busy() || p.settingsProblem() != nil || p.ws.Problem() != nil)
}

// otherModel fits the model that a run did not use. The run stays at hand, to be compared.
func (p *page) otherModel(r *run) g.Node {
	other := adaptive.Classic
	if !r.Stock.Model().Any() {
		other = adaptive.Adaptive
	}
	start := func() {
		p.ws.SetChoice(adaptive.Choice{Model: other})
		p.start(!r.ModeOnly())
	}
	return ui.Button("Fit the "+string(other)+" model", start, ui.Quiet, ui.TestID("fit-other-model"), p.blocked())
}

// general reports whether the stock to be fitted is a general one.
func (p *page) general() bool { return p.ws.Stock().General != nil }

func (p *page) describe(s fit.Settings) string {
	text := fmt.Sprintf("NUTS, %d × %s draws", s.Chains, numfmt.Int(s.Draws))
	if s.Sampler == fit.Metropolis {
		text = fmt.Sprintf("Metropolis–Hastings, %d × %s iterations", s.Chains, numfmt.Int(s.Iterations))
	}
	if p.ws.Preset() && !p.general() {
		text += ", report preset"
	}
	return text
}

func (p *page) settings(s fit.Settings) g.Node {
	change := func(edit func(*fit.Settings)) {
		settings := p.ws.Settings()
		edit(&settings)
		p.ws.SetSettings(settings)
	}
	count := func(field ui.Field, at func(*fit.Settings) *int) g.Node {
		field.Positive = true
		return p.form.Int(field, *at(&s), func(n int) { change(func(s *fit.Settings) { *at(s) = n }) })
	}
	var lengths g.Group
	if s.Sampler == fit.Metropolis {
		lengths = g.Group{
			count(ui.Field{ID: "iterations", Label: "Iterations a chain"}, func(s *fit.Settings) *int { return &s.Iterations }),
			count(ui.Field{ID: "thin", Label: "Keep one in"}, func(s *fit.Settings) *int { return &s.Thin }),
		}
	} else {
		lengths = g.Group{
			count(ui.Field{ID: "draws", Label: "Draws a chain"}, func(s *fit.Settings) *int { return &s.Draws }),
			count(ui.Field{ID: "max-draws", Label: "Most draws a chain", Hint: "Chains are extended up to this, until they converge."}, func(s *fit.Settings) *int { return &s.MaxDraws }),
		}
	}
	return ui.Stack(
		ui.Fields(
			ui.Select(ui.Field{ID: "sampler", Label: "Sampler"}, samplers, s.Sampler, func(to fit.Sampler) { change(func(s *fit.Settings) { s.Sampler = to }) }),
			count(ui.Field{ID: "chains", Label: "Chains"}, func(s *fit.Settings) *int { return &s.Chains }),
			lengths,
			p.form.Int(ui.Field{ID: "seed", Label: "Seed", Hint: "The same seed gives the same draws.", Min: 1, Max: 1e12 - 1}, int(s.Seed),
				func(n int) { change(func(s *fit.Settings) { s.Seed = uint64(n) }) })),
		g.If(!p.general(), ui.Checkbox(ui.Field{
			ID: "preset", Label: "Use the report preset",
			Hint: "The settings that come closest to the Maine report: its way of taking landings, and a prior on natural mortality centred at 0.15. It is meant for Maine's urchins.",
		}, p.ws.Preset(), p.ws.SetPreset)),
		h.P(h.Strong(g.Text("Parts of the adaptive model"))),
		p.ws.PartSwitches(),
		ui.Row(
			ui.Button("Back to the defaults", func() {
				p.form.Reset()
				p.ws.SetSettings(fit.Settings{})
				p.ws.SetPreset(false)
				p.ws.SetChoice(adaptive.Choice{Model: p.ws.Choice().Model})
			}, ui.TestID("default-settings")),
			ui.LinkButton("Priors and model options", "#/stock", ui.Quiet)))
}
