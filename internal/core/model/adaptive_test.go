package model_test

import (
	"math"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/model"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestGradientUnderEveryPart(t *testing.T) {
	for name, change := range stocks.AdaptiveVariants() {
		s := stocks.Maine("zone1a")
		change(s)
		m := testkit.Must(model.New(s))
		p := stocks.Somewhere(m)
		p[model.LnR0] += 0.3 // clear of the penalty
		testkit.CheckGradient(t, name, m.Evaluate, p)
	}
}

func TestMortalityDriftsFromItsLongRunValue(t *testing.T) {
	s := stocks.Adaptive("zone1a")
	s.Seasons[3].Landings = 0
	m := testkit.Must(model.New(s))
	p := stocks.Somewhere(m)
	state, sigma := m.Run(p), p[m.Places(stock.SigmaM)[0]]
	const kept = adaptive.MortalityCorrelation
	deviation := 0.0
	for year, place := range m.Places(stock.MDrift) {
		deviation = kept*deviation + sigma*math.Sqrt(1-kept*kept)*p[place]
		testkit.Close(t, "M", state.Mortality[year], p[model.M]*math.Exp(deviation), 1e-12)
	}
	count := func(year int) (sum float64) {
		for _, n := range state.Numbers[year] {
			sum += n
		}
		return sum
	}
	testkit.Close(t, "survival in a closed year", (count(4)-state.Recruits[4])/count(3), math.Exp(-state.Mortality[3]), 1e-9)
	testkit.Close(t, "long-run survival", state.Survival[0], math.Exp(-p[model.M]), 1e-12)
}

// The prior on the innovations must be that of an autoregression about the curve, worked
// out here year by year from the recruits and spawners themselves.
func TestRecruitmentIsAnAutoregressionAboutTheCurve(t *testing.T) {
	m := testkit.Must(model.New(stocks.Adaptive("zone1a")))
	p := stocks.Somewhere(m)
	sigma, h, phi := p[m.Places(stock.SigmaR)[0]], p[m.Places(stock.Steepness)[0]], math.Sqrt(p[model.Rho])
	state := m.Run(p)
	want, last := 0.0, 0.0
	for year, recruits := range state.Recruits {
		spawners := 1.0
		if year >= m.Stock.RecruitLag {
			spawners = state.SpawningBiomass[year-m.Stock.RecruitLag] / state.UnfishedBiomass // all are mature
		}
		mean := state.R0 * 0.8 * h * spawners / (0.2*(1-h) + (h-0.2)*spawners)
		x := math.Log(recruits/mean) + sigma*sigma/2
		z := x / sigma
		if year > 0 {
			z = (x - phi*last) / (sigma * math.Sqrt(1-phi*phi))
		}
		want += z * z / 2
		last = x
	}
	testkit.Close(t, "the last deviation", state.Last.Recruitment, last, 1e-10)
	testkit.Close(t, "the prior", m.Report(p).RecruitmentPrior, want, 1e-10)
}

func TestAGivenCatchabilityKeepsCPUEInProportion(t *testing.T) {
	s := stocks.Adaptive("zone1a")
	given := s.Indices[0]
	given.Name = "given"
	given.Catchability = stock.Prior{Distribution: stock.Fixed, Centre: 0.02}
	s.Indices = append(s.Indices, given)
	m := testkit.Must(model.New(s))
	p := stocks.Somewhere(m)
	p[m.Places(stock.Power)[0]] = 0.6
	states := m.Indices(p)
	testkit.Close(t, "power with a free q", states[0].Power, 0.6, 0)
	testkit.Close(t, "power with a given q", states[1].Power, 1, 0)

	s.Indices = s.Indices[1:]
	if testkit.Must(model.New(s)).Places(stock.Power) != nil {
		t.Error("a power that no index follows is estimated")
	}
}

func TestEstimatedErrorsNeedIndicesWithTheirOwnNames(t *testing.T) {
	s := stocks.Adaptive("zone1a")
	s.Indices = append(s.Indices, s.Indices[0])
	if s.Validate() == nil {
		t.Error("two parameters would share a name")
	}
	s.SetModel(adaptive.Choice{})
	if err := s.Validate(); err != nil {
		t.Errorf("the classic model refuses it: %v", err)
	}
}
