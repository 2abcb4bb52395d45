package browsertest_test

import (
	"bytes"
	"context"
	"encoding/json"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/chromedp/cdproto/page"

	"echino/internal/browsertest"
	"echino/internal/cli"
	"echino/internal/testkit"
)

func TestTheFirstAnswerComesBeforeTheProgram(t *testing.T) {
	t.Parallel()
	browsertest.NeedBrowser(t)
	meter := browsertest.NewMeter(browsertest.Site(t))
	tab := browsertest.Options{Base: browsertest.Serve(t, meter) + "/", Early: true, Size: browsertest.Phone}.Open(t, "")
	tab.Wait(`document.readyState === "complete"`)
	tab.WaitText("At 1,500 t a year")
	onFirstScreen(t, tab)
	_, drawn := headline(tab)
	first, _ := meter.Sent()

	// What is typed meanwhile is answered when the program arrives.
	tab.Type("catch-input", "750")
	meter.Release()
	tab.WaitAttr("risk-headline", "data-catch", "750")
	tab.Type("catch-input", "1500")
	if _, live := headline(tab); live != drawn {
		t.Errorf("the first screen says %v, and the program %v", drawn, live)
	}
	all, names := meter.Sent()
	if t.Logf("first answer: %d bytes; interactive: %d bytes", first, all); first > 60_000 || all > 1_500_000 {
		t.Error("the budgets are 60 kB and 1.5 MB")
	}
	for _, name := range []string{"science", "worker", "forecaster", "workbook", "linked", "draws"} {
		if strings.Contains(strings.Join(names, " "), name) {
			t.Errorf("the front page loads %s: %v", name, names)
		}
	}
}

// plainHost serves a folder under a sub-path, with no header but a careless type.
func plainHost(t *testing.T, dir string, down *atomic.Bool) (base string) {
	return browsertest.Serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if down.Load() {
			panic(http.ErrAbortHandler)
		}
		if strings.HasSuffix(r.URL.Path, ".wasm") {
			w.Header().Set("Content-Type", "application/octet-stream")
		}
		http.StripPrefix("/dmr/urchin", http.FileServer(http.Dir(dir))).ServeHTTP(w, r)
	})) + "/dmr/urchin/"
}

// The installed program is run away from the clone, with a stock of its own.
func publishedSite(t *testing.T, dir string) {
	work := t.TempDir()
	run := func(in string, args ...string) {
		cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
		cmd.Dir = in
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v: %v\n%s", args, err, out)
		}
	}
	root, program := testkit.Root(t), filepath.Join(work, "echino.exe")
	data := testkit.Read(t, filepath.Join(root, "internal", "core", "maine", "data", "zone2.dat"))
	if err := os.WriteFile(filepath.Join(work, "Cobscook Bay.dat"), data, 0o644); err != nil {
		t.Fatal(err)
	}
	run(root, "go", "build", "-o", program, ".")
	run(work, program, "build", "--out", dir, "--stock", "Cobscook Bay.dat")
}

func TestASubPathWorksOfflineAndUpdatesWhole(t *testing.T) {
	t.Parallel()
	browsertest.NeedBrowser(t)
	dir, down := t.TempDir(), new(atomic.Bool)
	if err := browsertest.Site(t).Write(dir); err != nil {
		t.Fatal(err)
	}
	tab := browsertest.Options{Base: plainHost(t, dir, down), Install: true}.Open(t, "#/risk?stock=zone2a&catch=1750")
	tab.AllowError("net::ERR_")
	tab.WaitFor("html[data-offline=ready]")
	_, risk := headline(tab)
	for _, problem := range browsertest.Call(tab, page.GetAppManifest, page.GetAppManifestParams{}).Errors {
		t.Errorf("manifest: %s", problem.Message)
	}

	science := tab.NewTab("#/assess?stock=zone1a")
	science.AllowError("net::ERR_")
	science.Click("Keep the science tools offline")
	science.WaitFor("html[data-offline=ready]")

	down.Store(true)
	tab.Reload()
	if _, offline := headline(tab); offline != risk {
		t.Errorf("the risk is %v, and %v offline", risk, offline)
	}
	tab.Choose("horizon", "2003")
	tab.WaitText("smaller in 2003 than in 2002")
	_, risk = headline(tab)
	science.Reload()
	science.Click("run-assessment")
	science.WaitDone("run-status")

	// A new version waits until it is asked for, and then keeps the scenario.
	publishedSite(t, dir)
	down.Store(false)
	version := func() string { return browsertest.Eval[string](tab, "release.version") }
	old := version()
	tab.Exec("navigator.serviceWorker.getRegistration().then((r) => r.update()).then(() => {})")
	tab.WaitText("A new version of Echino is ready")
	if tab.Reload(); version() != old {
		t.Error("the new version took over unasked")
	}
	// Requests keep the old service worker busy, which must not hold the update up.
	tab.Exec(`setInterval(() => fetch(release.files["link.wasm"]).catch(() => {}), 2)`)
	tab.Click("Update")
	tab.Wait(`release.version !== %s && probe.find("#app[data-ready=true]")`, old)
	down.Store(true)
	if landings, updated := headline(tab); landings != 1750 || updated != risk {
		t.Errorf("after the update the risk is %v at %v t, not %v", updated, landings, risk)
	}
	tab.Go("#/risk")
	tab.WaitText("Cobscook Bay", "data end in 2001", "Failed")

	// Once every tab has left, the old files go and the new version stands alone.
	down.Store(false)
	for _, open := range []*browsertest.Tab{science, tab} {
		open.AllowError("404")
		open.Exec(`location.assign("/elsewhere")`)
		open.Wait(`location.pathname === "/elsewhere"`)
	}
	tab.Wait(`await navigator.serviceWorker.getRegistration("/dmr/urchin/").then((r) => !r.waiting && r.active.state === "activated")`)
	down.Store(true)
	tab.Go("#/risk")
	tab.Wait(`(await caches.keys()).length === 1`)
	tab.Reload()
	tab.WaitText("Cobscook Bay")
	tab.Go("#/assess")
	tab.WaitText("Run the assessment", "Ready to use offline")
}

func TestThePageAgreesWithTheRiskCommand(t *testing.T) {
	t.Parallel()
	tab := browsertest.Open(t, "#/risk?stock=zone1a")
	for _, c := range []struct{ query, flags string }{{"", ""}, {"&min=60&horizon=2004&recruitment=recent", "--min-size 60 --horizon 2004 --recruitment recent"}} {
		for _, want := range riskCommand("zone1a --catch 0,750,1000,1330,2100,9000 " + c.flags) {
			tab.Go("#/risk?stock=zone1a&catch=" + want.Catch.String() + c.query)
			tab.WaitAttr("risk-headline", "data-catch", want.Catch.String())
			_, got := headline(tab)
			// Both use the same draws. The Monte Carlo error of 4,000 is up to 0.008.
			testkit.Near(t, tab.Address(), got, want.TotalBiomassLower, 0.008)
			testkit.Near(t, tab.Address()+" below the limit", number(tab, "risk-headline", "data-below-limit"), want.BelowLimit, 0.008)
			t.Logf("%s%s: page %v, command %v", want.Catch, c.query, got, want.TotalBiomassLower)
		}
	}
}

type riskLevel struct {
	Catch             json.Number
	TotalBiomassLower float64
	BelowLimit        float64
}

var (
	zone1aAt1000   = sync.OnceValue(func() riskLevel { return riskCommand("zone1a --catch 1000")[0] })
	zone1aFrom60mm = sync.OnceValue(func() riskLevel { return riskCommand("zone1a --catch 1000 --min-size 60")[0] })
)

func riskCommand(args string) []riskLevel {
	var out, notes bytes.Buffer
	var result struct{ Risk []riskLevel }
	cli.Run(context.Background(), strings.Fields("risk --json "+args), &out, &notes, nil)
	if err := json.Unmarshal(out.Bytes(), &result); err != nil || len(result.Risk) == 0 {
		panic(notes.String())
	}
	return result.Risk
}
