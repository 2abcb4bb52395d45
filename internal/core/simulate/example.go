package simulate

import (
	_ "embed"
	"encoding/json"

	"echino/internal/core/adaptive"
	"echino/internal/core/stock"
)

// example_test.go holds the truth behind these data, and makes them.
//
//go:embed example.json
var exampleJSON []byte

// Example returns the worked example of a general stock: a crab with two sexes, a pot
// fishery with discards, a trawl bycatch and a survey. Its data are simulated.
func Example() *stock.Stock {
	s := new(stock.Stock)
	if err := json.Unmarshal(exampleJSON, s); err != nil {
		panic(err) // the tests read the same bytes
	}
	return s
}

// Template returns the Example as a new user gets it, under the adaptive model.
func Template() *stock.Stock {
	s := Example()
	s.SetModel(adaptive.Choice{Model: adaptive.Adaptive})
	return s
}
