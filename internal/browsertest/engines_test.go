package browsertest_test

import (
	"net/http"
	"os"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"echino/internal/browsertest"
	"echino/internal/testkit"
)

var chromiumsFit struct {
	once sync.Once
	risk riskLevel
}

// inChromium is what the short link of a brief fit says at 1,000 t. Every draw
// depends on every bit of those before it, so any difference between engines shows.
func inChromium(t *testing.T) riskLevel {
	chromiumsFit.once.Do(func() {
		tab := browsertest.Open(t, "#/assess?stock=zone1a")
		tab.Click("settings")
		tab.Type("draws", "100")
		tab.Type("max-draws", "100")
		tab.Click("run-assessment")
		tab.Go(tab.Text("advice-link") + "&catch=1000")
		_, risk := headline(tab)
		chromiumsFit.risk = riskLevel{"1000", risk, number(tab, "risk-headline", "data-below-limit")}
	})
	return chromiumsFit.risk
}

// A harvester's visit, a scientist's fit and link, and a day with no signal.
func TestTheJourneyInOtherEngines(t *testing.T) {
	if os.Getenv("ECHINO_ENGINES") != "all" {
		t.Skip("Firefox and WebKit take over a minute: set ECHINO_ENGINES=all, as .ci/run does")
	}
	t.Parallel()
	for name, start := range map[string]func(testing.TB) *browsertest.Remote{"Firefox": browsertest.Firefox, "WebKit": browsertest.WebKit} {
		t.Run(name, func(t *testing.T) {
			browsertest.NeedBrowser(t)
			var down atomic.Bool
			site := browsertest.Probed(browsertest.Site(t).Handler())
			base := browsertest.Serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				if down.Load() {
					panic(http.ErrAbortHandler)
				}
				site.ServeHTTP(w, r)
			})) + "/"
			page := start(t)
			number := func(name, attribute string) float64 {
				return testkit.Must(strconv.ParseFloat(page.Attr(name, attribute), 64))
			}
			answers := func(what string, want riskLevel, tolerance float64) {
				page.Wait(`probe.find("risk-headline")?.dataset.catch === %s`, want.Catch.String())
				testkit.Near(t, what+", smaller", number("risk-headline", "data-probability"), want.TotalBiomassLower, tolerance)
				testkit.Near(t, what+", below the limit", number("risk-headline", "data-below-limit"), want.BelowLimit, tolerance)
			}
			usual, limited := zone1aAt1000(), zone1aFrom60mm()

			page.Go(base)
			page.Screenshot("harvest-" + name)
			page.Wait(`probe.find("model").dataset.model === "adaptive"`)
			page.Click("switch-model")
			page.Wait(`probe.find("model").dataset.model === "classic"`)
			page.Drag("catch-slider", 0.5, 0.7, 0.9)
			page.Wait(`probe.find("risk-headline").dataset.tone === "danger" && probe.find("risk-headline").dataset.catch > 2500`)
			page.Type("catch-input", "1000")
			answers("the front page", usual, 1e-5)
			page.Click(".trust summary")
			page.WaitText("wrong in the same direction")
			page.Wait(`document.documentElement.scrollWidth <= innerWidth`)

			page.Go(base + "#/assess?stock=zone1a")
			page.Click("settings")
			page.Type("draws", "100")
			page.Type("max-draws", "100")
			page.Click("run-assessment")
			page.Wait(`probe.find("run-status").dataset.state === "done"`)
			page.Go(page.Attr("advice-link", "value") + "&catch=1000")
			answers("the short link of a fit made here", inChromium(t), 0)

			page.Go(base + "#/risk?stock=zone1a&catch=1000")
			page.Wait(`document.documentElement.dataset.offline === "ready"`)
			down.Store(true)
			page.Reload()
			answers("offline", usual, 1e-5)
			page.Type("min-size", "60")
			page.Wait(`probe.find("conditions")`)
			answers("a what-if offline", limited, 1e-5)
			page.Go(base + "#/home")
			if page.WaitText("come from the sender"); !strings.Contains(page.Value("location.hash"), "catch=1000") {
				t.Errorf("the icon opens %s", page.Value("location.hash"))
			}
		})
	}
}
