package harvest

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/maine"
	"echino/internal/fault"
	"echino/internal/ui"
	"echino/internal/words"
)

// Each stock that came by link is stored under receivedPrefix and a hash of its
// cargo, as a query string. docs/projects.md lists the keys.
const (
	receivedPrefix  = "harvest/stock/"
	receivedVersion = "1"
)

// received is the list of stocks that came by link.
type received struct {
	stocks []receivedStock
	// problem is why the stock on show could not be stored, or another removed.
	problem error
	// pasted is the text in the field for a link, and refused why that is none.
	pasted  string
	refused error
}

type receivedStock struct {
	key, name, about string
	// address has the last scenario that was tried.
	address string
}

// remember makes the scenario on show the one that an installed icon opens, and
// stores a stock that came by link. A look at Maine displaces no other stock.
func (p *Page) remember() {
	home := ui.ParseRoute(p.host.Home()).Query
	if !p.builtIn() || len(home) == 0 || maine.Title(home.Get("stock")) != "" {
		p.host.SetHome(p.fragment())
	}
	if p.cargo.key != "" {
		p.host.AfterPaint(p.storeReceived)
	}
}

func (p *Page) storeReceived() {
	if p.cargo.key == "" { // the page has moved on
		return
	}
	b := p.linked.Brief
	how := "Full link"
	if b.Short() {
		how = "Sent " + b.Sent.String()
	}
	about := fmt.Sprintf("%s. Data to %d. %s. %s model.", how, b.Now()-1, b.Trust.Line(), words.Capital(string(b.Model())))
	record := url.Values{"version": {receivedVersion}, "name": {b.Stock.Name}, "about": {about}, "address": {p.fragment()}}
	p.received.problem = nil
	if err := p.host.Storage().Set(receivedPrefix+hash([]byte(p.cargo.text)), []byte(record.Encode())); err != nil {
		p.received.problem = fault.New("", "Keep its link", "this stock cannot be remembered, because %v", err)
	}
	p.listReceived()
}

// listReceived reads the stored stocks. One of a later version is left alone.
func (p *Page) listReceived() {
	store := p.host.Storage()
	keys, _ := store.List(receivedPrefix) // remember reports blocked storage
	var stocks []receivedStock
	for _, key := range keys {
		data, _ := store.Get(key)
		record, _ := url.ParseQuery(string(data))
		if record.Get("version") == receivedVersion && strings.HasPrefix(record.Get("address"), "#/risk?") {
			stocks = append(stocks, receivedStock{key, cmp.Or(record.Get("name"), "Your stock"), record.Get("about"), record.Get("address")})
		}
	}
	slices.SortStableFunc(stocks, func(a, b receivedStock) int { return cmp.Compare(a.name, b.name) })
	p.received.stocks = stocks
}

// forget removes a stock from the device, with its fit.
func (p *Page) forget(s receivedStock) {
	store, id := p.host.Storage(), strings.TrimPrefix(s.key, receivedPrefix)
	is := func(c cargo) bool { return c.key != "" && hash([]byte(c.text)) == id }
	if is(p.cargo) {
		p.show(nil)
		p.host.Navigate("#/risk")
	}
	err := store.Delete(s.key)
	fits, _ := store.List(fitsPrefix)
	for _, key := range fits {
		if strings.HasSuffix(key, "/"+id) {
			err = cmp.Or(err, store.Delete(key))
		}
	}
	if p.received.problem = nil; err != nil {
		p.received.problem = fault.New("", "Reload the page and try again", "the stock cannot be removed, because %v", err)
	}
	p.listReceived()
	if is(cargoOf(ui.ParseRoute(p.host.Home()).Query)) {
		next := ""
		if len(p.received.stocks) > 0 {
			next = p.received.stocks[0].address
		}
		p.host.SetHome(next)
	}
}

// openPasted follows a link that was pasted in. On an iPhone or iPad that is the
// only way to bring one to an installed icon.
func (p *Page) openPasted() {
	_, rest, _ := strings.Cut(p.received.pasted, "#/risk?")
	fragment, _, _ := strings.Cut(strings.TrimSpace(rest), " ") // a message may go on after it
	if fragment == "" {
		p.received.refused = fault.New("", "Copy all of the link, and paste it again", "this is not a link to a stock, which has “#/risk?” in it")
		return
	}
	p.received.pasted, p.received.refused = "", nil
	p.host.Navigate("#/risk?" + fragment)
	p.host.Focus("harvest")
}

func (p *Page) yourStocks() g.Node {
	r := &p.received
	return ui.Card("Your stocks", h.ID("your-stocks"), ui.TestID("your-stocks"),
		g.If(len(r.stocks) == 0, ui.Hint("A stock that you are sent by link is remembered here, on this device.")),
		g.If(len(r.stocks) > 0, h.Ul(h.Class("received"), g.Map(r.stocks, func(s receivedStock) g.Node {
			return h.Li(h.Div(h.Strong(g.Text(s.name)), ui.Hint(s.about)),
				ui.Row(
					ui.Button("Open", func() {
						p.host.Navigate(s.address)
						p.host.Focus("harvest")
					}, ui.Quiet, h.Aria("label", "Open "+s.name)),
					ui.Button("Remove", func() { p.forget(s) }, ui.Quiet, h.Aria("label", "Remove "+s.name))))
		}))),
		ui.Error(r.problem),
		ui.Row(
			new(ui.Form).Text(ui.Field{ID: "paste-link", Label: "Paste a link to add one"}, r.pasted, ui.Set(&r.pasted)),
			ui.Button("Open the link", p.openPasted)),
		ui.Error(r.refused))
}
