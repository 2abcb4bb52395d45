package cli

import (
	"os"

	"echino/internal/core/fault"
	"echino/internal/core/format/dat"
	"echino/internal/core/maine"
	"echino/internal/core/stock"
)

// loadStock reads the STOCK argument of a command.
func loadStock(arg string) (*stock.Stock, error) {
	if maine.Title(arg) != "" {
		return maine.Stock(arg)
	}
	data, err := os.ReadFile(arg)
	if err != nil {
		return nil, &fault.Error{File: arg, Cause: "cannot be read", Fix: "Check the name"}
	}
	return dat.Read(arg, data)
}
