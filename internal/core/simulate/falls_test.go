package simulate

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/fit"
	"echino/internal/core/general"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func TestCatchesSpreadOverTheFifthsThatCanBeReached(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		middle, spread := rapid.Float64Range(-500, 5000).Draw(t, "middle"), rapid.Float64Range(100, 3000).Draw(t, "spread")
		chance := func(catch float64) float64 { return stats.NormalCDF((catch - middle) / spread) }
		falls, _ := spreadCatches(10_000, func(catch float64) (float64, error) { return chance(catch), nil })
		lowest := fifthOf(chance(0))
		if len(falls) != fifthOf(chance(10_000))-lowest+1 {
			t.Fatalf("%+v", falls)
		}
		for i, f := range falls {
			inside := f.Catch > 0 && f.Catch < 10_000
			if f.Stated != chance(f.Catch) || fifthOf(f.Stated) != lowest+i ||
				inside && math.Abs(f.Stated-0.1-0.2*float64(lowest+i)) > 0.03 {
				t.Fatalf("%+v", falls)
			}
		}
	})
}

func TestCalibrationMatchesACaseWorkedByHand(t *testing.T) {
	got := calibrate([]Replicate{
		{Number: 1, Falls: []Fall{{Stated: 0.1, Observed: 0.4}, {Stated: 1, Observed: 0.9}}},
		{Number: 1, Falls: []Fall{{Stated: 0.1, Observed: 0.2}}},
		{Number: 2, Falls: []Fall{{Stated: 0.04, Observed: 0}}},
		{Number: 2, Falls: []Fall{{Stated: 0.16, Observed: 0.2}}},
	})
	if len(got) != 2 || got[0].Forecasts != 4 || got[0].Falls != 8 || got[1].From != 0.8 || got[1].SE != nil {
		t.Fatalf("%+v", got)
	}
	// The mean gaps of the two replicates are 0.2 and 0.
	testkit.Near(t, "stated", got[0].Stated, 0.1, 1e-12)
	testkit.Near(t, "observed", got[0].Observed, 0.2, 1e-12)
	testkit.Near(t, "standard error", *got[0].SE, 0.1, 1e-12)
}

// breakEven is the catch under which a projection with steady recruitment ends where it began.
func breakEven(sample advice.Sample, sc advice.Scenario, most float64) float64 {
	p, least := testkit.Must(advice.NewPosterior(sample)), 0.0
	sc.Recruitment, sc.Sigma = advice.Recent, 0
	for range 20 {
		catch := (least + most) / 2
		if testkit.Must(p.Project(sc.WithCatch(catch))).TotalBiomassLower > 0.5 {
			most = catch
		} else {
			least = catch
		}
	}
	return most
}

func TestTheTrueFutureFollowsTheProjection(t *testing.T) {
	turns := func(t *testing.T, fell fate, sc advice.Scenario, catch float64) {
		t.Helper()
		if fell(sc.WithCatch(0.9*catch), 1) || !fell(sc.WithCatch(1.1*catch), 1) {
			t.Errorf("the true stock does not turn within a tenth of %v", catch)
		}
	}
	t.Run("classic", func(t *testing.T) {
		w := newWorld(t, zone1a(), Design{Cases: []Case{{Pattern: Constant}}})
		o := (&request{*w, 1, w.Cases}).fishery(nil).observe(w.Cases[0], 1)
		truth := slices.Concat([]float64{math.Log(o.R0), w.M, w.L50, w.Slope, 0}, make([]float64, 15))
		sc := advice.DefaultScenario(o.data)
		catch := breakEven(advice.Sample{Stock: o.data, Draws: [][]float64{truth}}, sc, 1e4)
		turns(t, o.fell, sc, catch)

		o.Unreported = 0.5
		turns(t, o.fell, sc, catch/2)
		o.Unreported = 0
		for _, later := range []Shifts{{MJump: 2, MJumpYear: 2002}, {RecruitmentFall: 0.9, RecruitmentFallYear: 2002}} {
			o.nature.Shifts = later
			if !o.fell(sc.WithCatch(0.9*catch), 1) {
				t.Errorf("%+v leaves the future as it was", later)
			}
		}
	})
	for name, change := range map[string]func(*general.Stock){
		"general":                 func(*general.Stock) {},
		"counted before the pots": func(g *general.Stock) { g.Calendar.Mating = 1 },
	} {
		t.Run(name, func(t *testing.T) {
			g, truth := variant(change)
			s, c := stock.NewGeneral("crab", "mm", "t", g), Case{Pattern: Constant}
			req := request{world{Design: Design{Seed: 1, Animals: 60_000}, Stock: s, Truth: truth}, 1, []Case{c}}
			var draw []float64
			for _, p := range req.World.truthOf(c) {
				if p.Estimated() {
					draw = append(draw, p.Value)
				}
			}
			sampled, sc := req.simulate(nil)(c), advice.DefaultScenario(s)
			catch := breakEven(advice.Sample{Stock: sampled.data, Draws: [][]float64{draw}}, sc, sampled.truth.TotalBiomass[0])
			turns(t, sampled.fell, sc, catch)
		})
	}
}

func TestTheStatedChanceIsThatOfRisk(t *testing.T) {
	c := Case{Scatter: UsualScatter, Flaws: Flaws{}.Noisy()}
	d := Design{Animals: 10_000, Cases: []Case{c}, Chains: 1, Draws: 40, Falls: true}
	r := testkit.Must(Run(t.Context(), job.Local(1), zone1a(), d, 1, 1, nil))
	data := testkit.Must(Data(t.Context(), job.Local(1), zone1a(), d, 1, nil))
	fitted := testkit.Must(fit.Run(t.Context(), job.Local(1), data, d.settings(rng.New(1, "chains", 1).Uint64()), nil))
	p := testkit.Must(advice.NewPosterior(testkit.Must(fitted.Sample())))
	rep := r.Replicates[0]
	for _, f := range rep.Falls {
		outcome := testkit.Must(p.Project(advice.DefaultScenario(data).WithCatch(f.Catch)))
		testkit.Near(t, "stated chance", f.Stated, outcome.TotalBiomassLower, 0)
	}
	if len(rep.Falls) != fifths || r.Horizon != 2006 || r.Version != adaptiveVersion {
		t.Errorf("version %d, to %d: %+v", r.Version, r.Horizon, rep.Falls)
	}
	testkit.Near(t, "peak exploitation", slices.Max(rep.Truth.Exploitation), DefaultPeakRate, 0.1)
}

func TestEitherModelMeetsTheSameData(t *testing.T) {
	for _, s := range []*stock.Stock{zone1a(), Example()} {
		d := Design{Animals: MinAnimals}
		classic := testkit.Must(Data(t.Context(), job.Local(1), s, d, 1, nil))
		choice := adaptive.Choice{Model: adaptive.Adaptive, Without: []adaptive.Part{adaptive.StockRecruit}}
		s.SetModel(choice)
		classic.SetModel(choice)
		if !reflect.DeepEqual(testkit.Must(Data(t.Context(), job.Local(1), s, d, 1, nil)), classic) {
			t.Errorf("%s: more than the model differs", s.Name)
		}
	}
}
