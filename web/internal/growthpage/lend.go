package growthpage

import (
	"context"

	"echino/internal/core/growth/transition"
	"echino/internal/core/stock"
	"echino/internal/job"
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
