package simulatepage

import (
	"fmt"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/advice"
	"echino/internal/core/simulate"
	"echino/internal/numfmt"
	"echino/internal/ui"
	"echino/web/internal/chart"
)

var outlooks = []ui.Option[advice.Recruitment]{{Value: advice.Recent, Label: "As in the last five years"}, {Value: advice.Average, Label: "The long-term average"}}

// harvest is the view of closed-loop trials.
func (p *page) harvest() g.Node {
	if p.general() {
		return p.noTrials()
	}
	t := &p.settings().Trial
	return g.Group{
		ui.Card("",
			h.P(g.Text("The fishery goes on into the future. Each year it is sampled and assessed, and a rule sets its next quota from the estimate. "+
				"A ramp lowers its rate as the estimated stock falls. Leave a level blank to skip it.")),
			p.levels(),
			ui.Fields(p.replicates(),
				p.count(ui.Field{ID: "years", Label: "Seasons", Min: 2, Max: simulate.MaxTrialYears}, &t.Years)),
			h.Details(h.Summary(ui.TestID("future-settings"), g.Text("Future recruitment, the ramp and depletion")), ui.Fields(
				ui.Select(ui.Field{ID: "outlook", Label: "Level of recruitment"}, outlooks, t.Recruitment, saved(p, &t.Recruitment)),
				p.number(ui.Field{ID: "steepness", Label: "Steepness", Hint: "At 1, recruits do not depend on spawners.", Min: 0.21, Max: 1}, &t.Steepness),
				p.number(ui.Field{ID: "sigma", Label: "SD of log recruitment", Max: 1.5}, &t.Sigma),
				p.percent(ui.Field{ID: "trigger", Label: "The ramp starts to fall at", Hint: "Of the first year's biomass, as estimated.", Min: 1, Max: 200}, &t.Trigger),
				p.percent(ui.Field{ID: "limit", Label: "The ramp closes the fishery at", Max: 200}, &t.Limit),
				p.percent(ui.Field{ID: "depleted", Label: "The stock is depleted below", Hint: "Of the first year's true biomass.", Min: 1, Max: 100}, &t.Depleted))),
			h.Details(h.Summary(ui.TestID("flaws"), g.Text("Flaws in the data")), p.flaws()),
			p.runner("Run the trials", "Fishing and assessing", p.opener())),
		g.Iff(p.runs[harvestView].results != nil, p.harvestResults),
	}
}

// levels are the fields for three rules of each kind.
func (p *page) levels() g.Node {
	var rows g.Group
	for i, kind := range simulate.Kinds {
		heading, fields := kind.Label()+" (% of exploitable biomass)", g.Group{}
		for j := range 3 {
			at := &p.settings().Levels[i][j]
			field := ui.Field{ID: fmt.Sprint(kind, "-", j+1), Label: fmt.Sprint(kind.Label(), " ", j+1), Bare: true, Optional: true, Max: 100}
			if kind == simulate.Catch {
				heading, field.Max = fmt.Sprintf("%s (%s a year)", kind.Label(), p.ws.Stock().WeightUnit), 1e15
				fields = append(fields, p.number(field, at))
			} else {
				fields = append(fields, p.percent(field, at))
			}
		}
		rows = append(rows, h.Div(h.Role("group"), h.Aria("label", heading), h.P(g.Text(heading)), fields))
	}
	return h.Div(h.Class("simulate-levels"), rows)
}

// An aspect is one side of a rule's performance.
type aspect struct {
	axis chart.Axis
	of   func(simulate.Performance) float64
}

func (p *page) harvestResults() g.Node {
	r := p.runs[harvestView].results
	yield := aspect{chart.Axis{Label: "Yield", Unit: r.WeightUnit + " a year"}, func(p simulate.Performance) float64 { return p.Yield.Median }}
	change := aspect{chart.Axis{Label: "Yearly change in catch", Unit: "%", Zero: true}, func(p simulate.Performance) float64 { return 100 * p.Variability.Median }}
	risk := aspect{chart.Axis{Label: "Risk of depletion", Unit: "seasons in 100", Zero: true}, func(p simulate.Performance) float64 { return 100 * p.Risk }}
	trade := func(id, title string, x, y aspect, caption func(*simulate.Results) string) g.Node {
		return p.figure(id, "", func() chart.Figure { return tradeOff(r, title, caption(r), x, y) })
	}
	return g.Group{
		ui.Card("Yield, steadiness and risk",
			p.heading(),
			chart.TableView(p.host, "rules", r.RuleTable()),
			trade("yield-risk", "Yield against risk", risk, yield, safest),
			ui.Grid(
				trade("yield-variability", "Yield against variability", change, yield, richest),
				trade("variability-risk", "Variability against risk", risk, change, steadiest)),
			ui.Row(p.download())),
		ui.Card("The years under each rule",
			p.figure("future-biomass", "", func() chart.Figure { return futureBiomass(r) }),
			p.figure("future-catch", "", func() chart.Figure { return futureCatch(r) })),
	}
}

func tradeOff(r *simulate.Results, title, caption string, x, y aspect) chart.Chart {
	c := chart.Chart{Title: title, Caption: caption, X: x.axis, Y: y.axis}
	for i, kind := range simulate.Kinds {
		points := chart.Points{Name: kind.Label(), Colour: chart.Colour(i + 1)}
		for _, p := range r.Rules {
			if p.Kind == kind {
				points.X, points.Y, points.Labels = append(points.X, x.of(p)), append(points.Y, y.of(p)), append(points.Labels, p.Amount(r.WeightUnit))
			}
		}
		if points.X != nil {
			c.Layers = append(c.Layers, points)
		}
	}
	return c
}

// lowRisk is the share of depleted seasons up to which the captions call a rule safe.
const lowRisk = 0.1

// best returns the rule with the highest score among those whose risk is at most a limit, or nil.
func best(r *simulate.Results, limit float64, score func(simulate.Performance) float64) (found *simulate.Performance) {
	for _, p := range r.Rules {
		if p.Risk <= limit && (found == nil || score(p) > score(*found)) {
			found = &p
		}
	}
	return found
}

func medianYield(p simulate.Performance) float64 { return p.Yield.Median }

const noneSafe = "Every rule leaves the stock depleted in more than 10 seasons in 100."

func safest(r *simulate.Results) string {
	p := best(r, lowRisk, medianYield)
	if p == nil {
		return noneSafe
	}
	return fmt.Sprintf("Of the rules with a risk of at most 10 in 100, “%s” yields most.", p.Label(r.WeightUnit))
}

func richest(r *simulate.Results) string {
	p := best(r, 1, medianYield)
	return fmt.Sprintf("“%s” yields most of all, with a catch that changes by %s a year.", p.Label(r.WeightUnit), numfmt.Percent(p.Variability.Median, 0))
}

func steadiest(r *simulate.Results) string {
	p := best(r, lowRisk, func(p simulate.Performance) float64 { return -p.Variability.Median })
	if p == nil {
		return noneSafe
	}
	return fmt.Sprintf("Of the rules with a risk of at most 10 in 100, “%s” has the steadiest catch.", p.Label(r.WeightUnit))
}

func futureBiomass(r *simulate.Results) chart.Figure {
	panels := chart.Panels{Title: "True total biomass", Caption: "A rule is risky where its band lies below the line.", ShareX: true, ShareY: true}
	for _, p := range r.Rules {
		panels.Charts = append(panels.Charts, chart.Chart{
			Title: p.Label(r.WeightUnit), X: chart.YearAxis, Y: chart.Axis{Label: "Biomass", Unit: fmt.Sprintf("%% of %d", r.FirstYear), Zero: true},
			Layers: append(fan(r.LastYear+1, p.Depletion, 100), chart.HLine{Y: 100 * r.Design.Trial.Depleted, Label: "Depleted"}),
		})
	}
	return panels
}

func futureCatch(r *simulate.Results) chart.Figure {
	panels := chart.Panels{Title: "True catch", Caption: "A constant catch falls away where the stock can no longer bear it.", ShareX: true, ShareY: true}
	for _, p := range r.Rules {
		panels.Charts = append(panels.Charts, chart.Chart{
			Title: p.Label(r.WeightUnit), X: chart.YearAxis, Y: chart.Axis{Label: "Catch", Unit: r.WeightUnit, Zero: true}, Layers: fan(r.LastYear+1, p.Catch, 1),
		})
	}
	return panels
}
