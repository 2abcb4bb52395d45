package chart

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/tabular"
	"echino/internal/words"
)

// Panels are small multiples with one legend. Each chart's Title heads its panel.
type Panels struct {
	Title, Caption, Warning string
	Charts                  []Chart
	ShareX, ShareY          bool // give every panel the same range
}

func (p Panels) words() (title, caption, warning string) { return p.Title, p.Caption, p.Warning }

func share(scales []*scale) {
	for _, s := range scales {
		scales[0].low, scales[0].high = min(scales[0].low, s.low), max(scales[0].high, s.high)
	}
	for _, s := range scales {
		s.low, s.high = scales[0].low, scales[0].high
	}
}

func (p Panels) layout() (plots []*plot, keys []key) {
	var xs, ys []*scale
	for _, c := range p.Charts {
		one := c.measure(true)
		plots, xs, ys = append(plots, one), append(xs, &one.x), append(ys, &one.y)
		keys = addKeys(keys, one.keys())
	}
	if p.ShareX {
		share(xs)
	}
	if p.ShareY {
		share(ys)
	}
	for _, one := range plots {
		one.finish()
	}
	return plots, keys
}

// sameAxes reports whether the axis titles can be written once for all panels.
func (p Panels) sameAxes() bool {
	return len(p.Charts) > 0 && !slices.ContainsFunc(p.Charts, func(c Chart) bool {
		return c.X.title() != p.Charts[0].X.title() || c.Y.title() != p.Charts[0].Y.title()
	})
}

func (p Panels) body() g.Node {
	plots, keys := p.layout()
	if len(plots) == 0 {
		return Chart{}.body()
	}
	same := p.sameAxes()
	return g.Group{
		g.If(same, h.Div(h.Class("chart-y"), g.Text(p.Charts[0].Y.title()))),
		h.Div(h.Class("chart-panels"), g.Map(plots, func(one *plot) g.Node {
			return h.Div(h.Div(h.Class("chart-panel-title"), g.Text(one.Title)), one.html(!same))
		})),
		g.If(same, h.Div(h.Class("chart-x"), g.Text(p.Charts[0].X.title()))),
		legend(keys),
	}
}

// Numbers stacks the panels' tables, with a row for each point if their columns differ.
func (p Panels) Numbers() tabular.Table {
	tables := make([]tabular.Table, len(p.Charts))
	for i, c := range p.Charts {
		tables[i] = c.Numbers()
	}
	if slices.ContainsFunc(tables, func(t tabular.Table) bool { return !slices.Equal(t.Header, tables[0].Header) }) {
		return p.pointNumbers()
	}
	all := tabular.Table{Title: p.Title, Warning: p.Warning}
	for _, t := range tables {
		all.Header = append([]string{"Panel"}, t.Header...)
		for _, row := range t.Rows {
			all.Rows = append(all.Rows, append([]tabular.Cell{tabular.Text(t.Title)}, row...))
		}
	}
	return all
}

func (p Panels) pointNumbers() tabular.Table {
	t := tabular.Table{Title: p.Title, Warning: p.Warning,
		Header: []string{"Panel", "Series", "X is", "X", "Y is", "Y", "Low", "High"}}
	for _, c := range p.Charts {
		xName := tabular.Text(words.WithUnit(c.X.Label, c.X.Unit))
		yName := tabular.Text(words.WithUnit(c.Y.Label, c.Y.Unit))
		for _, s := range c.series() {
			for i, x := range s.x {
				t.Add(
					tabular.Text(c.Title), tabular.Text(s.name), xName, c.X.cell(x),
					yName, c.Y.cell(item(s.y, i)), c.Y.cell(item(s.low, i)), c.Y.cell(item(s.high, i)),
				)
			}
		}
	}
	return t
}
