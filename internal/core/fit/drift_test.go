package fit

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"echino/internal/core/adaptive"
	"echino/internal/core/maine"
	"echino/internal/core/rng"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/testkit"
)

func TestADriftIsJudgedByItsWidthAndItsTiesToFishing(t *testing.T) {
	for _, c := range []struct {
		// The log of the change has this mean and SD, and moves the logs of the others by these multiples.
		mean, sd, fishing, biomass float64
		want                       Evidence
	}{
		{0.7, 0.2, 0, 0, Clear},
		{0, 0.03, 5, 5, Clear},
		{0, 0.2, 0, 0, Weak},
		{0.7, 0.2, -1, 0, Confounded},
		{0, 0.2, 0, 1, Confounded},
	} {
		r := rng.New(1, "test")
		var path, biomass, rates byYear
		var changes, falls []float64
		for range 2000 {
			change := c.mean + c.sd*r.NormFloat64()
			fall := c.biomass*change + 0.2*r.NormFloat64()
			rate := 0.1 * math.Exp(c.fishing*change+0.2*r.NormFloat64())
			path.add([]float64{0.5, 2, 9, 9, math.Exp(change), math.Exp(change)})
			biomass.add([]float64{7, 7, 1, 1, 7 * math.Exp(fall), 7 * math.Exp(fall), 1})
			rates.add([]float64{0, rate, rate})
			changes, falls = append(changes, change), append(falls, fall)
		}
		d := judgeDrift("", path, biomass, rates)
		if d.Evidence != c.want || strings.Contains(d.Text(), "cannot tell") == (c.want == Clear) {
			t.Errorf("%+v: %s: %s", c, d.Evidence, d.Text())
		}
		testkit.Close(t, "change", d.Change.Median, math.Exp(c.mean), 0.02)
		testkit.Close(t, "correlation", d.WithBiomass, stat.Correlation(changes, falls, nil), 1e-9)
	}
}

// CPUE alone cannot tell a change in catchability from one in the stock. Where the stock is known, it can.
func TestCatchabilityIsToldFromFishingOnlyWhereTheStockIsKnown(t *testing.T) {
	s := testkit.Must(maine.Stock("zone2"))
	known := testkit.Must(Mode(t.Context(), job.Local(1), s)).Mode
	s.SetModel(adaptive.Choice{With: []adaptive.Part{adaptive.CatchabilityDrift}})
	s.SetPrior(stock.SigmaQ, stock.Prior{Upper: 1, Distribution: stock.Fixed, Centre: 0.3})
	s.Indices[0].SD = 0.03
	s.CatchSizes.Weight = 0.01
	run := func() (*Result, *Drift) {
		r := testkit.Must(Run(t.Context(), job.Local(2), s, Settings{Chains: 2, Draws: 100, MaxDraws: 100}, nil))
		return r, r.Series.DriftOf(s.Indices[0].Name)
	}
	r, d := run()
	if d.Evidence != Confounded || d.WithBiomass > 0 || !slices.Contains(r.Warnings, d.warning()) {
		t.Errorf("with CPUE alone: %+v, and the warnings %q", d, r.Warnings)
	}

	for _, name := range []stock.Parameter{stock.LnR0, stock.M, stock.L50, stock.Slope} {
		prior, _ := s.Prior(name)
		prior.Distribution, prior.Start = stock.Fixed, new(known.Values[string(name)])
		s.SetPrior(name, prior)
	}
	s.SetPrior(stock.Eps, stock.Prior{Lower: -1, Upper: 1, Distribution: stock.Normal, Spread: 0.001})
	biomass := testkit.Must(Mode(t.Context(), job.Local(1), s)).Mode.ExploitableBiomass
	points := s.Indices[0].Points
	for i, p := range points { // catchability doubles half way
		points[i].Value = biomass[p.Year-s.FirstYear] * float64(1+2*i/len(points))
	}
	r, d = run()
	if d.Evidence != Clear || d.Change.Q05 > 2 || d.Change.Q95 < 2 || slices.Contains(r.Warnings, d.warning()) {
		t.Errorf("with the stock known: %+v, and the warnings %q", d, r.Warnings)
	}
}
