package chart

import (
	"cmp"

	g "maragu.dev/gomponents"
)

// Line joins points in the order given. A layer with no Name stays out of the legend.
type Line struct {
	Name      string
	X, Y      []float64
	Low, High []float64 // an optional range, shaded behind it
	Colour    Colour
	Dash      Dash
	Step      bool // hold each value until the next X
	Dots      bool // mark the points too
	Thin      bool // for traces and bundles of curves
}

func (l Line) look(p *pens) look {
	dash := l.Dash
	if dash == 0 && l.Name != "" {
		dash = p.lines + 1
	}
	if l.Name != "" {
		p.lines++
	}
	return look{colour: p.colour(l.Colour), dash: dash}
}

func (l Line) cover(x, y *scale) {
	coverPairs(x, y, l.X, l.Y)
	l.band().cover(x, y)
}

func (l Line) band() Band { return Band{X: l.X, Low: l.Low, High: l.High} }

func coverPairs(x, y *scale, xs, ys []float64) {
	for i := range min(len(xs), len(ys)) {
		if x.holds(xs[i]) && y.holds(ys[i]) {
			x.cover(xs[i])
			y.cover(ys[i])
		}
	}
}

func (l Line) draw(c *canvas, k look) g.Node {
	line, dots := path{c: c}, path{c: c}
	for _, run := range runs(min(len(l.X), len(l.Y)), func(i int) bool { return c.holds(l.X[i], l.Y[i]) }) {
		kept := thin(run, l.Y, maxVertices)
		for j, i := range kept {
			switch {
			case j == 0:
				line.to('M', l.X[i], l.Y[i])
			case l.Step:
				line.to('L', l.X[i], l.Y[kept[j-1]])
				fallthrough
			default:
				line.to('L', l.X[i], l.Y[i])
			}
			if (l.Dots || len(kept) == 1) && c.shows(l.X[i], l.Y[i]) {
				dots.dot(l.X[i], l.Y[i])
			}
		}
	}
	return g.Group{
		g.Iff(l.Low != nil, func() g.Node { return l.band().draw(c, k) }),
		c.plane(true, l.paint(&line, k)),
		g.If(len(dots.d) > 0, c.plane(false, paintDots(&dots, k.colour, 0, 6))),
	}
}

func (l Line) paint(p *path, k look) g.Node {
	width := 2.2
	if l.Thin {
		width = 1
	}
	return p.stroke(k.colour, width, k.dash.attribute(), g.Attr("stroke-linejoin", "round"))
}

func (l Line) keys(k look) []key {
	return []key{{l.Name, func(c *canvas) g.Node {
		p := path{c: c}
		p.segment(0, 0.5, 1, 0.5)
		return l.paint(&p, k)
	}}}
}

func (l Line) data() []series {
	return []series{{name: l.Name, x: l.X, y: l.Y, low: l.Low, high: l.High}}
}

// Band shades between two curves. Bands laid over each other, widest first, make a fan.
type Band struct {
	Name         string
	X, Low, High []float64
	Colour       Colour
}

func (b Band) look(p *pens) look {
	p.bands++
	return look{colour: cmp.Or(b.Colour, p.colours+1), order: p.bands - 1}
}

func (b Band) cover(x, y *scale) {
	coverPairs(x, y, b.X, b.Low)
	coverPairs(x, y, b.X, b.High)
}

const bandOpacity = 0.2

func (b Band) draw(c *canvas, k look) g.Node {
	area, lone := path{c: c}, path{c: c}
	usable := func(i int) bool { return c.holds(b.X[i], b.Low[i]) && c.y.holds(b.High[i]) }
	for _, run := range runs(min(len(b.X), len(b.Low), len(b.High)), usable) {
		if i := run.from; run.to == i+1 {
			lone.to('M', b.X[i], b.Low[i])
			lone.to('L', b.X[i], b.High[i])
			continue
		}
		area.to('M', b.X[run.from], b.Low[run.from])
		for _, i := range thin(run, b.High, maxVertices) {
			area.to('L', b.X[i], b.High[i])
		}
		back := thin(run, b.Low, maxVertices)
		for j := len(back) - 1; j > 0; j-- {
			area.to('L', b.X[back[j]], b.Low[back[j]])
		}
	}
	return c.plane(true, area.fill(k.colour, bandOpacity), lone.stroke(k.colour, 12, fraction("stroke-opacity", bandOpacity)))
}

// keys darkens the swatch of each later band, as overlap darkens the band itself.
func (b Band) keys(k look) []key {
	return []key{{b.Name, boxSwatch(func(p *path) g.Node { return p.fill(k.colour, min(bandOpacity+0.16*float64(k.order), 0.7)) })}}
}

func (b Band) data() []series { return []series{{name: b.Name, x: b.X, low: b.Low, high: b.High}} }

// span is the indices from ≤ i < to.
type span struct{ from, to int }

// runs splits 0…n−1 into unbroken stretches of usable indices.
func runs(n int, usable func(int) bool) []span {
	var all []span
	for i := range n {
		switch {
		case !usable(i):
		case len(all) > 0 && all[len(all)-1].to == i:
			all[len(all)-1].to++
		default:
			all = append(all, span{i, i + 1})
		}
	}
	return all
}

const maxVertices = 400

// thin picks about limit indices of a run: its ends, and the lowest and highest
// value of each stretch between, so that no peak is lost.
func thin(run span, values []float64, limit int) []int {
	n := run.to - run.from
	kept := make([]int, 0, min(n, limit+2))
	if n <= limit {
		for i := run.from; i < run.to; i++ {
			kept = append(kept, i)
		}
		return kept
	}
	kept = append(kept, run.from)
	stretch := 2*n/limit + 1
	for from := run.from + 1; from < run.to-1; from += stretch {
		lowest, highest := from, from
		for i := from; i < min(from+stretch, run.to-1); i++ {
			if values[i] < values[lowest] {
				lowest = i
			}
			if values[i] > values[highest] {
				highest = i
			}
		}
		kept = append(kept, min(lowest, highest), max(lowest, highest))
	}
	return append(kept, run.to-1)
}
