package chart

import (
	"strings"

	g "maragu.dev/gomponents"
)

const (
	sheetWidth  = 860
	sheetMargin = 20
	sheetInner  = sheetWidth - 2*sheetMargin
)

// sheet lays out an SVG file from the top down.
type sheet struct {
	nodes g.Group
	y     float64
}

// SVG implements Figure.
func (c Chart) SVG() string {
	p, s := c.layout(), newSheet(c.Title)
	height := 340.0
	if c.Tall {
		height = 520
	}
	s.y = s.plot(p, sheetMargin, sheetInner, height)
	return s.finish(p.keys(), c.Caption, c.Warning)
}

// SVG implements Figure.
func (p Panels) SVG() string {
	plots, keys := p.layout()
	s := newSheet(p.Title)
	columns := min(len(plots), 3)
	if len(plots) == 4 {
		columns = 2
	}
	for i, one := range plots {
		width := sheetInner / float64(columns)
		left := sheetMargin + float64(i%columns)*width
		s.text(left, s.y, one.Title, g.Attr("font-weight", "600"))
		if bottom := s.plot(one, left, width-8, 140); i%columns == columns-1 || i == len(plots)-1 {
			s.y = bottom
		}
	}
	return s.finish(keys, p.Caption, p.Warning)
}

func newSheet(title string) *sheet {
	s := &sheet{y: 30, nodes: g.Group{g.El("title", g.Text(title))}}
	s.paragraph(title, 16, g.Attr("font-weight", "600"))
	return s
}

// printable drops the characters that XML forbids.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, text)
}

func (s *sheet) text(x, y float64, text string, more ...g.Node) {
	s.nodes = append(s.nodes, g.El("text", g.Attr("x", tenths(x)), g.Attr("y", tenths(y)), g.Group(more), g.Text(text)))
}

func (s *sheet) paragraph(text string, size float64, more ...g.Node) {
	words := strings.Fields(text)
	for len(words) > 0 {
		n := 1
		for n < len(words) && textWidth(strings.Join(words[:n+1], " "))*size/13 < sheetInner {
			n++
		}
		s.text(sheetMargin, s.y, strings.Join(words[:n], " "), g.Attr("font-size", tenths(size)), g.Group(more))
		s.y += 1.4 * size
		words = words[n:]
	}
}

// plot draws below the current line, and returns the line after it.
func (s *sheet) plot(p *plot, left, width, height float64) float64 {
	if p.empty() {
		s.text(left, s.y+18, "There is nothing to plot.")
		return s.y + height + 90
	}
	gutter := gutters[p.y.gutter()]
	c := &canvas{width: width - gutter - 14, height: height, small: p.small}
	top := s.y + 30
	s.text(left, s.y+16, p.Y.title())
	s.nodes = append(s.nodes, g.El("g", translate(left+gutter, top), p.drawing(c)))
	s.text(left+gutter+c.width/2, top+height+38, p.X.title(), g.Attr("text-anchor", "middle"))
	return top + height + 64
}

func translate(x, y float64) g.Node {
	return g.Attr("transform", "translate("+tenths(x)+" "+tenths(y)+")")
}

func (s *sheet) legend(keys []key) {
	if len(keys) < 2 {
		return
	}
	x := float64(sheetMargin)
	for _, k := range keys {
		if x > sheetMargin && x+swatchWidth+textWidth(k.name) > sheetInner {
			x, s.y = sheetMargin, s.y+20
		}
		if k.swatch != nil {
			s.nodes = append(s.nodes, g.El("g", translate(x, s.y-10), k.draw(false)))
			x += swatchWidth + 6
		}
		s.text(x, s.y, k.name)
		x += textWidth(k.name) + 14
	}
	s.y += 26
}

func (s *sheet) finish(keys []key, caption, warning string) string {
	s.legend(keys)
	s.paragraph(caption, 13)
	s.paragraph(warning, 13, g.Attr("font-weight", "600"))
	width, height := tenths(sheetWidth), tenths(float64(int(s.y)))
	file := g.El("svg", g.Attr("xmlns", "http://www.w3.org/2000/svg"), g.Attr("width", width), g.Attr("height", height),
		g.Attr("viewBox", "0 0 "+width+" "+height), g.Attr("font-family", "Helvetica, Arial, sans-serif"),
		g.Attr("font-size", "12"), g.Attr("fill", Ink.paint(false)),
		g.El("rect", g.Attr("width", width), g.Attr("height", height), g.Attr("fill", paper.paint(false))), s.nodes)
	return printable(markup(file))
}

func markup(n g.Node) string {
	var b strings.Builder
	_ = n.Render(&b) // a Builder cannot fail
	return b.String()
}
