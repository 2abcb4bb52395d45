package simulatepage

import (
	"encoding/json"
	"net/url"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/maine"
	"echino/internal/core/project"
	"echino/internal/core/simulate"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/ui"
	"echino/internal/ui/uitest"
)

func open(t *testing.T, view string) (*page, *uitest.Host, *uitest.Screen) {
	t.Helper()
	host := uitest.NewHost()
	p := New(host).(*page)
	p.Open(url.Values{"stock": {"zone1a"}, "view": {view}})
	screen := host.Show(t, p.View)
	screen.Type("animals", "20,000")
	return p, host, screen
}

func TestTruthAgainstEstimate(t *testing.T) {
	p, host, screen := open(t, "truth")
	screen.Click("run-truth")
	screen.WaitFor(`data-state="done"`)
	screen.Expect("truly 0.1462", "0.1504", "Fluctuating recruitment", "In half the years the estimate is within")
	fluctuating := screen.Text()
	if screen.Click("Increasing"); screen.Text() == strings.ReplaceAll(fluctuating, "Fluctuating recruitment", "Increasing recruitment") || p.stale() {
		t.Error("another pattern should show its own charts, with no new run")
	}
	screen.Type("true-m", "0.2")
	screen.Expect("out of date")
	screen.Type("true-m", "")

	want := p.runs[truthView].results.Replicates[2].Detail.ObservedCPUE[4]
	screen.Click("open-simulated")
	host.Until(t, func() bool { return host.Address() == "#/stock" })
	if s := p.ws.Stock(); s.Indices[0].Points[4].Value != want || p.ws.Problem() != nil {
		t.Errorf("the new stock is not the one that was fitted: %v", p.ws.Problem())
	}
	if strings.Contains(screen.Text(), "Every pattern") {
		t.Error("the results outlived their project")
	}
}

func TestDrawingAndTyping(t *testing.T) {
	p, _, screen := open(t, "truth")
	screen.Choose("pattern", "Constant")
	screen.Choose("pattern", "Draw your own")
	screen.Send("stroke", ui.Event{Value: "0.3 0.8 -0.2 0.4"}, "input")
	if got := p.settings().Shape[:6]; !slices.Equal(got, []float64{1, 1.25, 1.5, 1.75, 2, 1}) {
		t.Errorf("a stroke to the left gave %v", got)
	}
	for text, want := range map[string][]float64{"1,2,3": {1, 2, 3}, "1,500; 2,500": {1500, 2500}, "0,5; 1,5": {0.5, 1.5}} {
		if screen.Type("shape", text); !slices.Equal(p.settings().Shape, want) {
			t.Errorf("%q was read as %v", text, p.settings().Shape)
		}
	}
	for text, want := range map[string]string{"1 lots": "not a number", "1,500, 2,500": "no comma or space inside", "1 0": "above zero", "": "0 values"} {
		screen.Type("shape", text)
		screen.Expect(want)
	}
}

func TestSavedPartsOfAStudyAreMerged(t *testing.T) {
	p, host, screen := open(t, "studies")
	screen.Choose("study", "A wrong prior")
	screen.Check("studies-intervals", false)
	screen.Type("studies-count", "1")
	var files []ui.File
	for _, first := range []string{"1", "2"} {
		screen.Type("studies-first", first)
		screen.Click("run-studies")
		screen.WaitFor("Replicate " + first + " of seed")
		screen.Click("save-results")
		files = append(files, ui.File{Name: first + ".json", Data: host.Downloads[p.ws.FileName("-studies.json")]})
	}
	screen.Click("Harvest rules")
	screen.Upload("open-results", files...)
	screen.Expect("2 replicates", "Cauchy priors, M too high", "Bias and error")
	screen.Upload("open-results", files[0], ui.File{Name: "notes.json", Data: []byte("{}")})
	screen.Expect("notes.json", "not the JSON of a simulation", "2 replicates")
}

func TestAStudyOfForecasts(t *testing.T) {
	p, _, screen := open(t, "studies")
	screen.Choose("study", "Forecasts")
	screen.Click("Adaptive model")
	screen.Type("studies-m-jump", "3")
	screen.Type("studies-recruitment-fall-year", "1994")
	asked := p.order()
	jump, fall := asked.Design.Cases[3], asked.Design.Cases[4]
	if !asked.Design.Falls || jump.MJump != 3 || jump.Scatter != simulate.UsualScatter ||
		fall.Shifts != (simulate.Shifts{RecruitmentFall: 0.5, RecruitmentFallYear: 1994}) {
		t.Errorf("the order is %+v", asked)
	}
	if p.ws.Model().Model().Name() != adaptive.Adaptive {
		t.Error("the model was not changed")
	}
	saved := testkit.Read(t, "../../../internal/core/simulate/testdata/results-v3.json")
	screen.Upload("open-results", ui.File{Name: "forecasts.json", Data: saved})
	screen.Expect("the adaptive model", "Width", "Stated chances against what happened", "falls by 2006", "All cases",
		"Bias and coverage: total biomass, final year", "so few replicates")

	screen.Click("Truth and estimate")
	screen.Type("truth-m-jump", "2")
	screen.Type("truth-m-jump-year", "1990")
	screen.Type("truth-m-jump", "")
	if shifts := p.order().Design.Cases[0].Shifts; shifts != (simulate.Shifts{}) {
		t.Errorf("a blank jump left %+v", shifts)
	}
}

func TestATrialUsesTheLevelsGiven(t *testing.T) {
	p, _, screen := open(t, "harvest")
	for _, id := range []string{"catch-2", "catch-3", "rate-1", "rate-2", "rate-3", "ramp-2", "ramp-3"} {
		screen.Type(id, "")
	}
	screen.Type("ramp-1", "7")
	screen.Type("years", "3")
	screen.Type("harvest-count", "1")
	screen.Type("limit", "50")
	screen.Click("run-harvest")
	screen.WaitFor("below the trigger")
	screen.Type("limit", "5")
	screen.Click("run-harvest")
	screen.WaitFor("Yield against risk")
	if got := p.runs[harvestView].results.Design.Trial.Rules; !slices.Equal(got, []simulate.Rule{{Kind: simulate.Catch, Level: 1200}, {Kind: simulate.Ramp, Level: 0.07}}) {
		t.Errorf("rules: %v", got)
	}
}

func TestStoredSettings(t *testing.T) {
	for _, c := range []struct {
		stored  string
		pattern simulate.Pattern
		animals int
	}{
		{string(testkit.Read(t, "testdata/settings-v1.json")), simulate.Drawn, 50_000},
		{string(testkit.Read(t, "testdata/settings-v2.json")), simulate.Constant, 60_000},
		{`{"version":1,"pattern":"drawn","shape":[-1],"study":"?","animals":1e3}`, simulate.Fluctuating, simulate.DefaultAnimals},
		{`{"version":1,"pattern":"drawn","shape":[-1],"study":"?"}`, simulate.Fluctuating, 0},
	} {
		p, _, screen := open(t, "truth")
		p.ws.Add(project.Project{Stock: testkit.Must(maine.Stock("zone2")), Sections: map[string]json.RawMessage{section: []byte(c.stored)}})
		for _, label := range viewLabels {
			screen.Click(label)
		}
		if d := p.order().Design; d.Cases[0].Pattern != c.pattern || d.Animals != c.animals {
			t.Errorf("%s gave %+v", c.stored, d)
		}
	}
}

func TestAnUnfinishedStockCannotBeSimulated(t *testing.T) {
	p, _, screen := open(t, "harvest")
	p.ws.Edit("the years", func(s *stock.Stock) { s.Seasons = nil })
	screen.Expect("Mend the data")
}

func TestAGeneralStock(t *testing.T) {
	p, host, screen := open(t, "harvest")
	// These settings were made for a classic stock.
	stored := map[string]json.RawMessage{section: testkit.Read(t, "testdata/settings-v1.json")}
	p.ws.Add(project.Project{Stock: simulate.Example(), Sections: stored})
	screen.Expect("Harvest rules cannot be tried on this stock")

	screen.Click("Studies")
	screen.Choose("study", "Individual growth")
	screen.Click("run-studies")
	screen.WaitFor("growth cannot be simulated")
	screen.Upload("open-results", ui.File{Name: "crab.json", Data: testkit.Read(t, "../../../internal/core/simulate/testdata/results-v2.json")})
	screen.Choose("measure", "Natural mortality, female")
	screen.Expect("Error in the biomass of mature males", "Bias and coverage: Natural mortality, female")
	screen.Upload("open-results", ui.File{Name: "maine.json", Data: testkit.Read(t, "../../../internal/core/simulate/testdata/results-v1.json")})
	screen.Expect("Error in total biomass")

	screen.Click("Truth and estimate")
	screen.Choose("pattern", "Fitted")
	screen.Check("truth-intervals", false)
	screen.Click("run-truth")
	screen.WaitFor("Recruitment is as fitted")
	screen.Expect("Biomass of mature males", "F, Trawl", "Size at half retention")
	screen.Click("open-simulated")
	host.Until(t, func() bool { return host.Address() == "#/stock" })
	if s := p.ws.Stock(); s.General.Points[0].Value == simulate.Example().General.Points[0].Value || p.ws.Problem() != nil {
		t.Errorf("the new stock is not a simulated one: %v", p.ws.Problem())
	}
}
