// Package share hands a link to someone else: by the share sheet, the
// clipboard or a QR code.
package share

import (
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/ui"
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

// Link is what a Panel offers.
type Link struct {
	// ID begins the names of its elements, as in "share-link".
	ID string
	// Label is over its field, and Title goes to the share sheet.
	Label, Title string
	Fragment     string
	// Second says that another link on the page is the one to prefer.
	Second bool
}

// View shows the whole address of a link. Host is nil in a page that is drawn
// ahead of time. More joins the buttons.
func (p *Panel) View(host ui.Host, link Link, more ...g.Node) g.Node {
	address, sheet := link.Fragment, false
	if host != nil {
		address, sheet = host.Base()+link.Fragment, host.CanShare()
	}
	if p.ShowCode && p.coded != address {
		p.coded, p.code = address, code(address, link.ID+"-qr")
	}
	field, first := link.ID+"-link", g.If(!link.Second, ui.Primary)
	return h.Div(h.Class("share"),
		h.Div(h.Class("field"), h.Label(h.For(field), g.Text(link.Label)),
			h.Div(h.Class("control"), h.Input(h.ID(field), ui.TestID(field), h.Type("text"), h.ReadOnly(), h.Value(address)))),
		ui.Row(
			g.If(sheet, ui.Button("Share…", func() { p.problem = host.Share(link.Title, address) }, first, ui.TestID(link.ID+"-sheet"))),
			ui.Button("Copy link", func() {
				if p.problem = host.Copy(address); p.problem == nil {
					p.copied = address
				}
			}, g.If(!sheet, first), ui.TestID(link.ID+"-copy")),
			ui.Button("QR code", func() { p.ShowCode = !p.ShowCode }, ui.TestID(link.ID+"-code"), h.Aria("expanded", strconv.FormatBool(p.ShowCode))),
			g.Group(more),
			h.Span(h.Role("status"), g.If(p.copied == address, ui.Badge(ui.Good, "Copied")))),
		ui.Error(p.problem),
		g.If(p.ShowCode, p.code))
}
