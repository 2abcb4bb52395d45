package browsertest_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"echino/internal/browsertest"
	"echino/internal/core/fit"
	"echino/internal/core/maine"
	"echino/internal/core/publish"
	"echino/internal/core/trust"
	"echino/internal/testkit"
)

// headline waits for the answer, and returns its landings and risk.
func headline(tab *browsertest.Tab) (landings, risk float64) {
	tab.WaitFor("[data-testid=risk-headline][data-probability]")
	return number(tab, "risk-headline", "data-catch"), number(tab, "risk-headline", "data-probability")
}

func number(tab *browsertest.Tab, name, attribute string) float64 {
	return testkit.Must(strconv.ParseFloat(tab.Attr(name, attribute), 64))
}

func TestHarvestByTouchAndKeyboard(t *testing.T) {
	t.Parallel()
	tab := browsertest.Options{Size: browsertest.Tablet, Touch: true}.Open(t, "")
	tab.WaitText("At 1,500 t a year", "not today’s advice", "Adaptive model.", "dive survey fell by about half")
	tab.Audit("harvest")
	_, first := headline(tab)

	tab.Click("track-chart-numbers")
	tab.WaitText("outcomes fell inside the forecast range", "From data to")

	tab.Click("switch-model")
	tab.WaitAttr("model", "data-model", "classic")
	if inside := number(tab, "track-record", "data-inside"); inside > number(tab, "track-record", "data-forecasts") {
		t.Error(tab.Text("track-record"))
	}
	tab.WaitText("At 1,500 t a year", "more hopeful than the published report")
	tab.Click("switch-model")
	tab.WaitAttr("model", "data-model", "adaptive")
	if _, back := headline(tab); back != first || !strings.Contains(tab.Text("share-link"), "model=adaptive") {
		t.Errorf("the risk is %v, not %v, at %s", back, first, tab.Text("share-link"))
	}

	tab.Exec(`window.seen = []; addEventListener("input", (e) => seen.push(e.target))`)
	tab.Swipe("catch-slider", 0.5, 0.45, 0.4, 0.3)
	swiped, risk := headline(tab)
	if swiped >= 1500 || risk >= first || !browsertest.Eval[bool](tab, `seen.length > 2 && seen.every((e) => e.isConnected)`) {
		t.Errorf("a drag to the left gave %v at %v t, from %v", risk, swiped, first)
	}
	tab.Focus("catch-slider")
	tab.Press(kb.ArrowRight + kb.ArrowRight)
	if stepped, _ := headline(tab); stepped <= swiped || tab.Text("catch-input") != tab.Attr("risk-headline", "data-catch") {
		t.Errorf("the arrow keys went from %v to %v t", swiped, stepped)
	}
	tab.Focus("catch-input")
	tab.Exec("document.activeElement.select()")
	tab.Press("1,000")
	tab.WaitAttr("risk-headline", "data-catch", "1000")
	if got := tab.Text("catch-input"); got != "1,000" {
		t.Errorf("the field shows %q", got)
	}
	// The two arrow keys share an entry, and so do the five keystrokes.
	tab.Exec("history.go(-2)")
	tab.WaitAttr("risk-headline", "data-catch", strconv.Itoa(int(swiped)))
	tab.Exec("history.go(2)")
	tab.WaitAttr("risk-headline", "data-catch", "1000")
}

func TestTheSliderKeepsStillOnAPhone(t *testing.T) {
	t.Parallel()
	tab := phone.Open(t, "")
	tops := map[float64]bool{}
	for _, share := range []float64{0.05, 0.3, 0.6, 0.85, 0.95} {
		tab.Swipe("catch-slider", share)
		tops[browsertest.Eval[float64](tab, `Math.round(probe.find("catch-slider").getBoundingClientRect().top + scrollY)`)] = true
	}
	if len(tops) > 1 {
		t.Errorf("it moves between %v", tops)
	}
}

func TestHarvestLinkReopensAndPrintsOnOnePage(t *testing.T) {
	t.Parallel()
	tab := browsertest.Open(t, "#/risk?stock=zone1a&catch=750")
	tab.WaitFor("better-model")
	for _, landings := range []string{"1000", "1250", "2500"} {
		tab.Click("pin")
		tab.Type("catch-input", landings)
	}
	tab.Click("inches")
	tab.Type("min-size", "2 1/4")
	tab.Click("pounds")
	tab.Click("pin")
	landings, risk := headline(tab)
	tab.WaitAttr("risk-status", "data-state", "idle")

	fresh := browsertest.Open(t, tab.Text("share-link"))
	if gotLandings, got := headline(fresh); got != risk || gotLandings != landings {
		t.Errorf("the link gives %v at %v t, not %v at %v t", got, gotLandings, risk, landings)
	}
	fresh.WaitAttr("risk-status", "data-state", "idle")
	if got, want := fresh.Text("main"), tab.Text("main"); got != want {
		t.Errorf("the link shows\n%s\nnot\n%s", got, want)
	}

	printsOnOnePage(t, tab, "harvest")
	tab.Audit("harvest-pins")

	fresh.Go(strings.Replace(tab.Address(), "catch=2500", "catch=250", 1))
	fresh.WaitText("This link has been changed")
	fresh.Click("Start from the front page")
	fresh.WaitAttr("risk-headline", "data-catch", "1500")
}

func TestHarvestRefitsTheStockInALink(t *testing.T) {
	t.Parallel()
	s := testkit.Must(maine.Stock("zone2a"))
	s.Name = "<b>Bay</b> urchin"
	const watch = `new MutationObserver(() => { window.progressed ||= Boolean(probe.find("[data-testid=refit-status] progress")) })
		.observe(document, {childList: true, subtree: true})`
	tab := browsertest.Options{Size: browsertest.Phone, Script: watch}.Open(t, testkit.Must(publish.Address(s, fit.Settings{Draws: 50, MaxDraws: 50}, trust.Record{})))
	_, risk := headline(tab)
	if !browsertest.Eval[bool](tab, "window.progressed === true") {
		t.Error("the refit showed no progress")
	}
	tab.WaitText("<b>Bay</b> urchin", "did not converge")
	tab.Screenshot("harvest-linked")
	if math.Abs(risk-0.5) > 0.49 {
		t.Errorf("the risk is %v", risk)
	}
	tab.Reload()
	if _, again := headline(tab); again != risk {
		t.Errorf("the risk is %v, and %v after a reload", risk, again)
	}
}
