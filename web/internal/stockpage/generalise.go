package stockpage

import (
	"context"

	g "maragu.dev/gomponents"

	"echino/internal/core/generalise"
	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/ui"
)

// generaliseView offers a copy of a classic stock as a general one.
func (p *Page) generaliseView() g.Node {
	start := func() {
		s := p.ws.Model()
		convert := func(ctx context.Context, _ job.Progress) (*stock.Stock, error) {
			return generalise.Fit(ctx, p.host.Runner(), s)
		}
		ui.Start(&p.generalising, p.host, "Fitting the stock", convert, func(wide *stock.Stock) {
			wide.Name += ", with fleets"
			p.openProject(project.Project{Stock: wide})
		})
	}
	return g.Group{
		ui.Hint("A copy of this stock can take more fleets, discards, two sexes and seasons. This one stays as it is."),
		ui.Row(ui.Button("Make a copy with fleets", start, ui.TestID("generalise"), ui.Disabled(p.ws.Problem() != nil))),
		p.generalising.View(),
	}
}
