package workspace

import (
	"encoding/json"
	"fmt"
	"net/url"
	"slices"

	"echino/internal/core/adaptive"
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

func builtInDocument(name string, choice adaptive.Choice) *document {
	return newDocument(project.Project{Stock: under(builtInStock(name), choice)}, name)
}

// builtIn reports whether the document holds its built-in stock, unchanged but for the model.
func (d *document) builtIn() bool {
	if !d.derived.compared {
		original := builtInStock(d.origin)
		d.derived.compared = true
		d.derived.builtIn = original != nil && len(d.Drafts) == 0 && sameButModel(original, d.Stock)
	}
	return d.derived.builtIn
}

func sameButModel(original, s *stock.Stock) bool {
	if original.Name != s.Name {
		return false
	}
	a, _ := json.Marshal(under(original, s.Model()))
	b, _ := json.Marshal(s)
	return string(a) == string(b)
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
// it. If there are none, it takes the model on show. The project that was open stays in the list.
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
		w.switchTo(builtInDocument(name, adaptive.Choice{Model: w.Choice().Model}))
	}
	return nil
}

// Follow obeys the stock and the model that an address names, if any. Call it
// from a page's Open. The bar shows any error, which is also returned.
func (w *Workspace) Follow(query url.Values) error {
	err := w.followStock(query.Get("stock"))
	if err == nil {
		err = w.followModel(query)
	}
	w.report(err)
	return err
}

func (w *Workspace) followStock(name string) error {
	if name == "" {
		return nil
	}
	was, own := w.doc, w.BuiltIn() == ""
	err := w.SelectBuiltIn(name)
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

// correctAddress keeps the address from naming a stock or a model that is no longer the
// one on show, so that a reload comes back to the user's work.
func (w *Workspace) correctAddress() {
	route := ui.ParseRoute(w.host.Address())
	was := route.String()
	if route.Query.Get("stock") != "" {
		route.Query.Del("stock")
		if w.BuiltIn() != "" {
			route.Query.Set("stock", w.BuiltIn())
		}
	}
	if route.Query.Get("stock") != "" || namesModel(route.Query) {
		putChoice(route.Query, w.Choice())
	}
	if route.String() != was {
		w.host.Replace(route.String())
	}
}
