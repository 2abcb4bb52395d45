package cli

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"echino/internal/core/simulate"
	"echino/internal/core/stats"
	"echino/internal/testkit"
)

func TestAssessAtGivesAReferencePoint(t *testing.T) {
	path := filepath.Join(t.TempDir(), "at.json")
	write := func(text string) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, want := range testkit.Expected(t).Points {
		at := want.At
		write(string(testkit.Must(json.Marshal(map[string]any{"lnR0": at.LnR0, "M": at.M, "L50": at.L50, "slope": at.Slope, "rho": at.Rho, "eps": at.Eps}))))
		var got testkit.Point
		runJSON(t, &got, "assess", want.Stock, "--at", path, "--exploitation", want.ExploitationRule)
		testkit.Close(t, "objective", got.Objective, want.Objective, 1e-6)
		testkit.Close(t, "last biomass", got.TotalBiomass[15], want.TotalBiomass[15], 1e-6)
		testkit.Close(t, "biomassF01AllSizes", got.BiomassF01AllSizes, want.BiomassF01AllSizes, 1e-3)
	}
	for text, want := range map[string]string{
		"": "not a JSON object", `{"lnR0": 18}`: "no number for M", `{"eps": [1]}`: "15 years",
		`{"sigmaR": 0.5}`: "not parameters of the classic model",
	} {
		write(text)
		refused(t, []string{"assess", "zone1", "--at", path}, "at.json", want)
	}
}

func TestAssessWritesThePromisedKeys(t *testing.T) {
	var got struct {
		Mode           map[string]float64
		StandardErrors map[string]float64
		Summary        map[string]stats.Interval
		Diagnostics    map[string]any
		Series         map[string][]stats.Interval
		Warnings       []string
	}
	runJSON(t, &got, "assess", "zone1a", "--draws", "20", "--max-draws", "20", "--chains", "2")
	for key, want := range testkit.Expected(t).Mode["zone1a"] {
		testkit.Close(t, key, got.Mode[key], want, 0.005)
	}
	for key := range testkit.Expected(t).Posterior["zone1a"] {
		if q := got.Summary[key]; !(q.Q05 < q.Median && q.Median < q.Q95) {
			t.Errorf("summary of %s: %v", key, q)
		}
	}
	for _, key := range []string{"maxRhat", "minBulkEss", "minTailEss", "divergences", "gradients"} {
		if _, ok := got.Diagnostics[key].(float64); !ok {
			t.Errorf("no %s", key)
		}
	}
	if got.Diagnostics["draws"] != 40.0 || got.Diagnostics["converged"] != false || len(got.Series["totalBiomass"]) != 16 || !strings.Contains(got.Warnings[0], "did not converge") {
		t.Errorf("%v %q", got.Diagnostics, got.Warnings)
	}
	var mode struct{ StandardErrors map[string]float64 }
	runJSON(t, &mode, "assess", "zone1a", "--mode-only")
	if len(got.StandardErrors) != len(got.Summary) || !maps.Equal(mode.StandardErrors, got.StandardErrors) {
		t.Errorf("standard errors: %v, and with no draws %v", got.StandardErrors, mode.StandardErrors)
	}
	if out, _, _ := run(t, "assess", "zone1", "--mode-only"); !strings.Contains(out, "65.493") || strings.Contains(out, "Median") {
		t.Error(out)
	}
}

func TestRiskShowsLandingsAskedAndAchieved(t *testing.T) {
	args := []string{"risk", "zone1a", "--catch", "0,1000000", "--rate", "0.1", "--draws", "30", "--max-draws", "30", "--horizon", "2008"}
	var got struct {
		Risk []struct {
			Catch            *float64
			Shortfall        float64
			LandingsAsked    []float64
			LandingsAchieved []stats.Interval
		}
	}
	runJSON(t, &got, args...)
	none, all, rate := got.Risk[0], got.Risk[1], got.Risk[2]
	if *none.Catch != 0 || none.Shortfall != 0 || all.Shortfall != 1 || all.LandingsAsked[5] != 1e6 || all.LandingsAchieved[5].Q95 > 1e4 || rate.Catch != nil {
		t.Errorf("%+v", got)
	}
	if out, _, _ := run(t, args...); !strings.Contains(out, "1,000,000") || !strings.Contains(out, "did not converge") {
		t.Error(out)
	}
}

func TestRiskWritesLandingsByYearInWords(t *testing.T) {
	out, errs, _ := run(t, "risk", "zone1a", "--mode-only", "--catch", "1,500", "--catch-by-year", "500,1750")
	for _, want := range []string{"\n1  ", "\n500  ", "\n500, then 1,750  ", "Landings asked"} {
		if !strings.Contains(out, want) {
			t.Errorf("%q is not in:\n%s%s", want, out, errs)
		}
	}
}

func TestFitCommandsRefuseBadOptions(t *testing.T) {
	refused(t, []string{"assess"}, "STOCK")
	refused(t, []string{"assess", "zone1", "--chains", "0"}, "--chains")
	refused(t, []string{"assess", "zone1", "--exploitation", "all"}, "balanced")
	refused(t, []string{"risk", "zone1", "--catch", "-5"}, "landings")
	refused(t, []string{"risk", "zone1", "--sigma", "NaN"}, "--sigma", "finite")
	refused(t, []string{"risk", "zone1", "--min-size", "52,4"}, "--min-size", "decimal point")
	refused(t, []string{"risk", "zone1", "--horizon", "1999"}, "horizon", "2003")
	refused(t, []string{"risk", "zone1", "--min-size", "80", "--max-size", "60"}, "size limits")
}

func TestGivenParametersAreNotCalledTheMode(t *testing.T) {
	dir, values := t.TempDir(), map[string]float64{}
	for _, p := range simulate.Template().General.AllParameters() {
		values[p.Name()] = p.Value
	}
	crab, at := filepath.Join(dir, "crab"), filepath.Join(dir, "at.json")
	if err := os.WriteFile(at, testkit.Must(json.Marshal(values)), 0o600); err != nil {
		t.Fatal(err)
	}
	run(t, "export", "general-template", "--out", crab)
	out, problems, _ := run(t, "assess", crab, "--at", at)
	if !strings.Contains(out, "Values at the given parameters") || strings.Contains(out, "at the mode") {
		t.Errorf("it printed %s%s", out, problems)
	}
}
