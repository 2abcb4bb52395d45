package stockpage

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/adaptive"
	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/ui"
	"echino/internal/words"
	"echino/web/internal/workspace"
)

func hasCVs(index stock.Index) bool {
	return slices.ContainsFunc(index.Points, func(p stock.IndexPoint) bool { return p.CV != 0 })
}

// pointCell is the value or the CV of index i in a year. The point exists for as
// long as it has either, so that typing over a value keeps its CV.
func pointCell(s *stock.Stock, i, year int, r rule, part func(*stock.IndexPoint) *float64) cell {
	find := func(s *stock.Stock) (point stock.IndexPoint, at int, found bool) {
		points := s.Indices[i].Points
		if at, found = slices.BinarySearchFunc(points, year, func(p stock.IndexPoint, year int) int { return p.Year - year }); found {
			return points[at], at, true
		}
		return stock.IndexPoint{Year: year}, at, false
	}
	current, _, _ := find(s)
	return number(*part(&current), r, func(s *stock.Stock, x float64) {
		point, at, found := find(s)
		*part(&point) = x
		index := &s.Indices[i]
		if found {
			index.Points = slices.Delete(index.Points, at, at+1)
		}
		if point.Value != 0 || point.CV != 0 {
			index.Points = slices.Insert(index.Points, at, point)
		}
	})
}

func valueCell(s *stock.Stock, i, year int) cell {
	return pointCell(s, i, year, aboveZero.orBlank(), func(p *stock.IndexPoint) *float64 { return &p.Value })
}

func cvCell(s *stock.Stock, i, year int) cell {
	return pointCell(s, i, year, between(1e-4, 100, "a CV such as 0.2").orBlank(),
		func(p *stock.IndexPoint) *float64 { return &p.CV })
}

func addIndex(s *stock.Stock, kind stock.IndexKind) {
	name := string(kind)
	for n := 2; slices.ContainsFunc(s.Indices, func(x stock.Index) bool { return x.Name == name }); n++ {
		name = fmt.Sprintf("%s_%d", kind, n)
	}
	s.Indices = append(s.Indices, stock.Index{Name: name, Kind: kind, SD: 0.3})
}

// removeIndex also drops the drafts of the later indices, whose ids would shift.
func removeIndex(s *stock.Stock, drafts workspace.Drafts, i int) {
	for n := i + 1; n <= len(s.Indices); n++ {
		dropDrafts(drafts, fmt.Sprintf("index-%d-", n))
		dropDrafts(drafts, catchabilityID(n-1))
		maps.DeleteFunc(drafts, func(id string, _ project.Draft) bool {
			return strings.HasSuffix(id, fmt.Sprint("-index", n)) || strings.HasSuffix(id, fmt.Sprint("-cv", n))
		})
	}
	s.Indices = slices.Delete(s.Indices, i, i+1)
}

var indexKinds = []ui.Option[stock.IndexKind]{
	{Value: stock.CPUE, Label: "CPUE"},
	{Value: stock.Survey, Label: "Survey"},
}

func (p *Page) indicesView() g.Node {
	s := p.ws.Stock()
	nodes := g.Group{
		h.H3(g.Text("Indices of abundance")),
		ui.Hint("CPUE follows the exploitable stock, and a survey the whole of it. Each index has its own catchability, " +
			"and its own column above."),
	}
	for i := range s.Indices {
		nodes = append(nodes, p.indexView(i))
	}
	add := func(label string, kind stock.IndexKind) g.Node {
		return ui.Button(label, func() { p.ws.Edit("adding an index", func(s *stock.Stock) { addIndex(s, kind) }) },
			ui.TestID("add-"+string(kind)), ui.Disabled(len(s.Indices) >= stock.MaxIndices))
	}
	return append(nodes, ui.Row(add("Add a CPUE series", stock.CPUE), add("Add a survey", stock.Survey),
		g.If(len(s.Indices) > 0, ui.Checkbox(ui.Field{ID: "show-cvs", Label: "Give a CV for each year"}, p.showCVs, ui.Set(&p.showCVs)))))
}

func (p *Page) indexView(i int) g.Node {
	s := p.ws.Stock()
	index, n := s.Indices[i], strconv.Itoa(i+1)
	name := cell{text: index.Name, set: func(s *stock.Stock, text string) *fault.Error {
		text = strings.TrimSpace(text)
		other := slices.IndexFunc(s.Indices, func(x stock.Index) bool { return strings.EqualFold(x.Name, text) })
		if text == "" || other >= 0 && other != i {
			return fault.New("", "Give each index a name of its own", "the name is blank or taken")
		}
		s.Indices[i].Name = text
		return nil
	}}
	sd := numberAt(s, between(1e-4, 100, "an SD such as 0.3"), func(s *stock.Stock) *float64 { return &s.Indices[i].SD })
	return h.FieldSet(h.Class("stock-item"), h.Aria("label", "Index "+n),
		ui.Fields(
			p.field(ui.Field{Label: "Name"}, name.named("index", n, "name")),
			ui.Select(ui.Field{ID: "index-" + n + "-kind", Label: "Kind"}, indexKinds, index.Kind, func(kind stock.IndexKind) {
				p.edit("the kind of index", func(s *stock.Stock, d workspace.Drafts) {
					s.Indices[i].Kind = kind
					dropDrafts(d, "index-"+n+"-next")
				})
			}),
			p.field(ui.Field{Label: "SD of the log", Hint: sdHint(s)}, sd.named("index", n, "sd")),
			ui.Select(ui.Field{ID: "index-" + n + "-numbers", Label: "Follows"}, countMenu(), index.Numbers, func(count stock.Count) {
				p.ws.Edit("the unit of the index", func(s *stock.Stock) { s.Indices[i].Numbers = count })
			}),
			p.catchabilityFields(i),
			p.surveyAheadFields(i)),
		ui.Button("Remove", func() {
			p.edit("removing an index", func(s *stock.Stock, d workspace.Drafts) { removeIndex(s, d, i) })
		}, ui.Quiet, ui.TestID("index-"+n+"-remove"), h.Aria("label", "Remove "+words.Clip(index.Label()))))
}

func countMenu() []ui.Option[stock.Count] {
	menu := []ui.Option[stock.Count]{{Label: "Weight"}}
	for _, count := range stock.Counts {
		menu = append(menu, ui.Option[stock.Count]{Value: count, Label: words.Capital(count.Label())})
	}
	return menu
}

// surveyAheadFields take the survey of the year after the last landings, which has no row in the table.
func (p *Page) surveyAheadFields(i int) g.Node {
	s := p.ws.Stock()
	n, year := strconv.Itoa(i+1), s.LastYear()+1
	if s.Indices[i].Kind != stock.Survey && !s.Indices[i].Reaches(year) {
		return nil
	}
	field := ui.Field{Label: fmt.Sprintf("Survey of %d", year), Placeholder: "none", Hint: "If it is in before that year's landings."}
	return g.Group{
		p.field(field, valueCell(s, i, year).named("index", n, "next")),
		p.field(ui.Field{Label: fmt.Sprintf("CV in %d", year), Placeholder: "none"}, cvCell(s, i, year).named("index", n, "next_cv")),
	}
}

func sdHint(s *stock.Stock) string {
	if s.Options.Has(adaptive.IndexError) {
		return "Not used, since this model estimates the error."
	}
	return "For years with no CV."
}
