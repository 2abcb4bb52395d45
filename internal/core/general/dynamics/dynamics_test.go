package dynamics_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/simulate"
	"echino/internal/core/stats"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func fixed(key general.Key, value float64) general.Parameter {
	return general.Parameter{Key: key, Value: value, Lower: value, Upper: value}
}

// plain is a stock that can be worked by hand. Its animals weigh 1, recruit to the first
// of two classes at the end of the year, and reach the second, which is mature and fished,
// at the end of the next.
func plain(season general.Season) *general.Stock {
	s := &general.Stock{
		FirstYear: 2001,
		LastYear:  2003,
		Edges:     []float64{10, 20, 30},
		Sexes:     []general.Biology{{Classes: 2, RecruitClasses: 1, Growth: general.GivenGrowth, Moult: general.AlwaysMoults}},
		Schedules: []general.Schedule{
			{Kind: general.Weight, Values: []float64{1, 1}},
			{Kind: general.ShareMature, Values: []float64{0, 1}},
			{Kind: general.Transition, From: 1, Values: []float64{0, 1}},
			{Kind: general.Transition, From: 2, Values: []float64{0, 1}},
		},
		Calendar: general.Calendar{
			Seasons: []general.Season{season, general.Continuous},
			Shares:  []general.Shares{{BySeason: []float64{0, 1}}},
			Growth:  2, Recruitment: 2, Mating: 2,
		},
		Start: general.Unfished,
		Fleets: []general.Fleet{{
			Name: "Pots", Directed: true,
			Capture: []general.Curve{{Form: general.ByClass}}, Retention: []general.Curve{{Form: general.ByClass}},
		}},
		Catches: []general.CatchSeries{{Name: "Kept", Weight: 1}},
		Rule:    general.DefaultRule(),
		Parameters: []general.Parameter{
			fixed(general.Key{Kind: general.LnRecruits}, math.Log(recruits)),
			fixed(general.Key{Kind: general.M}, mortality),
			fixed(general.Key{Kind: general.LnF, Of: "Pots"}, math.Log(rate)),
			fixed(general.Key{Kind: "captureAt", Of: "Pots", Class: 1}, 0),
			fixed(general.Key{Kind: "captureAt", Of: "Pots", Class: 2}, 1),
			fixed(general.Key{Kind: "retentionAt", Of: "Pots", Class: 1}, 0),
			fixed(general.Key{Kind: "retentionAt", Of: "Pots", Class: 2}, kept),
		},
	}
	for _, year := range s.Years().Each() {
		s.Catches[0].Rows = append(s.Catches[0].Rows, general.Catch{
			Time: general.Time{Year: year, Season: 1}, Fleet: "Pots", Part: general.Retained, Unit: general.Biomass,
			Value: 100, CV: 0.1, Handling: handling,
		})
	}
	return s
}

const recruits, mortality, rate, kept, handling = 1000, 0.3, 0.4, 0.75, 0.2

func TestASeasonOfEachKindMatchesItsClosedForm(t *testing.T) {
	adults := recruits / math.Expm1(mortality)
	for season, killed := range map[general.Season]float64{
		general.Continuous: -math.Expm1(-rate * deadly),
		general.Instant:    -math.Expm1(-rate) * deadly,
		general.Pulse:      rate * deadly,
	} {
		m := testkit.Must(dynamics.New(plain(season)))
		r := m.Report(m.Start())
		testkit.Close(t, string(season)+" spawners", r.Mature[0], adults*(1-killed), 1e-12)
		testkit.Close(t, string(season)+" landings", r.Catches[0].Predicted[0], adults*killed*kept/deadly, 1e-12)
	}
}

func TestF35MatchesItsClosedForm(t *testing.T) {
	m := testkit.Must(dynamics.New(plain(general.Continuous)))
	rule := m.Future(m.Run(m.Start()).End).Reference(0)
	// With survival s from fishing and n from the rest, the spawners are R·n·s/(1 − n·s).
	natural := math.Exp(-mortality)
	target := 0.35 * natural / (1 - natural)
	survival := target / (1 + target) / natural
	testkit.Close(t, "B35", rule.Bmsy, recruits*target, 1e-9)
	testkit.Close(t, "F35", rule.Fmsy[0], -math.Log(survival)/(kept+(1-kept)*handling), 1e-9)
	testkit.Close(t, "OFL", rule.OFL.Total, m.Report(m.Start()).Numbers[3][0][1]*(1-survival), 1e-9)
}

func TestTheRuleCutsFAndThenCloses(t *testing.T) {
	for lastF, closes := range map[float64]bool{1: false, 9: true} {
		s := plain(general.Continuous)
		s.Rule.Recruits = general.Year(2001)
		s.SetParameter(fixed(general.Key{Kind: general.LnF, Of: "Pots"}, math.Log(lastF)))
		s.SetParameter(fixed(general.Key{Kind: general.RecruitDeviation}.At(general.Time{Year: 2002}), -2))
		m := testkit.Must(dynamics.New(s))
		rule := m.Future(m.Run(m.Start()).End).Reference(0)
		want := (rule.Status - 0.1) / 0.9
		if closes {
			want = 0
		}
		if rule.Closed != closes || rule.Status >= 1 || math.Abs(rule.Multiplier-want) > 1e-9 {
			t.Errorf("after an F of %v: %+v", lastF, rule)
		}
	}
}

func TestAnUnreachableTargetIsSaidAndNotNaN(t *testing.T) {
	s := plain(general.Continuous)
	s.Conventions = general.GMACS()
	s.Schedules[1].Values = []float64{1, 1}
	s.Rule.Target = 0.05
	m := testkit.Must(dynamics.New(s))
	rule := m.Future(m.Run(m.Start()).End).Official()
	if !rule.Unreached || !stats.Finite(rule.OFL.Total, rule.Bmsy) {
		t.Errorf("%+v", rule)
	}
}

func TestGMACSsRetainedOFLMultipliesTwoMeans(t *testing.T) {
	s := plain(general.Continuous)
	s.Conventions = []general.Convention{general.SwappedOFL}
	s.Rule.Selectivity = general.Years{First: 2002, Last: 2003}
	for _, kind := range []general.Kind{"captureAt", "retentionAt"} {
		s.SetParameter(fixed(general.Key{Kind: kind, Of: "Pots", Class: 2, Years: general.Year(2003)}, 0.25))
	}
	m := testkit.Must(dynamics.New(s))
	rule := m.Future(m.Run(m.Start()).End).Official()
	const caught, landed = (1 + 0.25) / 2, (kept + 0.25*0.25) / 2
	const killed = landed + (caught-landed)*handling
	testkit.Close(t, "GMACS's share", rule.OFL.Retained/rule.OFL.Total, caught*(kept+0.25)/2/killed, 1e-12)
	testkit.Close(t, "the model's", rule.Consistent.Retained/rule.Consistent.Total, landed/killed, 1e-12)
}

func TestACatchOfNothingIsAClosedYear(t *testing.T) {
	s := plain(general.Continuous)
	s.Catches[0].Rows[0].Value = 0
	m := testkit.Must(dynamics.New(s))
	r := m.Report(m.Start())
	if r.Fleets[0].F[0][0] != 0 || r.Landed[0] != 0 || !stats.Finite(r.Objective) {
		t.Errorf("F is %v and the objective %v", r.Fleets[0].F, r.Objective)
	}
}

// variants lead through every form that has parameters.
func variants() map[string]*general.Stock {
	all := map[string]*general.Stock{"crab": stocks.Crab().General, "example": simulate.Example().General}
	all["no conventions"] = stocks.Crab().General
	all["no conventions"].Conventions = nil
	for _, growth := range []general.Growth{general.NormalIncrement, general.GammaSize} {
		s := simulate.Example().General
		s.Sexes[0].Growth = growth
		s.Shells = true
		all[string(growth)] = s
	}
	for _, part := range adaptive.Parts {
		all[string(part)] = with(addCPUE(stocks.Crab().General, 0.01, 0.2), part)
	}
	all["adaptive"] = with(simulate.Example().General, adaptive.Parts...)
	return all
}

func TestTheGradientMatchesFiniteDifferences(t *testing.T) {
	for name, s := range variants() {
		m := testkit.Must(dynamics.New(s))
		r, start := rand.New(rand.NewPCG(1, 2)), m.Start()
		// Each of these directions moves every parameter.
		var directions [4][]float64
		for d := range directions {
			for _, p := range m.Parameters {
				directions[d] = append(directions[d], r.NormFloat64()*0.1*min(max(math.Abs(p.Value), 0.1), p.Upper-p.Lower))
			}
		}
		gradient := make([]float64, len(start))
		testkit.CheckGradient(t, name, func(x, slopes []float64) float64 {
			p := slices.Clone(start)
			for d, direction := range directions {
				for i := range p {
					p[i] += x[d] * direction[i]
				}
			}
			value := m.Evaluate(p, gradient)
			for d := range slopes {
				slopes[d] = 0
				for i := range p {
					slopes[d] += gradient[i] * directions[d][i]
				}
			}
			return value
		}, []float64{0.01, 0.02, -0.01, 0.01})
	}
}

func TestShellsChangeNothingThatIgnoresThem(t *testing.T) {
	var objectives []float64
	for _, shells := range []bool{false, true} {
		s := simulate.Example().General
		s.Shells = shells
		m := testkit.Must(dynamics.New(s))
		objectives = append(objectives, m.Evaluate(m.Start(), nil))
	}
	testkit.Close(t, "the objective", objectives[1], objectives[0], 1e-12)
}

func TestTheApproximateNormalIsNearTheExactOne(t *testing.T) {
	var means [][]float64
	for _, conventions := range [][]general.Convention{nil, {general.ApproximateNormal}} {
		s := variants()[string(general.NormalIncrement)]
		s.Conventions = conventions
		m := testkit.Must(dynamics.New(s))
		means = append(means, m.Report(m.Start()).Growth[0].MeanSize[0])
	}
	for k := range means[0] {
		testkit.Close(t, "the mean size after a moult", means[0][k], means[1][k], 1e-7)
	}
	if slices.Equal(means[0], means[1]) {
		t.Error("the convention changes nothing")
	}
}

// The figures are those of the notes that GMACS's formats were taken from.
func TestTheConsistentOFLIsAboveGMACSs(t *testing.T) {
	for name, percent := range map[string]float64{"smbkc": 0, "nsrkc": 0.27, "eag": 0.84, "wag": 0.80, "bbrkc": 1.04, "snow": 26.5} {
		m := testkit.Must(dynamics.New(stocks.OfficialFit(t, name).General))
		rule := m.Future(m.Run(m.Start()).End).Official()
		testkit.Near(t, name, 100*(rule.Consistent.Total/rule.OFL.Total-1), percent, 0.005+0.002*percent)
	}
}
