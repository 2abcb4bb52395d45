package browsertest_test

import (
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"echino/internal/browsertest"
	"echino/internal/core/diagnose"
	"echino/internal/testkit"
)

func TestChecksRunInWorkersAndReachTheReport(t *testing.T) {
	t.Parallel()
	tab := browsertest.Open(t, "#/assess?stock=zone1a")
	tab.Click("settings")
	tab.Type("draws", "20")
	tab.Type("max-draws", "20")
	tab.Go("#/checks")
	tab.Click("Settings")
	tab.Type("peels", "3")
	tab.Type("starts", "4")

	// Cancel stops the last and slowest check, and keeps those before it.
	tab.Stall("diagnose.risk")
	tab.Click("run-checks")
	tab.WaitFor("show-sensitivity")
	tab.Click("cancel")
	tab.WaitText("Cancelled.", "1 has not been run", "4 of 4 starts came back", "over 3 peels")
	if verdict := tab.Attr("check-convergence", "data-verdict"); verdict != "fail" {
		t.Errorf("80 draws cannot converge, but the verdict is %q", verdict)
	}
	tab.Click("run-hindcast")
	tab.WaitDone("checks-status")
	tab.WaitFor("check-forecasts")
	tab.Click("show-retrospective")
	tab.Audit("checks")

	tally := tab.Text("checks-tally")
	tab.WaitAttr("save-state", "data-state", "saved")
	tab.Reload()
	tab.WaitText(tally)

	tab.Go("#/assess")
	tab.WaitFor("risk-table")
	report := string(testkit.Read(t, tab.Download("download-report")))
	for _, c := range diagnose.Checks {
		if has := strings.Contains(report, `id="check-`+c.Name+`"`); has == c.Slow() {
			t.Errorf("%s is in the report: %v", c.Name, has)
		}
	}
	if !strings.Contains(report, "over 3 peels") || !strings.Contains(report, tally) {
		t.Error("the report does not hold the page's results")
	}

	var requests atomic.Int32
	address := browsertest.Serve(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		_, _ = io.WriteString(w, report)
	}))
	page := browsertest.Options{Early: true}.Open(t, address)
	page.WaitText("Risk of each catch level", "Cumulative distributions for 2002 and 2006", "To repeat this run")
	page.Audit("report")
	if n := requests.Load(); n != 1 {
		t.Errorf("the report made %d requests", n)
	}
}
