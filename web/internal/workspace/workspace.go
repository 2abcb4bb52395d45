// Package workspace is the project that the science pages share: its stock,
// results and sections, with undo, and its saving in the browser as it changes.
//
// Everything here runs where a page's state may be touched: in an event
// handler, in Open, or inside Host.Do. Methods that only read also suit View.
package workspace

import (
	"math/rand/v2"
	"strconv"
	"sync"

	"echino/internal/core/adaptive"
	"echino/internal/core/fit"
	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/ui"
)

// Workspace is one tab's view of the user's projects, one of which is open.
type Workspace struct {
	host  ui.Host
	shelf shelf
	doc   *document
	// unsaved holds every document with changes that storage has yet to take,
	// so that opening another project loses nothing even when saving fails.
	unsaved []*document
	stored  []Entry
	saver   saver
	notice  notice
	// newcomer is true from finding no earlier visit until Welcome.
	newcomer bool
	// tabProject and longRuns are what the tab's note holds.
	tabProject string
	longRuns   []*LongRun
}

// document is an open project.
type document struct {
	project.Project
	// token names the document for as long as it is open; its place may change.
	token   string
	place   place
	origin  string          // the built-in stock that it began as, if any
	changed map[string]bool // the parts that storage lacks
	live    map[string]any  // decoded sections
	history history
	derived derived
	// outdated is set when another tab has saved or deleted the project.
	outdated bool
}

// derived caches what follows from a stock and its drafts.
type derived struct {
	checked, compared bool
	problem           error
	builtIn           bool
	fingerprint       string
	model             *stock.Stock
}

var workspaces sync.Map // ui.Host → *Workspace

// For returns the host's workspace. The first call waits while the project that
// was last open is read, so it may not come from View.
func For(host ui.Host) *Workspace {
	if w, ok := workspaces.Load(host); ok {
		return w.(*Workspace)
	}
	w := &Workspace{host: host, shelf: shelf{host.Storage()}, doc: builtInDocument(defaultStock, adaptive.Choice{})}
	workspaces.Store(host, w)
	w.resume()
	host.Storage().Watch(w.storageChanged)
	return w
}

func newDocument(p project.Project, origin string) *document {
	return &document{
		Project: p, token: newID(), place: place{id: newID()}, origin: origin,
		changed: map[string]bool{}, live: map[string]any{},
	}
}

func newID() string { return strconv.FormatUint(rand.Uint64(), 36) }

// ID changes whenever another project is opened.
func (w *Workspace) ID() string { return w.doc.token }

// Stock is the current stock, which must not be changed except through Edit.
// Each edit makes a new one, so a pointer to it is a snapshot.
func (w *Workspace) Stock() *stock.Stock { return w.doc.Stock }

// Problem is what must be mended before the stock is fitted, or nil.
func (w *Workspace) Problem() error {
	d := &w.doc.derived
	if !d.checked {
		d.checked, d.problem = true, w.doc.Problem()
	}
	return d.problem
}

// Fingerprint changes with anything in the stock that would change its fit.
// Store it with a result to learn later whether the result is out of date.
func (w *Workspace) Fingerprint() string {
	d := &w.doc.derived
	if d.fingerprint == "" {
		d.fingerprint = project.Fingerprint(w.Model())
	}
	return d.fingerprint
}

// Model is what the next fit is of: the stock, under the report preset if that is on.
func (w *Workspace) Model() *stock.Stock {
	d := &w.doc.derived
	if d.model == nil {
		d.model = w.doc.Model()
	}
	return d.model
}

// Preset reports whether the report preset is on. It leaves the stock as it is.
func (w *Workspace) Preset() bool { return w.doc.ReportPreset }

// SetPreset turns the report preset on or off.
func (w *Workspace) SetPreset(on bool) {
	w.doc.ReportPreset, w.doc.derived = on, derived{}
	w.touch(w.doc, partPreset)
}

// Settings say how the next fit is sampled.
func (w *Workspace) Settings() fit.Settings { return w.doc.Settings }

// SetSettings changes them.
func (w *Workspace) SetSettings(s fit.Settings) {
	if s != w.doc.Settings {
		w.doc.Settings = s
		w.touch(w.doc, partSettings)
	}
}
