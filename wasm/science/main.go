//go:build js && wasm

// Science is the scientist's pages.
package main

import (
	"echino/wasm/internal/browser"
	"echino/web/science"
)

func main() {
	host := browser.NewHost("worker")
	host.Run(science.Pages(host, host.Pool.Warm))
}
