package chart

import (
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"
)

// Colour is a series colour from 1 to 6, or Ink or Muted. Zero takes the next
// one unused; a Band shares its colour with the layer after it.
type Colour int

// The colours that belong to no series.
const (
	Ink   Colour = -1 // the colour of text
	Muted Colour = -2
	paper Colour = -3
)

// printed are the series colours of exported files, which are always light.
var printed = [...]string{"#0b7285", "#c9540c", "#6f4bc0", "#3a8430", "#c0337a", "#80691d"}

func (k Colour) paint(themed bool) string {
	variable, literal := "--text", "#12272e"
	switch {
	case k > 0:
		i := int(k-1) % len(printed)
		variable, literal = "--series-"+strconv.Itoa(i+1), printed[i]
	case k == Muted:
		variable, literal = "--muted", "#4a6169"
	case k == paper:
		variable, literal = "--surface", "#fff"
	}
	if themed {
		return "var(" + variable + ")"
	}
	return literal
}

// Dash is the pattern of a line. Zero gives each named line of a chart a different one.
type Dash int

// The patterns that can be asked for.
const (
	Solid Dash = iota + 1
	Dashed
	Dotted
)

var dashes = [...]string{"", "7 4", "2 3", "10 3 2 3", "14 5", "6 3 2 3 2 3"}

func (d Dash) attribute() g.Node {
	if pattern := dashes[int(max(d, Solid)-1)%len(dashes)]; pattern != "" {
		return g.Attr("stroke-dasharray", pattern)
	}
	return nil
}

// look is how one layer differs from the others, in more than colour.
type look struct {
	colour Colour
	dash   Dash
	order  int // among the chart's layers of the same kind
	bars   int // the number of Bars layers, which stand side by side
}

// pens counts what a chart's layers have taken so far.
type pens struct {
	colours             Colour
	lines               Dash
	points, bars, bands int
}

func (p *pens) colour(asked Colour) Colour {
	if asked != 0 {
		return asked
	}
	p.colours++
	return p.colours
}

// key is one entry of a legend. Its swatch fills a small canvas whose axes run from 0 to 1.
// A key with no swatch heads those after it.
type key struct {
	name   string
	swatch func(c *canvas) g.Node
}

const swatchWidth, swatchHeight = 26, 12

func (k key) draw(themed bool) g.Node {
	unit := scale{high: 1}
	c := &canvas{width: swatchWidth, height: swatchHeight, fluid: themed, x: &unit, y: &unit}
	return k.swatch(c)
}

// addKeys adds those that have a new name.
func addKeys(keys, more []key) []key {
	for _, k := range more {
		if k.name != "" && !slices.ContainsFunc(keys, func(old key) bool { return old.name == k.name }) {
			keys = append(keys, k)
		}
	}
	return keys
}

// legend is left out when there is only one thing to tell apart.
func legend(keys []key) g.Node {
	if len(keys) < 2 {
		return nil
	}
	return h.Ul(h.Class("chart-legend"), g.Map(keys, func(k key) g.Node {
		if k.swatch == nil {
			return h.Li(g.Text(k.name + ":"))
		}
		return h.Li(g.El("svg", h.Aria("hidden", "true"), h.Width(tenths(swatchWidth)), h.Height(tenths(swatchHeight)), k.draw(true)), g.Text(k.name))
	}))
}

func boxSwatch(paint func(p *path) g.Node) func(*canvas) g.Node {
	return func(c *canvas) g.Node {
		p := path{c: c}
		p.box(0.1, 0.05, 0.9, 0.95)
		return paint(&p)
	}
}
