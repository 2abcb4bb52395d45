package maine_test

import (
	"testing"

	"echino/internal/core/maine"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestOriginSurvivesEditsButNotNewObservations(t *testing.T) {
	for _, name := range maine.Names {
		s := testkit.Must(maine.Stock(name))
		s.Name = "Another name"
		s.Seasons[3].Landings++
		s.Seasons[9].Landings *= 2
		s.Indices = nil
		if got := maine.Origin(s); got != name {
			t.Errorf("%s, edited, is %q", name, got)
		}
		s.CatchSizes = stock.Sizes{}
		if got := maine.Origin(s); got != "" {
			t.Errorf("the landings of %s alone make %q", name, got)
		}
	}
	if got := maine.Origin(stocks.Collapsed()); got != "zone1a" {
		t.Errorf("Zone 1A with more years is %q", got)
	}
}
