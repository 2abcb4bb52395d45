package browsertest_test

import (
	"bytes"
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/page"

	"echino/internal/browsertest"
	"echino/internal/core/diagnose"
	"echino/internal/core/fit"
	"echino/internal/core/maine"
	"echino/internal/core/project"
	"echino/internal/core/publish"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

var phone = browsertest.Options{Size: browsertest.Phone, Touch: true}

// collapsedLinks are the short and the full link of a stock that has collapsed, and been checked.
var collapsedLinks = sync.OnceValues(func() (short, full string) {
	ctx, runner, s, settings := context.Background(), job.Local(2), stocks.Collapsed(), fit.Settings{Draws: 200, MaxDraws: 200}
	s.Name = "Green sea urchin of the outer islands, Collapsed Bay"
	result := testkit.Must(fit.Run(ctx, runner, s, settings, nil))
	checks := testkit.Must(diagnose.Vet(ctx, runner, s, result, nil))
	b := testkit.Must(publish.Brief(ctx, runner, result, checks, nil))
	return testkit.Must(publish.AdviceAddress(b, time.Date(2010, 4, 1, 0, 0, 0, 0, time.UTC))), testkit.Must(publish.Address(s, settings, checks))
})

// onFirstScreen checks that all three questions are answered without scrolling.
func onFirstScreen(t *testing.T, tab *browsertest.Tab) {
	t.Helper()
	for _, name := range []string{"stock-state", "risk-headline", "trust"} {
		if bottom := browsertest.Eval[float64](tab, "probe.find(%s).getBoundingClientRect().bottom + scrollY", name); bottom > 844 {
			t.Errorf("%s ends at %v px", name, bottom)
		}
	}
}

// printsOnOnePage also checks the size of the printed code's modules.
func printsOnOnePage(t *testing.T, tab *browsertest.Tab, name string) {
	t.Helper()
	tab.Exec("window.print = () => { window.printed = true }")
	tab.Click("print")
	tab.Wait("window.printed && probe.find('.share-qr')")
	for paper, inches := range map[string][2]float64{"letter": {8.5, 11}, "a4": {8.27, 11.69}} {
		pdf := browsertest.Call(tab, page.PrintToPDF, page.PrintToPDFParams{PaperWidth: inches[0], PaperHeight: inches[1]}).Data
		if dir := os.Getenv("ECHINO_SHOTS"); dir != "" {
			_ = os.WriteFile(filepath.Join(dir, name+"-"+paper+".pdf"), pdf, 0o644)
		}
		if pages := len(regexp.MustCompile(`/Type /Page\b`).FindAll(pdf, -1)); pages != 1 || !bytes.HasPrefix(pdf, []byte("%PDF")) {
			t.Errorf("the print takes %d pages of %s", pages, paper)
		}
	}
	browsertest.Call(tab, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"})
	module := browsertest.Eval[float64](tab, `((code) => code.getBoundingClientRect().width * 25.4 / 96 / code.viewBox.baseVal.width)(probe.find(".share-qr"))`)
	if verdict := tab.Text("trust"); module < 0.35 || !strings.Contains(verdict, "Failed") || !strings.Contains(verdict, "may be wrong") {
		t.Errorf("the print has modules of %v mm, and says %q", module, verdict)
	}
	tab.SetDark(false)
}

func TestACollapsedStockLooksCollapsedByEitherLink(t *testing.T) {
	t.Parallel()
	browsertest.NeedBrowser(t)
	short, full := collapsedLinks()
	for kind, link := range map[string]string{"short": short, "full": full} {
		tab := phone.Open(t, link+"&catch=300")
		_, risk := headline(tab)
		tab.WaitText("Probably below its limit", "Nothing. The stock is probably below its limit", "Failed")
		if risk > 0.1 || tab.Attr("risk-headline", "data-tone") != "danger" || strings.Contains(tab.Attr(".slider", "style"), "safe") {
			t.Errorf("by the %s link: %s", kind, tab.Text("risk-headline"))
		}
		if depletion := number(tab, "stock-state", "data-depletion"); depletion > 0.2 || number(tab, "stock-state", "data-below-target") < 0.9 {
			t.Errorf("by the %s link: %s", kind, tab.Text("stock-state"))
		}
		onFirstScreen(t, tab)

		field := map[string]string{"short": "share-link", "full": "advice-link"}[kind]
		sent, belowLimit := tab.Text(field), number(tab, "risk-headline", "data-below-limit")
		if len(sent) > 1200 || regexp.MustCompile(`[^-]{300}`).MatchString(sent+"-"+tab.Text("share-link")) {
			t.Errorf("the link has %d characters: %s", len(sent), sent)
		}
		receiver := phone.Open(t, sent)
		testkit.Near(t, "smaller, as passed on", number(receiver, "risk-headline", "data-probability"), risk, 0.01)
		testkit.Near(t, "below the limit, as passed on", number(receiver, "risk-headline", "data-below-limit"), belowLimit, 0.01)
		if record := tab.Text("[data-testid=track-record] p"); receiver.Text("[data-testid=track-record] p") != record ||
			tab.Attr("track-record", "data-verdict") == "unchecked" {
			t.Errorf("by the %s link the track record is %q", kind, record)
		}

		if kind == "short" {
			tab.Click(".trust summary")
			tab.WaitText("What failed", "Do not set a catch from them alone")
			tab.Audit("collapsed")
		} else {
			tab.Go(link + strings.Repeat("&pin=catch:100:recruitment:recent", 4) + "&weight=lb")
			tab.WaitFor("[data-testid=pin-4][data-tone=danger]")
		}
		printsOnOnePage(t, tab, "collapsed-"+kind)
	}
}

func TestACatchThatCannotBeLandedIsTheHeadline(t *testing.T) {
	t.Parallel()
	tab := phone.Open(t, "#/risk?stock=zone1a&catch=3000&min=80&max=0")
	tab.WaitAttr("risk-headline", "data-tone", "danger")
	if text := tab.Text("risk-headline"); !strings.Contains(text, "cannot be landed. Trying would bring in only about 380 t") || strings.Contains(text, "fewer than") {
		t.Error(text)
	}
	if text := tab.Text("largest-catch"); strings.Contains(text, "Any catch") {
		t.Error(text)
	}
	onFirstScreen(t, tab)
	tab.WaitAttr("risk-status", "data-state", "idle")
	tab.Screenshot("harvest-shortfall")
}

// openProject loads a project in the science tools, and goes to the Fit page.
func openProject(t *testing.T, p *project.Project) *browsertest.Tab {
	path := filepath.Join(t.TempDir(), "bay"+project.Extension)
	if err := os.WriteFile(path, testkit.Must(project.Encode(p)), 0o644); err != nil {
		t.Fatal(err)
	}
	tab := browsertest.Open(t, "#/stock")
	tab.Upload("stock-file", path)
	tab.WaitText(p.Stock.Name)
	tab.Go("#/assess")
	return tab
}

// savedRun is a project with a finished fit, changed as a test needs.
func savedRun(t *testing.T, s *stock.Stock, change func(*fit.Saved)) *project.Project {
	settings := fit.Settings{MaxDraws: 1000} // so that there are 4,000 draws, however the chains mix
	saved := testkit.Must(fit.Run(t.Context(), job.Local(2), s, settings, nil)).Save()
	change(&saved)
	run := &project.Run{Stock: s, Settings: settings, Result: testkit.Must(json.Marshal(saved))}
	return &project.Project{Stock: s, Settings: settings, Fit: run}
}

func TestEveryPageAgreesThatDivergentChainsFailed(t *testing.T) {
	t.Parallel()
	browsertest.NeedBrowser(t)
	s := testkit.Must(maine.Stock("zone1a"))
	s.Name = "Edited Bay"
	s.Seasons[4].Landings++
	tab := openProject(t, savedRun(t, s, func(saved *fit.Saved) { saved.Divergences = 225 }))
	tab.WaitText("Not converged", "225 of 4,000 draws diverged", "This fit has failed")
	tab.Go("#/checks")
	tab.Click("run-convergence")
	tab.WaitAttr("check-convergence", "data-verdict", "fail")

	tab.Go("#/assess")
	tab.WaitFor("advice-link")
	tab.Screenshot("assess-failed")
	tab.Click("advice-open")
	tab.WaitText("did not converge", "more hopeful than the published report", "overstate the latest stock", "dive survey fell by about half")
	if verdict := tab.Attr("trust", "data-verdict"); verdict != "fail" || tab.Attr("risk-headline", "data-tone") == "safe" {
		t.Errorf("the verdict is %s", verdict)
	}
}

func TestAGrossMissIsSaidWithTheResult(t *testing.T) {
	t.Parallel()
	tab := openProject(t, &project.Project{Stock: stocks.Missed(), Settings: fit.Settings{Draws: 50, MaxDraws: 50}})
	tab.Click("run-assessment")
	tab.WaitText("This fit fails", "misses the index cpue grossly")
	tab.Click("advice-open")
	tab.Click(".harvest .trust summary")
	tab.WaitText("It may have missed a collapse")
}
