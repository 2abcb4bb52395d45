package advice

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/maine"
	"echino/internal/core/model"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/testkit"
)

func zone1a() *stock.Stock { return testkit.Must(maine.Stock("zone1a")) }

func TestReferencePointsMatchTheIndependentOnes(t *testing.T) {
	for i, want := range testkit.Expected(t).Points {
		s := testkit.Must(maine.Stock(want.Stock))
		s.Options.Exploitation = stock.Exploitation(want.ExploitationRule)
		m := testkit.Must(model.New(s))
		state := m.Run(want.Parameters())
		for _, guess := range []float64{0, 0.001, 15} {
			fished, all := NewYieldCurve(m, AsFished).F01(state, guess), NewYieldCurve(m, AllSizes).F01(state, guess)
			got := []float64{fished.F, fished.Yield, fished.Biomass, all.F, all.Yield, all.Biomass}
			for j, value := range []float64{want.F01, want.YieldF01, want.BiomassF01, want.F01AllSizes, want.YieldF01AllSizes, want.BiomassF01AllSizes} {
				testkit.Close(t, fmt.Sprintf("point %d from %v, value %d", i, guess, j), got[j], value, 0.001)
			}
		}
	}
}

// With no variation in recruitment, projecting must repeat what the assessment
// does when those landings are added to the data.
func TestProjectionContinuesTheAssessment(t *testing.T) {
	for _, rule := range stock.Exploitations {
		s := zone1a()
		s.Options.Exploitation = rule
		p := append([]float64{18, 0.13, 54, 0.14, 0.6}, make([]float64, len(s.Seasons))...)
		sc := Scenario{Landings: []float64{900, 0, 1500}, Limits: stock.Limits{MinSize: 55, MaxSize: 80, Tolerance: 0.1}, Horizon: 2006, Recruitment: Average}
		path := testkit.Must(Deterministic(s, p, []Scenario{sc}))[0]

		for _, landings := range []float64{900, 0, 1500, 1500} {
			s.Seasons, p = append(s.Seasons, stock.Season{Landings: landings, Limits: sc.Limits}), append(p, 0)
		}
		want := testkit.Must(model.New(s)).Report(p)
		for year := range 5 {
			testkit.Close(t, string(rule)+" total", path.TotalBiomass[year], want.TotalBiomass[15+year], 1e-12)
			testkit.Close(t, string(rule)+" exploitable", path.ExploitableBiomass[year], want.ExploitableBiomass[15+year], 1e-12)
		}
	}
}

func TestRickerRecruitsFollowTheSpawnersOfLagYearsBefore(t *testing.T) {
	s, p := zone1a(), testkit.Expected(t).Points[0].Parameters()
	report := testkit.Must(model.New(s)).Report(p)
	curve := FitCurve(s, report.SpawningBiomass, report.Recruits)
	path := testkit.Must(Deterministic(s, p, []Scenario{DefaultScenario(s)}))[0]
	testkit.Close(t, "recruits of 2003", path.Recruits[1], curve.At(report.SpawningBiomass[2003-s.RecruitLag-s.FirstYear])[0], 1e-12)

	for _, truth := range []Curve{{2, -1e-4}, {2, 1e-4}} {
		recruits := make([]float64, s.Lag()+len(s.Seasons))
		for year, spawning := range report.SpawningBiomass {
			recruits[year+s.Lag()] = truth.At(spawning)[0]
		}
		if truth.Beta > 0 {
			truth = Curve{Alpha: truth.Alpha + truth.Beta*stats.Mean(report.SpawningBiomass[:15-s.Lag()])}
		}
		got := FitCurve(s, report.SpawningBiomass, recruits)
		testkit.Close(t, "alpha", got.Alpha, truth.Alpha, 1e-9)
		testkit.Close(t, "beta", got.Beta, truth.Beta, 1e-9)
	}
}

// scattered returns draws around a reference point.
func scattered(t *testing.T, n int) Sample {
	sample, r := Sample{Stock: zone1a(), Seed: 1}, rng.New(1, "scatter")
	centre := testkit.Expected(t).Points[0].Parameters()
	for range n {
		p := slices.Clone(centre)
		p[model.LnR0] += 0.05 * r.NormFloat64()
		sample.Draws = append(sample.Draws, p)
	}
	return sample
}

func TestOutlooksHaveTheirMeans(t *testing.T) {
	sample := scattered(t, 1)
	report := testkit.Must(model.New(sample.Stock)).Report(sample.Draws[0])
	recent := stats.Mean(report.Recruits[10:15])
	sample.Draws = slices.Repeat(sample.Draws, 4000)
	p, sc := testkit.Must(NewPosterior(sample)), DefaultScenario(sample.Stock)
	for outlook, want := range map[Recruitment]float64{Recent: recent, Poor: recent / 2, Average: math.Exp(sample.Draws[0][model.LnR0])} {
		sc.Recruitment = outlook
		o := testkit.Must(p.Project(sc))
		testkit.Close(t, string(outlook), stats.Mean(o.End.Recruits), want, 0.035) // 3.4 standard errors
		testkit.Near(t, string(outlook)+" recruits lower", o.RecruitsLower, stats.NormalCDF(math.Log(report.Recruits[14]/want)/0.6+0.3), 0.027)
	}
}

func TestExtremeScenariosStayFinite(t *testing.T) {
	sample := scattered(t, 50)
	base := DefaultScenario(sample.Stock)
	closed, rate, dying := base, base, base.WithCatch(0)
	closed.Limits, rate.Landings, rate.Rate, dying.ExtraM = stock.Limits{MinSize: 500}, nil, 0.2, 1
	outcomes := testkit.Must(ProjectAll(t.Context(), job.Local(2), sample, []Scenario{base.WithCatch(0), base.WithCatch(1e9), closed, rate, dying}, nil))
	for i, o := range outcomes {
		if text := fmt.Sprint(o); strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
			t.Errorf("scenario %d is not finite", i)
		}
	}
	if o := outcomes[0]; o.Shortfall != 0 || o.Achieved[3].Q95 != 0 {
		t.Errorf("no fishing: %+v", o.Achieved)
	}
	if o := outcomes[1]; o.Shortfall != 1 || o.Asked[3] != 1e9 || o.TotalBiomassLower < 0.9 {
		t.Errorf("landings above the stock: %+v", o.Risk)
	}
	testkit.Close(t, "capped landings", outcomes[1].Achieved[0].Median, 0.7*outcomes[1].ExploitableBiomass[0].Median, 1e-12)
	if o := outcomes[2]; o.Shortfall != 1 || !reflect.DeepEqual(o.TotalBiomass, outcomes[0].TotalBiomass) {
		t.Error("limits that no animal meets should leave the stock unfished")
	}
	testkit.Close(t, "constant rate", outcomes[3].Achieved[2].Median, 0.2*outcomes[3].ExploitableBiomass[2].Median, 1e-12)
	if outcomes[4].TotalBiomassLower < 0.9 || outcomes[0].TotalBiomassLower > 0.1 {
		t.Error("extra mortality should turn growth into decline")
	}
}

func TestALongerHorizonKeepsTheEarlierYears(t *testing.T) {
	sample := scattered(t, 200)
	sc := DefaultScenario(sample.Stock).WithCatch(3000)
	short := testkit.Must(testkit.Must(NewPosterior(sample)).Risks(sc))
	sc.Horizon += 6
	if long := testkit.Must(testkit.Must(NewPosterior(sample)).Risks(sc)); !slices.Equal(long[:4], short) || short[3].Year != 2006 {
		t.Errorf("%v, then %v", short, long)
	}
}

func TestBadScenariosAreRefused(t *testing.T) {
	s := zone1a()
	for place, change := range map[string]func(*Scenario){
		"landings":    func(sc *Scenario) { sc.Landings = []float64{math.NaN()} },
		"horizon":     func(sc *Scenario) { sc.Horizon = 2002 },
		"rate":        func(sc *Scenario) { sc.Rate = 2 },
		"size limits": func(sc *Scenario) { sc.MinSize, sc.MaxSize = 70, 60 },
		"tolerance":   func(sc *Scenario) { sc.Tolerance = -1 },
		"recruitment": func(sc *Scenario) { sc.Recruitment = "good" },
		"sigma":       func(sc *Scenario) { sc.Sigma = math.Inf(1) },
		"mortality":   func(sc *Scenario) { sc.ExtraM = -0.1 },
	} {
		sc := DefaultScenario(s)
		change(&sc)
		if err := sc.Validate(s); !fault.Is(err) || !strings.Contains(err.Error(), place) {
			t.Errorf("%s: %v", place, err)
		}
	}
}

func TestCatchLevelsAreRoundAndSkipClosedSeasons(t *testing.T) {
	s := &stock.Stock{Seasons: []stock.Season{{Landings: 90}, {Landings: 110}, {}}}
	if got := CatchLevels(s); !slices.Equal(got, []float64{0, 25, 50, 75, 100, 150, 200}) {
		t.Error(got)
	}
}
