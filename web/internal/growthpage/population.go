package growthpage

import (
	"cmp"
	"context"
	"fmt"
	"math"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/growth/transition"
	"echino/internal/core/lefkovitch"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/ui"
	"echino/web/internal/chart"
)

// populationView adds survival and fecundity to the matrix of the step before.
func (p *Page) populationView(s source) g.Node {
	const title = "As a Lefkovitch matrix"
	classes, err := p.classes(s)
	if err != nil {
		return ui.Card(title, p.blocked(err, matrixStep))
	}
	c, vitals := p.choices(), p.choices().Vitals
	madeUp := vitals.Survival == nil || vitals.Fecundity == nil
	if vitals.Survival == nil {
		vitals.Survival = []float64{0.8}
	}
	if vitals.Fecundity == nil {
		vitals.Fecundity = []float64{0.8}
	}
	vitals.MatureSize = cmp.Or(vitals.MatureSize, numfmt.Round(classes.Edges[classes.Count()/2], 6))
	each := fmt.Sprintf("One value, or one for each of the %d classes.", classes.Count())
	fields := g.Group{
		h.P(g.Text("Add survival and fecundity to see how a population with this growth would change, on the classes of the Matrix step.")),
		ui.Fields(
			p.form.List(ui.Field{ID: "survival", Label: "Survival", Unit: "a year", Hint: each}, vitals.Survival, set(p, &c.Vitals.Survival)),
			p.form.List(ui.Field{ID: "fecundity", Label: "Fecundity", Unit: "a year", Hint: "Female recruits for each female. " + each}, vitals.Fecundity, set(p, &c.Vitals.Fecundity)),
			g.If(len(vitals.Fecundity) == 1, p.number(ui.Field{ID: "mature-size", Label: "Size at maturity", Unit: s.Unit, Positive: true}, vitals.MatureSize, set(p, &c.Vitals.MatureSize))),
			p.startFields(&c.Start)),
		g.If(madeUp, ui.Notice(ui.Info, "", h.P(g.Text("Survival and fecundity start as made-up values. Enter your own before you use these results.")))),
	}
	request := lefkovitch.Request{Vitals: vitals, Start: c.Start, Growth: transition.Request{Source: s.growth, Method: p.method(s), Classes: classes, Seed: p.seed()}}
	key := keyOf(s.key, p.method(s), classes, p.seed(), vitals, c.Start)
	if waiting := p.projecting.need(p, work[lefkovitch.Population]{
		id: "population", key: key, label: "Analysing the matrix", into: &p.population,
		run: func(ctx context.Context, progress job.Progress) (lefkovitch.Population, error) {
			return lefkovitch.Task.Call(ctx, p.host.Runner(), request, progress)
		},
	}); waiting != nil {
		return ui.Card(title, fields, waiting)
	}
	population := p.population.Value
	return g.Group{
		ui.Card(title, fields, p.analysisView(analysis{population, classes.Labels(), classAxis(classes, s.Unit), key})),
		g.Iff(len(population.ByClasses) > 1, func() g.Node {
			return ui.Card("With more or fewer classes",
				p.figure("lambda-by-classes", key, func() chart.Chart { return resolutionChart(population) }),
				chart.TableView(p.host, "by-classes", population.ResolutionTable(s.Unit)))
		}),
	}
}

func (p *Page) startFields(start *lefkovitch.Start) g.Node {
	return g.Group{
		p.form.List(ui.Field{ID: "initial-numbers", Label: "Numbers at the start", Placeholder: "1,000 in all", Hint: "One for each class."}, start.Numbers, set(p, &start.Numbers)),
		p.form.Int(ui.Field{ID: "projection-years", Label: "Years to project", Min: 1, Max: 500, Lazy: true}, cmp.Or(start.Years, 20), set(p, &start.Years)),
	}
}

func resolutionChart(population lefkovitch.Population) chart.Chart {
	all := population.ByClasses
	counts := column(all, func(r lefkovitch.Resolution) float64 { return float64(r.Classes) })
	first, last := all[0], all[len(all)-1]
	c := chart.Chart{
		Title: "λ and the number of classes", X: chart.Axis{Label: "Equal classes", Whole: true}, Y: chart.Axis{Label: "λ", Unit: "a year"},
		Caption: fmt.Sprintf("λ is %s with %d classes and %s with %d.", numfmt.Fixed(first.Lambda, 3), first.Classes, numfmt.Fixed(last.Lambda, 3), last.Classes),
	}
	if math.Abs(first.Lambda-last.Lambda) > 0.001 {
		c.Caption += " Wide classes let a few animals grow far too fast."
	}
	if population.Slow != nil {
		c.Layers = append(c.Layers, chart.Band{
			Name: limitsName, X: counts,
			Low: column(all, func(r lefkovitch.Resolution) float64 { return r.Lower }), High: column(all, func(r lefkovitch.Resolution) float64 { return r.Upper }),
		})
	}
	c.Layers = append(c.Layers, chart.Line{Name: "λ", X: counts, Y: column(all, func(r lefkovitch.Resolution) float64 { return r.Lambda }), Dots: true})
	return c
}
