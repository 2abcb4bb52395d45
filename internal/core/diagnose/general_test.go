package diagnose

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"echino/internal/core/general"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

// crab is simulated from the model that it is fitted by.
func crab(change func(*general.Stock)) *Subject {
	s := stocks.Crab()
	change(s.General)
	subject := atMode(s)
	subject.Options = Options{Starts: 3, Peels: 3}
	return subject
}

func unchanged(*general.Stock) {}

func fixM(value float64) func(*general.Stock) {
	return func(g *general.Stock) { g.SetParameter(general.Parameter{Key: firstMortality(g), Value: value}) }
}

func TestACleanGeneralStockFailsNothing(t *testing.T) {
	s := crab(unchanged)
	for _, c := range Checks {
		if c.NeedsDraws {
			continue
		}
		f := check[Result](c.Name, s).Judgement()
		if f.Verdict != Pass && f.Verdict != Caution {
			t.Errorf("%s: %+v", c.Name, f)
		}
	}
}

func TestADriftingIndexIsCaught(t *testing.T) {
	s := crab(func(g *general.Stock) {
		for i, p := range g.Points {
			g.Points[i].Value *= math.Exp(-0.3 * float64(max(0, p.Year-2018)))
		}
	})
	expect(t, check[*Residuals]("residuals", s), Fail, "Survey of males")
	expect(t, check[*Retrospective]("retrospective", s), Fail, "biomass of mature males")
}

func TestAWrongMIsCaught(t *testing.T) {
	expect(t, check[*Profiles]("profiles", crab(fixM(0.6))), Caution, "holds M at 0.600", "near 0.1")
}

func TestAGeneralProfileAgreesWithFixedFits(t *testing.T) {
	flat := func(g *general.Stock) {
		g.SetParameter(general.Parameter{Key: firstMortality(g), Value: 0.2, Lower: 0.01, Upper: 1, Phase: 4})
	}
	s := crab(flat)
	profile := check[*Profiles]("profiles", s).Profiles[1]
	for _, end := range []float64{*profile.Low, *profile.High} {
		testkit.Near(t, "the rise at an end", crab(fixM(end)).Fit.Mode.Objective()-s.Fit.Mode.Objective(), Plausible, 0.05)
	}
	for _, step := range profile.Steps {
		sum := 0.0
		for _, part := range step.Parts {
			sum += part
		}
		testkit.Near(t, "the sum of the parts", sum, step.Total, 1e-4)
	}
}

func TestJitterNamesABetterGeneralMode(t *testing.T) {
	s, best := crab(unchanged), crab(unchanged).Fit.Mode.Values
	s.Fit.Mode.Parameters[0] += 0.05
	j := check[*Jitter]("jitter", s)
	expect(t, j, Fail, "3 starts found an objective lower", "There the OFL is")
	testkit.Close(t, "OFL", *j.Ends[0].OFL, best["OFL"], 1e-3)
	testkit.Close(t, "M", j.Better["M[male]"], best["M[male]"], 1e-3)
}

func TestGeneralResidualsAreBySexAndAllowForWeights(t *testing.T) {
	s := crab(func(g *general.Stock) {
		g.Indices[0].Weight = 4
		g.Catches[0].Weight = 0
	})
	g, all := s.Stock.General, check[*Residuals]("residuals", s).Series
	if all[0].Name != "Survey of males" || all[1].Name != "Survey of females" || len(all[1].Points) != 16 {
		t.Errorf("the first series are %+v and %+v", all[0].Source, all[1].Source)
	}
	p := all[1].Points[15]
	testkit.Close(t, "observed", p.Observed, g.Points[len(g.Points)-1].Value, 0)
	testkit.Close(t, "residual", p.Z, 2*math.Log(p.Observed/p.Predicted)/math.Sqrt(math.Log1p(0.15*0.15)), 1e-4)
	for i, series := range g.Catches {
		if slices.ContainsFunc(all, func(r ResidualSeries) bool { return r.Catch && r.Name == series.Name }) != (i > 0) {
			t.Errorf("%s has the weight %g", series.Name, series.Weight)
		}
	}
}

func TestAJoinedTableHasItsPartOfTheSample(t *testing.T) {
	var z sampled
	z.fit.Sizes = []float64{10, 20}
	z.add(2001, []float64{0.1, 0.3}, []float64{0.25, 0.25}, 250)
	z.add(2002, []float64{0, 0}, []float64{0.25, 0.25}, 250)
	observed, predicted, se := z.fit.MeanSize(0)
	testkit.Close(t, "observed", observed, 17.5, 1e-12)
	testkit.Close(t, "predicted", predicted, 15, 1e-12)
	testkit.Close(t, "SE of 100 animals with an SD of 5", se, 0.5, 1e-12)
	if len(z.years) != 1 {
		t.Error("a year with no such animals is kept")
	}
}

func TestAGeneralForecastSeesNothingOfItsYear(t *testing.T) {
	forecast := func(changedYear int) float64 {
		s := crab(func(g *general.Stock) {
			for i, p := range g.Points {
				if p.Year == changedYear {
					g.Points[i].Value *= 2
				}
			}
			for _, z := range g.Sizes {
				for _, sample := range z.Tables[0].Samples {
					if sample.Year == changedYear {
						slices.Reverse(sample.Counts)
					}
				}
			}
		})
		s.Options.Peels = 1
		points := check[*Hindcast]("hindcast", s).Series[0].Points
		if points[13].Predicted != nil || points[14].Year != 2024 || points[15].Predicted == nil {
			t.Fatalf("the forecasts are %+v", points)
		}
		return *points[14].Predicted
	}
	plain := forecast(0)
	if forecast(2024) != plain || forecast(2023) == plain {
		t.Error("the forecast of 2024 must rest on 2023, and not on 2024")
	}
}

func TestGeneralCasesAreValidAndDiffer(t *testing.T) {
	s := stocks.Crab()
	v := variantsOf(s)
	var names []string
	for i, c := range v.cases {
		names = append(names, c.Name)
		if err := v.stocks[i].Validate(); err != nil || reflect.DeepEqual(v.stocks[i], s) {
			t.Errorf("%s changes nothing, or is invalid: %v", c.Name, err)
		}
	}
	want := []string{
		"prior on M a third lower", "prior on M half as high again", "priors twice as wide", "more variable recruitment",
		"multinomial sizes", "robust sizes", "size samples half as large", "without Survey", "free catchability for Survey",
	}
	if !slices.Equal(names, want) || !reflect.DeepEqual(s, stocks.Crab()) {
		t.Errorf("cases %q", names)
	}
}

func TestFallingBelowHalfOfBmsyChangesTheStatus(t *testing.T) {
	for basis, want := range map[Basis]Verdict{{}: Pass, {Spawners: "mature males"}: Fail} {
		s := Sensitivity{Basis: basis, Cases: []StatusCase{
			{asFitted, &Status{TotalBiomass: 1, Biomass: 0.53}}, {Case{}, &Status{TotalBiomass: 1, Biomass: 0.46}},
		}}
		s.judge()
		expect(t, &s, want)
	}
}

func TestAGeneralStockWithOnlyCatchesIsNotJudged(t *testing.T) {
	s := crab(func(g *general.Stock) { *g = *g.BlindFrom(g.FirstYear) })
	for _, name := range []string{"residuals", "retrospective", "hindcast", "profiles"} {
		expect(t, check[Result](name, s), Skipped)
	}
}
