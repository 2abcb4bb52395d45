package stockpage

import (
	"fmt"
	"strconv"

	g "maragu.dev/gomponents"

	"echino/internal/core/stock"
	"echino/internal/ui"
	"echino/web/internal/workspace"
)

// catchabilityID begins the ids of the cells of index i's prior on the Priors tab.
func catchabilityID(i int) string { return "priors-" + string(stock.Catchability(i)) + "-" }

var catchabilities = []ui.Option[stock.Distribution]{
	{Label: "Free"},
	{Value: stock.Fixed, Label: "Fixed"},
	{Value: stock.Lognormal, Label: "With a prior"},
}

// catchabilityAt returns a prior of a family, at or around q.
func catchabilityAt(family stock.Distribution, q float64) stock.Prior {
	prior := stock.Prior{Distribution: family}
	switch family {
	case "":
		return prior
	case stock.Fixed:
		prior.Start = &q
	default:
		prior.Centre, prior.Spread = q, 0.3
	}
	prior.Lower, prior.Upper = stock.CatchabilityBounds(q)
	return prior
}

// catchabilityFields choose how index i's catchability is found. The Priors tab has the whole of a prior.
func (p *Page) catchabilityFields(i int) g.Node {
	s, n := p.ws.Stock(), strconv.Itoa(i+1)
	index := s.Indices[i]
	family, q := index.Catchability.Distribution, index.Catchability.Value()
	field := ui.Field{ID: "index-" + n + "-catchability", Label: "Catchability"}
	switch family {
	case "":
		q = 1
		field.Hint = "Only the rise and fall of the index counts."
	case stock.Fixed:
	default:
		family = stock.Lognormal
		field.Hint = "Set it under Priors. At 1, the index is the stock in " + s.UnitOf(index) + "."
	}
	menu := ui.Select(field, catchabilities, family, func(to stock.Distribution) {
		p.edit("the catchability", func(s *stock.Stock, d workspace.Drafts) {
			s.Indices[i].Catchability = catchabilityAt(to, q)
			dropDrafts(d, catchabilityID(i))
			dropDrafts(d, "index-"+n+"-q")
		})
	})
	if family != stock.Fixed {
		return menu
	}
	value := number(q, aboveZero, func(s *stock.Stock, q float64) { s.Indices[i].Catchability = catchabilityAt(stock.Fixed, q) })
	hint := fmt.Sprintf("At 1, the index is the stock in %s.", s.UnitOf(index))
	return g.Group{menu, p.field(ui.Field{Label: "Fixed at", Hint: hint}, value.named("index", n, "q"))}
}
