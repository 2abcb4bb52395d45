package mortalitypage

import (
	"net/url"
	"strings"
	"testing"

	"echino/internal/core/mortality/example"
	"echino/internal/core/mortality/sizefreq"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
	"echino/internal/ui"
	"echino/internal/ui/uitest"
	"echino/web/internal/growthpage"
)

// visit is the page as a user sees it.
type visit struct {
	*uitest.Screen
	*page
	t       *testing.T
	browser *uitest.Host
}

func open(t *testing.T, host *uitest.Host, method string) visit {
	p := New(host).(*page)
	p.Open(url.Values{"method": {method}})
	return visit{host.Show(t, p.View), p, t, host}
}

func (v visit) paste(id string, text []byte) {
	v.Type(id+"-paste", string(text))
	v.Click(id + "-read")
}

func (v visit) run(method string) {
	v.t.Helper()
	v.Click(method + "-run")
	v.finish(method)
}

func (v visit) finish(method string) {
	v.t.Helper()
	v.browser.Until(v.t, func() bool { return v.Attr(method+"-status", "data-state") != string(ui.Running) })
}

func (v visit) lacks(text string) {
	v.t.Helper()
	if strings.Contains(v.HTML(), text) {
		v.t.Errorf("the page still has %q", text)
	}
}

func (v visit) priorOnM() stock.Prior {
	prior, _ := v.ws.Stock().Prior(stock.M)
	return prior
}

// ownSizes opens the user's own data, with the example's sizes and tags pasted in.
func ownSizes(t *testing.T) visit {
	v := open(t, uitest.NewHost(), "sizes")
	sizes, tags, _ := example.Sizes()
	v.Click("My data")
	v.Expect("Add sizes, tag returns or both")
	v.paste("sizes-table", sizes)
	v.paste("tags-table", tags)
	return v
}

func TestTheExampleIsFittedAndLabelledButNotSaved(t *testing.T) {
	v := open(t, uitest.NewHost(), "")
	v.finish("sizes")
	v.Expect("These data are simulated", "Second step", "Without fishing")
	v.Click("sizes-fitted-csv")
	if csv := string(v.browser.Downloads["sizes-fitted.csv"]); !strings.Contains(csv, "Simulated data") {
		t.Error(csv)
	}
	if sections := testkit.Must(v.ws.Snapshot()).Sections; len(sections) > 0 {
		t.Errorf("the project gained %s", sections)
	}
}

func TestAnEstimateBecomesThePriorUnlessItIsOutOfDate(t *testing.T) {
	v := ownSizes(t)
	v.run("sizes")
	v.lacks("imulated data")
	before := v.priorOnM()
	v.Click("sizes-use-prior")
	z := v.sizes.current().Result.Estimates[sizefreq.Z]
	testkit.Close(t, "centre", v.priorOnM().Centre, z.Value, 0.005)
	testkit.Close(t, "spread", v.priorOnM().Spread, *z.SE/z.Value, 0.01)
	if v.Click("sizes-prior-undo"); v.priorOnM() != before {
		t.Error("Undo did not bring the old prior back")
	}

	v.Type("sizes-width", "10")
	v.Expect("Out of date", "Run it again first")
	v.Type("sizes-width", "")
	v.lacks("Out of date")
}

func TestAGeneralStockIsToldWhereThePriorGoes(t *testing.T) {
	v := ownSizes(t)
	v.ws.Edit("another stock", func(s *stock.Stock) { *s = *stocks.Crab() })
	v.run("sizes")
	v.Expect("is a general stock", "lognormal", "Open its parameters")
	v.lacks("sizes-use-prior")
}

func TestEachAnalysisSaysWhatItCannotGive(t *testing.T) {
	v := ownSizes(t)
	v.Check("sizes-use-sizes", false)
	v.run("sizes")
	v.Expect("Tag returns alone give no estimate of mortality")
	v.Check("sizes-use-sizes", true)
	v.Check("sizes-use-tags", false)
	v.run("sizes")
	v.Expect("Sizes alone give only μK/Z")
	v.lacks("sizes-use-prior")

	v.Choose("sizes-treat-muK", "Fixed")
	v.Type("sizes-value-muK", "0")
	v.Expect("Give a value of at least 0.0001")
	v.Type("sizes-value-muK", "0.3")
	v.run("sizes")
	v.Expect("Use as the prior on M", "takes μK as exact")
}

func TestOneTableServesBothSitesOfTheTwoStepEstimate(t *testing.T) {
	v := ownSizes(t)
	unfished, _, fished := example.Sizes()
	both := "site,size (mm),count\n"
	for i, text := range [][]byte{fished, unfished} {
		for _, row := range strings.Fields(string(text))[2:] {
			both += []string{"open,", "reserve,"}[i] + row + "\n"
		}
	}
	v.paste("sizes-table", []byte(both))
	v.Choose("sizes-table-filter", "site")
	v.Click("fished-copy")
	v.Check("sizes-table-filter-0-1", true)
	v.Check("fished-table-filter-0-0", true)
	v.run("sizes")
	v.Expect("needs a legal size")
	v.Type("sizes-legal", "76")
	v.run("sizes")
	f := v.sizes.current().Result.Fished.Estimates[sizefreq.F]
	testkit.Near(t, "F", f.Value, example.FishedF, 2**f.SE)
}

func TestABadCellIsNamedAndTheTableKept(t *testing.T) {
	v := ownSizes(t)
	v.paste("sizes-table", []byte("size,count\n10,2\n-3,1\n"))
	v.Expect(`row 3, column "size"`, "2 rows")
}

func TestPublicSizesLoadFilterAndFit(t *testing.T) {
	for name, column := range map[string]string{"naples-reef-urchins.csv": "COMMON_NAME", "pisco-urchins.csv": "classcode"} {
		v := open(t, uitest.NewHost(), "sizes")
		v.Click("My data")
		v.Upload("sizes-table-file", ui.File{Name: name, Data: testkit.Read(t, testkit.Shared(t, "data/public/sizes/"+name))})
		v.WaitFor("sizes-table-summary")
		v.run("sizes")
		v.Expect("2 species, which are pooled")
		v.Choose("sizes-table-filter", column)
		v.Check("sizes-table-filter-0-0", true)
		v.run("sizes")
		v.Expect("μK/Z: Growth rate over mortality")
		v.lacks("which are pooled")
	}
}

// ownSurveys opens the user's own surveys, with no growth curve yet.
func ownSurveys(t *testing.T, host *uitest.Host) visit {
	v := open(t, host, "surveys")
	v.Click("My data")
	v.paste("densities-table", []byte("area,site,year,density,se\n<b>Bay,1,2001,10,0.2\n<b>Bay,1,2003,8,0.2\n<b>Bay,1,2004,7,0.2\n"))
	v.paste("survey-sizes-table", []byte("area,site,year,size (mm),count\n<b>Bay,1,2001,90,900\n<b>Bay,1,2003,91,900\n<b>Bay,1,2004,92,900\n"))
	return v
}

func TestSurveysNeedACurveAndThenGiveAPrior(t *testing.T) {
	v := ownSurveys(t, uitest.NewHost())
	v.Expect("<b>Bay has no growth curve")
	v.paste("curves-table", []byte("curve,linf,k,sd\nvon Bertalanffy,120,0.2,3\n"))
	v.run("surveys")
	v.lacks("<b>")
	v.Click("surveys-use-prior")
	// With no small animals, M is the slope of the log density.
	testkit.Near(t, "M", v.priorOnM().Centre, 0.117, 0.004)
}

// fitGrowth fits curves to tag returns on the Growth page.
func fitGrowth(t *testing.T, host *uitest.Host, tags []byte) {
	t.Helper()
	p := growthpage.New(host)
	p.Open(url.Values{})
	screen := host.Show(t, p.View)
	screen.Type("tags-paste", string(tags))
	screen.Click("tags-read")
	screen.Click("Curve")
	host.Until(t, func() bool { return !strings.Contains(screen.HTML(), `data-state="running"`) })
}

func TestTheGrowthPageLendsItsCurveAndItsTags(t *testing.T) {
	v := ownSurveys(t, uitest.NewHost())
	_, tags, _ := example.Sizes()
	fitGrowth(t, v.browser, tags)
	v.Open(url.Values{"method": {"surveys"}})
	v.Expect("fitted to pasted cells", fromGrowth)
	v.run("surveys")
	v.Expect("Use as the prior on M")

	refit := func(text string) {
		fitGrowth(t, v.browser, []byte(string(tags)+text))
		v.Open(url.Values{"method": {"surveys"}})
	}
	refit("50,30,1\n")
	v.Expect("Out of date")
	v.Click("surveys-keep-0")
	v.run("surveys")
	refit("50,10,1\n")
	v.Expect(fromKept)
	v.lacks("Out of date")

	v.Click("Sizes and tags")
	v.Click("My data")
	v.Click("tags-copy")
	v.Expect("61 rows")
}

func TestAPlanStartsFromTheUsersFit(t *testing.T) {
	v := ownSizes(t)
	v.run("sizes")
	v.Click("Planning")
	v.Choose("plan-case", "My fit to sizes and tags")
	v.Type("plan-tags", "3")
	v.Expect("the number of tags is 3")
	v.Type("plan-tags", "20")
	v.Type("plan-replicates", "3")
	v.run("plan")
	v.Expect("With 400 sizes and 20 tags", "when the truth is 0.104")
	v.Click("Less and more effort")
	v.run("plan")
	v.Expect("200 sizes and 10 tags", "1,600 sizes and 80 tags")
	v.Click("All the paper’s cases")
	v.Type("plan-replicates", "2")
	v.run("plan")
	v.Expect("Half missed at 40 mm", "14.2 (48.7)")
	if got := v.browser.Address(); got != "#/mortality?method=plan" {
		t.Error(got)
	}
}

func TestWorkBelongsToItsProject(t *testing.T) {
	v := ownSizes(t)
	v.run("sizes")
	if err := v.ws.SelectBuiltIn("zone2"); err != nil {
		t.Fatal(err)
	}
	v.Expect("These data are simulated")
	if err := v.ws.SelectBuiltIn("zone1a"); err != nil {
		t.Fatal(err)
	}
	v.Expect("Use as the prior on M")
	v.lacks("imulated data")
}

func TestTheMenusOfferEveryAnswerToAQuestion(t *testing.T) {
	v := open(t, uitest.NewHost(), "sizes")
	v.Click("My data")
	v.paste("sizes-table", []byte("length,males,females\n10,1,2\n15,3,4\n20,5,1\n"))
	v.Expect("holds counts")
	v.Choose("sizes-table-column-count", "males + females")
	v.Expect("Columns read", `"males", "females" as the counts`)
	v.Choose("sizes-table-column-count", "None")
	v.Expect(`Left out: "males", "females"`)

	v.paste("tags-table", []byte("L1,L2,time\n50,60,400\n"))
	v.Expect(`but "time" could`)
	v.Choose("tags-table-column-years", "time (days)")
	v.Expect(`"time" as the time at liberty, in days`)

	v.Click("Surveys")
	v.Expect("Densities: ", "Survey sizes: ", "Growth curves: ")
	v.finish("surveys")
}
