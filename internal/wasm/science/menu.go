//go:build js && wasm

package main

import (
	"echino/internal/ui"
	"echino/internal/web/assesspage"
	"echino/internal/web/checkspage"
	"echino/internal/web/growthpage"
	"echino/internal/web/mortalitypage"
	"echino/internal/web/simulatepage"
	"echino/internal/web/stockpage"
)

// menu lists the pages in the order in which a scientist works. Each is at
// #/path and is built when first visited, which may block on the Host.
var menu = []struct {
	path, label string
	build       func(ui.Host) ui.Page
}{
	{"stock", "Data", stockpage.New},

	{"growth", "Growth", growthpage.New},

	{"mortality", "Mortality", mortalitypage.New},

	{"assess", "Fit", assesspage.New},

	{"checks", "Checks", checkspage.New},

	{"simulate", "Simulate", simulatepage.New},
}
