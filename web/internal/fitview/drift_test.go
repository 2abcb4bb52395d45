package fitview

import (
	"strings"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/fit"
	"echino/internal/core/model"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestAnAdaptiveFitShowsItsDriftsAndItsOwnCurve(t *testing.T) {
	f := short(func(s *stock.Stock) { s.SetModel(adaptive.Choice{Model: adaptive.Adaptive}) })
	files := everything(t, f)
	for id, want := range map[string]string{
		"mortality-drift":        "Long-run M",
		"catchability-drift-1":   "Catchability of",
		"drift-table":            "q of cpue",
		"index-1":                "one step ahead",
		"stock-recruitment":      "Beverton–Holt",
		"compare-settings-table": "Model,adaptive,classic",
	} {
		if !strings.Contains(files[id], want) {
			t.Errorf("%s lacks %q", id, want)
		}
	}
	if said := project(f, 0).Assumptions(); strings.Contains(said, "σ") || !strings.Contains(said, "carried on from the fit") {
		t.Errorf("the assumptions are: %s", said)
	}

	// Steepness is by definition the share of R0 that a fifth of the unfished spawners give.
	state := testkit.Must(model.New(f.Stock)).Run(f.Mode.Parameters)
	curve := f.meanRecruits(state, []float64{state.UnfishedSpawning / 5, state.UnfishedSpawning})
	testkit.Close(t, "at a fifth", curve[0]/state.R0, f.Mode.Values["steepness"], 1e-6)
	testkit.Close(t, "unfished", curve[1]/state.R0, 1, 1e-6)
}

func TestAGeneralStockShowsItsDriftsOnceItHasDraws(t *testing.T) {
	s := stocks.Crab()
	s.SetModel(adaptive.Choice{Model: adaptive.Adaptive})
	f := New(fit.AtValues(s))
	render(t, atMode(f))
	f = New(testkit.Must(fit.Run(t.Context(), job.Local(1), s, fit.Settings{Chains: 1, Draws: 10, MaxDraws: 10}, nil)))
	files := render(t, append(atMode(f), f.Posterior(), project(f, 100).Projections()))
	if files["mortality-drift"] == "" || files["catchability-drift-1"] == "" || f.Series.DriftOf("") == nil {
		t.Errorf("the drifts are %+v", f.Series.Drifts)
	}
}

func TestAClassicFitShowsNoDrift(t *testing.T) {
	if f := zone1a(); f.drifts() != nil || len(f.Yearly().Tables) != 1 {
		t.Error("a constant is charted or tabulated")
	}
}
