package assesspage

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/json"
	"net/url"
	"reflect"
	"strings"
	"testing"

	"echino/internal/core/fit"
	"echino/internal/core/format/link"
	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/ui"
	"echino/internal/ui/uitest"
)

type fixture struct {
	*uitest.Screen
	*page
	t    *testing.T
	host *uitest.Host
}

func open(t *testing.T, host *uitest.Host) fixture {
	p := New(host).(*page)
	p.Open(url.Values{})
	return fixture{host.Show(t, p.View), p, t, host}
}

// quick opens the page, set to a run too short to converge.
func quick(t *testing.T) fixture {
	f := open(t, uitest.NewHost())
	for field, text := range map[string]string{"chains": "2", "draws": "30", "max-draws": "30"} {
		f.Type(field, text)
	}
	return f
}

// settle waits until the run is on show, projected and saved.
func (f fixture) settle() {
	f.t.Helper()
	f.host.Until(f.t, func() bool {
		f.HTML()
		return !f.fitting.Running() && !f.restoring.Running() && !f.outlook.task.Running() && !f.compare.task.Running() && !f.export.task.Running() &&
			!f.send.task.Running() &&
			(f.current == nil || !f.current.saving) && f.ws.SaveState() == "saved"
	})
}

func (f fixture) press(button string) { f.t.Helper(); f.Click(button); f.settle() }

func (f fixture) shows(id string) bool { return strings.Contains(f.HTML(), `data-testid="`+id+`"`) }

func (f fixture) linked() (*stock.Stock, fit.Settings) {
	f.t.Helper()
	_, fragment, _ := strings.Cut(f.Attr("share-link", "value"), "#")
	sent, err := link.Decode(ui.ParseRoute(fragment).Query.Get("data"))
	if err != nil {
		f.t.Fatal(err)
	}
	return sent.Stock, sent.Settings
}

func TestResultsComeBeforeSavingAndSurviveAReload(t *testing.T) {
	f := quick(t)
	f.Click("run-assessment")
	f.WaitFor(`data-converged="false"`)
	if !f.shows("total-biomass") || !f.shows("share-link") || f.shows("stale") {
		t.Errorf("when done, the page says %s", f.Text())
	}
	f.settle()
	f.Expect("Not converged", "Landings achieved", "Published median", "more hopeful than the report")

	again := open(t, f.host.NewTab())
	again.settle()
	if again.Attr("run-status", "data-state") != "idle" || !reflect.DeepEqual(again.outlook.advice.Outcomes, f.outlook.advice.Outcomes) {
		t.Error("the saved run gives other risks, or passes for a fresh one")
	}
	for _, tab := range tabs[1:] {
		again.Click(tab.name)
		again.Expect("did not converge")
	}
}

func TestThePresetIsFittedAndLinkedButLeavesTheStockBuiltIn(t *testing.T) {
	f := quick(t)
	f.Check("preset", true)
	f.press("run-assessment")
	if s, settings := f.linked(); s.Options.Exploitation != stock.Legal || settings.Draws != 30 || f.ws.BuiltIn() != "zone1a" || f.shows("stale") {
		t.Errorf("linked %v with %+v; built in %q", s.Options, settings, f.ws.BuiltIn())
	}
	f.Expect("Published median")
	if !open(t, f.host.NewTab()).ws.Preset() {
		t.Error("the preset was not saved")
	}
	f.Check("preset", false)
	f.Expect("out of date")
}

func TestANewOutlookReachesTheLinkWithoutARefit(t *testing.T) {
	f := quick(t)
	f.press("run-assessment")
	f.ws.Edit("the outlook", func(s *stock.Stock) { s.Outlook.Horizon = 2010 })
	f.settle()
	if s, _ := f.linked(); s.Outlook.Horizon != 2010 || f.shows("stale") {
		t.Errorf("the link has %+v", s.Outlook)
	}
	f.Expect("at the start of 2010")
}

func TestResultsStayWithTheirStock(t *testing.T) {
	f := quick(t)
	f.Click("run-assessment")
	f.Choose("current-stock", "Maine urchin: Zone 2, recorded landings")
	f.host.Until(t, func() bool { return !f.fitting.Running() })
	if f.shows("results") || f.Attr("run-status", "data-state") != "idle" {
		t.Fatal("Zone 2 shows the run of Zone 1A")
	}
	f.Choose("current-stock", "Maine urchin: Zone 1, adjusted landings")
	f.WaitFor(`data-testid="risk-table"`)
}

func TestBadSettingsAndDataStopTheRun(t *testing.T) {
	f := quick(t)
	blocked := func(reason string) {
		t.Helper()
		if f.Expect(reason); !strings.Contains(f.HTML(), `data-testid="run-assessment" disabled`) {
			t.Errorf("the run is not stopped by %q", reason)
		}
	}
	f.Type("chains", "two")
	blocked("Chains: Enter a whole number")
	f.Type("chains", "99")
	blocked("there cannot be 99 chains")
	f.Click("default-settings")
	f.ws.Edit("landings", func(s *stock.Stock) { s.Seasons[2].Landings = -1 })
	blocked("1989")
}

func TestTheUserChoosesCatchLevelsAndOutlook(t *testing.T) {
	f := quick(t)
	f.press("run-assessment")
	f.Type("catch-levels", "900 0; 1e7")
	f.Type("rates", "0.2")
	f.Choose("outlook", "Poor: half the last five years'")
	f.Type("horizon", "2008")
	f.Type("max-size", "")
	f.settle()
	f.Expect("at the start of 2008", "10,000,000", "rate 0.2", "legal sizes from 52.4 mm", "recruitment poor")
	stored := string(testkit.Must(json.Marshal(f.choices())))
	// This is also the fixture of the section's format.
	if stored != `{"catches":[0,900,10000000],"rates":[0.2],"recruitment":"poor","horizon":2008,"maxSize":0}` {
		t.Errorf("stored %s", stored)
	}
	f.Type("max-size", "20")
	f.settle()
	if f.Expect("not above the minimum"); f.shows("risk-table") {
		t.Error("old risks stay beside an outlook that was refused")
	}
	f.press("default-outlook")
	f.Expect("at the start of 2006")
}

func TestBadCatchLevelsAreRefused(t *testing.T) {
	f := quick(t)
	f.press("run-assessment")
	for text, want := range map[string]string{
		"1,500": "no comma or space inside", "-5": "from 0 to", "1e99": "from 0 to", "lots": "not a number", "1 2 3 4 5 6 7 8 9 10 11 12 13": "at most 12",
	} {
		f.Type("catch-levels", text)
		if f.Expect(want); f.choices().Catches != nil {
			t.Errorf("%q is read as %v", text, f.choices().Catches)
		}
	}
}

func TestUnboundedBiomassGetsWords(t *testing.T) {
	f := quick(t)
	f.ws.Edit("the data", func(s *stock.Stock) { s.Indices, s.CatchSizes = nil, stock.Sizes{} })
	f.press("run-assessment")
	f.Expect(fit.NoUpperBound, "Not known")
	if f.shows("risk-table") || f.shows("total-biomass") || f.shows("share-link") {
		t.Error("numbers or a link are given")
	}
}

func TestDamagedResultsGetAMessage(t *testing.T) {
	f := quick(t)
	for _, result := range []string{`[]`, `{"version":1}`} {
		f.ws.ExpectFit()(project.Run{Stock: f.ws.Stock(), Result: []byte(result)})
		f.settle()
		f.Expect("Run the assessment again")
	}
}

func TestAKeptRunIsComparedAndExported(t *testing.T) {
	f := quick(t)
	f.press("run-assessment")
	f.Click("Compare")
	f.Type("run-name", "<b>first</b>")
	f.press("keep-run")

	f = open(t, f.host.NewTab())
	f.Type("seed", "7")
	f.press("run-assessment")
	f.Click("Compare")
	f.Choose("compare-with", "Kept: <b>first</b>")
	f.settle()
	if !f.shows("compare-risk-table") || !f.shows("compare-total-biomass") || strings.Contains(f.HTML(), "<b>") {
		t.Errorf("the page says %s", f.Text())
	}

	for _, button := range []string{"download-report", "download-draws", "download-plain-draws", "download-results"} {
		f.press(button)
	}
	file := func(ending string) []byte { return f.host.Downloads[f.ws.FileName(ending)] }
	if !bytes.Contains(file("-report.html"), []byte("Risks side by side")) || !bytes.HasPrefix(file("-draws-not-converged.csv"), []byte(".chain,")) {
		t.Error("the report or the draws are missing")
	}
	if !bytes.Contains(file("-draws-not-converged.csv"), []byte(",eps[1990],")) ||
		!bytes.Contains(file("-plain-draws-not-converged.csv"), []byte(",eps_1990,")) {
		t.Error("the draws lack their usual names, or their plain ones")
	}
	packed := file("-results.zip")
	archive := testkit.Must(zip.NewReader(bytes.NewReader(packed), int64(len(packed))))
	for _, name := range []string{"traces.svg", "risk-table.csv", "compare-summary-table.csv"} {
		if _, err := archive.Open(name); err != nil {
			t.Error(err)
		}
	}
}

// stalled is a pool of workers that never answer.
type stalled struct{ job.Runner }

func (stalled) Run(ctx context.Context, _ string, _ []byte, _ job.Progress) ([]byte, error) {
	<-ctx.Done()
	return nil, ctx.Err()
}

func TestAFitThatAReloadCutsShortSaysSo(t *testing.T) {
	f := quick(t)
	reloaded := func() fixture {
		host := f.host.NewTab()
		host.SetTabNote(f.host.TabNote())
		return open(t, host)
	}
	f.host.Pool = stalled{f.host.Pool}
	f.Click("run-assessment")
	f.host.Until(t, func() bool { return reloaded().shows("cut-short") })
	reloaded().Expect("cut short by a reload", "press “Run the assessment”")
	f.Click("cancel")
	f.host.Until(t, func() bool { return !reloaded().shows("cut-short") })
}
