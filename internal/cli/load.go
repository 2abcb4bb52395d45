package cli

import (
	"os"

	"echino/internal/core/maine"
	"echino/internal/core/stock"
	"echino/internal/load"
)

func readFile(path string) ([]byte, error) { return load.File(load.Disk, path) }

// loadStock is load.Stock without the settings of the fit.
func loadStock(arg string) (*stock.Stock, error) {
	s, _, err := load.Stock(arg)
	return s, err
}

// warnOfNamesakes says so when a built-in name hides a file or folder.
func (e *env) warnOfNamesakes(args []string) {
	for _, arg := range args {
		if _, err := os.Stat(arg); err == nil && maine.Title(arg) != "" {
			e.note("warning: %s is the built-in stock, not the file or folder of that name here. For that one, write ./%[1]s.", arg)
		}
	}
}
