package tableinput

import (
	"cmp"
	"fmt"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/numfmt"
	"echino/internal/table"
	"echino/internal/ui"
	"echino/internal/words"
)

// maxLevels is the most distinct values that a column can be filtered by.
const maxLevels = 300

// level is one of a column's values, and the number of rows that have it.
type level struct {
	value string
	rows  int
}

// levelsOf returns the sorted values of each column that has a workable number.
func levelsOf(t *table.Table) map[string][]level {
	all := map[string][]level{}
	for column, header := range t.Header {
		counts := map[string]int{}
		for _, row := range t.Rows {
			if counts[row[column]]++; len(counts) > maxLevels {
				break
			}
		}
		if len(counts) < 2 || len(counts) > maxLevels {
			continue
		}
		var levels []level
		for value, rows := range counts {
			levels = append(levels, level{value, rows})
		}
		slices.SortFunc(levels, func(a, b level) int {
			x, _ := table.Number(a.value)
			y, _ := table.Number(b.value)
			return cmp.Or(cmp.Compare(x, y), cmp.Compare(a.value, b.value))
		})
		all[header] = levels
	}
	return all
}

func (v view) filters(t *table.Table) g.Node {
	s := v.state
	if s.cache.levels == nil {
		s.cache.levels = levelsOf(t)
	}
	var unused []string
	for _, header := range t.Header {
		if s.cache.levels[header] != nil && !slices.ContainsFunc(s.Filters, func(f Filter) bool { return f.Column == header }) {
			unused = append(unused, header)
		}
	}
	var nodes g.Group
	for i := range s.Filters {
		nodes = append(nodes, v.filter(i))
	}
	if len(unused) > 0 {
		field := ui.Field{ID: v.ID + "-filter", Label: "Use only some rows, by", Hint: "Such as one species, site or year."}
		nodes = append(nodes, ui.Fields(ui.Select(field, ui.Options(unused...), "", func(header string) {
			s.Filters = append(s.Filters, Filter{Column: header})
			v.changed()
		})))
	}
	return nodes
}

func (v view) filter(i int) g.Node {
	s := v.state
	f, id := s.Filters[i], fmt.Sprintf("%s-filter-%d", v.ID, i)
	var boxes g.Group
	for j, l := range s.cache.levels[f.Column] {
		field := ui.Field{ID: fmt.Sprintf("%s-%d", id, j), Label: fmt.Sprintf("%s (%s)", cmp.Or(words.Clip(l.value), "blank"), numfmt.Int(l.rows))}
		boxes = append(boxes, ui.Checkbox(field, slices.Contains(f.Values, l.value), func(on bool) {
			values := slices.DeleteFunc(slices.Clone(f.Values), func(value string) bool { return value == l.value })
			if on {
				values = append(values, l.value)
			}
			s.Filters[i].Values = values
			v.changed()
		}))
	}
	return h.FieldSet(h.Class("table-filter"),
		h.Legend(g.Textf("Keep the rows whose “%s” is", words.Clip(f.Column))),
		h.Div(h.Class("table-filter-values"), boxes),
		ui.Row(
			ui.Button("Remove this filter", func() {
				s.Filters = slices.Delete(slices.Clone(s.Filters), i, i+1)
				v.changed()
			}, ui.Quiet, ui.TestID(id+"-remove")),
			g.If(len(f.Values) == 0, ui.Hint("Nothing is ticked, so every row is kept."))))
}
