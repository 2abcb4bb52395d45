package workspace

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"time"
	"unicode"

	"echino/internal/core/adaptive"
	"echino/internal/core/project"
	"echino/internal/ui"
)

// Entry describes one of the user's projects.
type Entry struct {
	ID       string
	Name     string
	Modified time.Time // zero if it has changes that are not saved
	BuiltIn  string    // the built-in stock that it holds unchanged, if any
	Current  bool

	key string // of the record that this was read from
}

func (r record) entry(id string) Entry {
	e := Entry{ID: id, Name: cmp.Or(r.Name, "Unnamed stock"), Modified: r.Modified}
	if r.BuiltIn {
		e.BuiltIn = r.Origin
	}
	return e
}

// Projects lists the user's projects, the most recently changed first.
func (w *Workspace) Projects() []Entry {
	list := slices.Clone(w.stored)
	slices.SortFunc(list, func(a, b Entry) int { return cmp.Or(b.Modified.Compare(a.Modified), cmp.Compare(a.ID, b.ID)) })
	for _, d := range w.unsaved {
		list = slices.DeleteFunc(list, func(e Entry) bool { return e.ID == d.place.id })
		list = slices.Insert(list, 0, record{Name: d.Stock.Name, Origin: d.origin, BuiltIn: d.builtIn()}.entry(d.place.id))
	}
	for i := range list {
		list[i].Current = list[i].ID == w.doc.place.id
	}
	return list
}

// refreshList reads the records that are new since the list was last read.
func (w *Workspace) refreshList() {
	latest, err := w.shelf.newest()
	if err != nil {
		w.saver.err = err
		return
	}
	var list []Entry
	for id, key := range latest {
		if i := slices.IndexFunc(w.stored, func(e Entry) bool { return e.key == key }); i >= 0 {
			list = append(list, w.stored[i])
			continue
		}
		r, _ := w.shelf.record(key) // listed even if unreadable: opening it says why
		e := r.entry(id)
		e.key = key
		list = append(list, e)
	}
	w.stored = list
}

// resume opens the project that this tab had open, or else the last that any had.
func (w *Workspace) resume() {
	w.refreshList()
	w.readTabNote()
	last, _ := w.shelf.Get(lastOpenKey) // refreshList has reported any failure
	for _, name := range []string{w.tabProject, string(last)} {
		var err error
		switch visit := ui.ParseRoute(name); {
		case isBuiltIn(visit.Path):
			choice, _ := choiceIn(visit.Query) // none, if it is damaged
			w.switchTo(builtInDocument(visit.Path, choice))
			err = w.SelectBuiltIn(visit.Path)
		case slices.ContainsFunc(w.stored, func(e Entry) bool { return e.ID == name }):
			err = w.Open(name)
		default:
			continue
		}
		w.report(err)
		return
	}
	list := w.Projects()
	w.newcomer = len(list) == 0
	if !w.newcomer {
		w.report(w.Open(list[0].ID))
	}
}

// untouched reports whether the project on show is a built-in stock with nothing to save.
func (w *Workspace) untouched() bool {
	return len(w.doc.place.keys) == 0 && !slices.Contains(w.unsaved, w.doc)
}

// remember notes the current project for the next visit.
func (w *Workspace) remember() {
	name := w.doc.place.id
	if w.untouched() {
		model := url.Values{}
		putChoice(model, w.Choice())
		name = strings.TrimSuffix(w.doc.origin+"?"+model.Encode(), "?")
	}
	w.tabProject = name
	w.writeTabNote()
	_ = w.shelf.Set(lastOpenKey, []byte(name)) // a failure shows when there is work to save
}

func (w *Workspace) switchTo(d *document) {
	w.doc, w.notice = d, notice{}
	w.remember()
}

func (w *Workspace) document(id string) (*document, error) {
	if i := slices.IndexFunc(w.unsaved, func(d *document) bool { return d.place.id == id }); i >= 0 {
		return w.unsaved[i], nil
	}
	if id == w.doc.place.id && !w.doc.outdated {
		return w.doc, nil
	}
	return w.load(id)
}

// Open makes one of the listed projects the current one.
func (w *Workspace) Open(id string) error {
	d, err := w.document(id)
	if err == nil {
		w.switchTo(d)
	}
	return err
}

// Add makes a new project and opens it.
func (w *Workspace) Add(p project.Project) {
	d := newDocument(p, "")
	w.touch(d, partStock)
	w.switchTo(d)
	w.correctAddress()
}

// Snapshot returns the current project, as it would go into a file.
func (w *Workspace) Snapshot() (project.Project, error) {
	err := w.doc.encodeSections()
	return w.doc.Project, err
}

// Duplicate opens a copy of the current project.
func (w *Workspace) Duplicate() error {
	p, err := w.Snapshot()
	if err != nil {
		return err
	}
	p.Stock = p.Stock.Clone()
	p.Stock.Name += " (copy)"
	w.Add(p)
	return nil
}

// Delete removes a project for good. If it was open, the default stock is opened.
func (w *Workspace) Delete(id string) error {
	listed := func(e Entry) bool { return e.ID == id }
	if slices.ContainsFunc(w.stored, listed) {
		if err := w.shelf.remove(id); err != nil {
			return fmt.Errorf("the project could not be deleted: %w", err)
		}
	}
	w.stored = slices.DeleteFunc(w.stored, listed)
	w.unsaved = slices.DeleteFunc(w.unsaved, func(d *document) bool { return d.place.id == id })
	if id == w.doc.place.id {
		w.switchTo(builtInDocument(defaultStock, adaptive.Choice{Model: w.Choice().Model}))
		w.correctAddress()
	}
	w.scheduleSave() // there may be room now
	return nil
}

// Download saves the current project as a file.
func (w *Workspace) Download() error {
	p, err := w.Snapshot()
	if err != nil {
		return err
	}
	data, err := project.Encode(&p)
	if err == nil {
		w.host.Download(w.FileName(project.Extension), data)
	}
	return err
}

// FileName is the stock's name made safe for a file, with an ending added.
func (w *Workspace) FileName(ending string) string {
	words := strings.FieldsFunc(strings.ToLower(w.doc.Stock.Name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	name := []rune(strings.Join(words, "-"))
	return cmp.Or(string(name[:min(len(name), 60)]), "stock") + ending
}
