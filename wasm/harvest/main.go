//go:build js && wasm

// Harvest is the front page, for the stocks that the site was built with.
package main

import (
	"echino/internal/ui"
	"echino/wasm/internal/browser"
	"echino/web/harvest"
)

func main() {
	host := browser.NewHost("forecaster")
	page := harvest.Page(host)
	host.Run(func(route ui.Route) { page.Open(route.Query) }, page.View)
}
