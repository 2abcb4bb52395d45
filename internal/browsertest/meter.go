package browsertest

import (
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"

	"echino/build"
)

// Meter serves a site compressed, as "echino serve" does, and counts the bytes
// of the bodies. It holds back all WebAssembly until Release.
type Meter struct {
	site     http.Handler
	released chan struct{}

	mu    sync.Mutex
	bytes int
	paths []string
}

// NewMeter returns a Meter on a site.
func NewMeter(site build.Site) *Meter {
	return &Meter{site: site.Handler(), released: make(chan struct{})}
}

// Release lets the WebAssembly through.
func (m *Meter) Release() { close(m.released) }

// Sent returns what has been sent so far.
func (m *Meter) Sent() (bytes int, paths []string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.bytes, slices.Clone(m.paths)
}

func (m *Meter) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if strings.HasSuffix(r.URL.Path, ".wasm") {
		select {
		case <-m.released:
		case <-r.Context().Done():
			return
		}
	}
	// The count comes first, so that it includes whatever the page has received.
	trial := httptest.NewRecorder()
	m.site.ServeHTTP(trial, r)
	m.mu.Lock()
	m.bytes, m.paths = m.bytes+trial.Body.Len(), append(m.paths, r.URL.Path)
	m.mu.Unlock()
	m.site.ServeHTTP(w, r)
}
