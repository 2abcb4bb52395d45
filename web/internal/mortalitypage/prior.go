package mortalitypage

import (
	"math"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/growth"
	"echino/internal/core/mortality"
	"echino/internal/core/stock"
	"echino/internal/numfmt"
	"echino/internal/ui"
	"echino/web/internal/workspace"
)

// offer is an estimate of natural mortality that may become the stock's prior.
type offer struct {
	id        string
	value, sd float64
	none      string // why there is no estimate, if there is none
	remarks   []string
	choice    g.Node // among several estimates

	simulated, stale, warned bool
}

const priorEdit = "the new prior on M"

func (p *page) priorCard(o offer) g.Node {
	old, _ := p.ws.Stock().Prior(stock.M)
	prior, ok := mortality.Prior(old, o.value, o.sd)
	if o.none == "" && !ok {
		o.none = "This estimate is too near zero, or too uncertain, to serve as a prior."
	}
	card := func(children ...g.Node) g.Node {
		return ui.Card("Use it in the assessment", ui.TestID(o.id+"-prior"), o.choice, g.Group(children))
	}
	if o.none != "" {
		return card(h.P(g.Text(o.none)))
	}
	if s := p.ws.Stock(); s.General != nil {
		return card(
			h.P(g.Textf("%s is a general stock, which may have an M for each sex and maturity. "+
				"Give this estimate to those that it suits, in its parameters table.", s.Name)),
			ui.Stats(ui.Stat("As a prior", "lognormal",
				"centre "+numfmt.Short(prior.Centre, 3)+", spread "+numfmt.Short(prior.Spread, 3))),
			g.Map(o.remarks, ui.Hint),
			g.If(o.warned, ui.Hint("The fit has warnings. Read them first.")),
			g.If(o.stale, ui.Hint("The estimate is out of date. Run it again first.")),
			g.If(o.simulated, simulatedPrior),
			ui.LinkButton("Open its parameters", "#/stock?view=parameters"))
	}
	if old == prior {
		undo, _ := p.ws.Undoable()
		return card(
			ui.Notice(ui.Good, "", h.Role("status"), h.P(g.Text("This is now the prior on M of "+p.ws.Stock().Name+": "+priorWords(prior)+"."))),
			g.If(o.simulated, simulatedPrior),
			ui.Row(ui.LinkButton("Fit the stock", "#/assess", ui.Primary),
				g.If(undo == priorEdit, ui.Button("Undo", p.ws.Undo, ui.TestID(o.id+"-prior-undo")))))
	}
	return card(
		ui.Stats(priorTile("The stock’s prior on M now", old), priorTile("From this estimate", prior)),
		g.Map(o.remarks, ui.Hint),
		g.If(o.warned, ui.Hint("The fit has warnings, and the prior will not carry them. Read them first.")),
		g.If(o.stale, ui.Hint("The estimate is out of date. Run it again first.")),
		g.If(o.simulated, simulatedPrior),
		ui.Button("Use as the prior on M", func() {
			p.ws.Edit(priorEdit, func(s *stock.Stock) { workspace.SetPriorOnM(s, prior, o.simulated) })
		}, ui.TestID(o.id+"-use-prior"), ui.Disabled(o.stale)))
}

var simulatedPrior = ui.Notice(ui.Warning, "", h.P(g.Text("This estimate comes from simulated data. Use it only to try things out.")))

func priorTile(label string, p stock.Prior) g.Node {
	switch p.Distribution {
	case stock.Uniform:
		return ui.Stat(label, numfmt.Interval(p.Lower, p.Upper), "uniform")
	case stock.Fixed:
		return ui.Stat(label, numfmt.Short(p.Value(), 3), "fixed")
	}
	return ui.Stat(label, numfmt.Short(p.Centre, 3), priorWords(p))
}

func priorWords(p stock.Prior) string {
	if p.Distribution != stock.Lognormal {
		return string(p.Distribution) + ", with spread " + numfmt.Short(p.Spread, 3)
	}
	reach := math.Exp(growth.Normal95 * p.Spread)
	return "lognormal, with median " + numfmt.Short(p.Centre, 3) + " and 95% from " + numfmt.Interval(max(p.Centre/reach, p.Lower), min(p.Centre*reach, p.Upper))
}
