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

	"echino/internal/core/brief"
	"echino/internal/ui"
	"echino/static"
)

const (
	description = "What happens to the stock if we land this much? Catch-level risk and stock assessment, in your browser."
	// oldest are the browsers whose features engine/arrive.js looks for.
	oldest = "Safari 16.4 (iOS and iPadOS 16.4), Chrome or Edge 111, or Firefox 121"
)

// coreFiles are the assets that every visitor keeps for use offline: all that the
// harvester's page needs but its own program and a stock's draws.
var coreFiles = []string{
	"site.css", "site.js", "worker.js", "icon-192.png", "icon-512.png", "link.wasm", "simd.wasm", "forecaster.wasm", brief.Index,
}

// tooOld is shown, by the style sheet, in a browser that cannot run the programs.
var tooOld = ui.Notice(ui.Warning, "This browser cannot run Echino", h.ID("too-old"), ui.TestID("too-old"),
	h.P(g.Text("It needs "+oldest+", or later, with Lockdown Mode off. Update the browser, or use another device.")),
	h.P(h.Class("if-front"), g.Text("Below is this site’s standard answer. Its controls do not work here.")),
	h.P(h.Class("if-elsewhere"), g.Text("Your link cannot be opened here. "),
		h.A(h.Href("./"), g.Text("See this site’s standard answer")), g.Text(", which may be for another stock.")))

// addNotFound adds the page for an address that the site lacks. A host serves it
// at any depth, so it stands alone.
func (b *builder) addNotFound() {
	const style = `body{max-width:34em;background:Canvas;margin:15vh auto;padding:0 16px;font:1.1rem/1.5 system-ui,sans-serif}
a{display:inline-block;padding:12px 0}`
	var out bytes.Buffer
	_ = h.Doctype(h.HTML(h.Lang("en-GB"), // a buffer cannot fail
		h.Head(
			h.Meta(h.Charset("utf-8")),
			h.Meta(h.Name("viewport"), h.Content("width=device-width, initial-scale=1")),
			h.Meta(h.Name("color-scheme"), h.Content("light dark")),
			h.Meta(h.Name("generator"), h.Content("Echino")),
			h.Link(h.Rel("icon"), h.Href("data:,")),
			h.TitleEl(g.Text("No such page · Echino")),
			h.StyleEl(g.Raw(style))),
		h.Body(
			h.Main(
				h.H1(g.Text("There is no such page")),
				h.P(g.Text("The link may have been cut short or changed on its way to you. If someone sent it, ask them for it again.")),
				h.A(h.ID("home"), h.Href("/"), g.Text("Go to Echino’s front page"))),
			h.Script(g.Raw(string(static.Join(nil, "engine/not-found.js"))))))).Render(&out)
	b.site[notFound] = out.Bytes()
}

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
		if name != notFound { // the host may have its own
			files = append(files, [2]string{name, "sha256-" + base64.StdEncoding.EncodeToString(sum[:])})
		}
	}
	release, err := json.Marshal(map[string]any{"version": version, "files": files, "core": coreFiles})
	if err != nil {
		return err
	}
	b.site[serviceWorker] = fmt.Appendf(nil, "const RELEASE = %s;\n\n%s", release, worker)
	b.site[index], err = b.page(firstScreen, version)
	return err
}

func (b *builder) page(firstScreen g.Node, version string) ([]byte, error) {
	release, err := json.Marshal(map[string]any{"version": version, "files": b.assets, "core": coreFiles})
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
			h.Link(h.Rel("manifest"), h.Href(manifest), h.Data("apple", appleManifest)),
			h.Script(g.Raw(string(static.Join(nil, "engine/arrive.js")))),
			h.Link(h.Rel("stylesheet"), h.Href(b.assets["site.css"])),
			h.Link(h.Rel("icon"), h.Href(b.assets["icon-192.png"])),
			h.Link(h.Rel("apple-touch-icon"), h.Href(b.assets["icon-192.png"])),
			h.Script(h.ID("release"), h.Type("application/json"), g.Raw(string(release))),
			h.Script(h.Defer(), h.Src(b.assets["site.js"]))),
		h.Body(
			h.NoScript(ui.Notice(ui.Warning, "", h.P(g.Text("Turn on JavaScript to change the landings or open a link.")))),
			tooOld,
			h.Div(h.ID("app"), firstScreen),
			h.Aside(h.ID("offline"), h.Class("site-footer"), ui.TestID("offline"), h.Aria("label", "Use offline")),
			h.Template(h.ID("loading"), loading)))).Render(&out)
	return out.Bytes(), err
}
