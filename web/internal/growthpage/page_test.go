package growthpage

import (
	"encoding/json"
	"fmt"
	"net/url"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/growth"
	"echino/internal/core/project"
	"echino/internal/table"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
	"echino/internal/ui"
	"echino/internal/ui/uitest"
	"echino/web/internal/workspace"
)

// visit is the page on a screen.
type visit struct {
	*uitest.Screen
	t    *testing.T
	host *uitest.Host
	ws   *workspace.Workspace
}

func open(t *testing.T, from string) visit {
	t.Helper()
	host := uitest.NewHost()
	page := New(host)
	page.Open(url.Values{"from": {from}})
	return visit{host.Show(t, page.View), t, host, workspace.For(host)}
}

// click presses a button, and waits for any work that follows.
func (v visit) click(name string) {
	v.t.Helper()
	v.Click(name)
	v.settle()
}

func (v visit) settle() {
	v.t.Helper()
	v.host.Until(v.t, func() bool { return !strings.Contains(v.HTML(), `data-state="running"`) })
	for _, bad := range []string{"NaN", "Inf ", "%!", "internal error"} {
		if strings.Contains(v.Text(), bad) {
			v.t.Fatalf("the page shows %q: %s", bad, v.Text())
		}
	}
}

func (v visit) upload(input, name string, data []byte) {
	v.t.Helper()
	v.Upload(input+"-file", ui.File{Name: name, Data: data})
	v.settle()
}

// steady is a table of returns on a von Bertalanffy curve with L∞ 100 and K 0.12, in a unit.
func steady(unit string, perMM float64) []byte {
	text := fmt.Sprintf("size (%s),increment (%[1]s)\n", unit)
	for size := 30.0; size < 100; size++ {
		text += fmt.Sprintf("%g,%g\n", size*perMM, perMM*(0.113*(100-size)+float64(int(size)%5-2)*0.6))
	}
	return []byte(text)
}

func TestEveryPublicTagFileGoesThroughEveryStep(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testkit.Shared(t, "data/public/tags"), "*.csv"))
	shows := map[string]string{"bonito.csv": "no finite L∞", "red-urchin.csv": "346.728", "abalone-black-island.csv": "277.012"}
	for _, path := range paths {
		v, name := open(t, "tags"), filepath.Base(path)
		v.upload("tags", name, testkit.Read(t, path))
		v.click("growth-next")
		v.Expect("fitted to "+name, shows[name])
		v.click("growth-next")
		v.Expect("Counting", "Each row is a starting class")
		v.click("growth-next")
		v.Expect("Rate of increase", "Each column is a starting class")
	}
}

func TestPublicProjectionMatrices(t *testing.T) {
	v := open(t, "matrix")
	for name, lambda := range map[string]string{"teasel": "2.3340", "whale": "1.0254", "hudsonia_A85": "0.9593", "tortoise_med.high": "0.9581"} {
		v.upload("projection-table", name+".csv", testkit.Read(t, testkit.Shared(t, "data/public/matrices/"+name+".csv")))
		v.Expect(lambda, "Elasticity of λ")
	}
}

func TestSitesExampleGivesMainesCurveAndTheUserMayOverrule(t *testing.T) {
	v := open(t, "sites")
	v.Expect("Worked example", "Northeast barren")
	v.click("growth-next")
	v.Expect("0.1006 a year", "standard error 0.0425", "0.9412", "outlier in K", "least at 65 mm")
	v.Check("use-site-1", true)
	if strings.Contains(v.Text(), "0.1006") {
		t.Error("keeping the outlier changed nothing")
	}
	for _, site := range []string{"1", "2", "3", "4"} {
		v.Check("use-site-"+site, false)
	}
	v.Expect("only 2 are left")
	v.click("Go back to the test’s choice of sites")
	v.click("Use it")
	v.click("send-matrix")
	for j, p := range testkit.Expected(t).GrowthFirstRow {
		testkit.Near(t, "first row", v.ws.Stock().GrowthMatrix()[0][j], p, 0.001)
	}
	if !slices.Contains(v.ws.Stock().Notes, exampleNote) {
		t.Errorf("the stock's notes are %q", v.ws.Stock().Notes)
	}
}

// This is matrix 15 of Rogers-Bennett and Rogers (2006).
func TestTypedCurveOnListedClassesIsSavedAsCSV(t *testing.T) {
	v := open(t, "curve")
	v.click("Matrix")
	v.Choose("class-layout", "Any widths")
	v.Type("class-edges", "0, 50, 40")
	v.Expect("40 follows 50")
	v.Type("class-edges", "0 50 100 150 200 250")
	v.settle()
	v.Send("matrix-limits-fold", ui.Event{Checked: true}, "toggle")
	v.Expect("0.354", "0.438")
	v.Click("save-matrix")
	m := testkit.Must(testkit.Must(table.Read("growth.csv", v.host.Downloads["growth.csv"])).Matrix())
	for k, p := range []float64{.60, .58, .75, .93, 1} {
		testkit.Near(t, "diagonal", m.Values[k][k], p, 0.01)
	}
}

func TestChangingTheKindOfCurveLosesNothing(t *testing.T) {
	v := open(t, "curve")
	v.Choose("typed-kind", "von Bertalanffy")
	v.Type("typed-linf", "120")
	v.Expect("parameter k")
	v.Choose("typed-kind", "Gaussian")
	v.Choose("typed-kind", "von Bertalanffy")
	v.Type("typed-k", "0.2")
	v.click("Curve")
	if c, ok := Chosen(v.ws); !ok || c.Example || c.Estimate.Curve.P != [3]float64{120, 0.2} {
		t.Errorf("chose %+v", c)
	}
}

func TestOddCurvesAreDrawnOrExplained(t *testing.T) {
	v := open(t, "curve")
	for _, c := range []growth.Curve{
		{Kind: growth.Bertalanffy, P: [3]float64{1e-3, 900}}, {Kind: growth.Bertalanffy, P: [3]float64{1e12, 1e-12}},
		{Kind: growth.Gaussian, P: [3]float64{5, 300, 0.01}}, {Kind: growth.Gaussian, P: [3]float64{5, -900, 1}},
		{Kind: growth.Tanaka, P: [3]float64{1e-20, -50, 1e9}}, {Kind: growth.Tanaka, P: [3]float64{0.5, 9000, 0.5}},
		{Kind: growth.DoseResponse, P: [3]float64{1e5, 1, 1e4}}, {Kind: growth.InverseLogistic, P: [3]float64{1e-9, -5, -4}},
	} {
		workspace.Section[choices](v.ws, choicesSection).Typed = &typedCurve{Curve: c, Margin: 1, SD: 3}
		for _, step := range stepNames {
			v.click(step) // fails on a NaN
		}
		if text := v.Text(); !strings.Contains(text, "Rate of increase") && !strings.Contains(text, "Check its parameters") {
			t.Errorf("%v: %s", c, text)
		}
	}
}

func TestTheStockGetsTheSameMatrixInAnyUnitAndUndoTakesItBack(t *testing.T) {
	var rows [][]float64
	for unit, perMM := range map[string]float64{"mm": 1, "cm": 0.1} {
		v := open(t, "tags")
		before := v.ws.Stock()
		v.upload("tags", "mine.csv", steady(unit, perMM))
		v.click("Use it")
		v.click("send-matrix")
		v.Expect("How the assessment changes", "The new growth takes the biomass in 2002 from")
		rows = append(rows, v.ws.Stock().Growth.Matrix[0])
		if notes := strings.Join(v.ws.Stock().Notes, " "); strings.Contains(notes, "rowth") {
			t.Errorf("the notes still say %q", notes)
		}
		v.click("undo-matrix")
		if v.ws.Stock() != before || strings.Contains(v.Text(), "How the assessment changes") {
			t.Error("undo left the new growth")
		}
	}
	for j := range rows[0] {
		testkit.Near(t, "first row", rows[0][j], rows[1][j], 1e-5)
	}
}

func TestAGeneralStockLendsItsClassesButTakesNoMatrix(t *testing.T) {
	v := open(t, "tags")
	v.ws.Add(project.Project{Stock: stocks.Crab()})
	v.upload("tags", "mine.csv", steady("mm", 1))
	v.click("Matrix")
	v.Choose("class-layout", "The stock’s")
	v.settle()
	if classes := testkit.Must(classesOf(v.ws.Stock(), "cm")); classes.Count() != 6 || classes.Edges[0] != v.ws.Stock().General.Edges[0]/10 {
		t.Errorf("the classes are %v", classes)
	}
	v.click("Use it")
	if v.Expect("A matrix cannot be sent to Made-up crab"); strings.Contains(v.HTML(), "send-matrix") {
		t.Error("the page offers to send one")
	}
}

func TestUnusableInputIsExplained(t *testing.T) {
	v := open(t, "tags")
	v.upload("tags", "few.csv", []byte("l1,l2\n50,60\n55,62\n"))
	v.Expect("too few animals")
	v.upload("tags", "same.csv", []byte("l1,l2\n"+strings.Repeat("50,60\n", 9)))
	v.click("Matrix")
	v.Expect("same size at release")
	v.click("Go to Data")
	v.upload("tags", "mine.csv", steady("mm", 0.1))
	v.click("Use it")
	before := v.ws.Stock()
	v.Choose("matrix-method", "Counting")
	v.click("send-matrix")
	v.Expect("No animal was counted")
	v.Choose("matrix-method", "Semi-empirical")
	v.click("send-matrix")
	v.Expect("Check the unit of size")
	v.Type("survival", "0.5, 0.6")
	v.settle()
	v.Expect("2 values for 10 classes")
	if v.ws.Stock() != before {
		t.Error("a refused matrix reached the stock")
	}
}

func TestCancelledWorkWaitsToBeStartedAgain(t *testing.T) {
	v := open(t, "tags")
	v.Click("Curve")
	v.click("cancel")
	v.Expect("Cancelled")
	v.click("Start again")
	v.Expect("The Tanaka curve fits best")
}

func workedThrough(t *testing.T) visit {
	v := open(t, "tags")
	v.upload("tags", "mine.csv", steady("mm", 1))
	v.click("Curve")
	v.Choose("growth-curve", "von Bertalanffy")
	v.Type("bayes-draws", "100")
	v.click("run-bayes")
	v.click("Use it")
	v.Type("survival", "0.9")
	v.click("send-matrix")
	return v
}

// reopen shows a project's file with no workers, so that nothing can be fitted again.
func reopen(t *testing.T, file []byte) visit {
	t.Helper()
	v := open(t, "tags")
	v.ws.Add(*testkit.Must(project.Decode(file)))
	v.host.Pool = nil
	v.Click("Curve")
	v.Expect("the von Bertalanffy curve from the Bayesian fit to mine.csv", "Fit and convergence")
	return v
}

func TestInputsAndResultsAreSavedWithTheProject(t *testing.T) {
	first := workedThrough(t)
	saved := testkit.Must(first.ws.Snapshot())
	file := testkit.Must(project.Encode(&saved))
	want, _ := Chosen(first.ws)
	if got, ok := Chosen(reopen(t, file).ws); !ok || !reflect.DeepEqual(got, want) || got.Estimate.Curve.Kind != growth.Bertalanffy {
		t.Errorf("chose %+v, want %+v", got, want)
	}
}

func TestOtherDataOutdateTheBayesianFit(t *testing.T) {
	v := workedThrough(t)
	v.click("Data")
	v.upload("tags", "other.csv", steady("mm", 2))
	v.click("Curve")
	if text := v.Text(); strings.Contains(text, "Fit and convergence") || !strings.Contains(text, "fitted to other.csv") {
		t.Error(text)
	}
}

func TestSectionsOfTheFirstFormatStillOpen(t *testing.T) {
	saved := testkit.Must(open(t, "tags").ws.Snapshot())
	if err := json.Unmarshal(testkit.Read(t, "testdata/sections-v1.json"), &saved.Sections); err != nil {
		t.Fatal(err)
	}
	if c, ok := Chosen(reopen(t, testkit.Must(project.Encode(&saved))).ws); !ok || c.Unit != "mm" {
		t.Errorf("chose %+v", c)
	}
}

func TestAColumnThatCouldBeATimeIsAskedAbout(t *testing.T) {
	v := open(t, "tags")
	text := strings.ReplaceAll(string(steady("mm", 1)), "\n", ",400\n")
	v.upload("tags", "tags.csv", []byte(strings.Replace(text, ",400", ",out", 1)))
	v.Expect(`but "out" could`, "Not chosen")
	v.Choose("tags-column-years", "None")
	v.Expect("Columns read", `Left out: "out"`, "out for one year")
	v.Choose("tags-column-years", "out (days)")
	v.Expect(`"out" as the time at liberty, in days`)
	v.settle()
}

func TestSitesAndMatricesListTheirColumns(t *testing.T) {
	for from, want := range map[string]string{"sites": "as the CV of K", "matrix": "as the rates from each class"} {
		v := open(t, from)
		v.settle()
		v.Expect("Columns read", want)
	}
}
