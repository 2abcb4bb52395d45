package harvest

import (
	"fmt"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/brief"
	"echino/internal/core/maine"
	"echino/internal/core/numfmt"
	"echino/internal/web/ui"
)

func (q question) inMaine() bool { return maine.Title(q.brief.Name) != "" }

// zone splits a Maine stock's name: "zone1a" is "zone1", with adjusted landings.
func (q question) zone() (zone string, adjusted bool) { return strings.CutSuffix(q.brief.Name, "a") }

func (q question) title() string {
	if q.inMaine() {
		return maine.Title(q.brief.Name)
	}
	return q.brief.Stock.Name
}

// choose changes the stock. What-ifs carry over between Maine's, which share their rules.
func (p *Page) choose(b *brief.Brief) {
	old, next := p.question, standard(b)
	if old.inMaine() && next.inMaine() {
		landings := next.Landings
		if next.Scenario = old.Scenario; len(old.Landings) == 1 && old.level() == standard(old.brief).level() {
			next.Landings = landings
		}
	}
	p.question = next
}

func (p *Page) chooseZone(zone string, adjusted bool) {
	if adjusted {
		zone += "a"
	}
	p.choose(named(p.site, zone))
}

// chooser offers Maine's two zones, or the stocks that the site was built with.
func (p *Page) chooser() g.Node {
	if p.inMaine() {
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
	return g.If(len(own) > 1 && p.data == "", ui.Select(ui.Field{ID: "stock", Label: "Stock", Bare: true}, own, p.brief, setter(p, p.choose)))
}

func (p *Page) pastLandings() g.Node {
	zone, adjusted := p.zone()
	return g.If(p.inMaine(), ui.Select(ui.Field{ID: "past-landings", Label: "Past landings", Hint: "Some landings may have gone unreported."},
		[]ui.Option[bool]{{Value: true, Label: "Adjusted upwards"}, {Value: false, Label: "As recorded"}},
		adjusted, setter(p, func(adjusted bool) { p.chooseZone(zone, adjusted) })))
}

// frankly sets our answer beside the report's, at the landings that it advised.
func (p *Page) frankly() g.Node {
	if !p.inMaine() {
		return nil
	}
	zone, adjusted := p.zone()
	level, title, advised := ui.Info, "How this compares with the published report", 1500.0
	if zone == "zone1" {
		level, title, advised = ui.Warning, "These numbers are more hopeful than the published report", 750
	}
	q := standard(named(p.site, zone+"a"))
	published, _ := maine.PublishedFor(q.brief.Name)
	var text string
	for _, r := range published.Risk {
		if r.Catch == advised {
			text = fmt.Sprintf("At %s a year in Zone %s%s, the report puts the chance of a smaller stock at about %s. Echino puts it at %s.",
				p.units.weights(q).rough(advised), strings.TrimPrefix(zone, "zone"), map[bool]string{false: ", with adjusted landings"}[adjusted],
				numfmt.Chance(r.TotalBiomassLower), numfmt.Chance(q.brief.Curves[0].Risk(advised)))
		}
	}
	return ui.Notice(level, title, ui.TestID("report-note"), h.P(g.Text(text)), h.P(g.Text(overstated)))
}

// overstated is what the retrospective check finds in all four Maine stocks (docs/checks.md).
const overstated = "Tested on earlier years, the model tended to overstate the latest stock, so there may be less than is shown here."

// published returns the report's risks, if they are for this question.
func (q question) published() []maine.Risk {
	published, _ := maine.PublishedFor(q.brief.Name)
	if usual := standard(q.brief); q.steady().under(usual.Recruitment).key() != usual.key() {
		return nil
	}
	return published.Risk
}
