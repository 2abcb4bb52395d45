package simulatepage

import (
	"fmt"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/simulate"
	"echino/internal/ui"
	"echino/web/internal/chart"
)

// general reports whether the current stock has several fleets, sexes or seasons.
func (p *page) general() bool { return p.ws.Stock().General != nil }

// offered returns the flaws that the current stock has fields for. The others stay in
// the settings, for a project whose stock has changed its kind or a shift that is put back.
func (p *page) offered(f simulate.Flaws) simulate.Flaws {
	if f.MJump == 0 {
		f.MJumpYear = 0
	}
	if f.RecruitmentFall == 0 {
		f.RecruitmentFallYear = 0
	}
	s := p.ws.Stock().General
	if s == nil {
		f.OwnNoise = false
		return f
	}
	f.OwnGrowth = false
	if !simulate.HasCPUE(s) {
		f.Power = 0
	}
	if !simulate.HasPriorOnM(s) {
		f.PriorFactor = 0
	}
	return f
}

// generalResults sets one fit of a general stock beside its truth.
func (p *page) generalResults() g.Node {
	r := p.runs[truthView].results
	c := comparison{r, r.Replicates[0]}
	if c.Estimate == nil {
		return ui.Card("Truth and estimate", p.heading())
	}
	axes := []chart.Axis{{Label: "Biomass", Unit: r.WeightUnit}, {Label: "Recruits", Unit: "animals"}}
	var figures []g.Node
	for i, m := range r.General.Series() {
		y := chart.Axis{Label: "Rate of capture", Unit: "a year"}
		if i < len(axes) {
			y = axes[i]
		}
		figures = append(figures, p.figure(fmt.Sprint("true-series-", i), "", func() chart.Figure {
			return c.series(m.Label, y, m.Of)
		}))
	}
	return ui.Card("Truth and estimate",
		p.heading(),
		ui.Grid(figures...),
		chart.TableView(p.host, "true-parameters", r.ParameterTable(c.Replicate)),
		p.exporter(0, p.download()))
}

// noTrials stands in the place of the closed-loop trials.
func (p *page) noTrials() g.Node {
	return g.Group{
		ui.Notice(ui.Warning, "Harvest rules cannot be tried on this stock", ui.TestID("no-trials"),
			h.P(g.Text("They are not simulated for a stock with several fleets, sexes or seasons. "+
				"To see what a catch would do, fit the stock and project it.")),
			ui.Row(ui.LinkButton("Fit the stock", "#/assess"))),
		g.Iff(p.runs[harvestView].results != nil, p.harvestResults),
	}
}
