package browsertest_test

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/cdproto/page"

	"echino/internal/browsertest"
)

// meanHost compresses nothing, forbids caching and counts all that it sends.
type meanHost struct {
	base string
	sent atomic.Int64
	// down cuts the signal, for every file or for those whose names hold a text.
	down atomic.Pointer[string]
}

func newMeanHost(t *testing.T) *meanHost {
	browsertest.NeedBrowser(t)
	host, site := &meanHost{}, browsertest.Uncompressed(browsertest.Site(t).Handler())
	host.base = browsertest.Serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if cut := host.down.Load(); cut != nil && strings.Contains(r.URL.Path, *cut) {
			panic(http.ErrAbortHandler)
		}
		file := httptest.NewRecorder()
		site.ServeHTTP(file, r)
		host.sent.Add(int64(file.Body.Len()))
		w.Header().Set("Content-Type", file.Header().Get("Content-Type"))
		w.Header().Set("Cache-Control", "no-store")
		w.WriteHeader(file.Code)
		_, _ = w.Write(file.Body.Bytes())
	})) + "/"
	return host
}

func (host *meanHost) open(t *testing.T, script, address string) *browsertest.Tab {
	tab := browsertest.Options{Base: host.base, Install: true, Script: script, Size: browsertest.Tablet}.Open(t, address)
	tab.AllowError("net::ERR_")
	return tab
}

func TestAFirstVisitIsSmallAndLeavesEveryWhatIfOffline(t *testing.T) {
	t.Parallel()
	browsertest.NeedBrowser(t)
	_, full := collapsedLinks()
	for kind, address := range map[string]string{"the front page": "", "a full link": full} {
		host := newMeanHost(t)
		tab := host.open(t, `navigator.storage.persist = async () => { window.askedToPersist = true; return false }`, address)
		headline(tab)
		tab.WaitText("Ready to use offline")
		tab.Wait("window.askedToPersist")
		if t.Logf("%s: %d bytes", kind, host.sent.Load()); host.sent.Load() > 5_000_000 {
			t.Errorf("%s costs %d bytes", kind, host.sent.Load())
		}

		host.down.Store(new(""))
		tab.Reload()
		if address == "" {
			tab.Click("Zone 2, east")
		}
		tab.Type("min-size", "60")
		tab.WaitFor("conditions")
		headline(tab)
		tab.WaitText("Ready to use offline")

		tab.Go("#/risk?stock=zone1a&catch=750")
		tab.WaitAttr("risk-headline", "data-catch", "750")
	}
}

func TestReadyIsSaidOnlyWhileItIsTrue(t *testing.T) {
	t.Parallel()
	host := newMeanHost(t)
	host.down.Store(new("forecaster"))
	tab := host.open(t, "", "")
	tab.WaitText("will not work offline yet")
	host.down.Store(nil)
	tab.Click("Try again")
	tab.WaitText("Ready to use offline")

	// The browser clears the site's files while the page is in the background.
	const erase = `caches.keys().then((names) => Promise.all(names.map((name) => caches.delete(name))))
		.then(() => { document.dispatchEvent(new Event("visibilitychange")) })`
	host.down.Store(new(""))
	tab.Exec(erase)
	tab.WaitText("will not work offline yet")
	host.down.Store(nil)
	tab.Exec(erase)
	tab.WaitText("Ready to use offline")

	host.down.Store(new(""))
	tab.Click("Science tools")
	tab.WaitText("is not on this device", "The science tools need a signal")
	tab.Exec("history.back()")
	tab.WaitText("How is the stock?", "Ready to use offline")
	if tab.Has("#site-message") {
		t.Error("the error stays over a page that works")
	}
	host.down.Store(nil)
	tab.Go("#/assess")
	tab.WaitText("Run the assessment", "The science tools need a signal")
	tab.WaitAttr("model-choice", "data-model", "adaptive")
	tab.Click("Keep the science tools offline")
	tab.Click("Stop keeping the science tools")
	tab.WaitText("The science tools need a signal")
}

func TestTheIconOpensTheHarvestersOwnStock(t *testing.T) {
	t.Parallel()
	browsertest.NeedBrowser(t)
	short, _ := collapsedLinks()
	tab := phone.Open(t, short)
	tab.Type("catch-input", "125")
	tab.WaitText("Sent 1 April 2010. Data to 2009. Failed")
	tab.Go("#/risk?stock=zone2a")
	tab.WaitText("Maine sea urchin")

	var manifest struct {
		StartURL string `json:"start_url"`
	}
	if err := json.Unmarshal([]byte(browsertest.Call(tab, page.GetAppManifest, page.GetAppManifestParams{}).Data), &manifest); err != nil {
		t.Fatal(err)
	}
	for _, address := range []string{manifest.StartURL, ""} {
		icon := tab.NewTab(address)
		if landings, _ := headline(icon); landings != 125 || !strings.Contains(icon.Text("h1"), "Collapsed Bay") {
			t.Errorf("%q opens %s at %v t", address, icon.Text("h1"), landings)
		}
	}

	tab.Click("Remove")
	tab.WaitText("A stock that you are sent by link is remembered here")
	tab.Wait(`device.home() === ""`)
	tab.NewTab(manifest.StartURL).WaitText("Maine sea urchin")
}

// On an iPad the icon has storage of its own, and opens the address that it was made at.
func TestAnIconOnAnIPad(t *testing.T) {
	t.Parallel()
	host := newMeanHost(t)
	short, _ := collapsedLinks()
	safari := host.open(t, `Navigator.prototype.standalone = false`, short)
	safari.WaitText("Safari may erase it", "Add to Home Screen")
	manifest := browsertest.Call(safari, page.GetAppManifest, page.GetAppManifestParams{}).Data
	if strings.Contains(safari.Text("offline"), "Ready") || strings.Contains(manifest, "start_url") || !strings.Contains(manifest, "standalone") {
		t.Errorf("Safari says %q, with the manifest %s", safari.Text("offline"), manifest)
	}

	icon := host.open(t, `Navigator.prototype.standalone = true`, short)
	icon.Type("catch-input", "125")
	icon.WaitText("Ready to use offline")
	host.down.Store(new(""))
	nextDay := icon.NewTab(short)
	nextDay.AllowError("net::ERR_")
	nextDay.WaitAttr("risk-headline", "data-catch", "125")
	nextDay.Type("paste-link", host.base+"#/risk?stock=zone2&catch=900")
	nextDay.Click("Open the link")
	nextDay.WaitAttr("risk-headline", "data-catch", "900")
}

func TestStorageIsRetriedAfterSafariDropsIt(t *testing.T) {
	t.Parallel()
	browsertest.NeedBrowser(t)
	// Each connection serves one request, and is then lost.
	const drop = `IDBDatabase.prototype.transaction = new Proxy(IDBDatabase.prototype.transaction, {
		apply(begin, database, args) {
			if (database.used) throw new DOMException("Connection to Indexed Database server lost.", "UnknownError");
			database.used = true;
			return Reflect.apply(begin, database, args);
		},
	})`
	tab := browsertest.Options{Script: drop}.Open(t, "")
	got := browsertest.Eval[int](tab, `(async () => {
		await storage.set("a", new Uint8Array([7]));
		await storage.set("a", new Uint8Array([8]));
		return (await storage.get("a"))[0];
	})()`)
	if got != 8 {
		t.Errorf("%d was stored", got)
	}
}

func TestTheAddressKeepsWithinSafarisLimitAndCatchesUp(t *testing.T) {
	t.Parallel()
	// The clock is the test's own: each press takes 100 ms.
	const count = `window.changes = []; window.clock = 0; performance.now = () => clock;
		for (const name of ["pushState", "replaceState"]) {
			history[name] = new Proxy(history[name], { apply: (...call) => { changes.push(clock); Reflect.apply(...call) } });
		}`
	tab := browsertest.Options{Script: count}.Open(t, "#/risk?stock=zone1a&catch=0")
	tab.Exec(`for (let i = 0; i < 600; i++) { clock += 100; addressBar.record("#/risk?catch=" + i, false) }`)
	tab.Click("catch-more")
	tab.Wait(`(clock += 100, location.hash.includes("catch=50&"))`)
	most := browsertest.Eval[int](tab, `Math.max(...changes.map((from) => changes.filter((at) => at >= from && at <= from + 30000).length))`)
	if most > 100 || most < 50 {
		t.Errorf("%d changes in 30 s", most)
	}
}

func TestAnOldBrowserGetsAMessageAndTheStaticAnswer(t *testing.T) {
	t.Parallel()
	for _, lack := range []string{"WebAssembly", "DecompressionStream"} {
		old := browsertest.Options{Script: "delete window." + lack, Early: true, Size: browsertest.Phone}
		tab := old.Open(t, "")
		tab.WaitText("This browser cannot run Echino", "Safari 16.4", "At 1,500 t a year", "Failed")
		tab.Screenshot("too-old")

		link := old.Open(t, "#/risk?stock=zone2a&catch=10")
		if link.WaitText("Your link cannot be opened here"); strings.Contains(link.Text("body"), "in 100") {
			t.Error("another question's answer is shown")
		}
	}
}

func TestTheMissingPageLeadsHomeUnderAnyPath(t *testing.T) {
	t.Parallel()
	browsertest.NeedBrowser(t)
	base := browsertest.Serve(t, http.StripPrefix("/dmr/urchin", browsertest.Site(t).Handler())) + "/dmr/urchin/"
	tab := browsertest.Options{Base: base, Early: true}.Open(t, "")
	tab.AllowError("404")
	tab.Go("risk/zone1a")
	tab.WaitText("There is no such page")
	tab.WaitAttr("#home", "href", base)
	tab.Audit("not-found")
}
