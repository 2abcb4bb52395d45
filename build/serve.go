package build

import (
	"bytes"
	"cmp"
	"net/http"
	"path"
	"strconv"
	"strings"
	"sync"
	"time"
)

var contentTypes = map[string]string{
	".css": "text/css; charset=utf-8", ".html": "text/html; charset=utf-8", ".js": "text/javascript; charset=utf-8",
	".png": "image/png", ".wasm": "application/wasm", ".webmanifest": "application/manifest+json",
}

// Handler serves the site, compressing each file when it is first asked for.
func (s Site) Handler() http.Handler {
	tags, zipped := map[string]string{}, map[string]func() []byte{}
	for name, data := range s {
		tags[name] = digest([]byte("gzip"), data)
		zipped[name] = sync.OnceValue(func() []byte { return gzipped(data) })
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name := cmp.Or(strings.TrimPrefix(r.URL.Path, "/"), index)
		data, ok := s[name]
		if !ok {
			w.Header().Set("Content-Type", contentTypes[".html"])
			w.WriteHeader(http.StatusNotFound)
			_, _ = w.Write(s[notFound]) // the visitor may have gone
			return
		}
		header := w.Header()
		if r.Method != http.MethodGet && r.Method != http.MethodHead {
			header.Set("Allow", "GET, HEAD")
			http.Error(w, "this site can only be read", http.StatusMethodNotAllowed)
			return
		}
		header.Set("Content-Type", cmp.Or(contentTypes[path.Ext(name)], "application/octet-stream"))
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Vary", "Accept-Encoding")
		header.Set("ETag", `W/"`+tags[name][:16]+`"`)
		header.Set("Cache-Control", "no-cache")
		if strings.HasPrefix(name, "assets/") {
			header.Set("Cache-Control", "public, max-age=31536000, immutable")
		}
		if acceptsGzip(r) && path.Ext(name) != ".png" && !strings.Contains(name, packedMark+".") && r.Header.Get("Range") == "" {
			data = zipped[name]()
			header.Set("Content-Encoding", "gzip")
			header.Set("Content-Length", strconv.Itoa(len(data)))
		}
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(data))
	})
}

func acceptsGzip(r *http.Request) bool {
	for item := range strings.SplitSeq(strings.ReplaceAll(r.Header.Get("Accept-Encoding"), " ", ""), ",") {
		if coding, weight, weighted := strings.Cut(item, ";q="); coding == "gzip" {
			return !weighted || strings.Trim(weight, "0.") != ""
		}
	}
	return false
}
