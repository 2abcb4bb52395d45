package science

import (
	"echino/internal/ui"
	"echino/internal/web/internal/assesspage"
	"echino/internal/web/internal/checkspage"
	"echino/internal/web/internal/growthpage"
	"echino/internal/web/internal/mortalitypage"
	"echino/internal/web/internal/simulatepage"
	"echino/internal/web/internal/stockpage"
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
