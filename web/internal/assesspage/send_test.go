package assesspage

import (
	"strings"
	"testing"

	"echino/internal/core/brief"
	"echino/internal/core/format/advicelink"
	"echino/internal/core/format/link"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
	"echino/internal/ui/uitest"
	"echino/web/internal/checkspage"
)

// sent is what the two links hold.
func (f fixture) sent() (*brief.Brief, link.Contents) {
	f.t.Helper()
	_, short, _ := strings.Cut(f.Attr("advice-link", "value"), "advice=")
	_, full, _ := strings.Cut(f.Attr("share-link", "value"), "data=")
	return testkit.Must(advicelink.Decode(short)), testkit.Must(link.Decode(full))
}

func TestTheVerdictTravelsInBothLinksAndEndsWithAnEdit(t *testing.T) {
	f := open(t, uitest.NewHost())
	f.Type("draws", "400")
	f.ws.Edit("the name", func(s *stock.Stock) { s.Name = "Bay" })
	f.press("run-assessment")
	f.Expect("has not had all its checks", "Harvesters will read “Not checked”")
	if strings.Index(f.HTML(), "advice-link") > strings.Index(f.HTML(), "share-link") {
		t.Error("the full link comes first")
	}

	checks := f.host.Show(t, checkspage.New(f.host).View)
	checks.Click("run-retrospective")
	checks.WaitFor(`data-state="done"`)
	f.settle()
	f.Expect("This fit has failed", "Failed 1 of the 2 checks run")
	if short, full := f.sent(); short.Trust.Of("retrospective") != trust.Fail || full.Checks.Of("retrospective") != trust.Fail {
		t.Errorf("the links hold %v and %v", short.Trust, full.Checks)
	}

	// An easier check neither hides the failure nor passes the fit.
	checks.Type("peels", "1")
	f.Expect("Failed 1 of the 2 checks run")
	checks.Click("run-retrospective")
	checks.WaitFor(`data-state="done"`)
	if short, _ := f.sent(); checks.Attr("check-retrospective", "data-verdict") != "caution" || short.Trust.Of("retrospective") != trust.Unchecked {
		t.Errorf("after one peel the link holds %v", short.Trust)
	}
	checks.Type("peels", "5")
	checks.Click("run-retrospective")
	checks.WaitFor(`data-verdict="fail"`)

	f.ws.Edit("a landing", func(s *stock.Stock) { s.Seasons[3].Landings++ })
	if f.Expect("Run the assessment again first"); f.Attr("trust", "data-verdict") != "unchecked" || f.shows("share-link") {
		t.Error("the verdict outlives the edit")
	}
	f.press("run-assessment")
	f.Expect("more hopeful for Zone 1")
	if short, full := f.sent(); short.Trust.Verdict() != trust.Unchecked || full.Checks.Verdict() != trust.Unchecked {
		t.Errorf("after the edit the links hold %v and %v", short.Trust, full.Checks)
	}
}

func TestANewTargetReachesTheLinksWithoutARefit(t *testing.T) {
	f := quick(t)
	f.press("run-assessment")
	want := stock.Reference{Target: 0.5, Limit: 0.3}
	f.ws.Edit("the target", func(s *stock.Stock) { s.Reference = want })
	f.settle()
	f.Expect("Below the target, 50% of unfished", "Below the limit, 30% of unfished")
	if short, full := f.sent(); short.Standing.Target != 0.5 || short.Standing.Limit != 0.3 || full.Stock.Reference != want || f.shows("stale") {
		t.Errorf("the links hold %+v and %+v", short.Standing, full.Stock.Reference)
	}
}

func TestAGrossMissFailsWithTheResult(t *testing.T) {
	f := quick(t)
	f.ws.Edit("the CPUE", func(s *stock.Stock) { s.Indices = stocks.Missed().Indices })
	f.press("run-assessment")
	f.Expect("This fit fails", "misses the index cpue grossly")
	if short, _ := f.sent(); short.Trust.Miss < 6 || f.Attr("trust", "data-verdict") != "fail" {
		t.Errorf("the link holds %v", short.Trust)
	}
	if text := f.Text(); strings.Index(text, "Notes on the data") < strings.Index(text, "Can I believe it?") {
		t.Error("the stock's notes must follow the verdict")
	}
}
