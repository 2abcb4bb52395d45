package science

import (
	"echino/internal/ui"
	"echino/web/internal/assesspage"
	"echino/web/internal/checkspage"
	"echino/web/internal/growthpage"
	"echino/web/internal/mortalitypage"
	"echino/web/internal/simulatepage"
	"echino/web/internal/stockpage"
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
