package browsertest_test

import (
	"os"
	"strings"
	"testing"

	"echino/internal/browsertest"
	"echino/internal/testkit"
)

func TestMortalityFromSizesBecomesThePriorAndSurvivesAReload(t *testing.T) {
	t.Parallel()
	tab := browsertest.Open(t, "#/mortality")
	tab.WaitDone("sizes-status")
	tab.WaitText("These data are simulated", "Second step: the fished site")
	simulated := tab.Text("sizes-estimates")
	tab.Click("Fix or free the parameters")
	tab.Audit("mortality-sizes")

	sizes, tags := tab.Download("Save simulated-sizes.csv"), tab.Download("Save simulated-tags.csv")
	tab.Click("My data")
	tab.Upload("sizes-table-file", sizes)
	tab.Click("sizes-run")
	tab.WaitText("Sizes alone give only the ratio μK/Z")
	tab.Upload("tags-table-file", tags)
	tab.WaitFor("sizes-stale")
	tab.Click("sizes-run")
	tab.WaitAttr("sizes-result", "data-analysis", "joint")
	z := func(table string) string { _, after, _ := strings.Cut(table, "Z: Natural"); return after[:45] }
	if own := tab.Text("sizes-estimates"); z(own) != z(simulated) {
		t.Errorf("the same tables gave %s and then %s", simulated, own)
	}
	tab.Click("sizes-use-prior")
	tab.WaitText("This is now the prior on M")
	tab.Audit("mortality-own")

	tab.WaitAttr("save-state", "data-state", "saved")
	tab.Reload()
	tab.WaitText("This is now the prior on M")
	if tab.Has("sizes-stale") {
		t.Error("the saved result came back out of date")
	}
}

func TestMortalityFromSurveys(t *testing.T) {
	t.Parallel()
	tab := browsertest.Open(t, "#/mortality?method=surveys")
	tab.WaitDone("surveys-status")
	tab.WaitText("These data are simulated", "Converged", "Ebert’s Z")
	tab.Choose("surveys-area", "Tofino")
	tab.WaitText("Density of large animals: Tofino")
	tab.Audit("mortality-surveys")
	if csv := string(testkit.Must(os.ReadFile(tab.Download("surveys-estimates-csv")))); !strings.Contains(csv, "Tofino,0.0") || !strings.Contains(csv, "Simulated data") {
		t.Error(csv)
	}
	tab.Choose("surveys-prior-from", "Tofino")
	tab.Click("surveys-use-prior")
	tab.WaitText("with median 0.08")
}

func TestMortalityPlanCanBeCancelledAndRun(t *testing.T) {
	t.Parallel()
	tab := browsertest.Open(t, "#/mortality?method=plan")
	tab.Stall("mortality.plan")
	tab.Click("plan-run")
	tab.Click("cancel")
	tab.WaitAttr("plan-status", "data-state", "idle")
	tab.Stall("")
	tab.Type("plan-replicates", "20")
	tab.Choose("plan-case", "200 sizes, 30 tags")
	tab.Click("plan-run")
	tab.WaitDone("plan-status")
	tab.WaitText("With 200 sizes and 30 tags, 90 in 100 estimates of Z")
	tab.Click("What can go wrong")
	tab.Audit("mortality-plan")
}
