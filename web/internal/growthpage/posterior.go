package growthpage

import (
	"cmp"
	"context"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/growth"
	"echino/internal/core/growth/bayes"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/ui"
	"echino/web/internal/chart"
)

// posteriorOf is the Bayesian fit of a curve to the data, or nil.
func (p *Page) posteriorOf(data tagData, kind growth.Kind) *bayes.Fit {
	done := p.results().Posteriors
	i := slices.IndexFunc(done.Value, func(f bayes.Fit) bool { return f.Estimate.Curve.Kind == kind })
	if done.Key != data.key || i < 0 {
		return nil
	}
	return &done.Value[i]
}

func (p *Page) sample(data tagData, kind growth.Kind) {
	c, kinds := p.choices(), []growth.Kind{kind}
	if c.AllCurves {
		kinds = growth.Kinds()
	}
	settings := bayes.Settings{Seed: p.seed(), Draws: c.Draws}
	p.sampling.start(p, work[[]bayes.Fit]{
		key: data.key, label: "Sampling the posterior", into: &p.results().Posteriors, saved: true,
		run: func(ctx context.Context, progress job.Progress) ([]bayes.Fit, error) {
			return bayes.All(ctx, p.host.Runner(), data.Returns, kinds, settings, progress)
		},
	})
}

func (p *Page) posteriorView(s source) g.Node {
	c, kind := p.choices(), s.Estimate.Curve.Kind
	data, _ := p.readTags() // the source came from them
	if p.sampling.asked != data.key {
		p.sampling.task.Reset()
	}
	view := g.Group{
		h.P(g.Text("This fit allows for error in both measurements of each animal, as Zhang et al. (2008) do.")),
		ui.Fields(
			ui.Select(ui.Field{ID: "bayes-curves", Label: "Curves"},
				[]ui.Option[bool]{{Label: kind.Heading()}, {Value: true, Label: "All five"}}, c.AllCurves,
				set(p, &c.AllCurves)),
			p.form.Int(ui.Field{ID: "bayes-draws", Label: "Draws in each of four chains", Min: 100, Max: 100_000}, cmp.Or(c.Draws, 1000), set(p, &c.Draws))),
		ui.Button("Run the Bayesian fit", func() { p.sample(data, kind) }, ui.TestID("run-bayes"), ui.Disabled(p.sampling.task.Running())),
		p.sampling.task.View(ui.TestID("bayes-status")),
	}
	if done := p.results().Posteriors; done.Key == data.key {
		var warnings []string
		for _, f := range done.Value {
			warnings = append(warnings, f.Warnings...)
		}
		view = append(view, ui.Warnings("", warnings),
			chart.TableView(p.host, "bayes-ranking", bayes.RankingTable(done.Value)),
			chart.TableView(p.host, "bayes-parameters", bayes.ParameterTable(done.Value)))
	}
	if p.posteriorOf(data, kind) != nil {
		view = append(view, ui.Checkbox(ui.Field{ID: "use-posterior", Label: "Use this fit for the curve, the ages and the matrix"},
			!c.UseLikeliest, func(use bool) { set(p, &c.UseLikeliest)(!use) }))
	}
	return ui.Card("Bayesian fit", view)
}

// agesView shows size at age, and the age at legal size.
func (p *Page) agesView(s source) g.Node {
	c := p.choices()
	start, legal := cmp.Or(c.StartSize, growth.SettlementSize*convert("mm", s.Unit)), cmp.Or(c.LegalSize, p.legalSize(s))
	fields := ui.Fields(
		p.number(ui.Field{ID: "start-size", Label: "Size at age 0", Unit: s.Unit, Positive: true}, numfmt.Round(start, 6), set(p, &c.StartSize)),
		p.number(ui.Field{ID: "legal-size", Label: "Legal size", Unit: s.Unit, Positive: true, Optional: true}, numfmt.Round(legal, 6), set(p, &c.LegalSize)))
	key := keyOf(s.key, start, legal, p.seed())
	ages, err := p.ages.get(key, func() (growth.Ages, error) {
		if s.posterior != nil {
			return growth.NewAges(s.Estimate.Curve, s.posterior.Curves(), start, legal)
		}
		return growth.NewAges(s.Estimate.Curve, s.Estimate.Draws(p.seed()), start, legal)
	})
	if err != nil {
		return ui.Card("Size at age", fields, ui.Error(err))
	}
	var stat g.Node
	if ages.Legal != nil {
		age, interval := ages.Legal.Text()
		if interval = "95% interval: " + interval; !s.Estimate.HasBand() {
			interval = ""
		}
		stat = ui.Stats(ui.Stat("Age at legal size", age, interval))
	}
	var caution g.Node
	if doubt := growth.DoubtAges(s.growth.Returns, start); doubt != "" {
		caution = ui.Warnings("These ages are extrapolated", []string{doubt})
	}
	return ui.Card("Size at age", fields, caution, stat, p.figure("size-at-age", key, func() chart.Chart { return agesChart(s, ages) }))
}

// legalSize is that of the worked example's fishery, or of the stock's last season.
func (p *Page) legalSize(s source) float64 {
	st := p.ws.Stock()
	switch {
	case s.Example && s.growth.Returns != nil:
		return 90
	case len(st.Seasons) == 0:
		return 0
	}
	return st.Seasons[len(st.Seasons)-1].MinSize * convert(st.SizeUnit, s.Unit)
}

func agesChart(s source, ages growth.Ages) chart.Chart {
	years, tenth := chart.Steps(0, 1, len(ages.Sizes)), ages.Sizes[10]
	c := chart.Chart{
		Title: "Size at age", X: chart.Axis{Label: "Age", Unit: "years", Whole: true}, Y: chart.Axis{Label: "Size", Unit: s.Unit, Zero: true},
		Caption: "An average animal is " + numfmt.Number(tenth.Size) + " " + s.Unit + " at 10 years.",
	}
	if smallest, _ := growth.SizeRange(s.growth.Returns); s.growth.Returns != nil && smallest > ages.Start {
		c.Warning = "No animal under " + numfmt.Number(smallest) + " " + s.Unit + " was tagged. The time taken to reach that size is extrapolated, and can differ by years between curves."
	}
	if s.Estimate.HasBand() {
		c.Layers = append(c.Layers, chart.Band{
			Name: "95% interval", X: years,
			Low: column(ages.Sizes, func(a growth.SizeAtAge) float64 { return a.Lower }), High: column(ages.Sizes, func(a growth.SizeAtAge) float64 { return a.Upper }),
		})
	}
	c.Layers = append(c.Layers, chart.Line{Name: "Size", X: years, Y: column(ages.Sizes, func(a growth.SizeAtAge) float64 { return a.Size })})
	if ages.Legal != nil {
		c.Layers = append(c.Layers, chart.HLine{Y: ages.Legal.Size, Label: "Legal size"})
	}
	return c
}
