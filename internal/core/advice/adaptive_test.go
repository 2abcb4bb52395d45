package advice

import (
	"math"
	"slices"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/model"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

// drifted is Zone 1A under the adaptive model, with an M that has risen.
func drifted() (*model.Model, []float64) {
	m := testkit.Must(model.New(stocks.Adaptive("zone1a")))
	p := stocks.Somewhere(m)
	p[slices.Max(m.Places(stock.MDrift))] = 3
	return m, p
}

func TestTheFittedOutlookGoesOnFromTheLastStates(t *testing.T) {
	m, p := drifted()
	state, sc := m.Run(p), DefaultScenario(m.Stock).WithCatch(0)
	sc.Horizon = 2008
	path, last := testkit.Must(Deterministic(m.Stock, p, []Scenario{sc}))[0], state.Last

	// With no fishing, and all animals mature, a year's spawners are its biomass.
	spawning := slices.Concat(state.SpawningBiomass, path.TotalBiomass)
	for ahead := 1; ahead <= 6; ahead++ {
		share := spawning[15+ahead-m.Stock.RecruitLag] / state.UnfishedBiomass
		curve := 4 * last.Steepness * share / (1 - last.Steepness + (5*last.Steepness-1)*share)
		want := state.R0 * curve * math.Exp(last.Recruitment*math.Pow(last.Correlation, float64(ahead)))
		testkit.Close(t, "recruits", path.Recruits[ahead], want, 1e-10)
	}

	next := state.Mortality[14] * math.Exp((adaptive.MortalityCorrelation-1)*last.Mortality)
	survivors := path.TotalBiomass[1] - path.Recruits[1]*state.RecruitWeight
	grown, weights := 0.0, m.Stock.Weights()
	for from, row := range m.Stock.GrowthMatrix() {
		for to, share := range row {
			grown += state.Numbers[15][from] * share * weights[to]
		}
	}
	testkit.Close(t, "the next year's survival", survivors/grown, math.Exp(-next), 1e-9)
}

func TestFutureRecruitsAndDeathsHaveTheDrawsOwnSpreads(t *testing.T) {
	m, p := drifted()
	last := m.Run(p).Last
	posterior := testkit.Must(NewPosterior(Sample{Stock: m.Stock, Seed: 1, Draws: slices.Repeat([][]float64{p}, 4000)}))
	recruitment, mortality := posterior.drawNoise(DefaultScenario(m.Stock))
	check := func(what string, multipliers []float64, from, mean, sd, correlation float64) {
		var logs []float64
		for _, x := range multipliers {
			logs = append(logs, math.Log(x))
		}
		kept := correlation * correlation * correlation
		testkit.Near(t, what+" mean", stats.Mean(logs), mean+kept*from, 4*sd/math.Sqrt(4000))
		testkit.Close(t, what+" SD", stats.SD(logs), sd*math.Sqrt(1-kept*kept), 0.045) // 4 standard errors
	}
	check("recruitment", recruitment[2], last.Recruitment, -last.RecruitmentSD*last.RecruitmentSD/2, last.RecruitmentSD, last.Correlation)
	check("M", mortality[2], last.Mortality, 0, last.MortalitySD, adaptive.MortalityCorrelation)
}

func TestReferencePointsDoNotDriftWithM(t *testing.T) {
	m, p := drifted()
	standing := func() Standing {
		return testkit.Must(NewPosterior(Sample{Stock: m.Stock, Draws: [][]float64{p}})).Standing()
	}
	dying := standing()
	p[slices.Max(m.Places(stock.MDrift))] = -3
	thriving := standing()
	if dying.Target != thriving.Target || dying.Unfished != thriving.Unfished || dying.Depletion.Median >= thriving.Depletion.Median {
		t.Errorf("with a high M the stock is %+v, and with a low one %+v", dying, thriving)
	}
}

// An index with next to no error must trace, draw by draw, the biomass that the risks count.
func TestForecastsAreOfTheFuturesThatGiveTheRisks(t *testing.T) {
	for _, choice := range []adaptive.Choice{{}, {Model: adaptive.Adaptive, Without: []adaptive.Part{
		adaptive.CatchabilityDrift, adaptive.IndexError, adaptive.Hyperstability,
	}}} {
		s := zone1a()
		s.SetModel(choice)
		s.Indices[0].SD = 1e-4
		m := testkit.Must(model.New(s))
		p := stocks.Somewhere(m)
		posterior := testkit.Must(NewPosterior(Sample{Stock: s, Seed: 3, Draws: slices.Repeat([][]float64{p}, 20)}))
		sc := DefaultScenario(s)
		later := slices.Repeat([]stock.Season{{Landings: sc.Landings[0], Limits: sc.Limits}}, 5)
		logs := testkit.Must(posterior.Foresee(later))[0].Logs[4]
		lnQ := m.Indices(p)[0].Level
		for draw, biomass := range testkit.Must(posterior.Project(sc)).End.ExploitableBiomass {
			testkit.Near(t, "the index", logs[draw], lnQ+math.Log(biomass), 5e-4)
		}
	}
}

func TestAnIndexWithTErrorsIsForecastWithThem(t *testing.T) {
	s, r := zone1a(), rng.New(1, "t")
	s.Options.IndexLikelihood = stock.StudentT
	errors := make([]float64, 20_000)
	for i := range errors {
		errors[i] = indexError(r, s)
	}
	testkit.Near(t, "the 95% point of t with 4 degrees of freedom", stats.Summarise(errors).Q95, 2.132, 0.1)
}
