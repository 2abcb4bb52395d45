package workspace

import (
	"encoding/json"
	"fmt"
	"maps"
)

// Section returns what a page keeps under a name in the current project, at
// first the zero T. Change it in place and then call Save. It belongs to the
// project, so ask for it again at each event and View. T is stored as JSON.
func Section[T any](w *Workspace, name string) *T {
	if value, ok := w.doc.live[name].(*T); ok {
		return value
	}
	value := new(T)
	if data := w.doc.Sections[name]; data != nil && json.Unmarshal(data, value) != nil {
		value = new(T)
		w.notice = notice{text: fmt.Sprintf("The part of this project called %q is damaged, so its page starts afresh.", name)}
	}
	w.doc.live[name] = value
	return value
}

// Save stores the named sections after a change.
func (w *Workspace) Save(names ...string) {
	for _, name := range names {
		w.touch(w.doc, sectionPrefix+name)
	}
}

// encodeSections brings Sections up to date with the sections that have changed.
func (d *document) encodeSections() error {
	sections := map[string]json.RawMessage{}
	maps.Copy(sections, d.Sections)
	d.Sections = sections
	var failed error
	for name, value := range d.live {
		if !d.changed[sectionPrefix+name] {
			continue
		}
		if data, err := json.Marshal(value); err != nil {
			failed = fmt.Errorf("the %s page holds a value that cannot be stored: %w", name, err)
		} else {
			sections[name] = data
		}
	}
	return failed
}
