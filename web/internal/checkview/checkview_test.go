package checkview

import (
	"encoding/json"
	"html"
	"regexp"
	"strings"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/diagnose"
	"echino/internal/core/fit"
	"echino/internal/core/format/sheets"
	"echino/internal/core/maine"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

// coarse is Zone 1A in few classes, which is quick to fit.
func coarse() *stock.Stock {
	return testkit.Must(sheets.Reclass(testkit.Must(maine.Stock("zone1a")), stock.Classes{First: 42.5, Width: 5, Count: 12}))
}

func lastYears(n int) func(*stock.Stock) {
	return func(s *stock.Stock) {
		s.FirstYear, s.Seasons = 2002-n, s.Seasons[15-n:]
		s.Indices[0].Points, s.CatchSizes.Samples = s.Indices[0].Points[8-n:], s.CatchSizes.Samples[7-n:]
	}
}

func fix(s *stock.Stock, values map[stock.Parameter]float64) {
	for name, value := range values {
		s.SetPrior(name, stock.Prior{Distribution: stock.Fixed, Centre: value})
	}
}

const hostile = `<img src=x onerror="alert(1)">`

// awkward stocks, with the verdicts that follow from their shape alone.
var awkward = map[string]struct {
	change  func(*stock.Stock)
	skipped string
}{
	"no index":   {func(s *stock.Stock) { s.Indices = nil }, "backtest"},
	"no sizes":   {func(s *stock.Stock) { s.CatchSizes = stock.Sizes{} }, "retrospective sensitivity"},
	"no data":    {func(s *stock.Stock) { s.Indices, s.CatchSizes = nil, stock.Sizes{} }, "residuals predictive retrospective hindcast backtest profiles sensitivity risk"},
	"one year":   {lastYears(1), "retrospective hindcast backtest"},
	"four years": {lastYears(4), "hindcast backtest"},
	"never fished": {func(s *stock.Stock) {
		for t := range s.Seasons {
			s.Seasons[t].Landings = 0
		}
	}, "retrospective sensitivity risk"},
	"closed years and blocks": {func(s *stock.Stock) {
		s.Seasons[12].Landings, s.Seasons[14].Landings, s.Options.SelectivityBlocks = 0, 0, []int{1990, 1998, 2001}
	}, ""},
	"several indices": {func(s *stock.Stock) {
		s.Indices = append(s.Indices,
			stock.Index{Name: hostile, Kind: stock.Survey, SD: 0.2, Points: []stock.IndexPoint{{Year: 1990, Value: 9, CV: 0.5}, {Year: 1998, Value: 2}, {Year: 2001, Value: 2}}},
			stock.Index{Name: "late", Kind: stock.CPUE, SD: 0.2, Points: []stock.IndexPoint{{Year: 2000, Value: 5}, {Year: 2001, Value: 5}}},
			stock.Index{Name: "once", Kind: stock.Survey, SD: 0.2, Points: []stock.IndexPoint{{Year: 1999, Value: 5}}}, stock.Index{Kind: stock.Survey})
		s.SurveySizes = stock.Sizes{Bins: []int{2, 6}, Samples: []stock.SizeSample{{Year: 2001, EffectiveN: 0.5, Counts: []float64{5, 0}}}}
		s.Options = stock.Options{CPUEPower: true, SurveySelectivity: true, SizeLikelihood: stock.DirichletMultinomial, IndexLikelihood: stock.StudentT}
	}, ""},
	"adaptive": {func(s *stock.Stock) { s.SetModel(adaptive.Choice{Model: adaptive.Adaptive}) }, ""},
	"M fixed":  {func(s *stock.Stock) { fix(s, map[stock.Parameter]float64{stock.M: 0.15, stock.Rho: 0}) }, ""},
	"all fixed": {func(s *stock.Stock) {
		fix(s, map[stock.Parameter]float64{stock.LnR0: 18.5, stock.M: 0.15, stock.L50: 55, stock.Slope: 0.2, stock.Rho: 0, stock.Eps: 0})
	}, "priors"},
}

var garbled = regexp.MustCompile(`NaN|Inf\b|%!|<img`)

func TestAwkwardStocksGetAVerdictAndCanBeStoredAndDrawn(t *testing.T) {
	for name, c := range awkward {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s, runner := coarse(), job.Local(1)
			c.change(s)
			f := testkit.Must(fit.Run(t.Context(), runner, s, fit.Settings{Chains: 1, Draws: 20, MaxDraws: 20}, nil))
			subject, results := &diagnose.Subject{Stock: s, Fit: f, Seed: 1, Options: diagnose.Options{Starts: 2, Peels: 3}}, diagnose.Results{}
			for _, check := range diagnose.Checks {
				if check.Slow() && !f.Unbounded && name != "all fixed" {
					continue
				}
				result := testkit.Must(check.Decode(testkit.Must(json.Marshal(testkit.Must(check.Run(t.Context(), runner, subject, nil))))))
				results[check.Name] = result
				found := result.Judgement()
				t.Log(check.Name, found.Verdict, found.Summary)
				if !strings.HasSuffix(found.Summary, ".") || !strings.HasSuffix(found.Advice, ".") || strings.Contains(c.skipped, check.Name) && found.Verdict != diagnose.Skipped {
					t.Errorf("%s: %+v", check.Name, found)
				}
			}
			var page strings.Builder
			if err := Section(results).Render(&page); err != nil {
				t.Fatal(err)
			}
			if at := garbled.FindStringIndex(page.String()); at != nil {
				t.Errorf("the report holds %q", page.String()[max(0, at[0]-80):at[1]])
			}
			if name == "several indices" && !strings.Contains(page.String(), html.EscapeString("Without "+hostile)) {
				t.Error("the index is not named")
			}
		})
	}
}

func TestEveryCheckOfAGeneralStockCanBeStoredAndDrawn(t *testing.T) {
	t.Parallel()
	s, runner := stocks.Crab(), job.Local(1)
	s.General = s.General.Peel(9)
	s.General.Sizes[0].Name = hostile
	s.General.Sizes[1].Name = hostile + "!"
	f := testkit.Must(fit.Run(t.Context(), runner, s, fit.Settings{Chains: 1, Draws: 20, MaxDraws: 20}, nil))
	subject, results := &diagnose.Subject{Stock: s, Fit: f, Seed: 1, Options: diagnose.Options{Starts: 2, Peels: 3}}, diagnose.Results{}
	subject.Options.Cuts = []int{2012}
	ids := map[string]bool{}
	for _, check := range diagnose.Checks {
		result := testkit.Must(check.Decode(testkit.Must(json.Marshal(testkit.Must(check.Run(t.Context(), runner, subject, nil))))))
		results[check.Name] = result
		figures := Figures(result)
		if result.Judgement().Verdict == diagnose.Skipped || len(figures) == 0 {
			t.Errorf("%s: %+v", check.Name, result.Judgement())
		}
		for _, figure := range figures {
			if ids[figure.ID] {
				t.Errorf("two figures are %s", figure.ID)
			}
			ids[figure.ID] = true
		}
	}
	if catch := results["risk"].(*diagnose.RiskSensitivity).Catch; catch == 0 || catch != f.Stock.LastSeason().Landings {
		t.Errorf("risks are compared at %g, and not at the last landings", catch)
	}
	var page strings.Builder
	if err := Section(results).Render(&page); err != nil {
		t.Fatal(err)
	}
	classic := regexp.MustCompile(`F0\.1|ln R0|Francis|exploitation limit|[Ss]pawning biomass`)
	if wrong := garbled.FindString(page.String()) + classic.FindString(page.String()); wrong != "" {
		t.Errorf("the report holds %q", wrong)
	}
}

func TestDamagedResultsAreDrawnWithoutAPanic(t *testing.T) {
	const damaged = `{"verdict": "pass", "slowest": [{"trace": [[], [1]]}], "ends": [{}], "series": [{}, {"points": [{}]}], "parameters": [{}],
		"sizes": [{"years": [5, 1, 99999999], "sizes": [1, 2], "z": [[], [1, 2, 3], [1]]}], "peels": [{"series": {"recruits": [1, 2]}}],
		"terms": ["", "b"], "data": 9,
		"scored": {"forecasts": [{}, {"cut": 3}], "bySeries": [{}], "cuts": [{}]},
		"profiles": [{}, {"steps": [{"parts": [1]}]}], "cases": [{"group": "index"}, {"group": "index", "status": {}, "levels": [{}]}]}`
	results := diagnose.Results{}
	for _, c := range diagnose.Checks {
		results[c.Name] = testkit.Must(c.Decode([]byte(damaged)))
	}
	var page strings.Builder
	if err := Section(results).Render(&page); err != nil || !strings.Contains(page.String(), "Of 11 checks, 11 pass.") || garbled.MatchString(page.String()) {
		t.Error(err, garbled.FindString(page.String()))
	}
}
