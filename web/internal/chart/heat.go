package chart

import (
	"math"

	g "maragu.dev/gomponents"

	"echino/internal/core/stats"
	"echino/internal/numfmt"
)

// Heat shades a grid: Values[i][j] is at Y[i] and X[j]. Label the axes so that
// they say which way it reads ("From size", "To size"); with Reverse on the Y
// axis, the first row is on top as in a printed matrix. Negative cells take a
// second colour and are struck through.
type Heat struct {
	Name   string    // what the values are
	X, Y   []float64 // the centres of the cells, in rising order
	Values [][]float64
}

// shades is the number of steps of colour on each side of zero.
const shades = 12

func (Heat) look(*pens) look { return look{} }

// edge is the boundary before cell i.
func edge(centres []float64, i int) float64 {
	switch n := len(centres); {
	case n == 1:
		return centres[0] + float64(i) - 0.5
	case i == 0:
		return 1.5*centres[0] - 0.5*centres[1]
	case i == n:
		return 1.5*centres[n-1] - 0.5*centres[n-2]
	}
	return (centres[i-1] + centres[i]) / 2
}

func (m Heat) cover(x, y *scale) {
	if len(m.X) > 0 && len(m.Y) > 0 {
		x.cover(edge(m.X, 0), edge(m.X, len(m.X)))
		y.cover(edge(m.Y, 0), edge(m.Y, len(m.Y)))
		x.tight, y.tight = true, true
	}
}

// each visits the cells that have a finite value other than zero.
func (m Heat) each(visit func(i, j int, v float64)) {
	for i, row := range m.Values[:min(len(m.Values), len(m.Y))] {
		for j, v := range row[:min(len(row), len(m.X))] {
			if v != 0 && stats.Finite(v) {
				visit(i, j, v)
			}
		}
	}
}

func (m Heat) extremes() (peak float64, negative bool) {
	m.each(func(_, _ int, v float64) { peak, negative = max(peak, math.Abs(v)), negative || v < 0 })
	return peak, negative
}

// shade is the step for a share of the peak. The square root keeps small values visible.
func shade(share float64) int {
	return int(math.Copysign(math.Round(shades*math.Sqrt(math.Abs(share))), share))
}

func paintShade(p *path, step int) g.Node {
	colour := Colour(1)
	if step < 0 {
		colour, step = 2, -step
	}
	return p.fill(colour, float64(step)/shades, g.Attr("shape-rendering", "crispEdges"))
}

func paintStrikes(p *path) g.Node { return p.stroke(Ink, 0.7, fraction("stroke-opacity", 0.6)) }

func (m Heat) draw(c *canvas, _ look) g.Node {
	peak, _ := m.extremes()
	var cells [2*shades + 1]path
	for i := range cells {
		cells[i].c = c
	}
	strikes := path{c: c}
	m.each(func(i, j int, v float64) {
		x0, x1, y0, y1 := edge(m.X, j), edge(m.X, j+1), edge(m.Y, i), edge(m.Y, i+1)
		step := shade(v / peak)
		if step == 0 || !c.holds(x0, y0) || !c.holds(x1, y1) {
			return
		}
		cells[shades+step].box(c.across(x0), c.down(y0), c.across(x1), c.down(y1))
		if step < 0 {
			strikes.segment(c.across(x0), c.down(y0), c.across(x1), c.down(y1))
		}
	})
	var nodes g.Group
	for i := range cells {
		nodes = append(nodes, paintShade(&cells[i], i-shades))
	}
	return c.plane(true, nodes, paintStrikes(&strikes))
}

func (m Heat) keys(look) []key {
	peak, negative := m.extremes()
	if peak == 0 {
		return nil
	}
	shares := []float64{0.05, 0.25, 0.5, 1}
	if negative {
		shares = []float64{-1, -0.25, 0.25, 1}
	}
	keys := []key{{name: m.Name}}
	for _, share := range shares {
		keys = append(keys, key{numfmt.Short(share*peak, 2), boxSwatch(func(p *path) g.Node {
			strike := path{c: p.c}
			if share < 0 {
				strike.segment(0.1, 0.95, 0.9, 0.05)
			}
			return g.Group{paintShade(p, shade(share)), paintStrikes(&strike)}
		})})
	}
	return keys
}

func (m Heat) data() []series { return []series{{name: m.Name, grid: &m}} }
