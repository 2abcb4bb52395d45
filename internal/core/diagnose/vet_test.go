package diagnose

import (
	"encoding/json"
	"strings"
	"testing"

	"echino/internal/core/trust"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestHarvestersHaveWordsForEveryCheck(t *testing.T) {
	if len(Checks) != len(trust.Checks) {
		t.Fatalf("there are %d checks, and words for %d", len(Checks), len(trust.Checks))
	}
	for i, c := range Checks {
		if c.Name != trust.Checks[i].Name {
			t.Errorf("%s has the words of %s", c.Name, trust.Checks[i].Name)
		}
	}
}

func TestAGrossMissFailsTheResidualsEvenIfSavedAsACaution(t *testing.T) {
	check := named("residuals")
	result := testkit.Must(check.Run(t.Context(), job.Local(1), atMode(stocks.Missed()), nil))
	saved := strings.Replace(string(testkit.Must(json.Marshal(result))), `"verdict":"fail"`, `"verdict":"caution"`, 1)
	for _, r := range []Result{result, testkit.Must(check.Decode([]byte(saved)))} {
		if f := r.Judgement(); f.Verdict != Fail || !strings.HasPrefix(f.Summary, "The fit misses the index CPUE grossly") {
			t.Errorf("%+v", f)
		}
	}
}

func TestVetLeavesOutTheSlowCheckOnceAFitHasFailed(t *testing.T) {
	s, _ := known(1, 1)
	record := testkit.Must(Vet(t.Context(), job.Local(2), s, withDraws(s, 20).Fit, nil))
	for _, c := range Checks {
		if (record.Of(c.Name) == trust.Unchecked) != c.Slow() {
			t.Errorf("%s is %s", c.Name, record.Of(c.Name))
		}
	}
}
