// Package uitest runs pages without a browser.
package uitest

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"echino/internal/job"
	"echino/internal/ui"
)

// Host is a ui.Host that records what a page asks of it.
type Host struct {
	Pool      job.Runner        // serves as Runner and Workbook
	Files     map[string][]byte // the site, for Fetch
	Store     *Storage
	History   []string          // fragments, the current one last
	Downloads map[string][]byte // by name; a PNG is kept as its SVG
	Clipboard string
	Shared    string
	Prints    int
	Focused   string
	Offline   []string // the files last asked for by KeepOffline

	tabNote string
	mu      sync.Mutex
	pending []func()
	wake    chan struct{}
}

// NewHost returns a Host with two workers and empty storage.
func NewHost() *Host {
	h := &Host{
		Pool: job.Local(2), Files: map[string][]byte{}, Downloads: map[string][]byte{},
		History: []string{""}, wake: make(chan struct{}, 1),
	}
	h.Store = &Storage{host: h, disk: &disk{values: map[string][]byte{}}}
	h.Store.disk.tabs = []*Storage{h.Store}
	return h
}

// NewTab returns another Host on the same storage.
func (h *Host) NewTab() *Host {
	tab := NewHost()
	tab.Store.disk = h.Store.disk
	h.Store.disk.mu.Lock()
	defer h.Store.disk.mu.Unlock()
	h.Store.disk.tabs = append(h.Store.disk.tabs, tab.Store)
	return tab
}

// Do queues change. Only Until runs the queue, so a task is still running,
// however fast it is, until a test waits for it.
func (h *Host) Do(change func()) {
	h.mu.Lock()
	h.pending = append(h.pending, change)
	h.mu.Unlock()
	h.Redraw()
}

// AfterPaint is Do.
func (h *Host) AfterPaint(change func()) { h.Do(change) }

func (h *Host) flush() {
	for {
		h.mu.Lock()
		pending := h.pending
		h.pending = nil
		h.mu.Unlock()
		if len(pending) == 0 {
			return
		}
		for _, change := range pending {
			change()
		}
	}
}

// Redraw wakes Until.
func (h *Host) Redraw() {
	select {
	case h.wake <- struct{}{}:
	default:
	}
}

// Address is the current fragment.
func (h *Host) Address() string { return h.History[len(h.History)-1] }

// TabNote is what SetTabNote was last given.
func (h *Host) TabNote() string { return h.tabNote }

// SetTabNote sets it.
func (h *Host) SetTabNote(note string) { h.tabNote = note }

// Home is what SetHome was last given, in any tab.
func (h *Host) Home() string { return h.Store.disk.home }

// SetHome sets it.
func (h *Host) SetHome(fragment string) { h.Store.disk.home = fragment }

// KeepOffline sets Offline.
func (h *Host) KeepOffline(files ...string) { h.Offline = files }

// Navigate adds to History. It opens no page.
func (h *Host) Navigate(fragment string) { h.Push(fragment) }

// Push adds to History.
func (h *Host) Push(fragment string) { h.History = append(h.History, fragment) }

// Replace changes the last entry of History.
func (h *Host) Replace(fragment string) { h.History[len(h.History)-1] = fragment }

// Base is an address that leads nowhere.
func (h *Host) Base() string { return "https://example.org/echino/" }

// Release is "test".
func (h *Host) Release() string { return "test" }

// Runner is Pool.
func (h *Host) Runner() job.Runner { return h.Pool }

// Workbook is Pool.
func (h *Host) Workbook() job.Runner { return h.Pool }

// Download adds to Downloads.
func (h *Host) Download(name string, data []byte) { h.Downloads[name] = data }

// DownloadPNG adds the SVG to Downloads.
func (h *Host) DownloadPNG(name string, svg []byte) error { h.Download(name, svg); return nil }

// Copy sets Clipboard.
func (h *Host) Copy(text string) error { h.Clipboard = text; return nil }

// Share sets Shared.
func (h *Host) Share(_, address string) error { h.Shared = address; return nil }

// CanShare is true.
func (h *Host) CanShare() bool { return true }

// Print counts in Prints.
func (h *Host) Print() { h.Prints++ }

// Focus sets Focused.
func (h *Host) Focus(id string) { h.Focused = id }

// Fetch reads Files.
func (h *Host) Fetch(_ context.Context, path string) ([]byte, error) {
	if data, ok := h.Files[path]; ok {
		return data, nil
	}
	return nil, fmt.Errorf("%s could not be fetched", path)
}

// Storage is Store.
func (h *Host) Storage() ui.Storage { return h.Store }

// Storage is one tab's view of values held in memory.
type Storage struct {
	host     *Host
	disk     *disk
	watchers []func(string)
}

type disk struct {
	mu     sync.Mutex
	values map[string][]byte
	tabs   []*Storage
	err    error
	home   string
}

// Fail makes every call return err, until it is called with nil.
func (s *Storage) Fail(err error) {
	s.disk.mu.Lock()
	defer s.disk.mu.Unlock()
	s.disk.err = err
}

// Get returns a copy of a value.
func (s *Storage) Get(key string) ([]byte, error) {
	s.disk.mu.Lock()
	defer s.disk.mu.Unlock()
	if s.disk.err != nil {
		return nil, s.disk.err
	}
	return slices.Clone(s.disk.values[key]), nil
}

// Set stores a copy of a value.
func (s *Storage) Set(key string, value []byte) error {
	return s.change(key, func() { s.disk.values[key] = append([]byte{}, value...) })
}

// Delete removes a value.
func (s *Storage) Delete(key string) error {
	return s.change(key, func() { delete(s.disk.values, key) })
}

func (s *Storage) change(key string, apply func()) error {
	s.disk.mu.Lock()
	defer s.disk.mu.Unlock()
	if s.disk.err != nil {
		return s.disk.err
	}
	apply()
	for _, tab := range s.disk.tabs {
		if tab != s {
			for _, changed := range tab.watchers {
				tab.host.Do(func() { changed(key) })
			}
		}
	}
	return nil
}

// List returns the keys with a prefix.
func (s *Storage) List(prefix string) ([]string, error) {
	s.disk.mu.Lock()
	defer s.disk.mu.Unlock()
	if s.disk.err != nil {
		return nil, s.disk.err
	}
	keys := slices.Sorted(maps.Keys(s.disk.values))
	return slices.DeleteFunc(keys, func(key string) bool { return !strings.HasPrefix(key, prefix) }), nil
}

// Watch reports changes made through other tabs.
func (s *Storage) Watch(changed func(key string)) {
	s.disk.mu.Lock()
	defer s.disk.mu.Unlock()
	s.watchers = append(s.watchers, changed)
}
