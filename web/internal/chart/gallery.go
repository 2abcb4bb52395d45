package chart

import (
	"hash/fnv"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/ui"
)

// Gallery shows a page's figures, and remembers which have their numbers open.
// Keep one in the page's state; the zero value is ready for use.
type Gallery struct {
	shown map[string]*exhibit
}

// exhibit is one figure, with the markup that was made from it.
type exhibit struct {
	figure          Figure
	version         string
	body, numbers   string
	open            bool
	downloadProblem error
}

// View shows a figure with its numbers and downloads. The id, unique in the
// page, names its files and is its data-testid; its buttons are id-numbers,
// id-csv, id-svg and id-png.
func (y *Gallery) View(host ui.Host, id string, f Figure) g.Node {
	e := y.exhibit(id)
	e.set(f)
	return e.view(host, id)
}

// Cached is View for a figure that is built and drawn only when version changes.
func (y *Gallery) Cached(host ui.Host, id, version string, build func() Figure) g.Node {
	e := y.exhibit(id)
	if e.figure == nil || e.version != version {
		e.set(build())
		e.version = version
	}
	return e.view(host, id)
}

func (y *Gallery) exhibit(id string) *exhibit {
	if y.shown == nil {
		y.shown = map[string]*exhibit{}
	}
	if y.shown[id] == nil {
		y.shown[id] = &exhibit{}
	}
	return y.shown[id]
}

func (e *exhibit) set(f Figure) {
	e.figure, e.body, e.numbers = f, unchanging(f.body()), ""
}

// unchanging renders a node so that redraws leave it alone while it stays the same.
func unchanging(n g.Node) string {
	html, sum := markup(n), fnv.New32a()
	_, _ = sum.Write([]byte(html)) // a hash cannot fail
	return markup(h.Div(ui.Static(strconv.FormatUint(uint64(sum.Sum32()), 36)), g.Raw(html)))
}

func (e *exhibit) view(host ui.Host, id string) g.Node {
	f := e.figure
	title, _, _ := f.words()
	if e.open && e.numbers == "" {
		e.numbers = unchanging(tableGrid(f.Numbers()))
	}
	return frame(f, g.Raw(e.body), ui.TestID(id),
		h.Div(h.Class("chart-tools"),
			ui.Button("Numbers", func() { e.open = !e.open }, ui.Quiet, ui.TestID(id+"-numbers"),
				h.Aria("expanded", strconv.FormatBool(e.open)), h.Aria("label", "Numbers: "+title)),
			download(id, "CSV", title, func(name string) { host.Download(name, f.Numbers().CSV()) }),
			download(id, "SVG", title, func(name string) { host.Download(name, []byte(f.SVG())) }),
			download(id, "PNG", title, func(name string) { e.downloadProblem = host.DownloadPNG(name, []byte(f.SVG())) })),
		ui.Error(e.downloadProblem),
		g.If(e.open, g.Raw(e.numbers)))
}

// Static shows a figure with no buttons, for a file or a print. More goes beneath it.
func Static(f Figure, more ...g.Node) g.Node { return frame(f, f.body(), more...) }

func frame(f Figure, body g.Node, more ...g.Node) g.Node {
	title, point, caution := f.words()
	return h.Figure(h.Class("chart"),
		h.FigCaption(g.If(title != "", h.Strong(g.Text(title))), caption(point), warning(caution)),
		body, g.Group(more))
}

func caption(text string) g.Node {
	return g.If(text != "", h.P(h.Class("chart-caption"), g.Text(text)))
}

func warning(text string) g.Node {
	return g.If(text != "", h.P(h.Class("chart-warning"), g.Text(text)))
}

func download(id, kind, title string, save func(name string)) g.Node {
	ending := strings.ToLower(kind)
	return ui.Button(kind, func() { save(id + "." + ending) }, ui.Quiet, h.Class("chart-save"),
		ui.TestID(id+"-"+ending), h.Aria("label", "Download "+kind+": "+title))
}
