// Package share hands a link to someone else: by the share sheet, the
// clipboard or a QR code.
package share

import (
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/web/ui"
)

// Panel shows a link and the ways to send it. The zero value is ready for use.
type Panel struct {
	// ShowCode says whether the QR code is open.
	ShowCode bool

	copied  string // the address last copied
	problem error
	coded   string // the address that code holds
	code    g.Node
}

// View shows the whole address of a fragment. Host is nil in a page that is
// drawn ahead of time. More joins the buttons.
func (p *Panel) View(host ui.Host, title, fragment string, more ...g.Node) g.Node {
	address, sheet := fragment, false
	if host != nil {
		address, sheet = host.Base()+fragment, host.CanShare()
	}
	if p.ShowCode && p.coded != address {
		p.coded, p.code = address, code(address)
	}
	return h.Div(h.Class("share"),
		h.Div(h.Class("field"), h.Label(h.For("share-link"), g.Text("Link")),
			h.Div(h.Class("control"), h.Input(h.ID("share-link"), ui.TestID("share-link"), h.Type("text"), h.ReadOnly(), h.Value(address)))),
		ui.Row(
			g.If(sheet, ui.Button("Share…", func() { p.problem = host.Share(title, address) }, ui.Primary, ui.TestID("share-sheet"))),
			ui.Button("Copy link", func() {
				if p.problem = host.Copy(address); p.problem == nil {
					p.copied = address
				}
			}, g.If(!sheet, ui.Primary), ui.TestID("share-copy")),
			ui.Button("QR code", func() { p.ShowCode = !p.ShowCode }, ui.TestID("share-code"), h.Aria("expanded", strconv.FormatBool(p.ShowCode))),
			g.Group(more),
			h.Span(h.Role("status"), g.If(p.copied == address, ui.Badge(ui.Good, "Copied")))),
		ui.Error(p.problem),
		g.If(p.ShowCode, p.code))
}
