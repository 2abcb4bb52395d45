package workspace

import (
	"encoding/json"
	"fmt"
	"slices"

	"echino/internal/core/maine"
	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/ui"
)

// defaultStock is open on a first visit.
const defaultStock = "zone1a"

func isBuiltIn(name string) bool { return maine.Title(name) != "" }

// builtInStock is nil for a name that is not built in.
func builtInStock(name string) *stock.Stock {
	if i := slices.Index(maine.Names, name); i >= 0 {
		return maine.Stocks()[i]
	}
	return nil
}

func builtInDocument(name string) *document {
	return newDocument(project.Project{Stock: builtInStock(name)}, name)
}

// builtIn reports whether the document holds its built-in stock, unchanged.
func (d *document) builtIn() bool {
	if !d.derived.compared {
		original := builtInStock(d.origin)
		same := original != nil && len(d.Drafts) == 0 && original.Name == d.Stock.Name
		if same && original != d.Stock {
			a, _ := json.Marshal(original)
			b, _ := json.Marshal(d.Stock)
			same = string(a) == string(b)
		}
		d.derived.compared, d.derived.builtIn = true, same
	}
	return d.derived.builtIn
}

// BuiltIn is the name of the current stock if it is a built-in one that has not
// been edited, and otherwise "".
func (w *Workspace) BuiltIn() string {
	if w.doc.builtIn() {
		return w.doc.origin
	}
	return ""
}

// SelectBuiltIn opens a built-in stock, with any runs that the user has made of
// it. The project that was open stays in the list.
func (w *Workspace) SelectBuiltIn(name string) error {
	if !isBuiltIn(name) {
		_, err := maine.Stock(name)
		return err
	}
	if w.BuiltIn() == name && len(w.doc.place.keys) > 0 {
		return nil
	}
	for _, e := range w.Projects() {
		if e.BuiltIn == name && w.Open(e.ID) == nil {
			return nil
		}
	}
	if w.BuiltIn() != name {
		w.switchTo(builtInDocument(name))
	}
	return nil
}

// Follow obeys the stock parameter of an address, which may be empty. Call it
// from a page's Open. The bar shows any error, which is also returned.
func (w *Workspace) Follow(name string) error {
	if name == "" {
		return nil
	}
	was, own := w.doc, w.BuiltIn() == ""
	err := w.SelectBuiltIn(name)
	w.report(err)
	if err == nil && own {
		w.notice = notice{
			text:   fmt.Sprintf("This address shows a built-in stock. Your project “%s” is kept.", was.Stock.Name),
			action: "Go back to it", run: func() { w.choose(was.place.id) },
		}
	}
	return err
}

// choose opens a built-in stock or a project, by name or id, at the user's request.
func (w *Workspace) choose(name string) {
	open := w.Open
	if isBuiltIn(name) {
		open = w.SelectBuiltIn
	}
	w.report(open(name))
	w.correctAddress()
}

// correctAddress keeps the address from naming a stock that is no longer the
// one on show, so that a reload comes back to the user's work.
func (w *Workspace) correctAddress() {
	route := ui.ParseRoute(w.host.Address())
	if name := route.Query.Get("stock"); name == "" || name == w.BuiltIn() {
		return
	}
	route.Query.Del("stock")
	if name := w.BuiltIn(); name != "" {
		route.Query.Set("stock", name)
	}
	w.host.Replace(route.String())
}
