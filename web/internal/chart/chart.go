// Package chart draws every figure and result table of the site.
//
// A Chart is a pair of axes and a list of layers; Panels are small multiples.
// A Gallery puts either on a page, with its numbers and downloads:
//
//	p.charts.View(host, "biomass", chart.Chart{
//		Title: "Total biomass", Caption: "The stock fell until 2001.",
//		X: chart.YearAxis, Y: chart.Axis{Label: "Biomass", Unit: "t", Zero: true},
//		Layers: []chart.Layer{
//			chart.Band{Name: "5–95%", X: years, Low: low, High: high},
//			chart.Line{Name: "Median", X: years, Y: median},
//		},
//	})
//
// Text is placed in percentages and never scaled, so one rendering is legible
// at every width. Values that are not finite, or not positive on a log axis,
// are left out and break a line.
package chart

import (
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/tabular"
)

// Figure is a Chart or Panels.
type Figure interface {
	// Numbers is everything that the figure plots, before any thinning.
	Numbers() tabular.Table
	// SVG is the figure as a file that needs no style sheet.
	SVG() string

	words() (title, caption, warning string)
	body() g.Node
}

// Chart is one plot.
type Chart struct {
	Title   string
	Caption string // the point that the chart makes
	Warning string // a reason to distrust it, shown with it wherever it goes
	X, Y    Axis
	Layers  []Layer // drawn in order, the first at the back
	Tall    bool    // for heat maps and 1:1 plots
}

// Layer is one thing drawn on a Chart.
type Layer interface {
	// look takes the layer's colour, dash or shape from those not yet used.
	look(p *pens) look
	// cover widens the axes to hold the layer.
	cover(x, y *scale)
	draw(c *canvas, l look) g.Node
	keys(l look) []key
	data() []series
}

// plot is a Chart with its scales and looks worked out.
type plot struct {
	Chart
	x, y  scale
	looks []look
	small bool // one of Panels
}

func (c Chart) layout() *plot {
	p := c.measure(false)
	p.finish()
	return p
}

// measure finds the looks of the layers and the extent of their data.
func (c Chart) measure(small bool) *plot {
	p := &plot{Chart: c, small: small, x: newScale(c.X), y: newScale(c.Y)}
	var used pens
	for _, layer := range c.Layers {
		p.looks = append(p.looks, layer.look(&used))
		layer.cover(&p.x, &p.y)
	}
	for i := range p.looks {
		p.looks[i].bars = used.bars
	}
	return p
}

func (p *plot) finish() {
	if p.small {
		p.x.finish(4, false)
		p.y.finish(3, true)
		return
	}
	p.x.finish(8, false)
	p.y.finish(5, true)
}

func (p *plot) empty() bool { return p.x.empty || p.y.empty }

func (p *plot) keys() []key {
	var keys []key
	for i, layer := range p.Layers {
		keys = addKeys(keys, layer.keys(p.looks[i]))
	}
	return keys
}

// drawing is everything inside the plot's rectangle, and the tick labels around it.
func (p *plot) drawing(c *canvas) g.Node {
	c.x, c.y = &p.x, &p.y
	nodes := g.Group{c.axes()}
	for i, layer := range p.Layers {
		nodes = append(nodes, layer.draw(c, p.looks[i]))
	}
	return append(nodes, c.pointLabels(p.Layers))
}

// html is the plot on a page. chart.js shows the entries of data-readout.
func (p *plot) html(axisTitles bool) g.Node {
	if p.empty() {
		return h.P(h.Class("chart-empty"), g.Text("There is nothing to plot."))
	}
	class := "chart-plot chart-gutter-" + strconv.Itoa(p.y.gutter())
	if p.Tall {
		class += " chart-tall"
	}
	label := p.Title + ": " + p.Y.title() + " against " + p.X.title() + ". The arrow keys read out the values."
	return g.Group{
		g.If(axisTitles, h.Div(h.Class("chart-y"), g.Text(p.Y.title()))),
		h.Div(h.Class(class),
			g.El("svg", h.Role("img"), h.TabIndex("0"), h.Aria("label", strings.TrimPrefix(label, ": ")),
				h.Data("readout", p.readout()), p.drawing(&canvas{width: 1000, height: 1000, fluid: true, small: p.small}))),
		g.If(axisTitles, h.Div(h.Class("chart-x"), g.Text(p.X.title()))),
	}
}

func (c Chart) words() (title, caption, warning string) { return c.Title, c.Caption, c.Warning }

func (c Chart) body() g.Node {
	p := c.layout()
	return g.Group{p.html(true), legend(p.keys())}
}

// Years returns count years from first, as X values.
func Years(first, count int) []float64 { return Steps(float64(first), 1, count) }

// Steps returns count evenly spaced values from first.
func Steps(first, step float64, count int) []float64 {
	values := make([]float64, max(count, 0))
	for i := range values {
		values[i] = first + float64(i)*step
	}
	return values
}
