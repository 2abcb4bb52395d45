package stockpage

import (
	"errors"
	"maps"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/ui"
	"echino/internal/words"
	"echino/web/internal/workspace"
)

// travel undoes an edit or, if back is false, makes it again.
func (p *Page) travel(back bool) {
	p.typing = typing{}
	if back {
		p.ws.Undo()
	} else {
		p.ws.Redo()
	}
}

// nextStep is the strip that stays at the foot of the screen: undo, and either
// the way on to the fit or what stands in its way.
func (p *Page) nextStep() g.Node {
	undo, redo := p.ws.Undoable()
	history := func(id, what string, back bool) g.Node {
		return ui.Button(words.Capital(id), func() { p.travel(back) }, ui.Quiet, ui.TestID(id), ui.Disabled(what == ""),
			g.If(what != "", h.Title(words.Capital(id)+" "+what)))
	}
	var status, action g.Node
	problem := p.ws.Problem()
	if problem == nil {
		status = g.Text("Ready to fit.")
		if p.ws.Stale() {
			status = g.Text("Changed since the last fit.")
		}
		action = ui.LinkButton("Next: fit the model", "#/assess", ui.Primary, ui.TestID("next-step"))
	} else {
		status = g.Text(words.Capital(problem.Error()))
		action = ui.Button("Show me", p.showProblem, ui.TestID("show-problem"))
	}
	unsaved := p.ws.SaveState() == "failed" // the bar says why, but may be out of sight
	if unsaved {
		status = g.Group{h.Strong(g.Text("Not saved: see the top of the page. ")), status}
	}
	return h.Div(h.Class("stock-next"), g.If(problem != nil || unsaved, h.Data("level", string(ui.Warning))),
		ui.Row(history("undo", undo, true), history("redo", redo, false)),
		h.P(h.Role("status"), ui.TestID("stock-status"), status),
		ui.Row(action))
}

// The tabs of the settings that are not on the biology tab, by how their keys begin.
var settingTabs = map[tab][]string{
	fisheryTab: {"cpue_sd", "survey_sd"},
	growthTab:  curveSettings,
	modelTab:   {"exploitation", "index_likelihood", "size_likelihood", "max_exploitation", "penalty_weight", "selectivity_blocks", "projection"},
}

// showProblem goes to the place that the stock's problem names.
func (p *Page) showProblem() {
	if p.ws.Stock().General != nil {
		p.showMistake()
		return
	}
	e, ok := errors.AsType[*fault.Error](p.ws.Problem())
	if !ok {
		return
	}
	s, parts := p.ws.Stock(), append(strings.SplitN(e.Place, ", ", 3), "", "")
	name, row, column := parts[0], parts[1], parts[2]
	id := strings.TrimRight(name+"-"+row+"-"+column, "-")
	if drafts := p.ws.Drafts(); len(drafts) > 0 {
		id = slices.Min(slices.Collect(maps.Keys(drafts)))
	}
	to, t := biologyTab, grid{}
	switch source := slices.IndexFunc(sizeSources, func(z sizeSource) bool { return z.table == name }); {
	case source >= 0:
		to, t, p.sizeSource = sizesTab, sizeSources[source].grid(s), source
	case name == "fishery" || name == "index":
		p.showCVs = p.showCVs || strings.HasPrefix(column, "CV of ")
		to, t = fisheryTab, p.fishery()
	case name == "growth":
		to, t = growthTab, growthGrid(s)
	case name == "priors":
		to = priorsTab
	}
	for other, keys := range settingTabs {
		if name == "settings" && slices.ContainsFunc(keys, func(key string) bool { return strings.HasPrefix(row, key) }) {
			to = other
		}
	}
	p.showTab(to)
	called := func(name string) func(line) bool { return func(l line) bool { return l.name == name } }
	if r := slices.IndexFunc(t.rows, called(row)); r >= 0 && name == t.name {
		p.focusCell(t, r, max(0, slices.IndexFunc(t.columns, called(column))))
	} else {
		p.host.Focus(id)
	}
}

// discardDrafts offers to put back the numbers that unfinished cells last held.
// It is the way out when a cell has gone, as when another page replaces the growth.
func (p *Page) discardDrafts() g.Node {
	if len(p.ws.Drafts()) == 0 {
		return nil
	}
	var items g.Group
	for _, id := range slices.Sorted(maps.Keys(p.ws.Drafts())) {
		d := p.ws.Drafts()[id]
		items = append(items, h.Li(g.Text(words.Capital(d.Fault().Error())+" "), g.If(!strings.HasSuffix(id, "-landings"),
			ui.Button("Discard", func() {
				p.edit("discarding what was typed", func(_ *stock.Stock, drafts workspace.Drafts) { delete(drafts, id) })
			}, ui.Quiet, ui.TestID("discard-"+id)))))
	}
	return ui.Notice(ui.Warning, "Unfinished cells", h.Ul(items))
}
