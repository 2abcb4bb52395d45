package stockpage

import (
	"fmt"
	"math"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/ui"
	"echino/internal/words"
	"echino/web/internal/workspace"
)

var parameterTitles = map[stock.Parameter]string{
	stock.LnR0:        "Log of mean recruitment, in animals",
	stock.M:           "Natural mortality, a year",
	stock.L50:         "Size at which the fishery selects half",
	stock.Slope:       "Slope of the fishery's selectivity",
	stock.Rho:         "Autocorrelation of recruitment, squared",
	stock.Eps:         "Each year's surprise in log recruitment",
	stock.SurveyL50:   "Size at which the survey selects half",
	stock.SurveySlope: "Slope of the survey's selectivity",
	stock.Power:       "Power of biomass that CPUE follows",
	stock.Theta:       "Precision of the Dirichlet-multinomial",
	stock.U0:          "Exploitation rate before the first year",
	stock.SigmaR:      "Long-run SD of log recruitment",
	stock.Steepness:   "Share of unfished recruitment that a fifth of the spawners give",
	stock.SigmaM:      "Long-run SD of the drift in log M",
	stock.SigmaQ:      "Long-run SD of the drift in log catchability",
	stock.ExtraSD:     "SD of the log of each index, beyond any CV",
}

// priorLabels names the centre and the spread of the families that have them.
var priorLabels = map[stock.Distribution][2]string{
	stock.Normal:    {"Mean", "SD"},
	stock.Lognormal: {"Median", "SD of the log"},
	stock.Cauchy:    {"Median", "Spread, as a CV"},
}

func changePrior(s *stock.Stock, name stock.Parameter, change func(*stock.Prior)) {
	prior, _ := s.Prior(name)
	change(&prior)
	s.SetPrior(name, prior)
}

// setFamily changes a prior's distribution. It keeps the prior centred where it
// was, and as wide for its size.
func setFamily(prior *stock.Prior, to stock.Distribution) {
	from, value := prior.Distribution, prior.Value()
	if _, centred := priorLabels[from]; centred {
		value = prior.Centre
	}
	prior.Distribution = to
	if to == stock.Fixed {
		prior.Start = &value
	}
	if _, centred := priorLabels[to]; !centred {
		return
	}
	relative := 0.5
	switch {
	case from == stock.Normal && value != 0:
		relative = prior.Spread / math.Abs(value)
	case from == stock.Lognormal || from == stock.Cauchy:
		relative = prior.Spread
	}
	prior.Centre, prior.Spread = value, relative
	if to == stock.Normal && value != 0 {
		prior.Spread *= math.Abs(value)
	}
}

// startCell may be blank, which is not the same as zero.
func startCell(prior stock.Prior, name stock.Parameter) cell {
	put := func(s *stock.Stock, start *float64) { changePrior(s, name, func(p *stock.Prior) { p.Start = start }) }
	c := number(prior.Value(), anyNumber, func(s *stock.Stock, x float64) { put(s, &x) })
	if prior.Distribution == stock.Fixed {
		return c
	}
	if prior.Start == nil {
		c.text = ""
	}
	setNumber := c.set
	c.ghost, c.set = "automatic", func(s *stock.Stock, text string) *fault.Error {
		if strings.TrimSpace(text) != "" {
			return setNumber(s, text)
		}
		put(s, nil)
		return nil
	}
	return c
}

func (p *Page) priorsView() g.Node {
	s := p.ws.Stock()
	nodes := g.Group{ui.Hint("Every prior is cut off at its bounds. The one on natural mortality usually matters most, because size data say little about it.")}
	for _, name := range slices.Concat(stock.Parameters, s.Catchabilities()) {
		_, given := s.Prior(name)
		if given || s.Options.Uses(name) {
			nodes = append(nodes, p.priorView(name))
		}
	}
	return nodes
}

func (p *Page) priorView(name stock.Parameter) g.Node {
	s, id := p.ws.Stock(), "priors-"+string(name)
	prior, given := s.Prior(name)
	edit := func(change func(*stock.Stock)) {
		p.edit("the prior on "+s.NameOf(name), func(s *stock.Stock, d workspace.Drafts) {
			change(s)
			dropDrafts(d, id+"-")
			i, ofIndex := name.Index()
			if ofIndex {
				delete(d, fmt.Sprintf("index-%d-q", i+1))
			}
		})
	}
	part := func(key, label string, r rule, at func(*stock.Prior) *float64) g.Node {
		c := number(*at(&prior), r, func(s *stock.Stock, x float64) { changePrior(s, name, func(p *stock.Prior) { *at(p) = x }) })
		return p.field(ui.Field{Label: label}, c.named("priors", string(name), key))
	}
	fields := g.Group{ui.Select(ui.Field{ID: id, Label: "Distribution"}, ui.Options(stock.Distributions...), prior.Distribution,
		func(to stock.Distribution) {
			edit(func(s *stock.Stock) { changePrior(s, name, func(p *stock.Prior) { setFamily(p, to) }) })
		})}
	if labels, ok := priorLabels[prior.Distribution]; ok {
		fields = append(fields,
			part("centre", labels[0], anyNumber, func(p *stock.Prior) *float64 { return &p.Centre }),
			part("spread", labels[1], aboveZero, func(p *stock.Prior) *float64 { return &p.Spread }))
	}
	start := "Held at"
	if prior.Distribution != stock.Fixed {
		start = "Search starts at"
		fields = append(fields,
			part("lower", "Lower bound", anyNumber, func(p *stock.Prior) *float64 { return &p.Lower }),
			part("upper", "Upper bound", anyNumber, func(p *stock.Prior) *float64 { return &p.Upper }))
	}
	fields = append(fields, p.field(ui.Field{Label: start}, startCell(prior, name).named("priors", string(name), "start")))

	title, status := parameterTitles[name], ui.Badge(ui.Info, "Assumed")
	_, ofIndex := name.Index()
	if ofIndex {
		title = "Catchability"
		status = ui.Button("Leave it free",
			func() { edit(func(s *stock.Stock) { s.SetPrior(name, stock.Prior{}) }) }, ui.Quiet, ui.TestID(id+"-reset"))
	} else if given {
		status = ui.Button("Use the default", func() { edit(func(s *stock.Stock) { delete(s.Priors, name) }) }, ui.Quiet, ui.TestID(id+"-reset"))
	}
	simulated := workspace.SimulatedPrior(s)
	return h.Div(h.Class("stock-prior"), h.Role("group"), h.Aria("labelledby", id+"-title"),
		ui.Row(h.H3(h.ID(id+"-title"), g.Text(title+" "), h.Code(g.Text(words.Clip(s.NameOf(name))))),
			g.If(!s.Options.Uses(name), ui.Badge(ui.Info, "Not in this model")), status),
		g.If(name == stock.Eps && s.Options.CarriesRecruitment(),
			ui.Hint("In this model the surprises are normal, with the SD sigmaR. "+
				"An SD given here only centres the default prior on that.")),
		g.If(name == stock.M && simulated != "", ui.Notice(ui.Warning, "", ui.TestID(id+"-simulated"), h.P(g.Text(simulated)))),
		g.If(name == stock.M && s.Options.Uses(stock.SigmaM), ui.Hint("This is the long-run level, about which M drifts.")),
		ui.Fields(fields))
}
