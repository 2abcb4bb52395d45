package browsertest_test

import (
	"bytes"
	"net/http"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"echino/internal/browsertest"
	"echino/internal/testkit"
)

// risks returns the risk table's chance of lower total biomass, by landings.
func risks(tab *browsertest.Tab) map[string]string {
	tab.WaitDone("risk-status")
	return browsertest.Eval[map[string]string](tab,
		`Object.fromEntries([...probe.find("risk-table").tBodies[0].rows].map((row) => [row.cells[0].textContent, row.cells[2].textContent]))`)
}

func TestAssessRunsThroughToTheRiskTable(t *testing.T) {
	t.Parallel()
	tab := browsertest.Open(t, "#/assess?stock=zone1a")
	tab.WaitAttr("run-status", "data-state", "idle")
	tab.Screenshot("assess-idle")
	tab.Click("run-assessment")
	tab.WaitDone("run-status")
	ess, _ := strconv.ParseFloat(tab.Attr("run-status", "data-min-ess"), 64)
	gradients, _ := strconv.ParseFloat(tab.Attr("run-status", "data-gradients"), 64)
	if !(ess >= 400 && gradients > 4000) || tab.Attr("run-status", "data-converged") != "true" {
		t.Errorf("ESS %v from %v gradients: %s", ess, gradients, tab.Text("results"))
	}
	if link := tab.Text("share-link"); !strings.HasSuffix(link, "#/risk?stock=zone1a") {
		t.Errorf("the link is %s", link)
	}
	before := risks(tab)
	for _, want := range testkit.Expected(t).Risk["zone1a"]["ricker"] {
		if cell, ok := before[strconv.Itoa(int(want.Catch))]; ok {
			got, _ := strconv.ParseFloat(strings.Trim(cell, "<>"), 64)
			testkit.Near(t, "risk at "+strconv.Itoa(int(want.Catch))+" t", got/100, want.TotalBiomassLower, 0.04)
		}
	}
	if before["750"] == "" {
		t.Errorf("no risk at 750 t in %v", before)
	}
	tab.WaitText("more hopeful than the report", "Published median")
	tab.Audit("assess")

	if png := testkit.Read(t, tab.Download("total-biomass-png")); !bytes.HasPrefix(png, []byte("\x89PNG")) || len(png) < 10_000 {
		t.Errorf("the PNG is %d bytes, starting %.8q", len(png), png)
	}
	if draws := testkit.Read(t, tab.Download("download-draws")); bytes.Count(draws, []byte("\n")) < 4001 {
		t.Errorf("the file of draws has %d lines", bytes.Count(draws, []byte("\n")))
	}

	tab.WaitAttr("save-state", "data-state", "saved")
	tab.Reload()
	if after := risks(tab); after["750"] != before["750"] || after["1,000"] != before["1,000"] {
		t.Errorf("a reload changed the risks from %v to %v", before, after)
	}
}

// openQuick opens the page, set to a run that is too short to converge.
func openQuick(t *testing.T, o browsertest.Options) *browsertest.Tab {
	tab := o.Open(t, "#/assess?stock=zone2a")
	tab.Click("settings")
	tab.Type("draws", "30")
	tab.Type("max-draws", "30")
	return tab
}

func TestAssessCancelsThenComparesTwoRuns(t *testing.T) {
	t.Parallel()
	tab := openQuick(t, browsertest.Options{})
	tab.Type("draws", "50000")
	tab.Click("run-assessment")
	tab.Wait(`document.querySelector("progress")?.value >= 5`)
	tab.Click("cancel")
	if state := tab.Attr("run-status", "data-state"); state != "idle" || tab.Has("results") {
		t.Fatalf("after Cancel the run is %s", state)
	}

	tab.Type("draws", "30")
	for range 2 {
		tab.Click("preset")
		tab.Click("run-assessment")
		tab.WaitDone("run-status")
		tab.WaitDone("risk-status")
	}
	tab.WaitFor("caveat")
	tab.Click("Compare")
	tab.Choose("compare-with", "Earlier 1")
	tab.WaitFor("compare-risk-table")
	if text := tab.Text("compare-settings-table"); !strings.Contains(text, "legal") || !strings.Contains(text, "balanced") {
		t.Errorf("the differences are %s", text)
	}
	tab.Audit("assess-compare")

	tab.Click("See the risks")
	tab.Type("catch-levels", "0, 1000000")
	if got := risks(tab); len(got) != 2 || got["1,000,000"] == "" {
		t.Errorf("the risks are %v", got)
	}
	tab.WaitFor("cumulative")
	tab.Screenshot("assess-projections")
}

func TestAssessRetriesAWorkerThatFailsToLoad(t *testing.T) {
	t.Parallel()
	browsertest.NeedBrowser(t)
	var mended atomic.Bool
	site := browsertest.Uncompressed(browsertest.Site(t).Handler())
	base := browsertest.Serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !mended.Load() && strings.Contains(r.URL.Path, "worker") {
			http.Error(w, "down", http.StatusServiceUnavailable)
			return
		}
		site.ServeHTTP(w, r)
	}))
	tab := openQuick(t, browsertest.Options{Base: base + "/"})
	tab.AllowError("503")
	failsThenRetries(tab, "worker", func() { mended.Store(true) })
}

func failsThenRetries(tab *browsertest.Tab, reason string, mend func()) {
	tab.Click("run-assessment")
	tab.WaitAttr("run-status", "data-state", "failed")
	tab.WaitText("That did not finish", reason)
	mend()
	tab.Click("retry")
	tab.WaitDone("run-status")
	tab.WaitFor("risk-table")
}

func TestAssessRetriesAWorkerThatDies(t *testing.T) {
	t.Parallel()
	// Each worker that is given a chain is ended without a word, as a browser short of memory would end it.
	tab := openQuick(t, browsertest.Options{Script: `{
		const post = Worker.prototype.postMessage;
		Worker.prototype.postMessage = function (message, transfer) {
			if (window.mended || message.name !== "fit.chain") return post.call(this, message, transfer);
			this.terminate();
		};
	}`})
	failsThenRetries(tab, "stopped a background worker", func() { tab.Exec("window.mended = true") })
}
