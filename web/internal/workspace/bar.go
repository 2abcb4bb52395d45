package workspace

import (
	"cmp"
	"fmt"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/maine"
	"echino/internal/ui"
	"echino/internal/words"
)

// notice is a message in the bar, which stays until it is dismissed.
type notice struct {
	level  ui.Level
	text   string
	action string
	run    func()
}

// report shows an error, if there is one, in the bar.
func (w *Workspace) report(err error) {
	if err != nil {
		w.notice = notice{level: ui.Bad, text: sentence(err)}
	}
}

func sentence(err error) string {
	return words.Capital(strings.TrimSuffix(err.Error(), ".") + ".")
}

// Bar names the current stock, lets the user change to another, and says
// whether their work is saved. Every science page starts with it.
func (w *Workspace) Bar() g.Node {
	s := w.Stock()
	page := ui.ParseRoute(w.host.Address()).Path
	return h.Div(h.Class("workspace"),
		h.Div(h.Class("workspace-bar"),
			w.chooser(),
			h.Span(h.Class("workspace-facts"), g.Textf("%d–%d · %d size classes", s.FirstYear, s.LastYear(), s.ClassCount())),
			g.If(page != "stock", h.A(h.Class("button"), ui.Quiet, h.Href("#/stock"), g.Text("Edit or import"))),
			w.saveBadge()),
		w.saveFailure(), w.outdatedNotice(), w.noticeView(), w.cutShortNotices(),
		g.If(page != "growth" && page != "mortality", w.betterModel())) // which fit no assessment
}

func (w *Workspace) chooser() g.Node {
	var options []ui.Option[string]
	current := w.BuiltIn()
	seen := map[string]int{}
	for _, e := range w.Projects() {
		if e.BuiltIn != "" {
			continue
		}
		label := e.Name
		if seen[e.Name]++; seen[e.Name] > 1 {
			label = fmt.Sprintf("%s (%d)", e.Name, seen[e.Name])
		}
		options = append(options, ui.Option[string]{Value: e.ID, Label: label})
	}
	if current == "" {
		current = w.doc.place.id
	}
	for _, name := range maine.Names {
		options = append(options, ui.Option[string]{Value: name, Label: "Maine urchin: " + maine.Title(name)})
	}
	return ui.Select(ui.Field{ID: "current-stock", Label: "Stock"}, options, current, w.choose)
}

func (w *Workspace) saveBadge() g.Node {
	state := w.SaveState()
	// Saving takes moments, so it gets no label of its own to flicker at each key.
	badge := ui.Badge(ui.Good, "Saved in this browser")
	switch {
	case state == "failed":
		badge = ui.Badge(ui.Bad, "Not saved")
	case state == "saving" && w.saver.pause > 0:
		badge = ui.Badge(ui.Info, "Saving…")
	case len(w.doc.place.keys) == 0 && state == "saved":
		badge = ui.Badge(ui.Info, "Built-in data")
	}
	return h.Span(h.Class("workspace-save"), ui.TestID("save-state"), h.Data("state", state), badge)
}

func (w *Workspace) saveFailure() g.Node {
	if w.saver.err == nil {
		return nil
	}
	retry := func() {
		w.saver.err = nil
		w.refreshList()
		w.scheduleSave()
	}
	return ui.Notice(ui.Bad, "Your work is not being saved", h.Role("alert"), ui.TestID("save-failure"),
		h.P(g.Text(sentence(w.saver.err)+" Everything is still here until you close or reload this tab. Download the project file to keep it.")),
		ui.Row(
			ui.Button("Download the project file", func() { w.report(w.Download()) }, ui.Primary, ui.TestID("rescue-project")),
			ui.Button("Try again", retry)))
}

func (w *Workspace) outdatedNotice() g.Node {
	if !w.doc.outdated {
		return nil
	}
	return ui.Notice(ui.Info, "", h.Role("status"), ui.TestID("other-tab"),
		h.P(g.Text("This project has been changed in another tab. If you carry on here, this version is kept as a separate project.")),
		ui.Button("Show the other tab's version", func() { w.choose(w.doc.place.id) }))
}

func (w *Workspace) noticeView() g.Node {
	n := w.notice
	if n.text == "" {
		return nil
	}
	return ui.Notice(cmp.Or(n.level, ui.Info), "", h.Role("status"), ui.TestID("workspace-notice"),
		h.P(g.Text(n.text)),
		ui.Row(g.If(n.action != "", ui.Button(n.action, n.run)), ui.Button("Dismiss", func() { w.notice = notice{} }, ui.Quiet)))
}
