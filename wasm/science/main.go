//go:build js && wasm

// Science is the scientist's pages, and also their workers, so that the
// science is fetched and compiled once. A page's tasks are linked in with it.
package main

import (
	"echino/wasm/internal/browser"
	"echino/web/science"
)

func main() {
	if browser.InWorker() {
		browser.Serve()
	}
	host := browser.NewHost("science")
	host.Run(science.Pages(host, host.Pool.Warm))
}
