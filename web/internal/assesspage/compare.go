package assesspage

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/project"
	"echino/internal/job"
	"echino/internal/ui"
	"echino/web/internal/fitview"
)

// maxEarlier bounds the runs of this visit that stay in memory.
const maxEarlier = 4

// compare is the second run, B, beside the one on show.
type compare struct {
	// earlier holds the runs that have been on show, of any stock, the latest first.
	earlier []*run
	// chosen is a kept run or an earlier one's inputs, and other the same run restored.
	chosen  *project.Run
	other   *run
	advice  *fitview.Advice
	serial  int
	task    ui.Task
	form    ui.Form
	name    string
	problem error
}

// replace notes that one run has taken another's place on show. Either may be nil.
func (c *compare) replace(old, next *run) {
	c.task.Reset()
	c.chosen, c.other, c.advice, c.problem = nil, nil, nil, nil
	// A mode that is followed by a run of the same stock is part of that run.
	absorbed := old != nil && old.ModeOnly() && next != nil && next.inputs.Stock == old.inputs.Stock
	if old != nil && !absorbed {
		same := func(r *run) bool {
			return r.inputs.Stock == old.inputs.Stock && r.inputs.Settings == old.inputs.Settings && r.ModeOnly() == old.ModeOnly()
		}
		c.earlier = slices.Insert(slices.DeleteFunc(c.earlier, same), 0, old)
		c.earlier = slices.Delete(c.earlier, min(len(c.earlier), maxEarlier), len(c.earlier))
	}
}

func (p *page) choose(chosen *project.Run) {
	c := &p.compare
	c.chosen, c.other = chosen, nil
	if i := slices.IndexFunc(c.earlier, func(r *run) bool { return &r.inputs == chosen }); i >= 0 {
		c.other = c.earlier[i]
	}
	p.projectOther()
}

// projectOther restores run B if need be, and projects it as run A has been.
func (p *page) projectOther() {
	c := &p.compare
	if c.advice = nil; c.chosen == nil {
		return
	}
	type found struct {
		run    *run
		advice *fitview.Advice
	}
	chosen, known, adviceA := *c.chosen, c.other, p.outlook.advice
	c.serial++
	ui.Start(&c.task, p.host, "Working out run B", func(ctx context.Context, progress job.Progress) (b found, err error) {
		if b.run = known; known == nil {
			if b.run, err = restore(ctx, p.host.Runner(), chosen); err != nil {
				return b, err
			}
		}
		if adviceA != nil && fitview.Comparable(adviceA.Stock, b.run.Stock) == nil && b.run.CanProject(adviceA.Scenarios) {
			b.advice, err = b.run.Project(ctx, p.host.Runner(), adviceA.Scenarios, progress)
		}
		return b, err
	}, func(b found) { c.other, c.advice = b.run, b.advice })
}

// title tells a run from its likely neighbours.
func title(r *project.Run) string {
	s, model := r.Settings.WithDefaults(), r.Stock.Model().Describe()
	switch {
	case r.ModeOnly:
		return fmt.Sprintf("%s (%s, the mode alone)", r.Stock.Name, model)
	case r.Stock.General != nil:
		return fmt.Sprintf("%s (%s, %s, seed %d)", r.Stock.Name, model, s.Sampler, s.Seed)
	}
	rule := r.Stock.Options.WithDefaults().Exploitation
	return fmt.Sprintf("%s (%s, %s rule, %s, seed %d)", r.Stock.Name, model, rule, s.Sampler, s.Seed)
}

// compared is the comparison that the user has chosen, or nil.
func (p *page) compared() *fitview.Comparison {
	c := &p.compare
	if c.other == nil || fitview.Comparable(p.current.Stock, c.other.Stock) != nil {
		return nil
	}
	return &fitview.Comparison{A: p.current.Fit, B: c.other.Fit, AdviceA: p.outlook.advice, AdviceB: c.advice}
}

func (p *page) comparison(r *run) g.Node {
	c, kept := &p.compare, p.ws.Kept()
	var options []ui.Option[*project.Run]
	for i := range kept {
		options = append(options, ui.Option[*project.Run]{Value: &kept[i], Label: "Kept: " + kept[i].Name})
	}
	for i, earlier := range c.earlier {
		options = append(options, ui.Option[*project.Run]{Value: &earlier.inputs, Label: fmt.Sprintf("Earlier %d: %s", i+1, title(&earlier.inputs))})
	}
	choice := ui.Hint("There is no other run yet. Change a setting, the data or the stock, and run the assessment again.")
	if options != nil {
		choice = ui.Select(ui.Field{ID: "compare-with", Label: "Run B"}, options, c.chosen, p.choose)
	}
	var body g.Node
	if both := p.compared(); both != nil {
		version := fmt.Sprint(r.version, " ", c.serial)
		body = g.Group{p.section(version, both.Differences()), p.section(version, both.Results())}
	} else if c.other != nil {
		body = ui.Error(fitview.Comparable(r.Stock, c.other.Stock))
	}
	return g.Group{
		ui.Card("Compare two runs", h.P(g.Text("Run A is the one above: "+title(&r.inputs)+".")), choice, c.task.View(ui.TestID("compare-status")), body),
		p.keeping(r),
	}
}

// keeping puts runs aside in the project, and removes them.
func (p *page) keeping(r *run) g.Node {
	c := &p.compare
	fallback := fmt.Sprintf("Run %d", len(p.ws.Kept())+1)
	var rows g.Group
	for i, kept := range p.ws.Kept() {
		rows = append(rows, ui.Row(h.Span(h.Strong(g.Text(kept.Name)), g.Text(" · "+title(&kept))),
			ui.Button("Remove", func() {
				c.replace(nil, nil)
				p.ws.Drop(i)
			}, ui.Quiet, h.Aria("label", "Remove "+kept.Name))))
	}
	return ui.Card("Kept runs",
		ui.Hint("Earlier runs last until you close or reload this tab. A kept run is saved with the project."),
		rows,
		ui.Row(
			c.form.Text(ui.Field{ID: "run-name", Label: "Name for this run", Placeholder: fallback, Attrs: []g.Node{h.MaxLength("80")}}, c.name, ui.Set(&c.name)),
			ui.Button("Keep this run", func() {
				c.replace(nil, nil)
				if c.problem = p.ws.Keep(cmp.Or(strings.TrimSpace(c.name), fallback)); c.problem == nil {
					c.name = ""
				}
			}, ui.TestID("keep-run"), ui.Disabled(r.saving || r.aside))),
		g.If(r.aside, ui.Hint("The project holds this stock’s posterior, which has the same mode. "+
			"Reload the page to see it, or to keep it.")),
		ui.Error(c.problem))
}
