package fitview

import (
	"fmt"
	"reflect"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/advice"
	"echino/internal/core/maine"
	"echino/internal/core/stock"
	"echino/internal/tabular"
)

// maineName names the built-in stock that has the same years, landings and size
// limits as s, whatever the model, or is "".
func maineName(s *stock.Stock) string {
	for i, m := range maine.Stocks() {
		if m.FirstYear == s.FirstYear && m.WeightUnit == s.WeightUnit && slices.Equal(m.Seasons, s.Seasons) && sameIndex(m, s) {
			return maine.Names[i]
		}
	}
	return ""
}

// sameIndex tells Maine's data from a simulated fishery with Maine's landings.
func sameIndex(m, s *stock.Stock) bool {
	return slices.ContainsFunc(s.Indices, func(index stock.Index) bool { return reflect.DeepEqual(index.Points, m.Indices[0].Points) })
}

// Published sets the summary beside the Maine report's. It is empty for other data.
func (f *Fit) Published() Section {
	published, ok := maine.PublishedFor(f.maine)
	if !ok {
		return Section{}
	}
	t := tabular.Table{
		Title: "This run beside the published estimates", Warning: f.Caution(),
		Header: []string{"Quantity", "Median", "5%", "95%", "Published median", "Published 5%", "Published 95%", "Inside"},
	}
	inside := 0
	for _, e := range published.Summary {
		q, verdict := f.Quantity(e.Name), "yes"
		switch {
		case !f.Known(q):
			verdict = ""
		case q.Median < e.Q05:
			verdict = "no, lower"
		case q.Median > e.Q95:
			verdict = "no, higher"
		default:
			inside++
		}
		row := f.estimateRow(q)[:4]
		t.Add(append(row, tabular.Num(e.Median), tabular.Num(e.Q05), tabular.Num(e.Q95), tabular.Text(verdict))...)
	}
	t.Caption = fmt.Sprintf("%d of this run's %d medians lie inside the published 5–95%% ranges. %s", inside, len(t.Rows), maine.Credit)
	return Section{Tables: []tabular.Table{t.Named("published-table")}}
}

// Account says how Echino's results differ from the Maine report's, and why. It
// is nil for other data.
func (f *Fit) Account() g.Node {
	if f.maine == "" {
		return nil
	}
	item := func(lead, text string) g.Node { return h.Li(h.Strong(g.Text(lead)), g.Text(" "+text)) }
	return h.Div(h.Class("account"), g.Attr("data-testid", "published-account"),
		h.P(g.Text("The report's code is lost, and its equations contradict each other in places. No reading of them reproduces its tables exactly, "+
			"and Echino has not been tuned to match them.")),
		g.If(f.Stock.Model().Any(), h.P(g.Textf("The report's model is the classic one, which the points below describe. "+
			"This run is of %s, and is not meant to match it.", f.Stock.Model().Phrase()))),
		h.Ul(
			item("The default settings", "remove exactly the landings, and keep the priors of the report's data files. Natural mortality comes out at "+
				"0.12–0.13 a year against the report's 0.16–0.17, and recent recruitment about twice as high. "+
				"Over the four data sets, 28 of 44 medians lie inside the published ranges."),
			item("The report preset", "takes landings as the report's main text does, and centres the prior on natural mortality at 0.15, a value that we infer "+
				"and the report does not state. Then 38 of 44 medians lie inside. Biomass in 1987 is still 15–20% lower, and Zone 1's recruitment in 2001 about twice as high."),
			item("For Zone 1, both are more hopeful than the report.", "At 750 t a year it gives 35 in 100 for a fall in total biomass, and Echino gives fewer than 10 in 100.")))
}

// hopeful is the caution that goes with advice for Zone 1, or "".
func (f *Fit) hopeful() string {
	if f.origin != "zone1" && f.origin != "zone1a" || f.Stock.Model().Any() {
		return ""
	}
	return "Under its usual settings Echino is more hopeful for Zone 1 than the Maine report, which gave 35 in 100 for a fall in total biomass at 750 t a year."
}

// CatchLevels are those around a general stock's ABC, and otherwise the stock's own.
func (f *Fit) CatchLevels() []float64 {
	if f.General() {
		return f.Result.CatchLevels()
	}
	return CatchLevels(f.Stock)
}

// CatchLevels are round landings to compare and, for Maine, those that the report tried.
func CatchLevels(s *stock.Stock) []float64 {
	levels := advice.CatchLevels(s)
	published, _ := maine.PublishedFor(maineName(s))
	for _, risk := range published.Risk {
		levels = append(levels, risk.Catch)
	}
	slices.Sort(levels)
	return slices.Compact(levels)
}

// publishedRisks has a row for each scenario that the report also tried.
func (a *Advice) publishedRisks() []tabular.Table {
	published, _ := maine.PublishedFor(a.maine)
	t := tabular.Table{
		Title: "These risks beside the published ones", Warning: a.Fit.Caution(),
		Caption: "Chances in 100 of being lower in 2006. The published ones were read from the report's plots, so they are approximate.",
		Header: []string{
			"Landings (t a year)", "Total biomass", "Total, published", "Exploitable biomass", "Exploitable, published", "Recruitment", "Recruitment, published",
		},
	}
	for _, p := range published.Risk {
		asked := advice.DefaultScenario(maine.Stocks()[slices.Index(maine.Names, a.maine)]).WithCatch(p.Catch)
		if i := slices.IndexFunc(a.Scenarios, func(sc advice.Scenario) bool { return reflect.DeepEqual(sc, asked) }); i >= 0 {
			o := a.Outcomes[i]
			t.Add(
				tabular.Num(p.Catch), tabular.Chance(o.TotalBiomassLower), tabular.Chance(p.TotalBiomassLower),
				tabular.Chance(o.ExploitableBiomassLower), tabular.Chance(p.ExploitableBiomassLower),
				tabular.Chance(o.RecruitsLower), tabular.Chance(p.RecruitsLower),
			)
		}
	}
	if t.Rows == nil {
		return nil
	}
	return []tabular.Table{t.Named("published-risk-table")}
}

// Prepare does ahead of time what would slow the first call of New.
func Prepare() { maine.Stocks() }
