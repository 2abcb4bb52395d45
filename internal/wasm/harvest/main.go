//go:build js && wasm

// Harvest is the front page.
package main

import (
	g "maragu.dev/gomponents"

	"echino/internal/wasm/browser"
	"echino/internal/web/ui"
)

func main() {
	browser.NewHost().Run(func(ui.Route) {}, func() g.Node {
		return ui.Shell(nil, ui.Link{Label: "Science tools", Address: "#/stock"})
	})
}
