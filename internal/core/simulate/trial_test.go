package simulate

import (
	"slices"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/posterior"
	"echino/internal/job"
	"echino/internal/testkit"
)

func TestQuotas(t *testing.T) {
	trial := Trial{Limit: 0.1, Trigger: 0.4}
	for depletion, want := range map[float64]float64{0.05: 0, 0.1: 0, 0.2: 100, 0.4: 300, 0.9: 300} {
		testkit.Near(t, "ramp", trial.quota(Rule{Ramp, 0.3}, outlook{1000, depletion, true}), want, 1e-9)
		testkit.Near(t, "rate", trial.quota(Rule{Rate, 0.3}, outlook{1000, depletion, true}), 300, 1e-9)
	}
}

func TestPerformanceMatchesACaseWorkedByHand(t *testing.T) {
	rule := Rule{Rate, 0.2}
	p := Trial{Years: 3, Depleted: 0.2}.performance(rule, []Future{
		{Rule: rule, Catch: []float64{100, 200, 150}, Depletion: []float64{0.3, 0.25, 0.19, 0.1}, Shortfalls: 1},
		{Rule: rule, Catch: []float64{50, 50, 50}, Depletion: []float64{0.1, 0.3, 0.3, 0.3}},
		{Rule: Rule{Catch, 9}},
	})
	testkit.Near(t, "yield", p.Yield.Median, 100, 1e-9)
	testkit.Near(t, "variability", p.Variability.Median, (75.0/150+0)/2, 1e-9)
	testkit.Near(t, "risk", p.Risk, 2.0/6, 1e-9)
	testkit.Near(t, "ever depleted", p.EverDepleted, 0.5, 1e-9)
	testkit.Near(t, "shortfall", p.Shortfall, 1.0/6, 1e-9)
}

func TestRulesSteerTheStock(t *testing.T) {
	trial := DefaultTrial(zone1a())
	trial.Years, trial.Recruitment, trial.Steepness, trial.Sigma = 40, advice.Average, 1, 0
	trial.Rules = []Rule{{Catch, 0}, {Catch, 1000}, {Catch, 1e6}}
	d := Design{M: ReportM, Animals: 50_000, Cases: []Case{{Pattern: Constant, Flaws: Flaws{Unreported: 0.2}}}, Trial: &trial}
	futures := testkit.Must(Run(t.Context(), job.Local(1), zone1a(), d, 1, 1, nil)).Futures
	testkit.Near(t, "a closed fishery's recovery", futures[0].Depletion[40], 1, 0.03)
	testkit.Close(t, "the catch behind a quota of 1,000", futures[1].Catch[5], 1250, 0.12)
	if futures[1].Shortfalls != 0 || futures[2].Shortfalls != 40 || futures[2].Depletion[40] > 0.4 {
		t.Errorf("shortfalls %d and %d, depletion %v", futures[1].Shortfalls, futures[2].Shortfalls, futures[2].Depletion[40])
	}

	// With few spawners and a shallow curve, the same greed leaves nothing.
	trial.Steepness, trial.Rules = 0.21, []Rule{{Catch, 1e6}}
	if left := testkit.Must(Run(t.Context(), job.Local(1), zone1a(), d, 1, 1, nil)).Futures[0].Depletion[40]; left > 0.01 {
		t.Errorf("%v of the stock is left", left)
	}
}

func TestEachYearsFitEstimatesItsOwnSpreads(t *testing.T) {
	s := zone1a()
	s.SetModel(adaptive.Choice{With: []adaptive.Part{adaptive.IndexError}})
	var m manager
	for _, sd := range []float64{0.05, 0.5} {
		d := Design{M: ReportM, Animals: 20_000, Cases: []Case{{Flaws: Flaws{IndexSD: sd}}}}
		m.refit(testkit.Must(Data(t.Context(), job.Local(1), s, d, 1, nil)))
		testkit.Close(t, "the index's error", m.mode["extraSD["+s.Indices[0].Name+"]"], sd, 0.5)
	}
}

func TestQuotasComeFromAFitToTheDataSoFar(t *testing.T) {
	trial := DefaultTrial(zone1a())
	trial.Years = 4
	w := newWorld(t, zone1a(), Design{Animals: 50_000, Cases: []Case{{Flaws: Flaws{}.Noisy()}}, Trial: &trial})
	past := (&request{*w, 1, w.Cases}).fishery(nil).observe(w.Cases[0], 1)
	var first manager
	first.refit(past.data)
	rule := Rule{Rate, 0.3}
	o := past.fork()
	f := o.future(rule, first, func(float64) {})
	if again := past.fork().future(rule, first, func(float64) {}); !slices.Equal(again.Catch, f.Catch) || len(o.data.Indices[0].Points) != 19 {
		t.Fatalf("one future changed the past, or was not sampled")
	}
	for year, quota := range f.Quota {
		s := o.data.Clone()
		n := 15 + year
		s.Seasons, s.Indices[0].Points, s.CatchSizes.Samples = s.Seasons[:n], s.Indices[0].Points[:n], s.CatchSizes.Samples[:n]
		m, mode, err := posterior.Fit(s)
		if err != nil {
			t.Fatal(err)
		}
		testkit.Close(t, "quota", quota, 0.3*m.Run(mode.Parameters).ExploitableBiomass[n], 1e-3)
	}
}
