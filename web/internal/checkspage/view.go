package checkspage

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/backtest"
	"echino/internal/core/diagnose"
	"echino/internal/ui"
	"echino/web/internal/chart"
	"echino/web/internal/checkview"
)

// View implements ui.Page.
func (p *page) View() g.Node {
	p.follow()
	top := g.Group{p.ws.Bar(), ui.Header("Check the fit", "Can this fit be trusted? Each check gives a verdict, and says what to do about it.")}
	if err := p.ws.Problem(); err != nil {
		return append(top, ui.Error(err, ui.LinkButton("Mend the data", "#/stock")))
	}
	in := p.inputs()
	results := state(p.ws).current(in)
	// The settings are drawn first, so that the buttons know of any refused text.
	settings := p.settings(in)
	blocked := ui.Disabled(p.task.Running() || len(p.form.Problems()) > 0)
	return append(top,
		p.controls(results, blocked, settings),
		ui.Card("", g.Map(diagnose.Checks, func(c diagnose.Check) g.Node { return p.row(c, results[c.Name], blocked) })),
		h.P(h.Class("hint"), g.Text("These checks can only compare the model with its own data. To see how it does where the truth is known, "),
			h.A(h.Href("#/simulate"), g.Text("test it on a simulated fishery")), g.Text(".")))
}

// fromTheFit explains why the Fit page counts checks that this page shows as not run.
const fromTheFit = "So far, the verdict on the Fit page counts only what the fit itself showed: whether it converged, " +
	"and any gross miss (under Residuals) or stock size that the data do not bound (under Profiles)."

func (p *page) controls(results diagnose.Results, blocked, settings g.Node) g.Node {
	quick := slices.DeleteFunc(slices.Clone(diagnose.Checks), func(c diagnose.Check) bool { return c.NeedsDraws })
	hint := "The quick checks use only the best fit, and take seconds."
	if p.ws.Model().General != nil {
		hint = "The quick checks use only the best fit. They refit it about a hundred times, " +
			"which can take minutes for a large stock."
	}
	hint += " The others use the posterior"
	if !p.hasRun() {
		hint += ", so they run the assessment first"
	}
	hint += ". The backtest samples it again for each cut, and the last check for each assumption, which takes longest."
	if p.ws.Preset() {
		hint += " The report preset is on."
	}
	runner := func(label string, checks []diagnose.Check, more ...g.Node) g.Node {
		return ui.Button(label, func() { p.start(checks, "", label) }, g.Group(more), blocked)
	}
	return ui.Card("",
		ui.Row(
			runner("Run all checks", diagnose.Checks, ui.Primary, ui.TestID("run-checks")),
			runner("Run the quick checks", quick, ui.TestID("run-quick-checks"))),
		ui.Hint(hint),
		p.status(""), ui.Error(p.problem), ui.Warnings("Mend these settings first", p.form.Problems()),
		g.If(len(results) == 0 && p.hasRun(), ui.Hint(fromTheFit)),
		g.If(len(results) > 0, g.Group{
			h.P(h.Role("status"), ui.TestID("checks-tally"), h.Strong(g.Text(checkview.Tally(results)))),
			h.Ul(h.Class("check-overview"), g.Map(diagnose.Checks, func(c diagnose.Check) g.Node {
				return h.Li(ui.Button(c.Title, func() { p.host.Focus("check-" + c.Name) }, ui.Quiet), p.badge(c, results[c.Name]))
			})),
		}),
		settings)
}

// status shows the task beside the button that began it.
func (p *page) status(pressed string) g.Node {
	return g.If(p.pressed == pressed, p.task.View(ui.TestID("checks-status")))
}

func (p *page) settings(in inputs) g.Node {
	options := in.options.WithDefaults()
	change := func(set func(*diagnose.Options)) {
		set(&state(p.ws).Options)
		p.ws.Save(section)
	}
	const counts = "With fewer years or starts than the defaults, or other cuts or another catch, " +
		"a check can fail the fit but does not count towards a pass."
	return ui.Details("Settings", ui.Hint(counts), ui.Fields(
		p.form.Int(ui.Field{ID: "peels", Label: "Years to peel", Hint: "For the retrospective and the hindcast.", Min: 1, Max: diagnose.MaxPeels, Lazy: true},
			options.Peels, func(n int) { change(func(o *diagnose.Options) { o.Peels = n }) }),
		p.form.Int(ui.Field{ID: "starts", Label: "Jittered starts", Hint: "More make a hidden mode easier to find.", Min: 1, Max: diagnose.MaxStarts, Lazy: true},
			options.Starts, func(n int) { change(func(o *diagnose.Options) { o.Starts = n }) }),
		p.cutsField(in, func(cuts []int) { change(func(o *diagnose.Options) { o.Cuts = cuts }) }),
		p.catchField(in, func(catch *float64) { change(func(o *diagnose.Options) { o.Catch = catch }) })))
}

// cutsField is blank for the cuts that the backtest chooses.
func (p *page) cutsField(in inputs, set func([]int)) g.Node {
	years := func(values []float64) (cuts []int) {
		for _, x := range values {
			cuts = append(cuts, int(x))
		}
		slices.Sort(cuts)
		return slices.Compact(cuts)
	}
	numbers := func(cuts []int) (values []float64) {
		for _, year := range cuts {
			values = append(values, float64(year))
		}
		return values
	}
	field := ui.Field{
		ID: "check-cuts", Label: "Cut after these years", Hint: "For the backtest. Leave it blank for the usual ones.",
		Placeholder: ui.FormatList(numbers(backtest.Cuts(in.stock))),
		CheckList: func(values []float64) error {
			if slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) || math.Abs(x) > 1e4 }) {
				return errors.New("write years, such as 2002, 2005")
			}
			o := diagnose.Options{Cuts: years(values)}
			if err := o.CheckCuts(in.stock); err != nil {
				return errors.New(err.Cause + ". " + err.Fix)
			}
			if len(o.Cuts) > backtest.MaxCuts {
				return fmt.Errorf("give at most %d years", backtest.MaxCuts)
			}
			return nil
		},
	}
	return p.form.List(field, numbers(in.options.Cuts), func(values []float64) { set(years(values)) })
}

// catchField is blank by default for a general stock, whose landings are known only once it is fitted.
func (p *page) catchField(in inputs, set func(*float64)) g.Node {
	field := ui.Field{
		ID: "check-catch", Label: "Landings a year", Unit: in.stock.WeightUnit,
		Hint: "The catch whose risks are compared.", Max: diagnose.MaxCatch, Lazy: true,
	}
	if in.stock.General != nil {
		field.Optional = true
		field.Placeholder = "As last season"
	}
	return p.form.Number(field, in.options.CatchFor(in.stock), func(x float64) {
		if field.Optional && x == 0 {
			set(nil)
		} else {
			set(&x)
		}
	})
}

// badge is a check's verdict, or why it has none.
func (p *page) badge(c diagnose.Check, result diagnose.Result) g.Node {
	note := "Not run"
	switch place := slices.IndexFunc(p.waiting, func(w diagnose.Check) bool { return w.Name == c.Name }); {
	case place == 0 && p.task.Running():
		note = "Running…"
	case place > 0 && p.task.Running():
		note = "Waiting"
	case result != nil:
		return checkview.Badge(result.Judgement().Verdict)
	case state(p.ws).Entries[c.Name] != nil:
		note = "Out of date"
	}
	return h.Span(h.Class("hint"), g.Text(note))
}

func (p *page) row(c diagnose.Check, result diagnose.Result, blocked g.Node) g.Node {
	id, label := "check-"+c.Name, "Run"
	var body g.Node
	if result != nil {
		finding := result.Judgement()
		label, body = "Run again", g.Group{h.Data("verdict", string(finding.Verdict)), checkview.Finding(finding), p.evidence(c, result)}
	}
	return h.Div(h.Class("check-item"), h.ID(id), ui.TestID(id), h.TabIndex("-1"),
		h.Div(h.Class("check-head"),
			h.Div(ui.Row(h.H2(g.Text(c.Title)), p.badge(c, result)), ui.Hint(c.Question)),
			ui.Button(label, func() { p.start([]diagnose.Check{c}, c.Name, label+": "+c.Title) },
				ui.TestID("run-"+c.Name), h.Aria("label", label+": "+c.Title), blocked)),
		p.status(c.Name), body)
}

// evidence is a result's table and charts, which are drawn only once they are asked for.
func (p *page) evidence(c diagnose.Check, result diagnose.Result) g.Node {
	table, open := result.Table(), p.open[c.Name]
	if len(table.Rows) == 0 {
		return nil
	}
	label := "Show the charts and numbers"
	if open {
		label = "Hide the charts and numbers"
	}
	toggle := ui.Button(label, func() { p.open[c.Name] = !open }, ui.Quiet, h.Class("check-toggle"), ui.TestID("show-"+c.Name),
		h.Aria("expanded", strconv.FormatBool(open)), h.Aria("label", label+": "+c.Title))
	if !open {
		return toggle
	}
	version := p.project + state(p.ws).Entries[c.Name].Stamp
	return g.Group{toggle, chart.TableView(p.host, "check-"+c.Name+"-table", table),
		ui.Grid(g.Map(checkview.Figures(result), func(f checkview.Figure) g.Node {
			return p.charts.Cached(p.host, f.ID, version, func() chart.Figure { return f.Figure })
		}))}
}
