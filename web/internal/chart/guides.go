package chart

import (
	"cmp"
	"math"

	g "maragu.dev/gomponents"
)

// guide is the part common to layers that help to read the data and hold none.
type guide struct{}

func (guide) look(*pens) look { return look{} }
func (guide) keys(look) []key { return nil }
func (guide) data() []series  { return nil }

func paintGuide(p *path) g.Node { return p.stroke(Muted, 1.3, g.Attr("stroke-dasharray", "4 4")) }

// HLine is a labelled reference line across the plot.
type HLine struct {
	guide
	Y     float64
	Label string
}

func (l HLine) cover(_, y *scale) { y.reach(l.Y) }

func (l HLine) draw(c *canvas, _ look) g.Node {
	if !c.y.shows(l.Y) {
		return nil
	}
	p, down := path{c: c}, c.down(l.Y)
	p.segment(0, down, 1, down)
	dy := -5.0
	if down < 0.08 {
		dy = 14
	}
	return g.Group{c.plane(false, paintGuide(&p)), c.note(0, down, dy, l.Label)}
}

// VLine is a labelled reference line up the plot.
type VLine struct {
	guide
	X     float64
	Label string
	Row   int // lowers the label by that many lines, to clear another
}

func (l VLine) cover(x, _ *scale) { x.reach(l.X) }

func (l VLine) draw(c *canvas, _ look) g.Node {
	if !c.x.shows(l.X) {
		return nil
	}
	p, across := path{c: c}, c.across(l.X)
	p.segment(across, 0, across, 1)
	return g.Group{c.plane(false, paintGuide(&p)), c.note(across, 0, 13+15*float64(l.Row), l.Label)}
}

// Region shades a rectangle and labels its outer corner. An infinite side runs
// to the edge of the plot, and so does a pair of equal ones.
type Region struct {
	guide
	X0, X1, Y0, Y1 float64
	Label          string
	Colour         Colour // Muted by default
}

func (Region) cover(_, _ *scale) {}

// extent is the places of a and b, in order, cut to the axis.
func (s *scale) extent(a, b float64) (from, to float64) {
	if a == b || math.IsNaN(a) || math.IsNaN(b) {
		return 0, 1
	}
	place := func(v float64) float64 {
		if s.Log {
			v = max(v, 0)
		}
		return min(max(s.at(v), 0), 1)
	}
	return min(place(a), place(b)), max(place(a), place(b))
}

func (r Region) draw(c *canvas, _ look) g.Node {
	left, right := c.x.extent(r.X0, r.X1)
	bottom, top := c.y.extent(r.Y0, r.Y1)
	if left == right || bottom == top {
		return nil
	}
	p := path{c: c}
	p.box(left, 1-top, right, 1-bottom)
	across, down, dy := left, 1-top, 14.0
	if right == 1 && left > 0 {
		across = 1
	}
	if bottom == 0 && top < 1 {
		down, dy = 1, -6
	}
	return g.Group{c.plane(false, p.fill(cmp.Or(r.Colour, Muted), 0.12)), c.note(across, down, dy, r.Label)}
}
