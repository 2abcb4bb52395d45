package workspace

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"time"

	"echino/internal/core/project"
)

// The parts of a project, which are saved separately.
const (
	partStock     = "stock"
	partSettings  = "settings"
	partPreset    = "preset"
	partDrafts    = "drafts"
	partFit       = "fit"
	partKept      = "kept"
	sectionPrefix = "section:"
)

// fields points at each fixed part of a project.
func fields(p *project.Project) map[string]any {
	return map[string]any{
		partStock: &p.Stock, partSettings: &p.Settings, partPreset: &p.ReportPreset, partDrafts: &p.Drafts, partFit: &p.Fit, partKept: &p.Kept,
	}
}

// saver is the state of saving, which takes one document at a time.
type saver struct {
	busy  bool          // a save is due or under way
	pause time.Duration // before the next, so that saving a large project leaves time to type
	err   error         // why the last one failed
}

// SaveState is "saved", "saving" or "failed".
func (w *Workspace) SaveState() string {
	switch {
	case w.saver.err != nil:
		return "failed"
	case len(w.unsaved) > 0:
		return "saving"
	}
	return "saved"
}

// touch notes that a part has changed, and sees that it is saved.
func (w *Workspace) touch(d *document, part string) {
	d.changed[part] = true
	if !slices.Contains(w.unsaved, d) {
		w.unsaved = append(w.unsaved, d)
	}
	w.scheduleSave()
}

func (w *Workspace) scheduleSave() {
	if w.saver.busy || len(w.unsaved) == 0 {
		return
	}
	w.saver.busy = true
	time.AfterFunc(w.saver.pause, func() { w.host.Do(w.save) })
}

func (w *Workspace) save() {
	if len(w.unsaved) == 0 { // deleted meanwhile
		w.saver = saver{}
		return
	}
	d, began := w.unsaved[0], time.Now()
	parts, unstorable := d.encode()
	w.saver.pause = min(4*time.Since(began), time.Second)
	if w.saver.pause < 100*time.Millisecond {
		w.saver.pause = 0
	}
	at := d.place
	r := record{Version: d.Version(), Name: d.Stock.Name, Origin: d.origin, BuiltIn: d.builtIn(), Modified: time.Now()}
	d.changed = map[string]bool{}
	go func() {
		to, err := w.shelf.write(at, r, parts)
		w.host.Do(func() {
			if err != nil {
				for name := range parts {
					d.changed[name] = true
				}
			}
			w.saved(d, to, err)
			if w.saver.err == nil {
				w.saver.err = unstorable
			}
		})
	}()
}

// saved takes in the outcome of a write.
func (w *Workspace) saved(d *document, to place, err error) {
	w.saver.busy, w.saver.err = false, nil
	i := slices.Index(w.unsaved, d)
	switch {
	case i < 0: // deleted while it was being written
		_ = w.shelf.remove(to.id)
	case errors.Is(err, errConflict):
		d.place, d.outdated = place{id: newID()}, false
		w.notice = notice{text: "This project was changed in another tab too. Both versions are kept: this tab's is now a separate project."}
	case err != nil:
		// The others get their turn at the next change: a smaller one may fit.
		w.unsaved = append(slices.Delete(w.unsaved, i, i+1), d)
		w.saver.err = err
		return
	default:
		first := len(d.place.keys) == 0
		d.place = to
		if len(d.changed) == 0 {
			w.unsaved = slices.Delete(w.unsaved, i, i+1)
		}
		w.stored = append(slices.DeleteFunc(w.stored, func(e Entry) bool { return e.ID == to.id }), to.record.entry(to.id))
		if first && d == w.doc {
			w.remember()
		}
	}
	w.scheduleSave()
}

// encode returns the parts that storage lacks. An error names a section that
// had to be left out.
func (d *document) encode() (map[string][]byte, error) {
	failed := d.encodeSections()
	all, parts := len(d.place.keys) == 0, map[string][]byte{}
	for name, field := range fields(&d.Project) {
		if !all && !d.changed[name] {
			continue
		}
		if data, err := json.Marshal(field); err != nil {
			failed = err
		} else {
			parts[name] = data
		}
	}
	for name, data := range d.Sections {
		if all || d.changed[sectionPrefix+name] {
			parts[sectionPrefix+name] = data
		}
	}
	return parts, failed
}

// load reads a project from storage.
func (w *Workspace) load(id string) (*document, error) {
	at, parts, err := w.shelf.read(id)
	if err != nil {
		return nil, err
	}
	p := project.Project{Sections: map[string]json.RawMessage{}}
	into := fields(&p)
	for name, data := range parts {
		if section, ok := strings.CutPrefix(name, sectionPrefix); ok && data != nil {
			p.Sections[section] = data
		} else if field, ok := into[name]; ok && json.Unmarshal(data, field) != nil {
			return nil, errDamaged
		}
	}
	if err := p.Check(); err != nil {
		return nil, err
	}
	d := newDocument(p, at.record.Origin)
	d.place = at
	return d, nil
}

// storageChanged hears of another tab's writes.
func (w *Workspace) storageChanged(key string) {
	if !strings.HasPrefix(key, recordPrefix) {
		return
	}
	if d := w.doc; len(d.place.keys) > 0 && key == d.place.keys[0] {
		data, err := w.shelf.Get(key)
		d.outdated = data == nil && err == nil
	}
	w.refreshList()
}
