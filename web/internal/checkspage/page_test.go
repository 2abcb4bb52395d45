package checkspage

import (
	"bytes"
	"encoding/json"
	"net/url"
	"strings"
	"testing"

	"echino/internal/core/diagnose"
	"echino/internal/core/fit"
	"echino/internal/core/maine"
	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/testkit"
	"echino/internal/ui/uitest"
	"echino/web/internal/workspace"
)

func show(t *testing.T, host *uitest.Host) (*uitest.Screen, *workspace.Workspace) {
	t.Helper()
	p := New(host)
	p.Open(url.Values{"stock": {"zone1a"}})
	return host.Show(t, p.View), workspace.For(host)
}

func runCheck(screen *uitest.Screen, name string) {
	screen.Click("run-" + name)
	screen.WaitFor(`data-state="done"`)
}

func TestAResultLastsUntilWhatItReadChanges(t *testing.T) {
	host := uitest.NewHost()
	screen, ws := show(t, host)
	screen.Type("peels", "2")
	runCheck(screen, "residuals")
	runCheck(screen, "retrospective")
	screen.Expect("over 2 peels", "What to do:", "Spawning biomass from each peel", "9 have not been run")
	screen.Click("check-retrospective-table-csv")
	if csv := string(host.Downloads["check-retrospective-table.csv"]); !strings.Contains(csv, "Mohn’s rho,0.") || ws.Fit() != nil {
		t.Errorf("a quick check samples nothing, and its table is %q", csv)
	}
	shown := func(when string, residuals, retrospective bool) {
		t.Helper()
		if a, b := screen.Attr("check-residuals", "data-verdict") != "", screen.Attr("check-retrospective", "data-verdict") != ""; a != residuals || b != retrospective {
			t.Errorf("%s: the verdicts on show are %v and %v", when, a, b)
		}
	}
	screen.Type("peels", "3")
	shown("with more peels", true, false)
	screen.Type("peels", "2")
	ws.SetSettings(fit.Settings{Draws: 77})
	shown("with other draws", true, true)
	ws.SetPreset(true)
	shown("under the preset", false, false)
	ws.SetPreset(false)
	ws.Edit("a slip", func(s *stock.Stock) { s.Seasons[3].Landings++ })
	shown("after an edit", false, false)
	screen.Expect("Out of date")
	ws.Undo()
	shown("after Undo", true, true)
}

func TestACheckOnDrawsSamplesOnceAndKeepsTheRun(t *testing.T) {
	host := uitest.NewHost()
	screen, ws := show(t, host)
	ws.SetSettings(fit.Settings{Chains: 2, Draws: 20, MaxDraws: 20})
	runCheck(screen, "convergence")
	run := ws.Fit()
	if run == nil || ws.Stale() || screen.Attr("check-convergence", "data-verdict") != "fail" {
		t.Fatalf("run %v: %s", run, screen.Text())
	}
	screen, _ = show(t, host) // a page that has no fit in memory
	runCheck(screen, "priors")
	if _, results := Stored(ws, *run); ws.Fit() != run || len(results) != 2 {
		t.Errorf("%d results for the run, which must not be sampled again", len(results))
	}
	other := *run
	other.Settings.Seed = 2
	if _, results := Stored(ws, other); len(results) != 0 {
		t.Error("another run has these results")
	}

	ws.ExpectFit()(project.Run{Stock: run.Stock, Settings: run.Settings, Result: []byte(`{"chains": -1}`)})
	screen, _ = show(t, host)
	if runCheck(screen, "predictive"); !bytes.Equal(ws.Fit().Result, run.Result) {
		t.Error("a damaged run is sampled again")
	}
}

func TestTheBacktestDrawsItsForecastsAndTakesCuts(t *testing.T) {
	host := uitest.NewHost()
	screen, ws := show(t, host)
	ws.SetSettings(fit.Settings{Chains: 1, Draws: 20, MaxDraws: 20})
	runCheck(screen, "backtest")
	screen.Expect("From 2 cuts", "Past forecasts of cpue", "From 1997", "4 years ahead")
	if track := Record(ws, *ws.Fit()).Track; track == nil || track.Forecasts != 6 {
		t.Errorf("the track record is %+v", track)
	}
	screen.Type("check-cuts", "1996, 2005")
	screen.Expect("Mend these settings first", "from 1995 to 2000")
	screen.Type("check-cuts", "1996")
	screen.Expect("Out of date")
	runCheck(screen, "backtest")
	screen.Expect("From 1 cut", "From 1996")
}

func TestCancelBadSettingsAndBadData(t *testing.T) {
	host := uitest.NewHost()
	screen, ws := show(t, host)
	screen.Click("run-checks")
	screen.Expect("Running…", "Waiting")
	screen.Click("cancel")
	screen.Expect("Cancelled.", "Not run")

	screen.Type("starts", "a lot")
	screen.Expect("Mend these settings first", "Jittered starts")
	screen.Type("starts", "2")

	screen.Click("run-jitter")
	if err := ws.SelectBuiltIn("zone2"); err != nil {
		t.Fatal(err)
	}
	if text := screen.Text(); strings.Contains(text, "Running") || len(state(ws).Entries) != 0 {
		t.Errorf("another project has this one's work: %s", text)
	}
	ws.Edit("a slip", func(s *stock.Stock) { s.Seasons = nil })
	screen.Expect("there are 0 years", "Mend the data")
}

func TestVersion1IsRead(t *testing.T) {
	host := uitest.NewHost()
	screen, ws := show(t, host)
	fixture := testkit.Read(t, "testdata/v1.json")
	open := func(data []byte) {
		ws.Add(project.Project{Stock: testkit.Must(maine.Stock("zone1a")), Sections: map[string]json.RawMessage{section: data}})
	}
	open(fixture)
	for _, c := range diagnose.Checks {
		if c.Name != trust.Backtest { // which is newer
			screen.Click("show-" + c.Name)
		}
	}
	screen.Expect("over 2 peels", "Risks of landing 750 t a year", "How risk depends on the priors", "Profile over M", "1 has not been run")
	if text := screen.Text(); strings.Contains(text, "Out of date") {
		t.Error(text)
	}
	due := func() bool { return Record(ws, project.Run{Stock: ws.Model(), Settings: ws.Settings()}).BacktestDue }
	before := due()
	runCheck(screen, "residuals")
	if before || !due() {
		t.Error("the backtest is due only once a check has been run since it existed")
	}

	open(bytes.Replace(fixture, []byte(`"version":1`), []byte(`"version":2`), 1))
	screen.Expect("Not run")
	open(bytes.ReplaceAll(fixture, []byte(`"verdict":"`), []byte(`"verdict":"un`)))
	screen.Expect("Out of date")
}

func TestAFitsOwnVerdictIsExplainedUntilACheckIsRun(t *testing.T) {
	screen, ws := show(t, uitest.NewHost())
	if strings.Contains(screen.Text(), fromTheFit) {
		t.Error("there is no fit to speak of")
	}
	ws.ExpectFit()(project.Run{Stock: ws.Model(), Settings: ws.Settings(), Result: []byte(`{}`)})
	screen.Expect(fromTheFit)
}
