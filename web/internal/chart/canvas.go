package chart

import (
	"math"
	"strconv"

	g "maragu.dev/gomponents"
)

// canvas is the rectangle between the axes. On a page it is fluid: shapes are
// drawn in a box that stretches, with strokes that do not, and text is placed in
// percentages. In a file it has a size in pixels and literal colours.
type canvas struct {
	width, height float64
	fluid         bool
	small         bool // one of Panels
	x, y          *scale
	notes         []footprint // of the text written so far between the axes
}

// The sizes in pixels assumed of a fluid canvas when spacing its labels.
const (
	smallWidth  = 170
	narrowWidth = 240
	wideWidth   = 400
)

func (c *canvas) holds(x, y float64) bool { return c.x.holds(x) && c.y.holds(y) }

func (c *canvas) shows(x, y float64) bool { return c.x.shows(x) && c.y.shows(y) }

// across and down are places from 0 to 1, measured from the top left.
func (c *canvas) across(x float64) float64 { return c.x.at(x) }
func (c *canvas) down(y float64) float64   { return 1 - c.y.at(y) }

func (c *canvas) colour(k Colour) string { return k.paint(c.fluid) }

// path is the outline of a shape, in the canvas's own units.
type path struct {
	c *canvas
	d []byte
}

// appendTenths writes v to one decimal, several times faster than AppendFloat.
func appendTenths(b []byte, v float64) []byte {
	n := int64(math.Round(10 * v))
	if n < 0 {
		b, n = append(b, '-'), -n
	}
	b = strconv.AppendInt(b, n/10, 10)
	if n%10 != 0 {
		b = append(b, '.', byte('0'+n%10))
	}
	return b
}

func tenths(v float64) string { return string(appendTenths(nil, v)) }

// place adds a command at a place, which may lie well outside the canvas.
func (p *path) place(command byte, across, down float64) {
	p.d = appendTenths(append(p.d, command), p.c.width*min(max(across, -100), 100))
	p.d = appendTenths(append(p.d, ' '), p.c.height*min(max(down, -100), 100))
}

// to adds a command at a pair of data values.
func (p *path) to(command byte, x, y float64) { p.place(command, p.c.across(x), p.c.down(y)) }

func (p *path) segment(across0, down0, across1, down1 float64) {
	p.place('M', across0, down0)
	p.place('L', across1, down1)
}

func (p *path) box(across0, down0, across1, down1 float64) {
	p.segment(across0, down0, across1, down0)
	p.place('L', across1, down1)
	p.place('L', across0, down1)
	p.d = append(p.d, 'z')
}

// dot adds a stroke so short that only its caps show, which no stretching distorts.
func (p *path) dot(x, y float64) {
	p.to('M', x, y)
	p.d = append(p.d, "h.01"...)
}

func (p *path) node(attributes ...g.Node) g.Node {
	if len(p.d) == 0 {
		return nil
	}
	return g.El("path", g.Attr("d", string(p.d)), g.Group(attributes))
}

func (p *path) stroke(k Colour, width float64, more ...g.Node) g.Node {
	return p.node(g.Attr("fill", "none"), g.Attr("stroke", p.c.colour(k)), g.Attr("stroke-width", tenths(width)), g.Group(more))
}

func (p *path) fill(k Colour, opacity float64, more ...g.Node) g.Node {
	return p.node(g.Attr("fill", p.c.colour(k)), fraction("fill-opacity", opacity), g.Group(more))
}

func fraction(name string, v float64) g.Node { return g.Attr(name, strconv.FormatFloat(v, 'f', 2, 64)) }

// plane holds paths. With clip, they are cut off at the ends of a fixed axis.
func (c *canvas) plane(clip bool, paths ...g.Node) g.Node {
	overflow := "visible"
	if clip && (c.x.fixed() || c.y.fixed()) {
		overflow = "hidden"
	}
	return g.El("svg", g.Attr("viewBox", "0 0 "+tenths(c.width)+" "+tenths(c.height)),
		g.Attr("width", c.length(1, c.width)), g.Attr("height", c.length(1, c.height)),
		g.Attr("preserveAspectRatio", "none"), g.Attr("overflow", overflow), g.Group(paths))
}

func (c *canvas) length(share, whole float64) string {
	if c.fluid {
		return tenths(100*share) + "%"
	}
	return tenths(share * whole)
}

// text writes at a place, moved by dx and dy pixels.
func (c *canvas) text(across, down, dx, dy float64, anchor, text string, more ...g.Node) g.Node {
	return g.El("text", g.Attr("x", c.length(across, c.width)), g.Attr("y", c.length(down, c.height)),
		g.Attr("dx", tenths(dx)), g.Attr("dy", tenths(dy)), g.Attr("text-anchor", anchor), g.Group(more), g.Text(text))
}

// roomy marks text that chart.css hides in a narrow plot.
var roomy = g.Attr("class", "chart-roomy")

func (c *canvas) axes() g.Node {
	grid, base := path{c: c}, path{c: c}
	base.segment(0, 1, 1, 1)
	var labels g.Group
	for i, v := range c.y.ticks {
		grid.segment(0, c.down(v), 1, c.down(v))
		labels = append(labels, c.text(0, c.down(v), -7, 4, "end", c.y.labels[i]))
	}
	wide, narrow := c.labelStrides()
	for i, v := range c.x.ticks {
		base.segment(c.across(v), 1, c.across(v), 1.02)
		if i%wide == 0 {
			labels = append(labels, c.text(c.across(v), 1, 0, 19, "middle", c.x.labels[i], g.If(i%narrow != 0, roomy)))
		}
	}
	return g.Group{
		c.plane(false, grid.stroke(Ink, 1, fraction("stroke-opacity", 0.12)), base.stroke(Muted, 1)),
		g.El("g", g.Attr("fill", c.colour(Muted)), labels),
	}
}

// labelGap is the least space between two X labels, in pixels.
const labelGap = 6

// labelStrides says every how-manieth X label has room in a wide and a narrow plot.
func (c *canvas) labelStrides() (wide, narrow int) {
	if len(c.x.ticks) < 2 {
		return 1, 1
	}
	gap := 1.0
	for i, v := range c.x.ticks[1:] {
		gap = min(gap, math.Abs(c.across(v)-c.across(c.x.ticks[i])))
	}
	stride := func(width float64) int { return int(min((c.x.labelWidth()+labelGap)/(gap*width), 30)) + 1 }
	if !c.fluid {
		return stride(c.width), stride(c.width)
	}
	if c.small {
		return stride(smallWidth), stride(smallWidth)
	}
	wide = stride(wideWidth)
	return wide, wide * ((stride(narrowWidth)-1)/wide + 1)
}

// CategoryLetters is how long each of so many Categories can be for a phone to show them all.
func CategoryLetters(count int) int {
	return int(((narrowWidth-1)/float64(count) - labelGap) / letter) // an exact fit counts as crowded
}
