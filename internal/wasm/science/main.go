//go:build js && wasm

// Science is the scientist's pages.
package main

import (
	"echino/internal/wasm/browser"
	"echino/internal/web/science"
)

func main() {
	host := browser.NewHost("worker")
	host.Run(science.Pages(host, host.Pool.Warm))
}
