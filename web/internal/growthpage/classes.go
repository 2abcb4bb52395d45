package growthpage

import (
	"cmp"

	g "maragu.dev/gomponents"

	"echino/internal/core/growth"
	"echino/internal/core/stock"
	"echino/internal/table"
	"echino/internal/ui"
)

// layout is the user's choice of size classes. Zero values suit the curve.
type layout struct {
	Kind  string    `json:"kind,omitempty"`
	From  *float64  `json:"from,omitempty"`
	To    float64   `json:"to,omitempty"`
	Count int       `json:"count,omitempty"`
	Edges []float64 `json:"edges,omitempty"`
	Open  bool      `json:"open,omitempty"`
}

const (
	equalClasses  = ""
	listedClasses = "listed"
	stockClasses  = "stock"
)

// convert is the factor from one unit of size to another.
func convert(from, to string) float64 {
	if factor, known := table.Convert(from, to); known {
		return factor
	}
	return 1
}

// classesOf returns a stock's classes in a unit.
func classesOf(st *stock.Stock, unit string) (growth.Classes, error) {
	factor := convert(st.SizeUnit, unit)
	if st.General != nil {
		var c growth.Classes
		for _, edge := range st.General.Edges {
			c.Edges = append(c.Edges, factor*edge)
		}
		return c, c.Validate()
	}
	return growth.EqualClasses(factor*st.Classes.Edge(0), factor*st.Classes.Edge(st.Classes.Count), st.Classes.Count)
}

// equal spells out the range and the number of equal classes.
func (l layout) equal(s source) (from, to float64, count int) {
	from, to = s.growth.Range()
	if l.From != nil {
		from = *l.From
	}
	return from, cmp.Or(l.To, to), cmp.Or(l.Count, 10)
}

func (p *Page) classes(s source) (c growth.Classes, err error) {
	l := p.choices().Layout
	switch l.Kind {
	case stockClasses:
		return classesOf(p.ws.Stock(), s.Unit)
	case listedClasses:
		c.Edges = l.Edges
		err = c.Validate()
	default:
		c, err = growth.EqualClasses(l.equal(s))
	}
	c.Open = l.Open
	return c, err
}

func (p *Page) classFields(s source) g.Node {
	l := &p.choices().Layout
	menu := ui.Select(ui.Field{ID: "class-layout", Label: "Size classes"},
		[]ui.Option[string]{{Value: equalClasses, Label: "Equal"}, {Value: listedClasses, Label: "Any widths"}, {Value: stockClasses, Label: "The stock’s"}},
		l.Kind, func(kind string) {
			if now, err := p.classes(s); kind == listedClasses && l.Edges == nil && err == nil {
				l.Edges = now.Edges
			}
			set(p, &l.Kind)(kind)
		})
	open := ui.Checkbox(ui.Field{ID: "class-open", Label: "Let animals grow out of the last class"}, l.Open, set(p, &l.Open))
	switch l.Kind {
	case stockClasses:
		return ui.Fields(menu)
	case listedClasses:
		return g.Group{ui.Fields(menu), p.form.List(ui.Field{
			ID: "class-edges", Label: "Edges of the classes", Unit: s.Unit, Hint: "Where each class begins, and where the last one ends.",
		}, l.Edges, set(p, &l.Edges)), open}
	}
	from, to, count := l.equal(s)
	return g.Group{ui.Fields(menu,
		p.number(ui.Field{ID: "class-from", Label: "From", Unit: s.Unit, Max: 1e6}, from, func(v float64) { set(p, &l.From)(&v) }),
		p.number(ui.Field{ID: "class-to", Label: "To", Unit: s.Unit, Positive: true}, to, set(p, &l.To)),
		p.form.Int(ui.Field{ID: "class-count", Label: "Number of classes", Min: 2, Max: stock.MaxClasses, Lazy: true}, count, set(p, &l.Count)),
	), open}
}
