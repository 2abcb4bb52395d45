//go:build js && wasm

// Linked is the front page for a link that carries its own stock. It is apart
// from harvest because reading and fitting a stock would take that over its size budget.
package main

import (
	"echino/internal/ui"
	"echino/wasm/internal/browser"
	"echino/web/linked"
)

func main() {
	host := browser.NewHost("forecaster")
	page := linked.Page(host)
	host.Run(func(route ui.Route) { page.Open(route.Query) }, page.View)
}
