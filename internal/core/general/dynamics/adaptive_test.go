package dynamics_test

import (
	"math"
	"slices"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/engine"
	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/infer"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func with(s *general.Stock, parts ...adaptive.Part) *general.Stock {
	s.Choice = adaptive.Choice{With: parts}
	return s
}

func set(s *general.Stock, kind general.Kind, of string, value float64) {
	s.SetParameter(fixed(general.Key{Kind: kind, Of: of}, value))
}

// setYearly starts some deviations, from the first year on.
func setYearly(s *general.Stock, kind general.Kind, values ...float64) {
	for t, value := range values {
		key := general.Key{Kind: kind, Years: general.Year(s.FirstYear + t)}
		s.SetParameter(general.Parameter{Key: key, Value: value, Lower: -9, Upper: 9, Phase: 1})
	}
}

// addCPUE gives a stock an index of what its first fleet keeps, at the start of each year.
func addCPUE(s *general.Stock, q, cv float64) *general.Stock {
	s.Indices = append(s.Indices, general.Index{Name: "CPUE", Retained: true, Weight: 1, Precision: 1})
	for t, year := range s.Years().Each() {
		s.Points = append(s.Points, general.Point{
			Index: "CPUE", Time: general.Time{Year: year, Season: 1}, Fleet: s.Fleets[0].Name,
			Unit: general.Biomass, Value: 3 + math.Sin(float64(t)), CV: cv,
		})
	}
	set(s, general.Catchability, "CPUE", q)
	return s
}

func report(s *general.Stock) *dynamics.Report {
	m := testkit.Must(dynamics.New(s))
	return m.Report(m.Start())
}

// minusLnNormal is the density of a normal vector with a mean of zero, worked from its covariance.
func minusLnNormal(x []float64, covariance func(i, j int) float64) (sum float64) {
	matrix := infer.Square(len(x))
	for i := range x {
		for j := range x {
			matrix[i][j] = covariance(i, j)
		}
	}
	factor, _ := infer.Cholesky(matrix)
	inverse, _ := infer.Invert(matrix)
	for i := range x {
		sum += math.Log(factor[i][i] * math.Sqrt(2*math.Pi))
		for j := range x {
			sum += x[i] * inverse[i][j] * x[j] / 2
		}
	}
	return sum
}

func TestEachPartChangesTheFitAndLeavesNoTraceWhenOff(t *testing.T) {
	crab := func() *general.Stock { return addCPUE(stocks.Crab().General, 0.01, 0.2) }
	classic := report(crab())
	for _, part := range adaptive.Parts {
		s := with(crab(), part)
		if report(s).Objective == classic.Objective {
			t.Errorf("%s changes nothing", part)
		}
		s.Parameters = s.AllParameters() // which has no row for all deviations at once
		s.Parameters = slices.DeleteFunc(s.Parameters, func(p general.Parameter) bool { return p.Kind.Deviation() })
		for _, p := range crab().Parameters {
			s.SetParameter(p)
		}
		testkit.Close(t, "the objective, with the rows of "+string(part), report(with(s)).Objective, classic.Objective, 1e-13)
		if err := with(s, part).Peel(3).BlindFrom(2020).WithoutIndex("CPUE").Validate(); err != nil {
			t.Errorf("%s, peeled: %v", part, err)
		}
	}
}

// drifting is the plain stock with a drift in M, and each year's M.
func drifting() (*general.Stock, []float64) {
	const sigma = 0.4
	s, steps := with(plain(general.Continuous), adaptive.MortalityDrift), []float64{1, -0.5, 2}
	set(s, general.SigmaM, "", sigma)
	setYearly(s, general.MDrift, steps...)
	drift := adaptive.Drift(engine.Of(steps...), engine.Of(sigma), engine.Of(adaptive.MortalityCorrelation))
	return s, drift.Exp().Scale(mortality).Values()
}

const deadly = kept + (1-kept)*handling

func TestMDriftsButTheStartAndTheTargetsDoNot(t *testing.T) {
	s, rates := drifting()
	m, steady := testkit.Must(dynamics.New(s)), testkit.Must(dynamics.New(plain(general.Continuous)))
	state, adults := m.Run(m.Start()), recruits/math.Expm1(mortality)
	for year, m := range rates {
		adults *= math.Exp(-rate * deadly)
		testkit.Close(t, "spawners", state.Mature[year], adults, 1e-12)
		testkit.Close(t, "M", state.CountedM[year], m, 1e-12)
		adults = (adults + recruits) * math.Exp(-m)
	}
	got, want := m.Future(state.End).Reference(0), steady.Future(steady.Run(steady.Start()).End).Reference(0)
	if got.B0 != want.B0 || got.Bmsy != want.Bmsy || got.K != want.K {
		t.Errorf("the reference points are %+v, and with no drift %+v", got, want)
	}
}

func TestTheComingYearsOFLHasTheMThatIsExpected(t *testing.T) {
	s, rates := drifting()
	s.Calendar.Shares[0].BySeason = []float64{1, 0}
	m := testkit.Must(dynamics.New(s))
	end := m.Run(m.Start()).End
	rule := m.Future(end).Reference(0)
	expected := mortality * math.Pow(rates[2]/mortality, adaptive.MortalityCorrelation)
	z := expected + rule.Fofl[0]*deadly
	testkit.Close(t, "OFL", rule.OFL.Total, end.Numbers[1]*rule.Fofl[0]*deadly/z*-math.Expm1(-z), 1e-9)
}

func TestADriftInQIsIntegratedOutExactly(t *testing.T) {
	const sigma, extra, weight = 0.3, 0.15, 0.4
	s := stocks.Crab().General // whose survey lists the males of every year, and then the females
	s.Indices[0].Weight = weight
	set(s, general.ExtraCV, "Survey", 0)
	constant := report(s).Indices[0]
	set(s, general.SigmaQ, "", sigma)
	set(s, general.ExtraSD, "Survey", extra)
	got := report(with(s, adaptive.CatchabilityDrift, adaptive.IndexError)).Indices[0]

	var gaps, variances []float64
	tempering := 0.0
	for i, p := range s.Points {
		gaps = append(gaps, math.Log(p.Value/constant.Predicted[i]))
		variances = append(variances, stats.LogVariance(p.CV)+extra*extra)
		tempering += (weight-1)*math.Log(variances[i])/2 + math.Log(weight/(2*math.Pi))/2
		testkit.Near(t, "a residual", got.Residuals[i]*got.SD[i], math.Log(p.Value/got.Predicted[i]), 1e-9)
	}
	want := tempering + minusLnNormal(gaps, func(i, j int) float64 {
		apart := math.Abs(float64(s.Points[i].Year - s.Points[j].Year))
		shared := sigma * sigma * math.Pow(adaptive.CatchabilityCorrelation, apart)
		if i == j {
			return shared + variances[i]/weight
		}
		return shared
	})
	testkit.Close(t, "the weighted term", weight*got.Value, want, 1e-9)
	testkit.Close(t, "the first prediction", got.Predicted[0], constant.Predicted[0], 1e-12)

	set(s, general.SigmaQ, "", 0)
	still := report(with(s, adaptive.CatchabilityDrift)).Indices[0]
	testkit.Close(t, "the term with no drift", still.Value, constant.Value, 1e-12)
	testkit.Close(t, "its last SD", still.SD[len(gaps)-1], constant.SD[len(gaps)-1], 1e-12)
}

func TestAnErrorIsNotEstimatedTwiceAndASurveyHasNoPower(t *testing.T) {
	s := with(addCPUE(stocks.Crab().General, 0.01, 0.2), adaptive.IndexError, adaptive.Hyperstability)
	s.SetParameter(general.Parameter{Key: general.Key{Kind: general.ExtraCV, Of: "CPUE"}, Value: 0.1, Upper: 1, Phase: 1})
	var names []string
	for _, p := range s.AllParameters() {
		if p.Kind == general.ExtraSD || p.Kind == general.Power {
			names = append(names, p.Name())
		}
	}
	if !slices.Equal(names, []string{"extraSD[Survey]", "power[CPUE]"}) {
		t.Errorf("it has %v", names)
	}
}

func TestCPUEFollowsAPowerAboutItsMean(t *testing.T) {
	s := addCPUE(plain(general.Continuous), 0.01, 0.2)
	proportional := report(s).Indices[0].Predicted
	set(s, general.Power, "CPUE", 0.5)
	mean := math.Cbrt(proportional[0] * proportional[1] * proportional[2])
	for i, got := range report(with(s, adaptive.Hyperstability)).Indices[0].Predicted {
		testkit.Close(t, "CPUE", got, math.Sqrt(mean*proportional[i]), 1e-12)
	}
}

const steepness, sigmaR, correlation = 0.6, 0.5, 0.7

// carrying is the drifting stock with a curve, a lag of two years and recruits that vary.
func carrying() (s *general.Stock, rates, deviations []float64) {
	s, rates = drifting()
	with(s, adaptive.MortalityDrift, adaptive.StockRecruit, adaptive.RecruitmentSpread)
	s.Recruitment.Lag = 2
	set(s, general.Steepness, "", steepness)
	set(s, general.SigmaR, "", sigmaR)
	set(s, general.Persistence, "", correlation*correlation)
	deviations = []float64{0.3, -0.4, -0.9}
	setYearly(s, general.RecruitDeviation, deviations...)
	return s, rates, deviations
}

// lnCurve is the log of the median recruits of some spawners, over the unfished mean.
func lnCurve(spawners float64) float64 {
	share := spawners / (recruits / math.Expm1(mortality))
	return math.Log(4*steepness*share/(1-steepness+(5*steepness-1)*share)) - sigmaR*sigmaR/2
}

func TestRecruitsAreAnAutoregressionAboutTheCurve(t *testing.T) {
	s, _, deviations := carrying()
	s.Recruitment.Lag = 1
	r := report(s)
	var gaps []float64
	for year, deviation := range deviations {
		gaps = append(gaps, deviation-lnCurve(r.Mature[max(0, year-1)]))
	}
	testkit.Close(t, "the term", r.RecruitTerm, minusLnNormal(gaps, func(i, j int) float64 {
		return sigmaR * sigmaR * math.Pow(correlation, math.Abs(float64(i-j)))
	}), 1e-10)
}

func TestAProjectionWithNoLuckMatchesOneByHand(t *testing.T) {
	g, rates, deviations := carrying()
	m, s := testkit.Must(dynamics.New(g)), stock.NewGeneral("Plain", "mm", "t", g)
	state, sc := m.Run(m.Start()).Clone(), advice.DefaultScenario(s).WithCatch(150)
	path := testkit.Must(advice.Deterministic(s, m.Start(), []advice.Scenario{sc}))[0]

	young, adults, spawners := state.End.Numbers[0], state.End.Numbers[1], state.Mature
	drift, luck := math.Log(rates[2]/mortality), deviations[2]-lnCurve(spawners[0])
	for year := range 4 {
		drift *= adaptive.MortalityCorrelation
		luck *= correlation
		adults -= 150 * deadly / kept
		spawners = append(spawners, adults)
		testkit.Close(t, "spawners", path.TotalBiomass[year+1], adults, 1e-6)
		adults = (adults + young) * math.Exp(-mortality*math.Exp(drift))
		young = recruits * math.Exp(lnCurve(spawners[year+1])+sigmaR*sigmaR/2+luck)
		testkit.Close(t, "recruits", path.Recruits[year+1], young, 1e-6)
	}
}

func TestForecastsComeFromTheFuturesThatGiveTheRisks(t *testing.T) {
	const q, draws = 0.002, 400
	for _, cv := range []float64{1e-9, 0.3} {
		g, _, _ := carrying()
		m, s := testkit.Must(dynamics.New(addCPUE(g, q, cv))), stock.NewGeneral("Plain", "mm", "t", g)
		sample := advice.Sample{Stock: s, Seed: 1, Draws: slices.Repeat([][]float64{m.Start()}, draws)}
		p := testkit.Must(advice.NewPosterior(sample))
		forecast := testkit.Must(p.Foresee([]stock.Season{{Landings: 90}, {}, {Landings: 40}, {Landings: 70}}))[0]
		sc := advice.DefaultScenario(s)
		sc.Landings, sc.Horizon = []float64{90, 0, 40}, 2007
		legal := testkit.Must(p.Project(sc)).End.ExploitableBiomass
		var errors []float64
		for draw, biomass := range legal {
			errors = append(errors, forecast.Logs[3][draw]-math.Log(q*biomass))
		}
		if slices.Min(legal) > 0.8*slices.Max(legal) {
			t.Errorf("the futures run only from %v to %v", slices.Min(legal), slices.Max(legal))
		}
		rms := math.Sqrt(stats.Mean(engine.Of(errors...).Square().Values()))
		testkit.Near(t, "the error", rms, stats.LogSD(cv), 1e-7+cv/10)
	}
}

func TestEachStrandIsForecastAsItWouldBeFitted(t *testing.T) {
	whole := stocks.Crab()
	for i := range whole.General.Points { // half way through the fishing, and with no error
		p := &whole.General.Points[i]
		p.CV = 1e-9
		if p.Year < 2025 {
			p.Season, p.Timing = 2, 0.5
		}
	}
	set(whole.General, general.ExtraCV, "Survey", 0)
	whole.General = whole.General.BlindFrom(2025)
	whole.General.Rule.Fishing = general.Years{} // every year's bycatch starts alike, and so is the mean
	r, cut := report(whole.General), whole.Peel(1)
	start := testkit.Must(dynamics.New(cut.General)).Start()
	p := testkit.Must(advice.NewPosterior(advice.Sample{Stock: cut, Draws: [][]float64{start}}))
	forecasts := testkit.Must(p.Foresee([]stock.Season{{Landings: r.Landed[14]}}))
	for j, strand := range whole.General.Strands() {
		want := r.Indices[0].Predicted[slices.Index(whole.General.Points, strand.Latest())]
		testkit.Close(t, strand.Name, math.Exp(forecasts[j].Logs[0][0]), want, 1e-6)
	}
	if len(forecasts) != 2 || forecasts[1].Index != "Survey of females" {
		t.Errorf("it forecasts %v", forecasts)
	}
}

func TestOnlyAStockOfUnknownSizeIsAssumedToFeelItsFishing(t *testing.T) {
	s := with(plain(general.Pulse), adaptive.MortalityDrift)
	set(s, general.LnF, "Pots", math.Log(1e-3))
	known := report(s).Priors
	s.SetParameter(general.Parameter{Key: general.Key{Kind: general.LnRecruits}, Value: 7, Upper: 20, Phase: 1})
	z := math.Log(1e-3/adaptive.UsualExploitation.Median) / adaptive.UsualExploitation.SD
	testkit.Close(t, "the prior", report(s).Priors-known, z*z/2, 1e-6)
	testkit.Close(t, "with an absolute index", report(addCPUE(s, 1, 0.2)).Priors, known, 1e-12)
}
