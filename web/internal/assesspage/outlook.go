package assesspage

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/advice"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/ui"
	"echino/internal/words"
	"echino/web/internal/fitview"
	"echino/web/internal/workspace"
)

const (
	sectionName = "assess"
	maxLevels   = 12
)

// choices are what the user has changed of the stock's own outlook. They are
// stored with the project: add keys, and never rename or remove one.
type choices struct {
	Catches     []float64          `json:"catches,omitempty"`
	Rates       []float64          `json:"rates,omitempty"`
	Recruitment advice.Recruitment `json:"recruitment,omitempty"`
	Horizon     *int               `json:"horizon,omitempty"`
	MinSize     *float64           `json:"minSize,omitempty"`
	MaxSize     *float64           `json:"maxSize,omitempty"`
	Sigma       *float64           `json:"sigma,omitempty"`
	ExtraM      float64            `json:"extraM,omitempty"`
	// OFL holds multiples of F_OFL.
	OFL []float64 `json:"fOfl,omitempty"`
}

func override[T any](to, with *T) {
	if with != nil {
		*to = *with
	}
}

// common leaves out what was chosen for the other kind of stock, which a project may once have held.
func (c *choices) common(s *stock.Stock) advice.Scenario {
	sc := advice.DefaultScenario(s)
	sc.ExtraM = c.ExtraM
	if slices.Contains(advice.Outlooks(s), c.Recruitment) {
		sc.Recruitment = c.Recruitment
	}
	override(&sc.Horizon, c.Horizon)
	if s.General == nil {
		override(&sc.MinSize, c.MinSize)
		override(&sc.MaxSize, c.MaxSize)
	}
	override(&sc.Sigma, c.Sigma)
	return sc
}

func (c *choices) catches(f *fitview.Fit) []float64 {
	if len(c.Catches) == 0 {
		return f.CatchLevels()
	}
	return c.Catches[:min(len(c.Catches), maxLevels)]
}

func (c *choices) scenarios(f *fitview.Fit) (all []advice.Scenario) {
	sc := c.common(f.Stock)
	for _, landings := range c.catches(f) {
		all = append(all, sc.WithCatch(landings))
	}
	for _, rate := range c.Rates[:min(len(c.Rates), maxLevels)] {
		sc.Landings, sc.Rate = nil, rate
		all = append(all, sc)
	}
	for _, multiple := range c.OFL[:min(len(c.OFL), maxLevels)] {
		if f.General() && multiple > 0 {
			all = append(all, sc.WithOFL(multiple))
		}
	}
	return all
}

// outlook is the projection of the run on show.
type outlook struct {
	task   ui.Task
	form   ui.Form
	advice *fitview.Advice // nil until it matches the choices
	// drawn is the latest advice. It stays on show, dimmed, while the next is
	// worked out, so that the page does not jump.
	drawn  *fitview.Advice
	serial int
}

func (o *outlook) reset() {
	o.task.Reset()
	o.advice, o.drawn = nil, nil
}

func (p *page) choices() *choices { return workspace.Section[choices](p.ws, sectionName) }

// advise projects the run on show under the user's choices.
func (p *page) advise() {
	r, o := p.current, &p.outlook
	o.advice = nil
	if r == nil || r.Unbounded || r.ModeOnly() {
		return
	}
	scenarios := p.choices().scenarios(r.Fit)
	ui.Start(&o.task, p.host, "Projecting each catch level", func(ctx context.Context, progress job.Progress) (*fitview.Advice, error) {
		return r.Project(ctx, p.host.Runner(), scenarios, sparing(progress))
	}, func(a *fitview.Advice) {
		o.advice, o.drawn = a, a
		o.serial++
		p.projectOther()
	})
}

// advised draws a part of the advice, if that is ready.
func (p *page) advised(part func(*fitview.Advice) fitview.Section) g.Node {
	o := &p.outlook
	if o.drawn == nil || o.advice == nil && !o.task.Running() {
		return nil
	}
	return h.Div(h.Class("assess-advice stack"), g.If(o.advice == nil, h.Aria("busy", "true")), p.section(strconv.Itoa(o.serial), part(o.drawn)))
}

func (p *page) riskCard(r *run) g.Node {
	const title = "Risk of each catch level"
	anchor := h.ID("risks")
	if r.Unbounded {
		return ui.Card(title, anchor, fitview.Unbounded("the risk of a catch"))
	}
	if r.ModeOnly() {
		return ui.Card(title, anchor, p.needsDraws("The risks need"))
	}
	o := &p.outlook
	return ui.Card(title, anchor,
		p.outlookFields(r.Fit),
		p.advised((*fitview.Advice).Risks),
		o.task.View(ui.TestID("risk-status"), g.If(o.task.State() == ui.Idle && !r.saving, ui.Button("Project", p.advise))))
}

func (p *page) outlookFields(f *fitview.Fit) g.Node {
	s, form, c := f.Stock, &p.outlook.form, p.choices()
	sc := c.common(s)
	change := func(edit func(*choices)) {
		edit(p.choices())
		p.ws.Save(sectionName)
		p.advise()
	}
	list := func(field ui.Field, values []float64, most float64, set func(*choices, []float64)) g.Node {
		field.CheckList = func(x []float64) error { return checkLevels(x, most) }
		return form.List(field, values, func(x []float64) {
			slices.Sort(x)
			change(func(c *choices) { set(c, slices.Compact(x)) })
		})
	}
	number := func(field ui.Field, value float64, set func(*choices, float64)) g.Node {
		field.Lazy = true
		return form.Number(field, value, func(x float64) { change(func(c *choices) { set(c, x) }) })
	}
	size := func(id, label string) ui.Field {
		return ui.Field{ID: id, Label: label, Unit: s.SizeUnit, Max: 1e6, Optional: true, Placeholder: "none"}
	}
	var outlooks []ui.Option[advice.Recruitment]
	for _, kind := range advice.Outlooks(s) {
		outlooks = append(outlooks, ui.Option[advice.Recruitment]{Value: kind, Label: words.Capital(kind.Words())})
	}
	first := float64(s.LastYear() + 2)
	more := "Other assumptions"
	var own g.Group
	if f.General() {
		field := ui.Field{ID: "f-ofl", Label: "Multiples of F_OFL to add", Placeholder: "0.75, 1"}
		own = g.Group{list(field, c.OFL, 100, func(c *choices, x []float64) { c.OFL = x })}
	} else {
		more = "Size limits and other assumptions"
		own = g.Group{
			number(size("min-size", "Minimum size"), sc.MinSize, func(c *choices, x float64) { c.MinSize = &x }),
			number(size("max-size", "Maximum size"), sc.MaxSize, func(c *choices, x float64) { c.MaxSize = &x }),
		}
	}
	return g.Group{
		h.Div(h.Class("assess-outlook"),
			list(ui.Field{ID: "catch-levels", Label: "Landings a year to compare", Unit: s.WeightUnit}, c.catches(f),
				advice.MaxLandings, func(c *choices, x []float64) { c.Catches = x }),
			ui.Select(ui.Field{ID: "outlook", Label: "Recruitment"}, outlooks, sc.Recruitment, func(to advice.Recruitment) { change(func(c *choices) { c.Recruitment = to }) }),
			form.Int(ui.Field{ID: "horizon", Label: "Until the start of", Lazy: true, Min: first, Max: first + advice.MaxSeasons - 1}, sc.Horizon,
				func(year int) { change(func(c *choices) { c.Horizon = &year }) })),
		ui.Details(more,
			ui.Fields(
				own,
				g.If(sc.Recruitment != advice.Fitted, // which has its own
					number(ui.Field{ID: "sigma", Label: "SD of log recruitment", Max: 3}, sc.Sigma,
						func(c *choices, x float64) { c.Sigma = &x })),
				number(ui.Field{ID: "extra-m", Label: "Extra natural mortality", Unit: "a year", Max: 3}, sc.ExtraM, func(c *choices, x float64) { c.ExtraM = x }),
				list(ui.Field{ID: "rates", Label: "Exploitation rates to add", Placeholder: "0.1, 0.2"}, c.Rates, 1, func(c *choices, x []float64) { c.Rates = x })),
			ui.Button("Back to the stock's own outlook", func() {
				form.Reset()
				change(func(c *choices) { *c = choices{} })
			}, ui.TestID("default-outlook"))),
	}
}

func checkLevels(levels []float64, most float64) error {
	if len(levels) > maxLevels {
		return fmt.Errorf("give at most %d numbers", maxLevels)
	}
	if slices.ContainsFunc(levels, func(x float64) bool { return x < 0 || x > most }) {
		return fmt.Errorf("give numbers from 0 to %g", most)
	}
	return nil
}
