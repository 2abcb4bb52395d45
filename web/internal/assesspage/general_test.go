package assesspage

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"strconv"
	"strings"
	"testing"

	"echino/internal/core/format/advicelink"
	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/numfmt"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
	"echino/internal/ui/uitest"
)

// crab opens the page on a general stock, set to a run too short to converge.
func crab(t *testing.T) fixture {
	f := open(t, uitest.NewHost())
	f.ws.Add(project.Project{Stock: stocks.Crab()})
	f.Expect("4 × 500 draws")
	for field, text := range map[string]string{"chains": "1", "draws": "20", "max-draws": "20"} {
		f.Type(field, text)
	}
	return f
}

// tour opens every tab.
func (f fixture) tour() {
	f.t.Helper()
	for _, tab := range generalTabs {
		f.Click(tab.name)
		for _, unwanted := range []string{"NaN", "%!", "nothing to plot", "Ricker", "F0.1", "Minimum size", "preset"} {
			if strings.Contains(f.Text(), unwanted) {
				f.t.Errorf("%s says %q", tab.name, unwanted)
			}
		}
	}
	f.Click("Summary")
}

func TestTheOFLComesBeforeThePosteriorAndSurvivesCancelAndAReload(t *testing.T) {
	f := crab(t)
	f.Click("run-assessment")
	f.WaitFor("Sampling the posterior")
	ofl := f.Attr("headline", "data-ofl")
	f.Expect("Consistent OFL", "SE ", "OFL by fleet", "when the run above ends")
	if f.Attr("run-status", "data-state") != "running" || testkit.Must(strconv.ParseFloat(ofl, 64)) <= 0 || f.shows("advice-link") {
		t.Errorf("while sampling, the page says %s", f.Text())
	}
	f.press("cancel")
	f.tour()
	f.Expect("Cancelled", "to sample it")

	again := open(t, f.host.NewTab())
	again.settle()
	again.Expect("SE ")
	if again.Attr("headline", "data-ofl") != ofl || again.shows("stale") || again.shows("caveat") || again.shows("download-draws") {
		t.Errorf("after a reload the page says %s", again.Text())
	}
}

func TestAGeneralPosteriorIsProjectedSentAndSaved(t *testing.T) {
	f := crab(t)
	f.press("run-assessment")
	f.Type("f-ofl", "1")
	f.settle()
	f.tour()
	f.Expect("Below half of B_MSY", "1 × F_OFL", "The biomass of mature males is at")
	_, short, _ := strings.Cut(f.Attr("advice-link", "value"), "advice=")
	if sent := testkit.Must(advicelink.Decode(short)); sent.Stock.Name != "Made-up crab" || f.shows("stale") {
		t.Errorf("the link is of %q, and the page says %s", sent.Stock.Name, f.Text())
	}

	f.press("run-mode")
	if f.Attr("run-status", "data-state") != "done" || f.shows("risk-table") || f.ws.Fit().ModeOnly {
		t.Error("the mode alone is not shown, or has replaced the saved posterior")
	}
	again := open(t, f.host.NewTab())
	again.settle()
	again.Expect("1 × F_OFL", "Not converged")
}

func TestModesAreComparedAndExportedButNotBesideAClassicRun(t *testing.T) {
	f := quick(t)
	f.press("run-assessment")
	f.ws.Add(project.Project{Stock: stocks.Crab()})
	f.press("run-mode")
	f.ws.Edit("a weight", func(s *stock.Stock) { s.General.Indices[0].Weight = 2 })
	f.Expect("out of date")
	f.press("run-mode")
	f.Click("Compare")
	f.Choose("compare-with", "Earlier 2: "+title(&f.compare.earlier[1].inputs))
	f.settle()
	f.Expect("one of the runs is of a stock with fleets")
	f.Choose("compare-with", "Earlier 1: Made-up crab (classic, the mode alone)")
	f.settle()
	f.Expect("Modes side by side", "weight 2", "B's mode differs")

	f.press("download-json")
	var results struct{ CatchLimits struct{ OFL float64 } }
	err := json.Unmarshal(f.host.Downloads[f.ws.FileName("-results.json")], &results)
	if err != nil || numfmt.Exact(results.CatchLimits.OFL) != f.Attr("headline", "data-ofl") {
		t.Errorf("the JSON has an OFL of %v: %v", results.CatchLimits.OFL, err)
	}
	f.press("download-results")
	packed := f.host.Downloads[f.ws.FileName("-results.zip")]
	archive := testkit.Must(zip.NewReader(bytes.NewReader(packed), int64(len(packed))))
	for _, name := range []string{"ofl-table.csv", "sizes-1-1-by-year.svg", "compare-mature-biomass.csv"} {
		if _, err := archive.Open(name); err != nil {
			t.Error(err)
		}
	}
}
