// Package maine holds the four built-in stocks and the results published for
// them. The data were collected by the Maine Department of Marine Resources.
package maine

import (
	"embed"
	"strings"
	"sync"

	"echino/internal/core/format/dat"
	"echino/internal/core/stock"
	"echino/internal/fault"
)

// Credit says where the data come from.
const Credit = "Data collected by the Maine Department of Marine Resources, from the report of Chen, Hunter and Kanaiwa."

// Names lists the built-in stocks. An "a" marks landings adjusted for under-reporting.
var Names = []string{"zone1", "zone1a", "zone2", "zone2a"}

//go:embed data/*.dat
var files embed.FS

// Title is a short name for menus, or "" if name is not a built-in stock.
func Title(name string) string {
	switch name {
	case "zone1":
		return "Zone 1, recorded landings"
	case "zone1a":
		return "Zone 1, adjusted landings"
	case "zone2":
		return "Zone 2, recorded landings"
	case "zone2a":
		return "Zone 2, adjusted landings"
	}
	return ""
}

// Stock returns a fresh copy of a built-in stock.
func Stock(name string) (*stock.Stock, error) {
	data, err := files.ReadFile("data/" + name + ".dat")
	if err != nil {
		return nil, fault.New("", "Choose one of "+strings.Join(Names, ", "), "there is no built-in stock called %.40q", name)
	}
	s, err := dat.Read(name+".dat", data)
	if err != nil {
		return nil, err
	}
	s.Name = "Maine green sea urchin, " + Title(name)
	s.Notes = []string{"The report's data file holds no growth or maturity. Growth is the published curve for Maine " +
		"(L∞ 100 mm, K 0.1006 a year), and every animal is taken to be mature."}
	return s, nil
}

// Stocks holds the built-in stocks in the order of Names. They must not be changed.
func Stocks() []*stock.Stock {
	parsed.once.Do(func() {
		for _, name := range Names {
			s, _ := Stock(name) // only an unknown name fails
			parsed.stocks = append(parsed.stocks, s)
		}
	})
	return parsed.stocks
}

// parsed is no sync.OnceValue, which would link the reader into the front page.
var parsed struct {
	once   sync.Once
	stocks []*stock.Stock
}
