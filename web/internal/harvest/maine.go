package harvest

import (
	"fmt"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/adaptive"
	"echino/internal/core/brief"
	"echino/internal/core/maine"
	"echino/internal/numfmt"
	"echino/internal/ui"
)

// builtIn reports whether the stock is one of Maine's four, as they come with the site.
func (q question) builtIn() bool { return maine.Title(q.brief.Name) != "" }

// zone splits a Maine stock's name: "zone1a" is "zone1", with adjusted landings.
func (q question) zone() (zone string, adjusted bool) { return strings.CutSuffix(q.brief.Name, "a") }

func (q question) title() string {
	if q.builtIn() {
		return maine.Title(q.brief.Name)
	}
	return q.brief.Stock.Name
}

// titled is the title with the model.
func (q question) titled() string { return q.title() + "; " + string(q.brief.Model()) + " model" }

// choose changes the stock or its model. What-ifs carry over between Maine's, which share their rules.
func (p *Page) choose(b *brief.Brief) {
	old, next := p.question, standard(b)
	if old.builtIn() && next.builtIn() {
		was, usual := standard(old.brief), next
		next.Scenario = old.Scenario
		if len(old.Landings) == 1 && old.level() == was.level() {
			next.Landings = usual.Landings
		}
		if old.Recruitment == was.Recruitment {
			next.Recruitment = usual.Recruitment
		}
	}
	p.question = next
}

func (p *Page) chooseZone(zone string, adjusted bool) {
	if adjusted {
		zone += "a"
	}
	p.choose(named(p.site, zone, p.brief.Model()))
}

// chooser offers Maine's two zones, or the stocks that the site was built with.
func (p *Page) chooser() g.Node {
	if p.builtIn() {
		zones := []string{"zone1", "zone2"}
		zone, adjusted := p.zone()
		return ui.Segments("Zone", []string{"Zone 1, west", "Zone 2, east"}, map[string]int{"zone2": 1}[zone],
			setter(p, func(i int) { p.chooseZone(zones[i], adjusted) }))
	}
	var own []ui.Option[*brief.Brief]
	for _, b := range p.site {
		if maine.Title(b.Name) == "" {
			own = append(own, ui.Option[*brief.Brief]{Value: b, Label: b.Stock.Name})
		}
	}
	return g.If(len(own) > 1 && p.cargo.key == "", ui.Select(ui.Field{ID: "stock", Label: "Stock", Bare: true}, own, p.brief, setter(p, p.choose)))
}

func (p *Page) pastLandings() g.Node {
	zone, adjusted := p.zone()
	return g.If(p.builtIn(), ui.Select(ui.Field{ID: "past-landings", Label: "Past landings", Hint: "Some landings may have gone unreported."},
		[]ui.Option[bool]{{Value: true, Label: "Adjusted upwards"}, {Value: false, Label: "As recorded"}},
		adjusted, setter(p, func(adjusted bool) { p.chooseZone(zone, adjusted) })))
}

// frankly says how far wrong the model went for Maine. That holds for any stock
// that was made from Maine's data, however it has been edited since.
func (p *Page) frankly() g.Node {
	if p.brief.Origin == "" {
		return nil
	}
	zone := strings.TrimSuffix(p.brief.Origin, "a")
	title, report := "What happened next was worse than this model forecast", p.besideReport(zone)
	if !p.builtIn() {
		title = "This stock is built on Maine’s data, and there the model was too hopeful"
		report += " These figures are for Maine’s data as published."
	}
	return ui.Notice(ui.Warning, title, ui.TestID("report-note"),
		h.P(ui.TestID("what-happened"), g.Text(whatHappened)), h.P(g.Text(report)),
		g.If(p.brief.Model() == adaptive.Classic, h.P(g.Text(overstated))))
}

// besideReport sets the model's risk beside the published one, at the catch that was advised for a zone.
func (p *Page) besideReport(zone string) string {
	const clearly = 0.1
	advised := 1500.0
	if zone == "zone1" {
		advised = 750
	}
	q, number := standard(named(p.site, zone+"a", p.brief.Model())), strings.TrimPrefix(zone, "zone")
	published, _ := maine.PublishedFor(q.brief.Name)
	at := slices.IndexFunc(published.Risk, func(r maine.Risk) bool { return r.Catch == advised })
	theirs, ours := published.Risk[at].TotalBiomassLower, q.brief.Curves[0].Final(advised, brief.Smaller)
	text := fmt.Sprintf("At %s a year in Zone %s, with adjusted landings, the published report puts the chance "+
		"of a smaller stock at about %s. The %s model puts it at %s.",
		p.units.weights(q).rough(advised), number, numfmt.Chance(theirs), q.brief.Model(), numfmt.Chance(ours))
	if ours < theirs-clearly {
		text = "For Zone " + number + ", this model is more hopeful than the published report. " + text
	}
	return text
}

// lastMaineYear is where the built-in data end.
const lastMaineYear = 2001

// endsWithMaine reports whether a stock has Maine's data, and none that are later.
func endsWithMaine(b *brief.Brief) bool { return b.Origin != "" && b.Now()-1 <= lastMaineYear }

// docs/checks.md has the evidence for overstated, which is of the classic model.
const overstated = "Tested on earlier years, the model tended to overstate the latest stock, " +
	"so there may be less than is shown here."

// docs/adaptive.md has the evidence for whatHappened.
const whatHappened = "Given the landings that followed 2001, both models have Maine’s stock growing by 2006. " +
	"The state’s dive survey fell by about half."

// published returns the report's risks, if they are for this question.
func (q question) published() []maine.Risk {
	published, _ := maine.PublishedFor(q.brief.Name)
	if usual := standard(q.brief); q.steady().under(usual.Recruitment).key() != usual.key() {
		return nil
	}
	return published.Risk
}
