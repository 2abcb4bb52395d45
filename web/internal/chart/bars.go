package chart

import (
	"math"
	"slices"

	g "maragu.dev/gomponents"

	"echino/internal/core/stats"
)

// Bars rise from zero, centred on X. Several Bars layers stand side by side.
type Bars struct {
	Name   string
	X, Y   []float64
	Width  float64 // in the unit of X; by default, most of the smallest gap
	Colour Colour
}

// Histogram sorts values into about that many bins. Its bars have a total area
// of 1, so a probability density can be drawn over them. The far tails of a
// large sample (beyond 0.2% at each end) are left off the plot.
func Histogram(name string, values []float64, bins int) Bars {
	values = slices.DeleteFunc(slices.Clone(values), func(v float64) bool {
		return !stats.Finite(v) || math.Abs(v) >= largest
	})
	if len(values) == 0 {
		return Bars{Name: name}
	}
	tail := float64(len(values)/500) / float64(len(values))
	ends := stats.Quantiles(values, tail, 1-tail)
	s := scale{low: ends[0], high: ends[1]}
	s.widenPoint()
	width := s.step(max(bins, 1))
	first := math.Floor(s.low / width)
	heights := make([]float64, int(math.Floor(s.high/width)-first)+1)
	for _, v := range values {
		if bin := math.Floor(v/width) - first; bin >= 0 && bin < float64(len(heights)) {
			heights[int(bin)] += 1 / (width * float64(len(values)))
		}
	}
	return Bars{Name: name, X: Steps((first+0.5)*width, width, len(heights)), Y: heights, Width: width}
}

func (b Bars) width() float64 {
	if b.Width > 0 && b.Width < largest {
		return b.Width
	}
	gap := math.Inf(1)
	for i := 1; i < len(b.X); i++ {
		if d := math.Abs(b.X[i] - b.X[i-1]); d > 0 && d < gap {
			gap = d
		}
	}
	if gap >= largest {
		gap = 1
	}
	return 0.8 * gap
}

func (b Bars) look(p *pens) look {
	p.bars++
	return look{colour: p.colour(b.Colour), order: p.bars - 1}
}

func (b Bars) cover(x, y *scale) {
	half := b.width() / 2
	coverPairs(x, y, b.X, b.Y)
	for _, v := range b.X {
		x.reach(v - half)
		x.reach(v + half)
	}
	y.reach(0)
}

func (b Bars) draw(c *canvas, k look) g.Node {
	p := path{c: c}
	base := 1.0
	if c.y.holds(0) {
		base = c.down(0)
	}
	whole := b.width()
	width := whole / float64(k.bars)
	for _, i := range thin(span{0, min(len(b.X), len(b.Y))}, b.Y, 2*maxVertices) {
		left := b.X[i] - whole/2 + float64(k.order)*width
		if c.holds(left, b.Y[i]) && b.Y[i] != 0 {
			p.box(c.across(left), base, c.across(left+width), c.down(b.Y[i]))
		}
	}
	return c.plane(true, paintBars(&p, k))
}

// paintBars tells layers apart by the weight of their fill.
func paintBars(p *path, k look) g.Node {
	if k.order == 0 {
		return p.fill(k.colour, 0.6)
	}
	return p.fill(k.colour, [...]float64{0.4, 0.1, 1}[k.order%3], g.Attr("stroke", p.c.colour(k.colour)))
}

func (b Bars) keys(k look) []key {
	return []key{{b.Name, boxSwatch(func(p *path) g.Node { return paintBars(p, k) })}}
}

func (b Bars) data() []series { return []series{{name: b.Name, x: b.X, y: b.Y}} }
