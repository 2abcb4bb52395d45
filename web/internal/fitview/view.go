package fitview

import (
	"slices"

	g "maragu.dev/gomponents"

	"echino/internal/tabular"
	"echino/internal/ui"
)

// Section is what is shown on one topic.
type Section struct {
	Figures []Figure
	Tables  []tabular.Table
	// Folded holds what is long, and so is shown only when it is asked for.
	Folded []Part
}

// Part is a section with a name.
type Part struct {
	Name string
	Section
}

// Menu is a topic with too many parts to show at once. A page shows the one that
// is chosen, and a report all of them.
type Menu struct {
	// Label says what is chosen, such as "Fleet".
	ID, Title, Label string
	Parts            []Part
}

// add puts figures in the part with a name, which is made if need be.
func (m *Menu) add(name string, figures ...Figure) {
	i := slices.IndexFunc(m.Parts, func(p Part) bool { return p.Name == name })
	if i < 0 {
		i = len(m.Parts)
		m.Parts = append(m.Parts, Part{Name: name})
	}
	m.Parts[i].Figures = append(m.Parts[i].Figures, figures...)
}

// Sections lists those of every part.
func (m Menu) Sections() (all []Section) {
	for _, part := range m.Parts {
		all = append(all, part.Section)
	}
	return all
}

// Empty reports whether there is nothing to show.
func (s Section) Empty() bool { return len(s.Figures)+len(s.Tables)+len(s.Folded) == 0 }

// Unfolded is the section with nothing folded away.
func (s Section) Unfolded() Section {
	all := Section{Figures: s.Figures, Tables: s.Tables}
	for _, part := range s.Folded {
		inner := part.Unfolded()
		all.Figures = slices.Concat(all.Figures, inner.Figures)
		all.Tables = slices.Concat(all.Tables, inner.Tables)
	}
	return all
}

// View lays a section out: narrow figures side by side, the wide ones, the tables, and what is folded.
func (s Section) View(figure func(Figure) g.Node, table func(tabular.Table) g.Node, fold func(Part) g.Node) g.Node {
	var narrow, wide g.Group
	for _, f := range s.Figures {
		if f.Wide {
			wide = append(wide, figure(f))
		} else {
			narrow = append(narrow, figure(f))
		}
	}
	return g.Group{g.If(narrow != nil, ui.Grid(narrow)), wide, g.Map(s.Tables, table), g.Map(s.Folded, fold)}
}
