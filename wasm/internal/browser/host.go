//go:build js && wasm

package browser

import (
	"context"
	"fmt"
	"strings"

	"github.com/hack-pad/safejs"

	"echino/internal/job"
	"echino/internal/ui"
)

// Host is the ui.Host of a real page. Go's WebAssembly has one thread, so any
// goroutine may use it.
type Host struct {
	Pool     *Pool
	workbook *Pool
	opened   bool // whether there is anything to draw yet
}

// NewHost returns the page's Host, whose Pool runs the named program.
func NewHost(worker string) *Host {
	const noLimit = 1 << 10
	return &Host{Pool: NewPool(worker, noLimit), workbook: NewPool("workbook", 1)}
}

// Redraw implements ui.Host.
func (h *Host) Redraw() {
	if h.opened {
		call(bridge, "redraw")
	}
}

// Do implements ui.Host. A panic in change is reported, and the page carries on.
func (h *Host) Do(change func()) {
	defer func() {
		if r := recover(); r != nil {
			call(bridge, "report", internalError(r).Error())
		}
		h.Redraw()
	}()
	change()
}

// AfterPaint implements ui.Host.
func (h *Host) AfterPaint(change func()) {
	painted := call(bridge, "painted")
	h.Redraw()
	go func() {
		_, _ = await(context.Background(), painted) // it cannot fail
		h.Do(change)
	}()
}

func internalError(cause any) error {
	call(get(safejs.Global(), "console"), "error", fmt.Sprint("panic: ", cause))
	return fmt.Errorf("Echino met an internal error (%v). Your saved work is safe", cause) //nolint:staticcheck // shown as a sentence
}

// Navigate implements ui.Host.
func (*Host) Navigate(fragment string) { call(bridge, "navigate", fragment) }

// Push implements ui.Host.
func (*Host) Push(fragment string) { call(bridge, "record", fragment, true) }

// Replace implements ui.Host.
func (*Host) Replace(fragment string) { call(bridge, "record", fragment, false) }

// Address implements ui.Host.
func (*Host) Address() string { return text(call(bridge, "address")) }

// TabNote implements ui.Host.
func (*Host) TabNote() string { return text(call(bridge, "tabNote")) }

// SetTabNote implements ui.Host.
func (*Host) SetTabNote(note string) { call(bridge, "tabNote", note) }

// Home implements ui.Host.
func (*Host) Home() string { return text(call(bridge, "home")) }

// SetHome implements ui.Host.
func (*Host) SetHome(fragment string) { call(bridge, "home", fragment) }

// KeepOffline implements ui.Host.
func (*Host) KeepOffline(files ...string) { call(bridge, "keepOffline", strings.Join(files, " ")) }

// Base implements ui.Host.
func (*Host) Base() string { return text(call(bridge, "base")) }

// Release implements ui.Host.
func (*Host) Release() string { return text(call(bridge, "release")) }

// Runner implements ui.Host.
func (h *Host) Runner() job.Runner { return h.Pool }

// Workbook implements ui.Host.
func (h *Host) Workbook() job.Runner { return h.workbook }

// Download implements ui.Host.
func (*Host) Download(name string, data []byte) { call(bridge, "download", name, fromBytes(data)) }

// DownloadPNG implements ui.Host.
func (*Host) DownloadPNG(name string, svg []byte) error {
	_, err := wait(bridge, "downloadPNG", name, string(svg))
	return err
}

// Copy implements ui.Host.
func (*Host) Copy(text string) error {
	_, err := wait(bridge, "copy", text)
	return err
}

// Share implements ui.Host.
func (*Host) Share(title, address string) error {
	_, err := wait(bridge, "share", title, address)
	return err
}

// CanShare implements ui.Host.
func (*Host) CanShare() bool { return must(call(bridge, "canShare").Bool()) }

// Print implements ui.Host.
func (h *Host) Print() { call(bridge, "print"); h.Redraw() }

// Focus implements ui.Host.
func (h *Host) Focus(id string) { call(bridge, "focus", id); h.Redraw() }

// Fetch implements ui.Host.
func (*Host) Fetch(ctx context.Context, path string) ([]byte, error) {
	data, err := await(ctx, call(bridge, "fetch", path))
	if err != nil {
		return nil, err
	}
	return toBytes(data), nil
}

// Storage implements ui.Host.
func (h *Host) Storage() ui.Storage { return storage{h, get(bridge, "storage")} }

type storage struct {
	host *Host
	js   safejs.Value
}

func (s storage) Get(key string) ([]byte, error) {
	value, err := wait(s.js, "get", key)
	if err != nil || value.IsUndefined() {
		return nil, err
	}
	return toBytes(value), nil
}

func (s storage) Set(key string, value []byte) error {
	_, err := wait(s.js, "set", key, fromBytes(value))
	return err
}

func (s storage) Delete(key string) error {
	_, err := wait(s.js, "delete", key)
	return err
}

func (s storage) List(prefix string) ([]string, error) {
	found, err := wait(s.js, "list", prefix)
	if err != nil {
		return nil, err
	}
	keys := make([]string, must(found.Length()))
	for i := range keys {
		keys[i] = text(must(found.Index(i)))
	}
	return keys, nil
}

func (s storage) Watch(changed func(key string)) {
	call(s.js, "watch", callback(func(args []safejs.Value) any {
		key := text(args[0])
		go s.host.Do(func() { changed(key) })
		return nil
	}).Value())
}
