package advice_test

import (
	"testing"

	"echino/internal/core/advice"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestAProjectionAtFOFLGivesTheRulesOwnBiomassAndCatch(t *testing.T) {
	t.Run("crab", func(t *testing.T) { followsRule(t, stocks.Crab()) })
	for _, name := range stocks.Officials {
		t.Run(name, func(t *testing.T) { followsRule(t, stocks.OfficialFit(t, name)) })
	}
}

func followsRule(t *testing.T, s *stock.Stock) {
	m := testkit.Must(dynamics.New(s.General))
	state := m.Run(m.Start())
	rule := m.Future(state.End).Reference(0)
	limits := advice.NewCatchLimits(s.General, m.Future(state.End), rule)
	// A count that comes before the year's fishing is the one that the projection starts from.
	counted := 1 - (len(m.Standings(state)) - len(state.Mature))

	sc := advice.DefaultScenario(s)
	sc.Recruitment = advice.Average
	atOFL := sc
	atOFL.Landings, atOFL.OFL = nil, 1
	paths := testkit.Must(advice.Deterministic(s, m.Start(), []advice.Scenario{atOFL, sc.WithCatch(rule.Consistent.Retained)}))
	for _, path := range paths {
		testkit.Close(t, "biomass", path.TotalBiomass[counted], rule.Biomass, 1e-6)
		testkit.Close(t, "landings", path.Achieved[0], rule.Consistent.Retained, 1e-6)
	}
	testkit.Close(t, "landings that kill the consistent OFL", m.Future(state.End).LandedAt(rule.Consistent.Total), rule.Consistent.Retained, 1e-6)
	if !(limits.LandedAtABC < limits.LandedAtOFL && limits.LandedAtOFL < limits.OFL) {
		t.Errorf("the limits are out of order: %+v", limits)
	}
}

func TestMoreLandingsLeaveLessAndFallShortInTheEnd(t *testing.T) {
	s := stocks.Crab()
	start := testkit.Must(dynamics.New(s.General)).Start()
	var scenarios []advice.Scenario
	for _, landings := range []float64{0, 1, 10, 1e9} {
		scenarios = append(scenarios, advice.DefaultScenario(s).WithCatch(landings))
	}
	paths := testkit.Must(advice.Deterministic(s, start, scenarios))
	for i, path := range paths[1:] {
		if !(path.TotalBiomass[4] < paths[i].TotalBiomass[4] && path.TotalBiomass[4] > 0) {
			t.Errorf("level %d leaves %v, and the one below %v", i+1, path.TotalBiomass, paths[i].TotalBiomass)
		}
	}
	if paths[1].Achieved[3] != 1 || paths[3].Achieved[0] > paths[3].ExploitableBiomass[0]*2 {
		t.Errorf("landed %v and %v", paths[1].Achieved, paths[3].Achieved)
	}
}
