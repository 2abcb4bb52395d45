package plan

import (
	"reflect"
	"strings"
	"testing"

	"echino/internal/core/mortality/sizefreq"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/testkit"
)

func study(t *testing.T, d Design, replicates, workers int) Outcome {
	t.Helper()
	outcomes, err := Study(t.Context(), job.Local(workers), []Design{d}, replicates, 1, nil)
	if err != nil {
		t.Fatal(err)
	}
	return outcomes[0]
}

func TestBaselineIsAsGoodAsThePapers(t *testing.T) {
	c := Cases()[0]
	got := study(t, c.Design, 200, 2).Estimates
	for name, bias := range map[sizefreq.Name]float64{sizefreq.MuL: 3, sizefreq.SigmaL: 3, sizefreq.MuK: 3, sizefreq.Z: 15} {
		p, paper := got[name], c.Paper[name][1]
		t.Logf("%s: bias %.1f%%, spread %.1f%% (paper %.1f%%), reported %.1f%%, coverage %.2f", name, p.Bias, p.Spread, paper, p.Reported, p.Coverage)
		testkit.Near(t, "bias", p.Bias, 0, bias)
		testkit.Close(t, "reported error", p.Reported, p.Spread, 0.15)
		testkit.Near(t, "coverage", p.Coverage, 0.95, 0.045)
		if max(p.Spread, p.Reported) > 1.5*paper {
			t.Errorf("the standard error of %s is more than half again the paper's", name)
		}
	}
}

func TestOverstatedGrowthOverstatesEveryRate(t *testing.T) {
	d := Baseline()
	d.TaggedGrowth, d.Truth.F, d.Sizes = 2, 0.3, 4000
	got := study(t, d, 10, 2).Estimates
	for _, name := range []sizefreq.Name{sizefreq.MuK, sizefreq.Z, sizefreq.F} {
		testkit.Near(t, "bias of "+string(name), got[name].Bias, 100, 25)
	}
}

func TestAStudyIsTheSameOnAnyNumberOfCores(t *testing.T) {
	d := Baseline()
	d.Sizes = 0
	if !reflect.DeepEqual(study(t, d, 25, 1), study(t, d, 25, 3)) {
		t.Error("the outcomes differ")
	}
}

func TestEveryCaseIsValidAndReportsWhatThePaperDoes(t *testing.T) {
	for _, c := range Cases() {
		got := study(t, c.Design, 2, 1).Estimates
		for name := range c.Paper {
			if _, ok := got[name]; !ok {
				t.Errorf("%s: no estimate of %s", c.Name, name)
			}
		}
	}
}

func TestAnUnusableDesignIsRefused(t *testing.T) {
	d := Baseline()
	d.Sizes, d.Tags = 0, 0
	if err := d.Validate(); !fault.Is(err) || !strings.Contains(err.Error(), "number of sizes") {
		t.Error(err)
	}
}
