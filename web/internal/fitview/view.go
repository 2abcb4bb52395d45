package fitview

import (
	g "maragu.dev/gomponents"

	"echino/internal/tabular"
	"echino/internal/ui"
)

// Empty reports whether there is nothing to show.
func (s Section) Empty() bool { return len(s.Figures)+len(s.Tables) == 0 }

// View lays a section out, with narrow figures side by side and then the tables.
func (s Section) View(figure func(Figure) g.Node, table func(tabular.Table) g.Node) g.Node {
	var narrow, wide g.Group
	for _, f := range s.Figures {
		if f.Wide {
			wide = append(wide, figure(f))
		} else {
			narrow = append(narrow, figure(f))
		}
	}
	return g.Group{g.If(narrow != nil, ui.Grid(narrow)), wide, g.Map(s.Tables, table)}
}
