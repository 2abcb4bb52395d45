package browsertest_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"echino/internal/browsertest"
	"echino/internal/core/growth/example"
	"echino/internal/testkit"
)

func TestGrowthFromATagFileToAChangedAssessment(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "my-tags.csv")
	if err := os.WriteFile(path, []byte(example.Jaws()), 0o600); err != nil {
		t.Fatal(err)
	}
	tab := browsertest.Open(t, "#/growth")
	tab.WaitText("Worked example", "simulated")
	tab.Screenshot("growth-example")
	tab.Click("tags-own")
	tab.Upload("tags-file", path)
	tab.WaitText("back-calculated from the jaws")
	tab.Audit("growth-data")

	tab.Click("growth-next")
	tab.WaitText("The Tanaka curve fits best")
	tab.Type("bayes-draws", "300")
	tab.Click("run-bayes")
	tab.WaitDone("bayes-status")
	tab.WaitText("from the Bayesian fit to my-tags.csv", "Age at legal size")
	tab.Audit("growth-curve")

	tab.Click("growth-next")
	if csv := testkit.Read(t, tab.Download("save-matrix")); strings.Count(string(csv), "\n") != 11 {
		t.Errorf("the matrix of ten classes is %s", csv)
	}
	tab.Screenshot("growth-matrix")

	tab.Click("growth-next")
	tab.WaitText("Rate of increase")
	tab.Click("send-matrix")
	tab.WaitFor("assessment-change")
	change := tab.Text("assessment-change")
	cells := browsertest.Eval[[]string](tab, `[...probe.find(%s).tBodies[0].rows[0].cells].map(c => c.textContent)`, "assessment-change")
	if !strings.HasPrefix(cells[0], "Total biomass") || cells[1] == cells[2] || cells[2] == "–" {
		t.Errorf("the new growth gives %q", cells)
	}
	tab.Audit("growth-use")

	waitSaved(tab)
	tab.Reload()
	if again := tab.Text("assessment-change"); again != change {
		t.Errorf("after a reload the change is %q, and was %q", again, change)
	}
}

func TestGrowthFromPublishedFigures(t *testing.T) {
	t.Parallel()
	tab := browsertest.Open(t, "#/growth?from=sites&step=curve")
	tab.WaitText("0.1006 a year")
	tab.Audit("growth-sites")
	tab.Click("growth-next")
	tab.Choose("class-layout", "The stock")
	tab.WaitFor("matrix-monte-carlo")
	tab.Screenshot("growth-delta")
	tab.Click("One curve")
	tab.WaitText("red abalone")
	tab.Screenshot("growth-typed")
	tab.Click("A ready matrix")
	tab.WaitText("Elasticity of λ")
	tab.Screenshot("growth-ready-matrix")
}
