package chart

import g "maragu.dev/gomponents"

// Points is a scatter. Each Points layer of a chart has its own shape.
type Points struct {
	Name      string
	X, Y      []float64
	Low, High []float64 // optional error bars
	Labels    []string  // optional; written beside the points that have room
	Colour    Colour
}

const maxPoints = 3000

func (s Points) look(p *pens) look {
	p.points++
	return look{colour: p.colour(s.Colour), order: p.points - 1}
}

func (s Points) cover(x, y *scale) {
	for _, values := range [][]float64{s.Y, s.Low, s.High} {
		coverPairs(x, y, s.X, values)
	}
}

func (s Points) draw(c *canvas, k look) g.Node {
	dots, bars := path{c: c}, path{c: c}
	n := min(len(s.X), len(s.Y))
	for i := 0; i < n; i += n/maxPoints + 1 {
		if c.shows(s.X[i], s.Y[i]) {
			dots.dot(s.X[i], s.Y[i])
		}
		if low, high := item(s.Low, i), item(s.High, i); c.holds(s.X[i], low) && c.y.holds(high) {
			bars.to('M', s.X[i], low)
			bars.to('L', s.X[i], high)
		}
	}
	size, opacity := 8.0, 1.0
	switch {
	case n > 150:
		size, opacity = 4, 0.55
	case n > 40 || c.small:
		size = 6
	}
	return g.Group{
		g.If(len(bars.d) > 0, c.plane(true, bars.stroke(k.colour, 1.3))),
		c.plane(false, fraction("opacity", opacity), paintDots(&dots, k.colour, k.order, size)),
	}
}

// paintDots draws, by order, discs, hollow squares, rings and squares.
func paintDots(p *path, colour Colour, order int, size float64) g.Node {
	end := g.Attr("stroke-linecap", [...]string{"round", "square"}[order%2])
	hollow := order%4 == 1 || order%4 == 2
	return g.Group{p.stroke(colour, size, end), g.If(hollow, p.stroke(paper, size*0.55, end))}
}

func (s Points) keys(k look) []key {
	return []key{{s.Name, func(c *canvas) g.Node {
		p := path{c: c}
		p.dot(0.5, 0.5)
		return paintDots(&p, k.colour, k.order, 8)
	}}}
}

func (s Points) data() []series {
	return []series{{name: s.Name, x: s.X, y: s.Y, low: s.Low, high: s.High, labels: s.Labels}}
}

// Marker picks out one point, with a label.
type Marker struct {
	X, Y   float64
	Label  string
	Colour Colour // Ink by default
	Rising bool   // the point is on a rising line, which the label avoids
}

func (m Marker) look(*pens) look {
	if m.Colour == 0 {
		return look{colour: Ink}
	}
	return look{colour: m.Colour}
}

func (m Marker) cover(x, y *scale) { coverPairs(x, y, []float64{m.X}, []float64{m.Y}) }

func (m Marker) draw(c *canvas, k look) g.Node {
	if !c.shows(m.X, m.Y) {
		return nil
	}
	p := path{c: c}
	p.dot(m.X, m.Y)
	across, down, dy, write := c.across(m.X), c.down(m.Y), -9.0, c.note
	switch {
	case down < 0.08 || m.Rising && down < 0.88:
		dy = 19
	case m.Rising && textWidth(m.Label)+6 < across*narrowWidth:
		write = c.noteLeft
	}
	return g.Group{
		c.plane(false, paintDots(&p, paper, 0, 16), paintDots(&p, k.colour, 0, 12)),
		write(across, down, dy, m.Label, g.Attr("font-weight", "600")),
	}
}

func (Marker) keys(look) []key { return nil }

func (m Marker) data() []series {
	return []series{{name: m.Label, x: []float64{m.X}, y: []float64{m.Y}}}
}
