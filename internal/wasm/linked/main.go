//go:build js && wasm

// Linked is the front page for a link that carries its own stock. It is apart
// from harvest because reading and fitting a stock would take that over its size budget.
package main

import (
	"echino/internal/core/format/advicelink"
	"echino/internal/core/format/link"
	"echino/internal/core/publish"
	"echino/internal/ui"
	"echino/internal/wasm/browser"
	"echino/internal/web/harvest"
)

func main() {
	host := browser.NewHost("forecaster")
	page := harvest.New(host, &harvest.FullLinks{Refit: publish.Link, Renew: link.Renew, Shorten: advicelink.Encode})
	host.Run(func(route ui.Route) { page.Open(route.Query) }, page.View)
}
