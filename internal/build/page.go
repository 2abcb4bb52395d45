package build

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/static"
	"echino/internal/web/ui"
)

const (
	description = "What happens to the stock if we land this much? Catch-level risk and stock assessment, in your browser."
	// hideFirstScreen keeps the front page's answer from showing, even for a
	// moment, at an address that asks another question.
	hideFirstScreen = `if (!/^#?\/?(risk)?$/.test(location.hash)) document.documentElement.className = "elsewhere"`
)

// addPage adds index.html and the service worker, which name every other file.
func (b *builder) addPage(firstScreen g.Node) error {
	draft, err := b.page(firstScreen, "")
	if err != nil {
		return err
	}
	worker := static.Join(nil, "engine/service-worker.js")
	version := digest(draft, worker, sources(b.site).digest())[:16]

	var files [][2]string
	for _, name := range slices.Sorted(maps.Keys(b.site)) {
		sum := sha256.Sum256(b.site[name])
		files = append(files, [2]string{name, "sha256-" + base64.StdEncoding.EncodeToString(sum[:])})
	}
	release, err := json.Marshal(map[string]any{"version": version, "files": files})
	if err != nil {
		return err
	}
	b.site[serviceWorker] = fmt.Appendf(nil, "const RELEASE = %s;\n\n%s", release, worker)
	b.site[index], err = b.page(firstScreen, version)
	return err
}

func (b *builder) page(firstScreen g.Node, version string) ([]byte, error) {
	release, err := json.Marshal(map[string]any{"version": version, "files": b.assets})
	if err != nil {
		return nil, err
	}
	loading := ui.Shell(nil, ui.Link{Label: "Front page", Address: "#/risk"},
		h.Div(h.Class("loading"), h.Role("status"), g.Text("Loading…"), h.Progress(h.Aria("label", "Loading"))))
	var out bytes.Buffer
	err = h.Doctype(h.HTML(h.Lang("en-GB"),
		h.Head(
			h.Meta(h.Charset("utf-8")),
			h.Meta(h.Name("viewport"), h.Content("width=device-width, initial-scale=1")),
			h.TitleEl(g.Text("Echino")),
			h.Meta(h.Name("description"), h.Content(description)),
			h.Meta(h.Name("generator"), h.Content("Echino")),
			h.Meta(h.Name("theme-color"), h.Content("#ffffff"), g.Attr("media", "(prefers-color-scheme: light)")),
			h.Meta(h.Name("theme-color"), h.Content("#14252b"), g.Attr("media", "(prefers-color-scheme: dark)")),
			h.Script(g.Raw(hideFirstScreen)),
			h.Link(h.Rel("stylesheet"), h.Href(b.assets["site.css"])),
			h.Link(h.Rel("icon"), h.Href(b.assets["icon-192.png"])),
			h.Link(h.Rel("apple-touch-icon"), h.Href(b.assets["icon-192.png"])),
			h.Link(h.Rel("manifest"), h.Href(manifest)),
			h.Script(h.ID("release"), h.Type("application/json"), g.Raw(string(release))),
			h.Script(h.Defer(), h.Src(b.assets["site.js"]))),
		h.Body(
			h.NoScript(ui.Notice(ui.Warning, "", h.P(g.Text("Turn on JavaScript to change the landings or open a link.")))),
			h.Div(h.ID("app"), firstScreen),
			h.Template(h.ID("loading"), loading)))).Render(&out)
	return out.Bytes(), err
}
