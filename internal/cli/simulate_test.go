package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

type simulated struct {
	Replicates []struct {
		Truth, Estimate struct {
			M            float64
			TotalBiomass []float64
		}
	}
	Summary []struct {
		Case   string
		Scores map[string]struct{ Coverage *float64 }
	}
	Rules []struct {
		Kind  string
		Yield struct{ Median float64 }
	}
}

func TestSimulateWritesTheStockThatItFits(t *testing.T) {
	var sim simulated
	dir := filepath.Join(t.TempDir(), "stock")
	runJSON(t, &sim, "simulate", "--pattern", "decreasing", "--noise", "--animals", "30000", "--out", dir)
	var refit struct {
		Mode struct{ M, FirstBiomass float64 }
	}
	runJSON(t, &refit, "assess", dir, "--mode-only")
	rep := sim.Replicates[0]
	if rep.Truth.M != 0.1462 || len(rep.Truth.TotalBiomass) != 16 {
		t.Errorf("truth: %+v", rep.Truth)
	}
	testkit.Close(t, "M", refit.Mode.M, rep.Estimate.M, 1e-4)
	testkit.Close(t, "first biomass", refit.Mode.FirstBiomass, rep.Estimate.TotalBiomass[0], 1e-4)
}

func TestSimulateStudiesAndTrials(t *testing.T) {
	var study, trial simulated
	runJSON(t, &study, "simulate", "zone2a", "--study", "under-reporting", "--animals", "5000", "--chains", "1", "--draws", "20")
	if len(study.Summary) != 2 || study.Summary[1].Case != "under-reporting" || study.Summary[1].Scores["M"].Coverage == nil {
		t.Errorf("study: %+v", study.Summary)
	}
	runJSON(t, &trial, "simulate", "harvest", "--catch", "800", "--ramp", "0.2", "--years", "3", "--replicates", "1", "--animals", "50000")
	if len(trial.Rules) != 2 || trial.Rules[1].Kind != "ramp" {
		t.Fatalf("trial: %+v", trial.Rules)
	}
	testkit.Close(t, "yield", trial.Rules[0].Yield.Median, 800, 0.1)
}

func TestSimulateTestsTheChancesOfAFall(t *testing.T) {
	out, errs, _ := run(t, "simulate", "--m-jump", "1.5", "--recruitment-fall", "0.3", "--recruitment-fall-year", "1995",
		"--recruit-sd", "0.4", "--noise", "--falls", "--animals", "5000", "--chains", "1", "--draws", "20")
	for _, want := range []string{
		"M is multiplied by 1.5 from 1997", "30% lower from 1995", "SD of 0.4 and a correlation of 0.5",
		"Width", "total biomass falls by 2006", "80–100",
	} {
		if !strings.Contains(out, want) {
			t.Errorf("no %q in:\n%s%s", want, out, errs)
		}
	}
}

func TestSimulateMerges(t *testing.T) {
	args, dir := []string{"simulate", "--recruits", "1,3,1", "--animals", "5000"}, t.TempDir()
	var parts []string
	for _, first := range []string{"2", "1", "4"} {
		out, _, _ := run(t, append(args, "--first-replicate", first, "--json")...)
		parts = append(parts, filepath.Join(dir, first+".json"))
		if err := os.WriteFile(parts[len(parts)-1], []byte(out), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	whole, _, _ := run(t, append(args, "--replicates", "2")...)
	if merged, errs, _ := run(t, "simulate", "merge", parts[0], parts[1]); merged != whole || !strings.Contains(whole, "2 replicates") {
		t.Errorf("merged:\n%s%s\nwhole:\n%s", merged, errs, whole)
	}
	if _, errs, _ := run(t, "simulate", "merge", parts[0], parts[2]); !strings.Contains(errs, "between 2 and 4") {
		t.Errorf("no word of the gap: %q", errs)
	}
	refused(t, []string{"simulate", "merge", parts[0], parts[0]}, "2.json", "twice")

	// What the first format wrote is still read.
	if out, errs, _ := run(t, "simulate", "merge", "testdata/simulation-v1.json"); !strings.Contains(out, "Recruitment is constant") {
		t.Errorf("version 1: %s%s", out, errs)
	}
}

func TestSimulateRefusesBadInput(t *testing.T) {
	for args, want := range map[string]string{
		"--pattern wavy": "fluctuating", "--replicates 0": "replicates", "--animals 0": "--animals", "--animals -4": "1,000", "--first-replicate -1": "first replicate",
		"--pattern constant --recruits 1,2": "--pattern", "--pattern all --study noise": "one pattern", "--pattern all --out x": "4 cases",
		"harvest --rate 2": "exploitation rate", "harvest --limit 0.5": "trigger", "harvest --catch 5,5": "twice", "nowhere": "nowhere",
		"--m-jump 0": "--m-jump", "--m-jump-year 1995": "no size", "--recruitment-fall 50": "0.99", "harvest --model x": "adaptive",
		"merge": "nothing to merge", "merge nowhere.json": "no such file", "merge simulate.go": "not the JSON",
	} {
		refused(t, append([]string{"simulate"}, strings.Fields(args)...), want)
	}
}

func TestSimulateAGeneralStock(t *testing.T) {
	from, to := filepath.Join(t.TempDir(), "crab"), filepath.Join(t.TempDir(), "simulated")
	if err := writeStock(from, stocks.Crab()); err != nil {
		t.Fatal(err)
	}
	var sim simulated
	runJSON(t, &sim, "simulate", from, "--noise", "--animals", "30000", "--draws", "20", "--chains", "1", "--out", to)
	if scores := sim.Summary[0].Scores; sim.Summary[0].Case != "fitted" || scores["spawningBiomass"].Coverage == nil {
		t.Errorf("summary: %+v", sim.Summary)
	}
	written := testkit.Must(loadStock(to))
	if !strings.HasPrefix(written.Name, "Simulated: ") || written.General.Points[0].Value == stocks.Crab().General.Points[0].Value {
		t.Errorf("%q does not hold simulated data", written.Name)
	}
	rep := sim.Replicates[0]
	testkit.Close(t, "first biomass", rep.Estimate.TotalBiomass[0], rep.Truth.TotalBiomass[0], 0.3)
}
