package advice

import (
	"math"
	"testing"

	"echino/internal/core/model"
	"echino/internal/core/stock"
	"echino/internal/testkit"
)

// even returns a parameter vector under which recruitment never varies.
func even(s *stock.Stock, lnR0 float64) []float64 {
	return append([]float64{lnR0, 0.13, 54, 0.14, 0.6}, make([]float64, len(s.Seasons))...)
}

func TestTheUnfishedSizeIsWhereAClosedFisheryEnds(t *testing.T) {
	s := zone1a()
	p := even(s, 18)
	standing := testkit.Must(NewPosterior(Sample{Stock: s, Draws: [][]float64{p}})).Standing()

	for range 150 {
		s.Seasons = append(s.Seasons, stock.Season{})
	}
	biomass := testkit.Must(model.New(s)).Report(even(s, 18)).TotalBiomass
	closed := biomass[len(biomass)-1]
	testkit.Close(t, "unfished", standing.Unfished, closed, 1e-6)
	testkit.Close(t, "depletion", standing.Depletion.Median, biomass[15]/closed, 1e-6)
	testkit.Close(t, "trend", standing.Trend, biomass[15]/biomass[10], 1e-12)
	if standing.Since != 1997 {
		t.Errorf("the trend is since %d", standing.Since)
	}
}

func TestTheTargetAndLimitAreSharesOfEachDrawsUnfishedSize(t *testing.T) {
	s := zone1a()
	var draws [][]float64
	for i := range 50 {
		draws = append(draws, even(s, 17.6+0.02*float64(i)))
	}
	sc := DefaultScenario(s)
	sc.Sigma, sc.Recruitment = 0, Average
	for _, c := range []struct {
		reference stock.Reference
		limit     float64
	}{
		{stock.Reference{Target: 0.6, Limit: 0.45}, 0.45},
		{stock.Reference{Target: 0.5}, 0.2},
		{stock.Reference{Target: 0.3}, 0.15},
	} {
		s.Reference = c.reference
		p := testkit.Must(NewPosterior(Sample{Stock: s, Draws: draws}))
		outcome, standing := testkit.Must(p.Project(sc)), p.Standing()
		below := func(biomass []float64, share float64) (chance float64) {
			for i, draw := range draws { // with even recruitment the first year is unfished
				first := testkit.Must(model.New(s)).Report(draw).TotalBiomass[0]
				count(&chance, biomass[i] < share*first)
			}
			return chance / float64(len(draws))
		}
		testkit.Near(t, "below target now", standing.BelowTarget, below(outcome.Start.TotalBiomass, c.reference.Target), 0)
		testkit.Near(t, "below limit now", standing.BelowLimit, below(outcome.Start.TotalBiomass, c.limit), 0)
		testkit.Near(t, "below target", outcome.BelowTarget, below(outcome.End.TotalBiomass, c.reference.Target), 0)
		testkit.Near(t, "below limit", outcome.BelowLimit, below(outcome.End.TotalBiomass, c.limit), 0)
		if c.limit == 0.45 && math.Abs(outcome.BelowLimit-0.5) > 0.45 {
			t.Errorf("a chance of %v tests little", outcome.BelowLimit)
		}
	}

	s.Reference = stock.Reference{Limit: 0.9}
	standing := testkit.Must(NewPosterior(Sample{Stock: s, Draws: draws})).Standing()
	testkit.Near(t, "a target at F0.1 that the limit is above", standing.Target, 0.9, 1e-12)
}

func TestTheIndexThatFellMostIsReported(t *testing.T) {
	halving := stock.Index{Kind: stock.Survey, Points: []stock.IndexPoint{{Year: 1990, Value: 1}}}
	for i := range 3 {
		halving.Points = append(halving.Points, stock.IndexPoint{Year: 1999 + i, Value: 80 / math.Exp2(float64(i))})
	}
	s := zone1a()
	s.Indices = append(s.Indices, halving)
	ratio, kind := worstIndex(s, 1997)
	if testkit.Near(t, "ratio", ratio, 0.25, 1e-9); kind != stock.Survey {
		t.Errorf("it is the %s", kind)
	}
	if _, kind := worstIndex(s, 2000); kind != "" {
		t.Errorf("two points of the %s make a trend", kind)
	}
}
