package ui

import (
	"fmt"
	"math"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"
)

// Link is an entry in the site's header.
type Link struct {
	Label, Address string
	Current        bool
}

// Shell is the frame around a page: the name, the pages beside it, and a link
// to the other half of the site.
func Shell(pages []Link, aside Link, content ...g.Node) g.Node {
	return g.Group{
		h.Header(h.Class("site-header"), h.Div(
			h.A(h.Class("brand"), h.Href("#/risk"), logo, g.Text("Echino")),
			g.If(len(pages) > 0, h.Nav(h.Aria("label", "Science tools"), g.Map(pages, func(l Link) g.Node {
				return h.A(h.Href(l.Address), g.If(l.Current, h.Aria("current", "page")), g.Text(l.Label))
			}))),
			h.A(h.Class("site-aside"), h.Href(aside.Address), g.Text(aside.Label)))),
		h.Main(content...),
		h.Footer(h.Class("site-footer"), h.P(g.Text("Echino does all its sums on this device. Nothing that you enter is sent anywhere."))),
	}
}

// The logo is an urchin in a square of side 2, centred on the origin: a disc,
// and spines that alternate in length.
const (
	LogoBody  = 0.42 // the disc's radius
	LogoSpine = 0.1  // a spine's width
)

// LogoSpines gives the two ends of each spine, as x₁, y₁, x₂, y₂.
func LogoSpines() (spines [16][4]float64) {
	for i := range spines {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(spines)))
		const from = 0.58
		to := 0.94 - 0.16*float64(i%2)
		spines[i] = [4]float64{from * cos, from * sin, to * cos, to * sin}
	}
	return spines
}

var logo = func() g.Node {
	var path strings.Builder
	for _, s := range LogoSpines() {
		fmt.Fprintf(&path, "M%.2f %.2f %.2f %.2f", s[0], s[1], s[2], s[3])
	}
	return g.Rawf(`<svg viewBox="-1 -1 2 2" aria-hidden="true"><circle r="%g" fill="currentColor"/><path d="%s" stroke="currentColor" stroke-width="%g" stroke-linecap="round"/></svg>`,
		LogoBody, path.String(), LogoSpine)
}()
