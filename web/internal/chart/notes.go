package chart

import (
	"math"
	"slices"

	g "maragu.dev/gomponents"
)

// side is where a note begins or ends, in pixels from the place that it labels.
// A note with a negative dx lies to the left.
type side struct{ dx, dy float64 }

// pointSides are the corners of a point, the best first.
var pointSides = []side{{6, -5}, {-6, -5}, {6, 14}, {-6, 14}}

// footprint is a box, in pixels from a place that moves as the canvas stretches.
type footprint struct {
	across, down             float64
	left, right, top, bottom float64
}

func (s side) footprint(across, down float64, text string) footprint {
	left, width := s.dx, textWidth(text)*1.15 // digits and capitals are wider than the mean letter
	if s.dx < 0 {
		left -= width
	}
	return footprint{across, down, left, left + width, s.dy - 11, s.dy + 2}
}

// stretch is the least and greatest size of a canvas, in pixels.
type stretch struct{ widths, heights [2]float64 }

// stretch gives the sizes that chart.css allows, from that width up.
func (c *canvas) stretch(width float64) stretch {
	const widest = 1200
	switch {
	case !c.fluid:
		return stretch{[2]float64{c.width, c.width}, [2]float64{c.height, c.height}}
	case c.small:
		return stretch{[2]float64{smallWidth, widest}, [2]float64{130, 210}}
	}
	return stretch{[2]float64{width, widest}, [2]float64{200, 460}}
}

// meets says whether two footprints overlap at any of the sizes.
func (s stretch) meets(a, b footprint) bool {
	within := func(apart float64, sizes [2]float64, from, to float64) bool {
		near, far := apart*sizes[0], apart*sizes[1]
		return max(near, far) > from && min(near, far) < to
	}
	return within(b.across-a.across, s.widths, a.left-b.right, a.right-b.left) &&
		within(b.down-a.down, s.heights, a.top-b.bottom, a.bottom-b.top)
}

// freeSide finds a side of a point where its label stays off the axes, the notes
// and the dots, and begins nearer to that point than to any other.
func (s stretch) freeSide(point footprint, text string, notes, dots []footprint) (side, bool) {
	const overhang = 14 // the margin on the right of a plot
	width, height := s.widths[0], s.heights[0]
	x, y := point.across*width, point.down*height
	for _, at := range pointSides {
		f := at.footprint(point.across, point.down, text)
		distance := func(dot footprint) float64 {
			return math.Hypot(x+at.dx-dot.across*width, y+(f.top+f.bottom)/2-dot.down*height)
		}
		covers := func(other footprint) bool { return s.meets(f, other) }
		misleads := func(dot footprint) bool { return covers(dot) || distance(dot) < distance(point) }
		inside := x+f.left >= 0 && x+f.right <= width+overhang && y+f.bottom <= height
		if inside && !slices.ContainsFunc(notes, covers) && !slices.ContainsFunc(dots, misleads) {
			return at, true
		}
	}
	return side{}, false
}

// note labels a place on its right if there is room.
func (c *canvas) note(across, down, dy float64, text string, more ...g.Node) g.Node {
	if across > 0.5 && textWidth(text) > (1-across)*narrowWidth {
		return c.noteLeft(across, down, dy, text, more...)
	}
	return c.haloed(across, down, side{6, dy}, text, more...)
}

func (c *canvas) noteLeft(across, down, dy float64, text string, more ...g.Node) g.Node {
	return c.haloed(across, down, side{-6, dy}, text, more...)
}

// haloed writes a note, with a halo to keep it legible over lines.
func (c *canvas) haloed(across, down float64, at side, text string, more ...g.Node) g.Node {
	if text == "" {
		return nil
	}
	c.notes = append(c.notes, at.footprint(across, down, text))
	anchor := "start"
	if at.dx < 0 {
		anchor = "end"
	}
	return c.text(across, down, at.dx, at.dy, anchor, text, g.Attr("fill", c.colour(Ink)), g.Attr("stroke", c.colour(paper)),
		g.Attr("stroke-width", "3"), g.Attr("stroke-linejoin", "round"), g.Attr("paint-order", "stroke"), g.Group(more))
}

// maxLabels is how many points of a chart are labelled at most.
const maxLabels = 100

// pointLabels writes the labels of all Points where they cover no other note or
// labelled point. It starts with the last point, which in a time series matters
// most, and may cover a neighbour rather than go without.
func (c *canvas) pointLabels(layers []Layer) g.Node {
	var (
		dots  []footprint
		texts []string
		nodes g.Group
	)
	for _, layer := range slices.Backward(layers) {
		s, _ := layer.(Points)
		for i := min(len(s.X), len(s.Y), len(s.Labels)) - 1; i >= 0 && len(dots) < maxLabels; i-- {
			if s.Labels[i] != "" && c.shows(s.X[i], s.Y[i]) {
				dots = append(dots, footprint{c.across(s.X[i]), c.down(s.Y[i]), -3, 3, -3, 3})
				texts = append(texts, s.Labels[i])
			}
		}
	}
	narrow, wide := c.stretch(narrowWidth), c.stretch(wideWidth)
	for i, dot := range dots {
		at, always := narrow.freeSide(dot, texts[i], c.notes, dots)
		if !always && i == 0 {
			at, always = narrow.freeSide(dot, texts[i], c.notes, nil)
		}
		found := always
		if !found {
			at, found = wide.freeSide(dot, texts[i], c.notes, dots)
		}
		if found {
			nodes = append(nodes, c.haloed(dot.across, dot.down, at, texts[i], g.If(!always, roomy)))
		}
	}
	return nodes
}
