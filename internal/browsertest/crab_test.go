package browsertest_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"echino/internal/browsertest"
	"echino/internal/core/fit"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestFromGMACSFilesToACrabbersLink(t *testing.T) {
	t.Parallel()
	browsertest.NeedBrowser(t)
	dir := t.TempDir()
	var paths []string
	for _, file := range stocks.GMACSFiles() {
		paths = append(paths, filepath.Join(dir, file.Name))
		if err := os.WriteFile(filepath.Join(dir, file.Name), file.Data, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want := testkit.Must(fit.Mode(t.Context(), job.Local(1), stocks.Crab())).Mode.General.Limits

	scientist := browsertest.Open(t, "#/stock")
	scientist.Upload("stock-file", paths...)
	scientist.Click("import-accept")
	scientist.Click("next-step")
	scientist.Click("settings")
	scientist.Type("chains", "2")
	scientist.Type("draws", "50")
	scientist.Type("max-draws", "50")
	scientist.Click("run-assessment")
	scientist.WaitFor("advice-link")
	testkit.Close(t, "the scientist's OFL", number(scientist, "headline", "data-ofl"), want.OFL, 1e-4)
	link := scientist.Text("advice-link")
	if len(link) > 1200 {
		t.Errorf("the link has %d characters", len(link))
	}

	crabber := phone.Open(t, link)
	crabber.WaitText("Made-up crab", "chance that mature males are below half of B_MSY", "discards and bycatch too")
	testkit.Close(t, "the crabber's OFL", number(crabber, "risk-headline", "data-ofl"), want.OFL, 1e-4)
	testkit.Close(t, "the crabber's ABC", number(crabber, "risk-headline", "data-abc"), want.ABC, 1e-4)
	onFirstScreen(t, crabber)

	crabber.Swipe("catch-slider", 0.5, 0.95)
	crabber.WaitText("above the OFL")
	high := number(crabber, "risk-headline", "data-below-limit")
	if crabber.Attr("risk-headline", "data-tone") != "danger" || number(crabber, "risk-headline", "data-catch") < want.LandedAtOFL {
		t.Error(crabber.Text("risk-headline"))
	}
	const sliderTop = `probe.find("catch-slider").getBoundingClientRect().top + scrollY`
	top := browsertest.Eval[float64](crabber, sliderTop)
	for _, mark := range []string{"last-season", "ofl-mark", "abc-mark"} {
		crabber.Click(mark)
		crabber.WaitAttr("risk-headline", "data-catch", crabber.Attr(mark, "data-catch"))
		testkit.Near(t, "the slider's place at "+mark, browsertest.Eval[float64](crabber, sliderTop), top, 1)
	}
	testkit.Close(t, "the ABC's mark", number(crabber, "risk-headline", "data-catch"), want.LandedAtABC, 0.01)
	low := number(crabber, "risk-headline", "data-below-limit")
	if text := crabber.Text("risk-headline"); low > high-0.3 || strings.Contains(text, "above the") {
		t.Errorf("the chance falls from %v to %v, and the page says %s", high, low, text)
	}
	crabber.Audit("crab")
	printsOnOnePage(t, crabber, "crab")
}
