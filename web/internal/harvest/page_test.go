package harvest

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/core/fit"
	"echino/internal/core/format/advicelink"
	"echino/internal/core/format/link"
	"echino/internal/core/maine"
	"echino/internal/core/publish"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/ui"
	"echino/internal/ui/uitest"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

var quick = fit.Settings{Chains: 1, Draws: 200, MaxDraws: 200}

// passed is the record of a fit that passed every check.
var passed = func() (record trust.Record) {
	for _, check := range trust.Checks {
		record = record.With(check.Name, trust.Pass)
	}
	return record
}()

// fitted is a short fit, said to have passed its checks so that the tone is the numbers' own.
func fitted(s *stock.Stock) *brief.Brief {
	result := testkit.Must(fit.Run(context.Background(), job.Local(2), s, quick, nil))
	b := testkit.Must(publish.Brief(context.Background(), job.Local(2), result, passed, nil))
	b.Trust = passed
	return b
}

var fullLinks = &FullLinks{Refit: publish.Link, Model: publish.LinkModel, Renew: link.Renew, Shorten: advicelink.Encode}

// files are those of a site with short fits of Maine's stocks. One adaptive fit stands for all four.
var files = sync.OnceValue(func() map[string][]byte {
	files, site := map[string][]byte{}, []*brief.Brief{}
	add := func(name string, b brief.Brief) {
		b.Name = name
		files[b.SampleFile()], b.Sample, b.Warnings = b.Sample, nil, nil
		site = append(site, &b)
	}
	for _, name := range []string{"zone1a", "zone2a", "zone1", "zone2"} {
		add(name, *fitted(testkit.Must(maine.Stock(name))))
	}
	s := testkit.Must(maine.Stock("zone1a"))
	s.SetModel(adaptive.Choice{Model: adaptive.Adaptive})
	b := fitted(s)
	if err := b.Coarsen(); err != nil {
		panic(err)
	}
	for _, name := range maine.Names {
		add(name, *b)
	}
	files[brief.Index] = brief.PackSite(site)
	return files
})

type visit struct {
	*uitest.Screen
	t    *testing.T
	host *uitest.Host
	page *Page
}

func open(t *testing.T, fragment string) visit {
	return openOn(t, uitest.NewHost(), fullLinks, fragment)
}

func openOn(t *testing.T, host *uitest.Host, full *FullLinks, fragment string) visit {
	if len(host.Files) == 0 {
		host.Files = files()
	}
	p := New(host, full)
	host.Replace(fragment)
	p.Open(ui.ParseRoute(fragment).Query)
	return visit{host.Show(t, p.View), t, host, p}
}

func (v visit) settle() { v.host.Until(v.t, func() bool { return !v.page.task.Running() }) }

func (v visit) number(name, attribute string) float64 {
	v.t.Helper()
	v.settle()
	x, err := strconv.ParseFloat(v.Attr(name, attribute), 64)
	if err != nil {
		v.t.Fatalf("%s has no %s in:\n%s", name, attribute, v.Text())
	}
	return x
}

func (v visit) risk() float64 { v.t.Helper(); return v.number("risk-headline", "data-probability") }

func sampleOf(name string) advice.Sample {
	return testkit.Must(brief.ReadSample(files()[name+".draws.bin"]))
}

// projected is the engine's own answer for Zone 1A.
func projected(change func(*advice.Scenario)) advice.Outcome {
	sample := sampleOf("zone1a")
	sc := advice.DefaultScenario(sample.Stock)
	change(&sc)
	return testkit.Must(testkit.Must(advice.NewPosterior(sample)).Project(sc))
}

func TestEveryWhatIfReachesTheProjectionAndTheLink(t *testing.T) {
	for name, c := range map[string]struct {
		do   func(visit)
		want func(*advice.Scenario)
	}{
		"nothing": {func(visit) {}, func(*advice.Scenario) {}},
		"pounds":  {func(v visit) { v.Click("pounds"); v.Type("catch-input", "2,204,623") }, func(sc *advice.Scenario) { *sc = sc.WithCatch(1000) }},
		"inches": {
			func(v visit) { v.Click("inches"); v.Type("min-size", "2 1/2"); v.Type("max-size", "") },
			func(sc *advice.Scenario) { sc.MinSize, sc.MaxSize = 63.5, 0 },
		},
		"tolerance": {func(v visit) { v.Type("tolerance", "60") }, func(sc *advice.Scenario) { sc.Tolerance = 0.6 }},
		"horizon":   {func(v visit) { v.Choose("horizon", "2003, after 1 season") }, func(sc *advice.Scenario) { sc.Horizon = 2003 }},
		"outlook":   {func(v visit) { v.Choose("recruitment", "Long-term average") }, func(sc *advice.Scenario) { sc.Recruitment = advice.Average }},
		"mortality": {func(v visit) { v.Choose("mortality", "9.5% more die each year") }, func(sc *advice.Scenario) { sc.ExtraM = 0.1 }},
		"rate": {
			func(v visit) { v.Click("Share of stock"); v.Type("rate-input", "35") },
			func(sc *advice.Scenario) { sc.Landings, sc.Rate = nil, 0.35 },
		},
		"yearly": {
			func(v visit) {
				v.Click("Year by year")
				v.Type("catch-2002", "0")
				v.Type("catch-2005", "2500")
				v.Choose("horizon", "2007, after 5 seasons")
			},
			func(sc *advice.Scenario) { sc.Landings, sc.Horizon = []float64{0, 1500, 1500, 2500}, 2007 },
		},
	} {
		v := open(t, "#/risk?stock=zone1a")
		c.do(v)
		want := projected(c.want)
		// Between the levels that are projected, 200 draws leave an error of up to 0.035.
		testkit.Near(t, name, v.risk(), want.TotalBiomassLower, 0.035)
		testkit.Close(t, name+" biomass", v.page.answers.last.answer.End().Median, want.TotalBiomass[len(want.ByYear)].Median, 0.015)
		poor := projected(func(sc *advice.Scenario) { c.want(sc); sc.Recruitment = advice.Poor })
		testkit.Near(t, name+" poor", v.number("risk-poor", "data-probability"), poor.TotalBiomassLower, 0.035)

		again := open(t, strings.TrimPrefix(v.Attr("share-link", "value"), v.host.Base()))
		if again.risk() != v.risk() || again.Text() != v.Text() {
			t.Errorf("%s: the link shows\n%s\nnot\n%s", name, again.Text(), v.Text())
		}
		if v.Click("clear-what-ifs"); len(v.page.units.conditions(v.page.steady(), false)) > 0 {
			t.Errorf("%s is not cleared", name)
		}
	}
}

func TestTheSentenceReadsWellAtEveryCatchAndNeverFalls(t *testing.T) {
	v, last := open(t, "#/risk?stock=zone1a&catch=0"), 0.0
	v.Expect("fewer than")
	for landings := 0.0; landings < 1e9; landings = max(landings+100, 1.05*landings*landings/3000) {
		v.Send("catch-slider", ui.Event{Value: exact(landings)}, "input")
		if risk := v.risk(); risk < last || strings.Contains(v.Text(), "NaN") || strings.Contains(v.Text(), "Inf") {
			t.Fatalf("risk goes from %v to %v at %v t:\n%s", last, risk, landings, v.Text())
		}
		last = v.risk()
		testkit.Near(t, "icons", v.number("limit-icons", "data-count"), 100*v.number("risk-headline", "data-below-limit"), 0.501)
		if !v.page.answers.last.fallFlatters() {
			testkit.Near(t, "icons", v.number("risk-icons", "data-count"), 100*last, 0.501)
		}
	}
	v.Expect("cannot be landed. Trying would bring in only about")
	if len(v.host.History) != 1 {
		t.Errorf("a drag made history: %q", v.host.History)
	}
}

func TestTheLargestCatchKeepsToTheRisk(t *testing.T) {
	v := open(t, "#/risk?stock=zone2a")
	v.Choose("accept", "25 in 100")
	v.Click("use-largest")
	within, landings := v.risk(), v.number("risk-headline", "data-catch")
	v.Type("catch-input", exact(landings+v.page.units.axis(v.page.question).fine()))
	if within > 0.25 || v.risk() <= 0.25 {
		t.Errorf("the risk is %v at %v t, and %v a step above", within, landings, v.risk())
	}
	v.Expect("if the stock is not to shrink", "If it may shrink towards its target: up to")
	v = open(t, "#/risk?mortality=1")
	v.settle()
	v.Expect("Nothing.", "Even with no fishing")
}

func TestTablesHoldEachMeasure(t *testing.T) {
	v := open(t, "#/risk?stock=zone1a")
	want := projected(func(sc *advice.Scenario) { *sc = sc.WithCatch(2000) })
	chances := map[brief.Column]float64{
		brief.Smaller: want.TotalBiomassLower, brief.LessToFish: want.ExploitableBiomassLower, brief.FewerRecruits: want.RecruitsLower,
		brief.BelowTarget: want.BelowTarget, brief.BelowLimit: want.BelowLimit, brief.Shortfall: want.Shortfall,
	}
	for _, m := range measures {
		v.Choose("measure", m.label)
		clear(v.host.Downloads)
		v.Click("by-year-csv")
		v.Click("by-outlook-csv")
		for name, data := range v.host.Downloads {
			_, row, _ := strings.Cut(string(data), "\n2000,")
			cells := strings.Split(strings.Fields(row)[0], ",")
			cell := map[bool]string{true: cells[3], false: cells[0]}[strings.Contains(name, "by-year")]
			testkit.Near(t, name, testkit.Must(strconv.ParseFloat(cell, 64)), 100*chances[m.column], 3.5)
		}
	}
}

func TestPinsKeepTheirOwnScenarios(t *testing.T) {
	v := open(t, "#/risk?stock=zone1a")
	var risks []float64
	for _, step := range []func(){
		func() { v.Click("Year by year") }, func() { v.Type("catch-2003", "0") },
		func() { v.Click("Zone 2, east") }, func() { v.Choose("past-landings", "As recorded") }, func() { v.Click("Same each year") },
	} {
		step()
		risks = append(risks, v.risk())
		v.Click("pin")
	}
	v.Expect("Four are pinned")
	v = open(t, v.host.Address())
	for i, want := range risks[:maxPins] {
		testkit.Near(t, "pin", v.number(fmt.Sprint("pin-", i+1), "data-probability"), want, 0)
	}
	v.Click("pin-1-remove")
	v.Click("pin-1-show")
	if v.risk() != risks[1] || len(v.page.pins) != 3 {
		t.Errorf("showing the second pin gave %v, not %v", v.risk(), risks[1])
	}
}

func TestThePageIsFrankAboutMaine(t *testing.T) {
	v := open(t, "#/risk?stock=zone1a&catch=750")
	v.Expect("not today’s advice", "end in 2001", "more hopeful than the published report", "about 35 in 100", "overstate the latest stock", "Published report", "Last season (2001): 1,676")
	v.Expect("growing by 2006", "dive survey fell by about half")
	v.Type("min-size", "60")
	if v.settle(); strings.Contains(v.Text(), "Published report") {
		t.Error("the report's risks are marked on the curve of another scenario")
	}
	if v.Click("Zone 2, east"); strings.Contains(v.Text(), "more hopeful") || v.page.MinSize != 60 || v.page.level() != 750 {
		t.Errorf("Zone 2 has %+v", v.page.Scenario)
	}
}

func TestAnOutlookWorseThanPoorIsExplained(t *testing.T) {
	const note = "“Average” is riskier than “Poor”"
	open(t, "#/risk?stock=zone2a").Expect(note)
	if strings.Contains(open(t, "#/risk?stock=zone1a").Text(), note) {
		t.Error("Zone 1A has the note, but its poor outlook is the worse")
	}
}

func TestAShareIsOfTheFishableStock(t *testing.T) {
	v := open(t, "#/risk?stock=zone1a&rate=0.2")
	v.settle()
	v.Expect("20% of the fishable stock a year", "That lands about 1,")
}

func TestRefusedInputChangesNothing(t *testing.T) {
	v := open(t, "#/risk?stock=zone1a")
	for _, c := range [][3]string{
		{"catch-input", "-5", "Enter 0 or more"}, {"catch-input", "lots", "Enter a number"},
		{"min-size", "90", "above the smallest"}, {"max-size", "2 3/0", "Enter a size"}, {"tolerance", "101", "from 0 to 100"},
	} {
		v.Type(c[0], c[1])
		if v.Expect(c[2]); v.page.String() != "stock:zone1a:catch:1500" || v.Attr(c[0], "value") != c[1] {
			t.Errorf("%q gave %s", c[1], v.page)
		}
	}
	v.Type("min-size", "2.06")
	v.Expect("outside the model’s sizes")
}

func TestNoOldAnswerStandsForANewQuestion(t *testing.T) {
	host := uitest.NewHost()
	host.Files = map[string][]byte{brief.Index: files()[brief.Index]}
	v := openOn(t, host, nil, "#/risk?stock=zone1a")
	v.Type("min-size", "60")
	for _, step := range []func(){func() {}, func() { v.Click("cancel") }, func() { v.Click("Work it out"); v.settle() }} {
		if step(); v.Attr("risk-headline", "data-probability") != "" || !strings.Contains(v.HTML(), " inert") {
			t.Errorf("an answer is shown:\n%s", v.Text())
		}
	}
	host.Files = files()
	v.Click("retry")
	testkit.Near(t, "risk", v.risk(), projected(func(sc *advice.Scenario) { sc.MinSize = 60 }).TotalBiomassLower, 0.035)
}

func TestALinkedStockIsFittedOnceAndSaysIfItDidNotConverge(t *testing.T) {
	s := testkit.Must(maine.Stock("zone2"))
	s.Name, s.WeightUnit, s.SizeUnit = "<script>", "kg", "cm"
	address := testkit.Must(publish.Address(s, quick, trust.Record{}))
	v := open(t, address)
	v.Expect("Fitting the model on this device")
	v.settle()
	v.Click("pin")
	v.Expect("kilograms", "<script>")
	// Two charts, the largest catch, the pin and the tables.
	if n := strings.Count(v.Text(), "did not converge, so do not rely on these"); n != 5 || v.Attr("trust", "data-verdict") != "fail" || strings.Contains(v.HTML(), "<script>") {
		t.Errorf("%d cautions in:\n%s", n, v.Text())
	}
	never := *fullLinks
	never.Refit = func(context.Context, job.Runner, string, adaptive.Model, job.Progress) (*brief.Brief, error) {
		return nil, errors.New("fitted again")
	}
	if again := openOn(t, v.host.NewTab(), &never, v.host.Address()); again.risk() != v.risk() || len(again.page.pins) != 1 {
		t.Errorf("the stored fit gives %v, not %v", again.risk(), v.risk())
	}

	s.Indices, s.CatchSizes = nil, stock.Sizes{}
	for want, address := range map[string]string{
		"cut short":      address[:len(address)-40],
		"no upper bound": testkit.Must(publish.Address(s, fit.Settings{Chains: 1, Draws: 20, MaxDraws: 20}, trust.Record{})),
	} {
		v := open(t, address)
		v.settle()
		v.Expect(want, "Start from the front page")
	}
}

func TestSizesInSixteenths(t *testing.T) {
	inches := scaleOf("mm", "in")
	if got := []string{inches.size(52.4), inches.size(76.2), inches.size(60), inches.size(0)}; !slices.Equal(got, []string{"2 1/16", "3", "2.362", ""}) {
		t.Error(got)
	}
	for text, want := range map[string]float64{"2 1/16": 52.3875, "2-1/16": 52.3875, "1/2": 12.7, "2,5": 63.5, " ": 0} {
		testkit.Near(t, text, testkit.Must(inches.parseSize(text)), want, 1e-9)
	}
	for _, text := range []string{"21/16", "-2", "-1/2", "1 2 3/4", "a/b", "/"} {
		if x, err := inches.parseSize(text); err == nil {
			t.Errorf("%q is read as %v", text, x)
		}
	}
}
