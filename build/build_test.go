package build

import (
	"compress/gzip"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/fstest"

	"echino/internal/fault"
	"echino/internal/testkit"
)

// The real site is tested in package browsertest.
func tiny(t *testing.T, program string) (site Site, programPath string) {
	b := &builder{site: Site{}, assets: map[string]string{}}
	b.addAsset("harvest.wasm", []byte(program))
	if err := b.addPage(nil); err != nil {
		t.Fatal(err)
	}
	return b.site, b.assets["harvest.wasm"]
}

func TestServing(t *testing.T) {
	site, program := tiny(t, "program")
	ask := func(method, path string, header ...string) *httptest.ResponseRecorder {
		w, r := httptest.NewRecorder(), httptest.NewRequest(method, path, nil)
		for pair := range slices.Chunk(header, 2) {
			r.Header.Set(pair[0], pair[1])
		}
		site.Handler().ServeHTTP(w, r)
		return w
	}
	w := ask("GET", "/"+program, "Accept-Encoding", "br, gzip")
	if body := testkit.Must(io.ReadAll(testkit.Must(gzip.NewReader(w.Body)))); string(body) != "program" || w.Header().Get("Content-Type") != "application/wasm" {
		t.Errorf("%q with %v", body, w.Header())
	}
	if w := ask("GET", "/"+program, "Accept-Encoding", "gzip;q=0"); w.Body.String() != "program" {
		t.Errorf("a client that refuses gzip gets %q", w.Body)
	}
	page := ask("GET", "/")
	if got := page.Header().Get("Cache-Control"); got != "no-cache" {
		t.Errorf("the page is cached as %q", got)
	}
	for want, w := range map[int]*httptest.ResponseRecorder{
		http.StatusNotModified: ask("GET", "/", "If-None-Match", page.Header().Get("ETag")),
		http.StatusNotFound:    ask("GET", "/go.mod"), http.StatusMethodNotAllowed: ask("POST", "/"),
	} {
		if w.Code != want {
			t.Errorf("status %d, want %d", w.Code, want)
		}
	}
}

func TestWritingReplacesOnlyAnEarlierBuild(t *testing.T) {
	dir, other := t.TempDir(), t.TempDir()
	first, oldProgram := tiny(t, "old")
	second, newProgram := tiny(t, "new")
	for _, err := range []error{
		first.Write(dir), writeWhole(filepath.Join(dir, "assets", "mine.txt"), nil), second.Write(dir),
		writeWhole(filepath.Join(other, index), []byte("someone's page")),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	for name, want := range map[string]bool{oldProgram: false, newProgram: true, "assets/mine.txt": true} {
		if _, err := os.Stat(filepath.Join(dir, name)); (err == nil) != want {
			t.Errorf("%s: %v", name, err)
		}
	}
	if err := second.Write(other); !fault.Is(err) {
		t.Errorf("writing over another site: %v", err)
	}
}

func TestTheCacheRefusesADamagedEntry(t *testing.T) {
	c := cache(t.TempDir())
	c.put("key", []byte("value"))
	if got, _ := c.get("key"); string(got) != "value" {
		t.Errorf("got %q", got)
	}
	path := filepath.Join(string(c), "key")
	if err := writeWhole(path, testkit.Read(t, path)[1:]); err != nil {
		t.Fatal(err)
	}
	if got, ok := c.get("key"); ok {
		t.Errorf("got %q", got)
	}
}

func TestAProgramDependsOnWhatItImportsAndEmbeds(t *testing.T) {
	for changed, want := range map[string]bool{"go.sum": true, "b/b.go": true, "b/data/x.dat": true, "b/b_test.go": false, "c/c.go": false} {
		module := fstest.MapFS{
			"go.mod": {}, "go.sum": {}, "a/a.go": {Data: []byte(`package a; import "echino/b"`)},
			"b/b.go": {Data: []byte("package b")}, "b/b_test.go": {}, "b/data/x.dat": {}, "c/c.go": {},
		}
		before := testkit.Must(sourcesOf(module, "a")).digest()
		module[changed].Data = []byte("package b // changed")
		if after := testkit.Must(sourcesOf(module, "a")).digest(); slices.Equal(before, after) == want {
			t.Errorf("a change to %s should count: %v", changed, want)
		}
	}
}
