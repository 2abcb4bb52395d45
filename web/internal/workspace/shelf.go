package workspace

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"echino/internal/core/project"
	"echino/internal/fault"
	"echino/internal/ui"
)

// The stored form, which docs/projects.md describes. No stored value is ever
// overwritten: a save adds a record and then removes the one that it replaces.
// So a crash leaves the old record or the new, and two tabs cannot undo each
// other's work, with no need of locks.
const (
	recordPrefix = "project/"      // project/ID/REVISION
	partPrefix   = "project-part/" // project-part/ID/REVISION/NAME
	lastOpenKey  = "project-last"
	// A part up to this size lies in the record, so that typing takes one write.
	inlineBytes = 64 << 10
)

// record is one saved state of a project.
type record struct {
	// Version is that which the project would have as a file.
	Version  int       `json:"version"`
	Name     string    `json:"name"`
	Origin   string    `json:"origin,omitempty"`
	BuiltIn  bool      `json:"builtIn,omitempty"`
	Modified time.Time `json:"modified"`
	Serial   int       `json:"serial"`
	// Replaces lists the keys of the records that this one makes needless.
	Replaces []string `json:"replaces,omitempty"`
	// Parts holds the small parts, and Keys says where the large ones are.
	Parts map[string]json.RawMessage `json:"parts"`
	Keys  map[string]string          `json:"keys,omitempty"`
}

// place is where a project is stored, as this tab last saw it.
type place struct {
	id     string
	keys   []string // its record and any leftovers before it; none if never saved
	record record
}

var errConflict = errors.New("another tab has changed the project")

// shelf keeps projects in storage. Its methods wait for the browser.
type shelf struct{ ui.Storage }

// write saves the changed parts, and the description in r, over what is at a
// place. It returns errConflict, and leaves no trace, if another tab got there first.
func (s shelf) write(at place, r record, changed map[string][]byte) (place, error) {
	r.Serial, r.Replaces = at.record.Serial+1, at.keys
	r.Parts, r.Keys = map[string]json.RawMessage{}, map[string]string{}
	maps.Copy(r.Parts, at.record.Parts)
	maps.Copy(r.Keys, at.record.Keys)
	revision := fmt.Sprintf("%s/%09d-%s", at.id, r.Serial, newID())
	key := recordPrefix + revision

	added, needless := []string{key}, slices.Clone(at.keys)
	var err error
	for name, data := range changed {
		if old, ok := r.Keys[name]; ok {
			needless = append(needless, old)
		}
		delete(r.Parts, name)
		delete(r.Keys, name)
		if len(data) <= inlineBytes {
			r.Parts[name] = data
		} else if err == nil {
			r.Keys[name] = partPrefix + revision + "/" + name
			added = append(added, r.Keys[name])
			err = s.Set(r.Keys[name], data)
		}
	}
	if err == nil {
		err = s.commit(at, key, r)
	}
	if err != nil {
		s.discard(added)
		return at, err
	}
	s.discard(needless)
	return place{at.id, []string{key}, r}, nil
}

// commit stores a record and then looks for rivals. Of two tabs that do so at
// the same moment, at least one sees the other.
func (s shelf) commit(at place, key string, r record) error {
	data, err := json.Marshal(r)
	if err != nil {
		return err
	}
	if err := s.Set(key, data); err != nil {
		return err
	}
	present, err := s.List(recordPrefix + at.id + "/")
	if err != nil {
		return err
	}
	rival := slices.ContainsFunc(present, func(k string) bool { return k != key && !slices.Contains(at.keys, k) })
	if rival || len(at.keys) > 0 && !slices.Contains(present, at.keys[0]) {
		return errConflict
	}
	return nil
}

// discard deletes what nothing refers to any more. A failure only wastes room.
func (s shelf) discard(keys []string) {
	for _, key := range keys {
		_ = s.Delete(key)
	}
}

// newest returns the key of each project's latest record, by the project's id.
func (s shelf) newest() (map[string]string, error) {
	keys, err := s.List(recordPrefix)
	latest := map[string]string{}
	for _, key := range keys {
		id, _, _ := strings.Cut(strings.TrimPrefix(key, recordPrefix), "/")
		latest[id] = key
	}
	return latest, err
}

var errDamaged = fault.New("", "Open its project file, if you saved one", "the project kept in this browser is damaged or gone")

func (s shelf) record(key string) (r record, err error) {
	data, err := s.Get(key)
	if err != nil {
		return r, err
	}
	err = json.Unmarshal(data, &r)
	switch {
	case r.Version > project.Version:
		return r, fault.New("", "Reload the page while online", "the project was saved by a newer Echino")
	case err != nil || r.Version < 1:
		return r, errDamaged
	}
	return r, nil
}

// read returns a project's place and all its parts.
func (s shelf) read(id string) (place, map[string][]byte, error) {
	keys, err := s.List(recordPrefix + id + "/")
	if err != nil {
		return place{}, nil, err
	}
	if len(keys) == 0 {
		return place{}, nil, errDamaged
	}
	key := keys[len(keys)-1]
	r, err := s.record(key)
	if err != nil {
		return place{}, nil, err
	}
	parts := map[string][]byte{}
	for name, data := range r.Parts {
		parts[name] = data
	}
	for name, key := range r.Keys {
		if parts[name], err = s.Get(key); err != nil {
			return place{}, nil, err
		}
	}
	leftovers := slices.DeleteFunc(keys, func(k string) bool { return !slices.Contains(r.Replaces, k) })
	return place{id, append([]string{key}, leftovers...), r}, parts, nil
}

// remove deletes a project.
func (s shelf) remove(id string) error {
	for _, prefix := range []string{recordPrefix, partPrefix} {
		keys, err := s.List(prefix + id + "/")
		for _, key := range keys {
			err = errors.Join(err, s.Delete(key))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
