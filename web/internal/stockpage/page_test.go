package stockpage

import (
	"net/url"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/adaptive"
	"echino/internal/core/maine"
	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/ui"
	"echino/internal/ui/uitest"
	"echino/internal/words"
	"echino/web/internal/workspace"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

// user is someone at the page.
type user struct {
	*uitest.Screen
	t    *testing.T
	host *uitest.Host
	ws   *workspace.Workspace
}

func visit(t *testing.T, host *uitest.Host) *user {
	page := New(host)
	page.Open(url.Values{})
	return &user{host.Show(t, page.View), t, host, workspace.For(host)}
}

// smallStock is quick to draw: 2019 to 2021, in four classes.
func smallStock() *stock.Stock {
	limits := stock.Limits{MinSize: 50}
	return &stock.Stock{
		Name: "Bay", SizeUnit: "mm", WeightUnit: "t", Classes: stock.Classes{First: 45, Width: 10, Count: 4},
		WeightA: 2.71e-9, WeightB: 2.544, RecruitLag: 3, Growth: stock.Growth{Linf: 100, LinfSE: 15, K: 0.1, KSE: 0.04, Correlation: -0.9},
		FirstYear: 2019, Seasons: []stock.Season{{Landings: 120, Limits: limits}, {Landings: 90, Limits: limits}, {Landings: 70, Limits: limits}},
		Indices:    []stock.Index{{Name: "cpue", Kind: stock.CPUE, SD: 0.3, Points: []stock.IndexPoint{{Year: 2019, Value: 14}, {Year: 2021, Value: 11}}}},
		CatchSizes: stock.Sizes{Bins: []int{0, 1, 2, 3}, Samples: []stock.SizeSample{{Year: 2021, EffectiveN: 20, Counts: []float64{10, 300, 80, 10}}}},
	}
}

// editing opens the small stock at a tab.
func editing(t *testing.T, tab string) *user {
	u := visit(t, uitest.NewHost())
	u.ws.Add(project.Project{Stock: smallStock()})
	u.Click(tab)
	return u
}

func (u *user) reload() *user {
	u.host.Until(u.t, func() bool { return u.ws.SaveState() == "saved" })
	return visit(u.t, u.host.NewTab())
}

func (u *user) paste(name, text string) { u.t.Helper(); u.Send(name, ui.Event{Value: text}, "paste") }

// expectStock compares the stock with the small one after a change.
func (u *user) expectStock(change func(*stock.Stock)) {
	u.t.Helper()
	want := smallStock()
	if change(want); !reflect.DeepEqual(u.ws.Stock(), want) {
		u.t.Fatalf("the stock is\n%+v\nwant\n%+v", u.ws.Stock(), want)
	}
}

func unchanged(*stock.Stock) {}

func TestNextSeasonTakesOneClickAndItsLandings(t *testing.T) {
	u := editing(t, "Overview")
	if u.Click("Add the 2022 season"); u.host.Focused != "fishery-2022-landings" || u.ws.Problem() == nil {
		t.Fatalf("the caret is in %q, and blank landings gave %v", u.host.Focused, u.ws.Problem())
	}
	u.Type("fishery-2022-landings", "65,5")
	u.Type("fishery-2022-index1", "12")
	u.Expect("Ready to fit")
	u.reload().expectStock(func(s *stock.Stock) {
		s.Seasons = append(s.Seasons, stock.Season{Landings: 65.5, Limits: stock.Limits{MinSize: 50}})
		s.Indices[0].Points = append(s.Indices[0].Points, stock.IndexPoint{Year: 2022, Value: 12})
	})
	for range 3 {
		u.Click("undo")
	}
	u.expectStock(unchanged)
}

func TestRefusedTextIsKeptAndStopsTheFit(t *testing.T) {
	for _, c := range []struct{ tab, id, text, want string }{
		{"Fishery", "fishery-2020-landings", "9o", `Fishery, 2020, landings: "9o" is not a number`},
		{"Fishery", "fishery-2020-landings", "1,500", "could mean thousands or decimals"},
		{"Fishery", "fishery-2020-index1", "0", "it cannot be 0"},
		{"Fishery", "index-1-name", " ", "a name of its own"},
		{"Sizes", "sizes-2021-2", "-4", "Sizes, 2021, 55: it cannot be -4"},
		{"Growth", "settings-k", "", "this is blank"},
		{"Biology", "settings-recruit_lag", "2.5", "whole years"},
		{"Priors", "priors-M-spread", "<b>", `"<b>" is not a number`},
		{"Model", "settings-selectivity_blocks", "2030", "List years from 2020 to 2021"},
	} {
		u := editing(t, c.tab)
		u.Type(c.id, c.text)
		u = u.reload()
		u.expectStock(unchanged)
		u.Expect(c.want)
		u.Click("show-problem")
		if u.host.Focused != c.id || u.Attr(c.id, "value") != c.text || u.Attr(c.id, "aria-invalid") != "true" {
			t.Errorf("%s: the caret is in %q, and the cell holds %q", c.id, u.host.Focused, u.Attr(c.id, "value"))
		}
	}
}

func TestPastedBlocksGoWhereTheyBelongOrNowhere(t *testing.T) {
	u := editing(t, "Fishery")
	for text, want := range map[string]string{
		"1\t2\nx2\t3":            "is not a number",
		"2019\t5\t6":             "seem to start with the year 2019",
		"1\t2\t3\t4\t0\t6\t7\t8": "there is room for 5",
	} {
		u.paste("fishery-2021-landings", text)
		u.Expect("Nothing was pasted", want)
		u.expectStock(unchanged)
	}
	u.paste("fishery-2021-landings", "2021-22\t71\t\r\n2022-23\t60\t9\r\n")
	u.expectStock(func(s *stock.Stock) {
		s.Seasons[2].Landings = 71
		s.Seasons = append(s.Seasons, stock.Season{Landings: 60, Limits: stock.Limits{MinSize: 50}})
		s.Indices[0].Points[1] = stock.IndexPoint{Year: 2022, Value: 9}
	})
	u.Expect("Ready to fit")
}

func TestEveryOptionCanBeSet(t *testing.T) {
	u := editing(t, "Model")
	u.Choose("settings-exploitation", "Legal biomass")
	u.Choose("settings-index_likelihood", "Student's t")
	u.Choose("settings-size_likelihood", "Dirichlet-multinomial")
	for _, key := range []string{"francis", "cpue_power", "survey_selectivity", "fished_start"} {
		u.Check("settings-"+key, true)
	}
	u.Click("Adaptive model")
	u.Check("part-q-drift", false)
	for key, text := range map[string]string{
		"selectivity_blocks": "2021, 2020", "max_exploitation": "0.6", "penalty_weight": "500", "projection_landings": "80",
		"projection_min_size": "55", "projection_max_size": "75", "projection_horizon": "2027", "projection_sigma": "0.4",
	} {
		u.Type("settings-"+key, text)
	}
	u.expectStock(func(s *stock.Stock) {
		s.Outlook = stock.Outlook{Landings: 80, MinSize: 55, MaxSize: 75, Horizon: 2027, Sigma: 0.4}
		s.Options = stock.Options{
			Exploitation: stock.Legal, IndexLikelihood: stock.StudentT, SizeLikelihood: stock.DirichletMultinomial,
			MaxExploitation: 0.6, PenaltyWeight: 500, SelectivityBlocks: []int{2020, 2021}, SurveySelectivity: true, CPUEPower: true, Francis: true,
			FishedStart: true,
			Choice:      adaptive.Choice{Model: adaptive.Adaptive, Without: []adaptive.Part{adaptive.CatchabilityDrift}},
		}
	})
	for _, set := range []any{u.ws.Stock().Options, u.ws.Stock().Outlook} {
		for field, value := range reflect.ValueOf(set).Fields() {
			if value.IsZero() {
				t.Errorf("the page has no way to set %s", field.Name)
			}
		}
	}
	u.Check("part-q-drift", true)
	u.Click("Priors")
	for _, name := range stock.Parameters {
		u.Expect(parameterTitles[name] + " " + string(name))
	}
}

func TestPriors(t *testing.T) {
	u := editing(t, "Priors")
	u.Type("priors-M-centre", "0.2")
	u.Choose("priors-M", "normal")
	m, given := u.ws.Stock().Prior(stock.M)
	testkit.Near(t, "the SD that matches a log SD of 0.3", m.Spread, 0.06, 1e-12)
	if !given || m.Centre != 0.2 {
		t.Errorf("the prior is %+v", m)
	}
	u.Choose("priors-M", "fixed")
	if m, _ = u.ws.Stock().Prior(stock.M); m.Value() != 0.2 || u.ws.Problem() != nil {
		t.Errorf("held at %g: %v", m.Value(), u.ws.Problem())
	}
	if u.Click("priors-M-reset"); len(u.ws.Stock().Priors) > 0 {
		t.Error("the prior is still given")
	}
}

func TestTheGrowthMatrixIsEditedCellByCell(t *testing.T) {
	u := editing(t, "Growth")
	u.Click("use-matrix")
	u.expectStock(func(s *stock.Stock) { s.Growth.Matrix = s.GrowthMatrix() })
	u.Type("growth-3-3", "0.1")
	u.Expect("Growth, row 65: the row sums to")
	u.paste("growth-3-3", "0.1\t0.9")
	u.Expect("Ready to fit")
	if u.Click("transpose"); u.ws.Stock().Growth.Matrix[3][2] != 0.9 {
		t.Errorf("the matrix is %v", u.ws.Stock().Growth.Matrix)
	}
	u.Click("use-curve")
	u.expectStock(unchanged)
}

func TestIndicesAndSizesAreAddedAndRemoved(t *testing.T) {
	u := editing(t, "Fishery")
	u.Click("add-survey")
	u.Check("show-cvs", true)
	u.Type("fishery-2020-index2", "400")
	u.Type("fishery-2020-cv2", "0.25")
	u.Click("index-1-remove")
	u.Click("remove-last-season")
	u.Click("Sizes")
	u.Click("Survey")
	u.Choose("add-size-year", "2020")
	u.paste("survey_sizes-2020-1", "60\t30\t10")
	u.expectStock(func(s *stock.Stock) {
		s.Seasons, s.CatchSizes = s.Seasons[:2], stock.Sizes{}
		s.Indices = []stock.Index{{Name: "survey", Kind: stock.Survey, SD: 0.3, Points: []stock.IndexPoint{{Year: 2020, Value: 400, CV: 0.25}}}}
		s.SurveySizes = stock.Sizes{Bins: []int{0, 1, 2, 3}, Samples: []stock.SizeSample{{Year: 2020, EffectiveN: 10, Counts: []float64{60, 30, 10, 0}}}}
	})
}

func TestNewClassesSortTheSizesAfresh(t *testing.T) {
	u := editing(t, "Biology")
	u.Type("settings-first_size", "50")
	u.Type("settings-class_width", "20")
	u.Type("settings-classes", "2")
	u.Click("apply-classes")
	if got := u.ws.Stock().CatchSizes.Samples[0]; !reflect.DeepEqual(got.Counts, []float64{310, 90}) || got.EffectiveN != 20 {
		t.Errorf("the sample is %+v", got)
	}
}

func TestAWideTableIsPagedThrough(t *testing.T) {
	u := visit(t, uitest.NewHost())
	u.Click("Sizes")
	u.Click("sizes-columns-last")
	u.Type("sizes-2001-61", "7")
	samples := u.ws.Stock().CatchSizes.Samples
	if samples[len(samples)-1].Counts[60] != 7 || !strings.HasPrefix(u.ws.Stock().Name, testkit.Must(maine.Stock("zone1a")).Name+" (edited") {
		t.Errorf("%q ends with %v", u.ws.Stock().Name, samples[len(samples)-1])
	}
}

var (
	controlPattern = regexp.MustCompile(`<(input|button|select)[^>]* data-testid="([^"]+)"[^>]*>`)
	outsideEditor  = regexp.MustCompile(`^(stock-|template-|current-|export-|delete-|duplicate-|undo|redo)|-chart`)
)

// Whatever is typed and clicked, the page draws, the project can be saved and
// read back, and undo leads back to the start.
func TestNoEditingBreaksThePage(t *testing.T) {
	texts := []string{"", "0", "1", "-1", "3", "0.5", "2020", "1e99", "1e-320", "1e999", "NaN", "<script>", "=SUM(A1)"}
	rapid.Check(t, func(r *rapid.T) {
		u := editing(t, words.Capital(string(rapid.SampledFrom(tabs[1:7]).Draw(r, "tab"))))
		for range 6 {
			page := u.HTML()
			if strings.Contains(page, "<script>") {
				r.Fatal("typed text became markup")
			}
			controls := controlPattern.FindAllStringSubmatch(page, -1)
			c := rapid.SampledFrom(controls).Filter(func(c []string) bool {
				return !outsideEditor.MatchString(c[2]) && !strings.Contains(c[0], " disabled")
			}).Draw(r, "control")
			switch {
			case c[1] == "button":
				u.Click(c[2])
			case c[1] == "select" || strings.Contains(c[0], "checkbox"):
				u.Send(c[2], ui.Event{Value: rapid.SampledFrom([]string{"0", "1", "2", "4"}).Draw(r, "option"), Checked: true}, "change")
			default:
				u.Type(c[2], rapid.SampledFrom(texts).Draw(r, "text"))
			}
		}
		if u.Click("Overview"); strings.Contains(u.HTML(), `="NaN`) {
			r.Fatal("a chart holds NaN")
		}
		p, _ := u.ws.Snapshot()
		data, err := project.Encode(&p)
		if err == nil {
			_, err = project.Decode(data)
		}
		if err != nil {
			r.Fatal(err)
		}
		for range 6 {
			u.ws.Undo()
		}
		u.expectStock(unchanged)
	})
}

func TestASurveyIsMadeAbsoluteInNumbersAndAYearAhead(t *testing.T) {
	u := editing(t, "Fishery")
	u.Click("add-survey")
	u.Choose("index-2-numbers", "Millions of animals")
	u.Choose("index-2-catchability", "Fixed")
	u.Expect("At 1, the index is the stock in millions of animals.")
	u.Type("index-2-q", "0.5")
	u.Type("index-2-next", "40")
	u.Choose("index-2-catchability", "With a prior")
	u.Click("Priors")
	u.Expect("Catchability q[survey]")
	u.Type("priors-q2-spread", "0.2")
	u.Expect("Ready to fit")
	u.reload().expectStock(func(s *stock.Stock) {
		s.Indices = append(s.Indices, stock.Index{
			Name: "survey", Kind: stock.Survey, SD: 0.3, Points: []stock.IndexPoint{{Year: 2022, Value: 40}}, Numbers: stock.Millions,
			Catchability: stock.Prior{Lower: 0.005, Upper: 50, Distribution: stock.Lognormal, Centre: 0.5, Spread: 0.2},
		})
	})
	u.Click("priors-q2-reset")
	u.Click("Fishery")
	u.Click("remove-last-season")
	if survey := u.ws.Stock().Indices[1]; survey.Absolute() || len(survey.Points) > 0 || u.ws.Problem() != nil {
		t.Errorf("the survey is %+v: %v", survey, u.ws.Problem())
	}
}

func TestBlankErrorsOfGrowthShowTheCVThatIsAssumed(t *testing.T) {
	u := editing(t, "Growth")
	u.Type("settings-k_se", "")
	u.expectStock(func(s *stock.Stock) { s.Growth.KSE, s.Growth.CV = 0, 0.1 })
	u.Type("settings-growth_cv", "0.2")
	u.expectStock(func(s *stock.Stock) { s.Growth.KSE, s.Growth.CV = 0, 0.2 })
	u.Type("settings-k_se", "0.04")
	u.expectStock(unchanged)
}

func TestTheMenusAndPriorsFollowTheModel(t *testing.T) {
	u := editing(t, "Model")
	u.Expect("Fat-tailed (default)", "Robust normal (default)")
	u.Click("use-adaptive")
	u.Expect("Normal (default)", "Dirichlet-multinomial (default)", "Estimates how much weight the sizes deserve")
	u.Choose("settings-size_likelihood", "Robust normal")
	u.Expect("so they are weighed as given")
	u.Choose("settings-size_likelihood", "Dirichlet-multinomial (default)")
	u.Click("Priors")
	u.Type("priors-sigmaM-centre", "0.1")
	u.expectStock(func(s *stock.Stock) {
		s.SetModel(adaptive.Choice{Model: adaptive.Adaptive})
		changePrior(s, stock.SigmaM, func(p *stock.Prior) { p.Centre = 0.1 })
	})
}

func TestAnUnnamedIndexIsCalledByItsKind(t *testing.T) {
	u := editing(t, "Overview")
	u.ws.Edit("the name", func(s *stock.Stock) { s.Indices[0].Name = "" })
	u.Expect("cpue (2 years)")
}

func TestANoteCanBeRemoved(t *testing.T) {
	u := editing(t, "Overview")
	u.ws.Edit("the notes", func(s *stock.Stock) { s.Notes = []string{"One.", "Two."} })
	u.Expect("Remove note")
	u.Click("remove-note-0")
	u.expectStock(func(s *stock.Stock) { s.Notes = []string{"Two."} })
}
