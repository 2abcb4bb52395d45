package fitview

import (
	"context"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"echino/internal/core/advice"
	"echino/internal/core/fit"
	"echino/internal/core/maine"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/table"
	"echino/internal/tabular"
	"echino/internal/testkit"
)

// short fits a changed Zone 1A with too few draws to converge.
func short(change func(*stock.Stock)) *Fit {
	s := testkit.Must(maine.Stock("zone1a"))
	change(s)
	return New(testkit.Must(fit.Run(context.Background(), job.Local(2), s, fit.Settings{Chains: 2, Draws: 40, MaxDraws: 40}, nil)))
}

var zone1a = sync.OnceValue(func() *Fit { return short(func(*stock.Stock) {}) })

func project(f *Fit, catches ...float64) *Advice {
	var scenarios []advice.Scenario
	for _, landings := range catches {
		scenarios = append(scenarios, advice.DefaultScenario(f.Stock).WithCatch(landings))
	}
	return testkit.Must(f.Project(context.Background(), job.Local(1), scenarios, nil))
}

// everything renders all that a classic fit has.
func everything(t *testing.T, f *Fit) map[string]string {
	t.Helper()
	both := Comparison{A: f, B: zone1a()}
	sections := []Section{f.Trends(), f.Yearly(), f.Summary(), f.Observed(), f.Posterior(), f.Published(), f.Settings(), both.Differences()}
	if !f.Unbounded {
		a := project(f, 0, 750, 1e9)
		both.AdviceA, both.AdviceB = a, project(both.B, 0, 750, 1e9)
		sections = append(sections, a.Risks(), a.Projections(), a.PublishedRisks())
	}
	return render(t, append(sections, both.Results()))
}

// render returns each figure's SVG and each table's CSV, by ID.
func render(t *testing.T, sections []Section) map[string]string {
	t.Helper()
	files := map[string]string{}
	for _, s := range sections {
		s = s.Unfolded()
		for _, figure := range s.Figures {
			files[figure.ID] = figure.Build().SVG()
			checkXML(t, figure.ID, files[figure.ID])
		}
		for _, one := range s.Tables {
			files[one.ID] = string(one.CSV())
			if i := slices.IndexFunc(one.Rows, func(row []tabular.Cell) bool { return len(row) != len(one.Header) }); i >= 0 {
				t.Errorf("row %d of %s does not match its header", i, one.ID)
			}
		}
	}
	for id, text := range files {
		if strings.Contains(text, "NaN") || strings.Contains(text, "Inf") || strings.Contains(text, "%!") {
			t.Errorf("%s holds what is no number:\n%.600s", id, text)
		}
	}
	return files
}

func checkXML(t *testing.T, id, text string) {
	t.Helper()
	for d := xml.NewDecoder(strings.NewReader(text)); ; {
		if _, err := d.Token(); errors.Is(err, io.EOF) {
			return
		} else if err != nil {
			t.Fatalf("%s: %v", id, err)
		}
	}
}

// column reads the numbers under a heading from a table's file.
func column(t *testing.T, csv []byte, heading string) (values []float64) {
	t.Helper()
	rows := testkit.Must(table.Cells(csv))
	at := slices.IndexFunc(rows[0], func(h string) bool { return strings.HasPrefix(strings.TrimPrefix(h, "\ufeff"), heading) })
	if at < 0 {
		t.Fatalf("no column %q in %q", heading, rows[0])
	}
	for _, row := range rows[1:] {
		values = append(values, testkit.Must(strconv.ParseFloat(row[at], 64)))
	}
	return values
}

func TestEveryResultOfAShortRunCarriesTheCaveat(t *testing.T) {
	files := everything(t, zone1a())
	for _, id := range []string{
		"landings", "index-1", "total-biomass", "exploitable-biomass", "recruitment", "exploitation", "parameters", "quantities", "stock-recruitment",
		"catch-sizes", "projected-biomass", "projected-paths", "cumulative", "traces", "stock-status", "summary-table", "risk-table", "published-table",
		"published-risk-table", "compare-risk-table",
	} {
		if text, ok := files[id]; !ok || strings.Contains(text, "nothing to plot") {
			t.Errorf("%s is missing or empty", id)
		}
	}
	for id, text := range files {
		isInput := id == "landings" || strings.HasSuffix(id, "settings-table")
		if strings.Contains(text, "did not converge") == isInput {
			t.Errorf("%s has the caveat: %v", id, isInput)
		}
	}
}

func TestAConvergedRunHasNoCaveat(t *testing.T) {
	converged := *zone1a().Result
	converged.Diagnostics.Converged = true
	for id, text := range everything(t, New(&converged)) {
		if !strings.HasPrefix(id, "compare") && strings.Contains(text, "did not converge") {
			t.Errorf("%s has the caveat", id)
		}
	}
}

func TestWordsStandInForUnboundedBiomass(t *testing.T) {
	f := short(func(s *stock.Stock) { s.Indices, s.CatchSizes = nil, stock.Sizes{} })
	files := everything(t, f)
	for _, id := range []string{"total-biomass", "stock-status", "quantities", "yearly-table", "compare-total-biomass"} {
		if files[id] != "" {
			t.Errorf("%s is shown", id)
		}
	}
	for _, id := range []string{"summary-table", "parameter-table", "compare-summary-table"} {
		if !strings.Contains(files[id], `"Total biomass, 2002 (t)",not known,,,`) {
			t.Errorf("%s gives biomass:\n%s", id, files[id])
		}
	}
	if strings.Contains(files["parameters"]+files["traces"], "Log of mean recruitment") {
		t.Error("the scale of recruitment is drawn")
	}
	if draws := string(testkit.Must(f.DrawsCSV(t.Context(), job.Local(1), nil))); strings.Contains(draws, "Biomass") || strings.Contains(draws, "lnR0") {
		t.Errorf("the draws begin %.400s", draws)
	}
}

func TestUnusualStocksAreDrawn(t *testing.T) {
	for name, change := range map[string]func(*stock.Stock){
		"one year": func(s *stock.Stock) {
			s.FirstYear, s.Seasons, s.Indices, s.CatchSizes.Samples = 2001, s.Seasons[14:], nil, s.CatchSizes.Samples[6:]
			s.SetPrior(stock.LnR0, stock.Prior{Lower: 5, Upper: 50, Distribution: stock.Normal, Centre: 17, Spread: 0.2})
		},
		"a closed last year": func(s *stock.Stock) { s.Seasons[14].Landings = 0 },
		"every option": func(s *stock.Stock) {
			s.Name = "<script>=SUM(A1)"
			s.Indices = append(s.Indices, stock.Index{Name: s.Name, Kind: stock.Survey, SD: 0.3, Points: s.Indices[0].Points[4:]})
			s.SurveySizes = s.CatchSizes
			s.Options = stock.Options{SelectivityBlocks: []int{1998}, SurveySelectivity: true, CPUEPower: true}
			s.SetPrior(stock.M, stock.Prior{Lower: 0.01, Upper: 1, Distribution: stock.Fixed, Centre: 0.15})
		},
	} {
		t.Run(name, func(t *testing.T) {
			if files := everything(t, short(change)); files["risk-table"] == "" || files["catch-sizes"] == "" {
				t.Error("the risks or the sizes are missing")
			}
		})
	}
}

func TestTheRiskTableGivesLandingsAskedAndAchieved(t *testing.T) {
	a := project(zone1a(), 0, 750, 1e9)
	csv := a.Risks().Tables[0].CSV()
	asked, achieved, cut := column(t, csv, "Landings asked"), column(t, csv, "Landings achieved"), column(t, csv, "Landings cut short")
	if !slices.Equal(asked, []float64{0, 750, 1e9}) || achieved[0] != 0 || achieved[1] != 750 || !(achieved[2] > 750 && achieved[2] < 10_000) || cut[2] != 100 {
		t.Errorf("asked %v, achieved %v, cut short %v", asked, achieved, cut)
	}
	for i, got := range column(t, csv, "Exploitable biomass lower") {
		testkit.Near(t, "risk", got, 100*a.Outcomes[i].ExploitableBiomassLower, 1e-9)
	}
	if !strings.Contains(string(csv), "more hopeful") {
		t.Error("Zone 1's risks go out without the report's")
	}
}

func TestPublishedValuesGoOnlyWithTheirDataAndOutlook(t *testing.T) {
	a := project(zone1a(), 100, 750)
	if got := column(t, a.PublishedRisks().Tables[0].CSV(), "Total, published"); !slices.Equal(got, []float64{35}) {
		t.Errorf("published risks %v", got)
	}
	a.Scenarios[1].Recruitment = advice.Poor
	if !a.PublishedRisks().Empty() {
		t.Error("the published risks stand beside another outlook")
	}
	for _, name := range maine.Names {
		s := testkit.Must(maine.Stock(name))
		if got := maineName(s.WithReportPreset()); got != name {
			t.Errorf("%s is taken for %q", name, got)
		}
		if s.Indices[0].Points[0].Value++; maineName(s) != "" {
			t.Errorf("%s with another index is taken for Maine", name)
		}
	}
}

func TestCumulateCountsValuesAtOrBelowEachStep(t *testing.T) {
	if got := cumulate([]float64{0, 1, 2, 2.5, 9}, 2, 2); !slices.Equal(got, []float64{20, 60, 80}) {
		t.Errorf("got %v", got)
	}
}

func TestDrawsFileHoldsEveryDrawByChain(t *testing.T) {
	f := zone1a()
	csv := testkit.Must(f.DrawsCSV(t.Context(), job.Local(2), nil))
	chains, iterations, draws := column(t, csv, ".chain"), column(t, csv, ".iteration"), column(t, csv, ".draw")
	if len(draws) != 80 || chains[39] != 1 || chains[40] != 2 || iterations[39] != 40 || iterations[40] != 1 || draws[79] != 80 {
		t.Errorf("chains %v, iterations %v, draws %v", chains, iterations, draws)
	}
	if !slices.Equal(column(t, csv, "totalBiomass"), f.Quantity("totalBiomass").Draws) {
		t.Error("the draws changed on the way")
	}
}

func TestComparisonNamesWhatDiffers(t *testing.T) {
	a, b := zone1a(), short(func(s *stock.Stock) { s.Seasons[3].Landings++; s.Options.Exploitation = stock.Legal })
	both := Comparison{A: a, B: b}
	var names []string
	for _, row := range both.Differences().Tables[0].Rows {
		names = append(names, row[0].Text)
	}
	if !slices.Equal(names, []string{"Landings and size limits", "Exploitation rule"}) {
		t.Errorf("the differences are %q", names)
	}
	want := 100 * (stats.Median(b.Quantity("M").Draws)/stats.Median(a.Quantity("M").Draws) - 1)
	testkit.Near(t, "change in M", column(t, both.summary().CSV(), "B against A")[0], want, 1e-9*math.Abs(want))
}
