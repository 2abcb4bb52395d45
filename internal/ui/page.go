// Package ui is what every page is made of: routes, events, the browser's
// services behind one interface, and a kit of controls. It is pure Go, so
// pages are tested without a browser (see package uitest).
//
// A page keeps its state in a struct and turns it into HTML in View. Events are
// closures attached in View, and the page is redrawn after each.
package ui

import (
	"context"
	"net/url"
	"strings"

	g "maragu.dev/gomponents"

	"echino/internal/job"
)

// Page is one screen. It lives as long as the tab does.
type Page interface {
	// Open is called whenever the address leads to the page: on arrival, on
	// Back and Forward, and after Host.Navigate. It may block on the Host.
	Open(query url.Values)
	// View draws the page. It may be called at any time, even before Open has
	// returned, and must not block.
	View() g.Node
}

// Route is the part of an address after the #, as in #/risk?stock=zone1a.
type Route struct {
	Path  string // "risk"
	Query url.Values
}

// ParseRoute reads a fragment, with or without its #. Pairs that cannot be
// decoded are kept as they were typed, so that a page can refuse them.
func ParseRoute(fragment string) Route {
	path, query, _ := strings.Cut(strings.TrimPrefix(fragment, "#"), "?")
	r := Route{Path: strings.Trim(path, "/"), Query: url.Values{}}
	for pair := range strings.SplitSeq(query, "&") {
		if pair != "" {
			key, value, _ := strings.Cut(pair, "=")
			r.Query.Add(unescape(key), unescape(value))
		}
	}
	return r
}

func unescape(s string) string {
	if plain, err := url.QueryUnescape(s); err == nil {
		return plain
	}
	return s
}

// String is the fragment, with its #.
func (r Route) String() string {
	if len(r.Query) == 0 {
		return "#/" + r.Path
	}
	return "#/" + r.Path + "?" + r.Query.Encode()
}

// File is a file that the user picked or dropped.
type File struct {
	Name string
	Data []byte
	Err  error // why Data is missing: the file is a folder, unreadable or above MaxFileSize
}

// MaxFileSize is the largest file that is read into memory, in bytes.
const MaxFileSize = 50 << 20

// Host is the browser. Methods that return an error wait for it, so they may be
// called from an event handler, Open or a Task, but not from View.
type Host interface {
	// Redraw asks for View to be called soon. Many requests make one redraw.
	Redraw()
	// Do runs change where it may touch the page's state, then redraws. It is
	// how other goroutines and timers report back.
	Do(change func())
	// AfterPaint is Do, once the user can see the page as it now stands. Work
	// that begins sooner takes the processor from the painting.
	AfterPaint(change func())

	// Navigate goes to a fragment such as "#/assess", as a link would.
	Navigate(fragment string)
	// Push and Replace record the page's state in the address, as a new
	// history entry or in place of the current one. They do not call Open.
	Push(fragment string)
	Replace(fragment string)
	// Address is the current fragment, and Base the site's full address without it.
	Address() string
	Base() string
	// Release tells this build of the site from any other.
	Release() string
	// TabNote is a short text that outlives a reload, in this tab alone.
	TabNote() string
	SetTabNote(note string)
	// Home is the fragment that an installed icon opens, or "".
	Home() string
	SetHome(fragment string)
	// KeepOffline names the files, beyond those of every harvester's page, that
	// the page on show needs with no signal.
	KeepOffline(files ...string)

	// Runner is the pool of workers, and Workbook the worker that reads and
	// writes .xlsx files.
	Runner() job.Runner
	Workbook() job.Runner

	// Download saves a file. Its type follows from its name.
	Download(name string, data []byte)
	// DownloadPNG saves a self-contained SVG, which needs a viewBox, as a PNG.
	DownloadPNG(name string, svg []byte) error
	// Copy puts text on the clipboard.
	Copy(text string) error
	// Share opens the device's share sheet, if CanShare. Closing it is no error.
	Share(title, address string) error
	CanShare() bool
	// Print opens the print dialogue once the page has been redrawn.
	Print()
	// Focus moves the keyboard's focus to the element with an id, and brings it
	// into view, after the next redraw.
	Focus(id string)
	// Fetch reads a file of the site.
	Fetch(ctx context.Context, path string) ([]byte, error)
	Storage() Storage
}

// Storage keeps values on the device, for all the site's tabs. Errors say in
// plain words that storage is full or blocked.
type Storage interface {
	// Get returns nil for a key that has no value.
	Get(key string) ([]byte, error)
	Set(key string, value []byte) error
	Delete(key string) error
	// List returns the keys that start with prefix, in order.
	List(prefix string) ([]string, error)
	// Watch calls changed, as Host.Do would, when another tab sets or deletes a key.
	Watch(changed func(key string))
}
