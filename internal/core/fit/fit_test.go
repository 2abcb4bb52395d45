package fit

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"echino/internal/core/advice"
	"echino/internal/core/maine"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/testkit"
)

func builtin(name string) *stock.Stock {
	name, preset := strings.CutSuffix(name, " report")
	s := testkit.Must(maine.Stock(name))
	if preset {
		return s.WithReportPreset()
	}
	return s
}

func run(s *stock.Stock, settings Settings) *Result {
	return testkit.Must(Run(context.Background(), job.Local(2), s, settings, nil))
}

var fitted sync.Map

// standard returns a built-in stock's fit under the default settings.
func standard(name string) *Result {
	once, _ := fitted.LoadOrStore(name, sync.OnceValue(func() *Result { return run(builtin(name), Settings{}) }))
	return once.(func() *Result)()
}

func warns(r *Result, words string) bool {
	return slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, words) })
}

func TestPosteriorsMatchStan(t *testing.T) {
	for name, summary := range testkit.Expected(t).Posterior {
		if !strings.HasPrefix(name, "zone") {
			continue
		}
		for key, want := range summary {
			got, what := standard(name).Quantity(key), name+" "+key
			testkit.Close(t, what+" median", got.Median, want.Median, 0.05)
			testkit.Close(t, what+" 5%", got.Q05, want.Q05, 0.1)
			testkit.Close(t, what+" 95%", got.Q95, want.Q95, 0.1)
		}
	}
}

func TestRisksMatchTheIndependentOnes(t *testing.T) {
	for name, outlooks := range testkit.Expected(t).Risk {
		p := testkit.Must(advice.NewPosterior(testkit.Must(standard(name).Sample())))
		for outlook, levels := range outlooks {
			for _, want := range levels {
				sc := advice.DefaultScenario(p.Stock).WithCatch(want.Catch)
				sc.Recruitment = advice.Recruitment(outlook)
				got, what := testkit.Must(p.Risks(sc))[3], fmt.Sprint(name, " ", outlook, " ", want.Catch)
				testkit.Near(t, what+" total", got.TotalBiomassLower, want.TotalBiomassLower, 0.04)
				testkit.Near(t, what+" exploitable", got.ExploitableBiomassLower, want.ExploitableBiomassLower, 0.04)
				testkit.Near(t, what+" recruits", got.RecruitsLower, want.RecruitsLower, 0.04)
			}
		}
	}
}

func TestMetropolisAgreesWithNUTS(t *testing.T) {
	walk := run(builtin("zone1a"), Settings{Sampler: Metropolis, Chains: 2, Iterations: 100_000, Thin: 50})
	for _, a := range standard("zone1a").Quantities {
		b := walk.Quantity(a.Name)
		mcse := stats.SD(a.Draws) * math.Sqrt(1/a.Diagnostics.BulkESS+1/b.Diagnostics.BulkESS)
		testkit.Near(t, a.Name+" mean", stats.Mean(b.Draws), stats.Mean(a.Draws), 4*mcse)
		testkit.Close(t, a.Name+" width", b.Q95-b.Q05, a.Q95-a.Q05, 0.15)
	}
}

func TestTheResultDependsOnTheSeedAndNotOnTheCores(t *testing.T) {
	settings := Settings{Draws: 30, MaxDraws: 60}
	var shares []float64
	one := testkit.Must(Run(t.Context(), job.Local(1), builtin("zone2"), settings, func(done float64) { shares = append(shares, done) }))
	if !reflect.DeepEqual(one.Quantities, run(builtin("zone2"), settings).Quantities) {
		t.Error("one core and two differ")
	}
	if settings.Seed = 2; reflect.DeepEqual(one.Quantities, run(builtin("zone2"), settings).Quantities) {
		t.Error("two seeds agree")
	}
	if !slices.IsSorted(shares) || shares[len(shares)-1] != 1 {
		t.Errorf("progress: %v", shares)
	}
	if d := one.Diagnostics; d.Converged || d.Draws != 240 || !warns(one, "did not converge") {
		t.Errorf("a run that reaches its limit must say so: %+v %q", d, one.Warnings)
	}
}

func TestShortChainsAreExtendedUntilTheyConverge(t *testing.T) {
	r := run(builtin("zone2a"), Settings{Draws: 100, MaxDraws: 5000})
	if d := r.Diagnostics; !d.Converged || d.Draws <= 400 || d.Draws >= 20000 || r.Caveat() != "" {
		t.Errorf("%+v", d)
	}
}

func TestCancelStopsARun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Run(ctx, job.Local(2), builtin("zone1"), Settings{}, func(done float64) {
		if done > 0.06 {
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestSavedResultsComeBackTheSame(t *testing.T) {
	s, settings := builtin("zone1a"), Settings{Draws: 50, MaxDraws: 50}
	s.Options.Francis = true
	s.SetPrior(stock.M, stock.Prior{Lower: 0.01, Upper: 1, Distribution: stock.Fixed, Centre: 0.13})
	want := run(s, settings)
	var saved Saved
	if err := json.Unmarshal(testkit.Must(json.Marshal(want.Save())), &saved); err != nil {
		t.Fatal(err)
	}
	got := testkit.Must(Restore(t.Context(), job.Local(2), s, settings, saved))
	if !reflect.DeepEqual(got, want) {
		t.Error("the restored result differs")
	}
	if m := got.Quantity("M"); m.Q05 != 0.13 || m.Q95 != 0.13 || m.Diagnostics != nil {
		t.Errorf("fixed M: %+v", m.Interval)
	}
	for name, damage := range map[string]func(*Saved){
		"cut draws": func(s *Saved) { s.Draws = s.Draws[5:] },
		"no mode":   func(s *Saved) { s.Peak.Mode = nil },
		"no chains": func(s *Saved) { s.Chains = 0 },
		"NaN":       func(s *Saved) { s.Draws = slices.Repeat([]byte{255}, len(s.Draws)) },
		"newer":     func(s *Saved) { s.Version++ },
	} {
		broken := saved
		damage(&broken)
		if _, err := Restore(t.Context(), job.Local(2), s, settings, broken); !fault.Is(err) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestDataThatCannotBoundBiomassSaySo(t *testing.T) {
	s := builtin("zone1a")
	s.Indices, s.CatchSizes = nil, stock.Sizes{}
	r := run(s, Settings{Draws: 50, MaxDraws: 50})
	if _, err := r.Sample(); !r.Unbounded || !warns(r, NoUpperBound) || !fault.Is(err) {
		t.Errorf("unbounded %v, %q, %v", r.Unbounded, r.Warnings, err)
	}
	s.SetPrior(stock.LnR0, stock.Prior{Lower: 5, Upper: 50, Distribution: stock.Normal, Centre: 18, Spread: 0.3})
	if testkit.Must(Mode(t.Context(), job.Local(1), s)).Unbounded {
		t.Error("a prior on lnR0 bounds biomass")
	}
}

func TestBadSettingsAreRefused(t *testing.T) {
	for _, settings := range []Settings{{Chains: -1}, {Draws: 3}, {Draws: 1e6}, {Sampler: "gibbs"}, {Sampler: Metropolis, Iterations: 100}} {
		if _, err := Run(t.Context(), job.Local(1), builtin("zone1"), settings, nil); !fault.Is(err) {
			t.Errorf("%+v: %v", settings, err)
		}
	}
}

func TestEveryBuiltInStockIsSampledCleanlyAndCheaply(t *testing.T) {
	for _, name := range maine.Names {
		d := standard(name).Diagnostics
		if !d.Converged || float64(d.Divergences) > 0.005*float64(d.Draws) || float64(d.Gradients) > 60*d.MinBulkESS {
			t.Errorf("%s: %+v", name, d)
		}
	}
}

// The fixture is never rewritten: projects hold results in this form.
func TestVersion1ResultsStillOpen(t *testing.T) {
	var saved Saved
	if err := json.Unmarshal(testkit.Read(t, "testdata/saved-v1.json"), &saved); err != nil {
		t.Fatal(err)
	}
	r := testkit.Must(Restore(t.Context(), job.Local(1), builtin("zone1a"), Settings{}, saved))
	testkit.Near(t, "objective", r.Mode.Objective(), 66.756, 0.001)
	testkit.Close(t, "median M", r.Quantity("M").Median, 0.11519516, 1e-6)
	testkit.Close(t, "median biomass", r.Quantity("totalBiomass").Median, 9764.3729, 1e-6)
	if d := r.Diagnostics; d.Draws != 20 || d.Chains != 2 || d.Gradients != 2516 || r.Unbounded {
		t.Errorf("%+v", d)
	}
}
