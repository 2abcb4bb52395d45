package growthpage

import (
	"context"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/growth/transition"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/ui"
	"echino/web/internal/tableinput"
	"echino/web/internal/workspace"
)

// OwnTags returns the tag returns that the user gave this page, which must not
// be changed, or nil if there are only an example's.
func OwnTags(ws *workspace.Workspace) *tableinput.State {
	if s := workspace.Section[tables](ws, tablesSection).Tags; s != nil && !s.Empty() && !isExample(s) {
		return s
	}
	return nil
}

// GrowthOn builds a curve's matrix on a stock's classes, by the first method that suits it.
func GrowthOn(ctx context.Context, runner job.Runner, c Curve, st *stock.Stock) (_ stock.Growth, warnings []string, _ error) {
	s := source{Curve: c, growth: transition.Source{Estimate: c.Estimate}}
	m, err := forStock(ctx, runner, s, s.growth.Methods()[0], st, 1)
	return m.growth, m.warnings, err
}

const newStock = "new-stock"

// ForNewStock is the page's address for a user who is in the middle of starting a stock.
const ForNewStock = "#/growth?for=" + newStock

// lendingNotice leads back to the stock that is being started. The open one is another.
func (p *Page) lendingNotice(ready bool) g.Node {
	if !p.lending {
		return nil
	}
	text := "Bring in your tag returns or type a curve, and go on to step 2."
	if c, chosen := Chosen(p.ws); chosen && !c.Example && ready && p.step >= curveStep {
		text = "Go back when you are content with " + c.Label + "."
	}
	return ui.Notice(ui.Info, "Your new stock is waiting for its growth", h.P(g.Text(text)),
		ui.Row(ui.Button("Back to the new stock", func() {
			p.lending = false
			p.host.Navigate("#/stock")
		}, ui.TestID("growth-return"))))
}
