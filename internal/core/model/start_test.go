package model_test

import (
	"testing"

	"echino/internal/core/model"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

// An unfished stock from which the same landings are taken for long enough must
// settle where a fished start at its last exploitation rate begins.
func TestAFishedStartIsWhereSteadyLandingsLead(t *testing.T) {
	for _, rule := range stock.Exploitations {
		s := stocks.Maine("zone1a")
		s.Options.Exploitation, s.Indices, s.CatchSizes = rule, nil, stock.Sizes{}
		s.Seasons = make([]stock.Season, stock.MaxYears)
		for year := range s.Seasons {
			s.Seasons[year] = stock.Season{Landings: 700, Limits: stock.Limits{MinSize: 52}}
		}
		long := testkit.Must(model.New(s))
		p := stocks.Somewhere(long)
		clear(p[model.Eps:])
		settled := long.Run(p)

		s = s.Clone()
		s.Seasons, s.Options.FishedStart = s.Seasons[:3], true
		s.Seasons[2].MinSize = 70 // only the first year's limits count
		rate := settled.Exploitation[stock.MaxYears-1]
		fished := testkit.Must(model.New(s)).Run(append(p[:model.Eps+3:model.Eps+3], rate))
		for k, n := range settled.Numbers[stock.MaxYears] {
			testkit.Near(t, string(rule)+" numbers", fished.Numbers[0][k], n, 1e-7*settled.R0)
		}
		testkit.Close(t, string(rule)+" unfished", fished.UnfishedBiomass, settled.TotalBiomass[0], 1e-9)
		if fished.TotalBiomass[0] > 0.9*fished.UnfishedBiomass {
			t.Errorf("%s: fishing at %g hardly shows", rule, rate)
		}
	}
}
