package backtest

import (
	"context"
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/fit"
	"echino/internal/core/format/sheets"
	"echino/internal/core/general"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

var quick = fit.Settings{Chains: 1, Draws: 20}

// coarse is Zone 1A in few classes, with a survey that starts in 1990. Its CPUE starts in 1994.
func coarse() *stock.Stock {
	s := testkit.Must(sheets.Reclass(stocks.Maine("zone1a"), stock.Classes{First: 42.5, Width: 5, Count: 12}))
	dive := stock.Index{Name: "dive", Kind: stock.Survey, SD: 0.3}
	for i, value := range []float64{9, 8, 6, 3.5, 3, 2.5, 2} {
		dive.Points = append(dive.Points, stock.IndexPoint{Year: 1990 + 2*i, Value: value})
	}
	s.Indices = append(s.Indices, dive)
	return s
}

func run(workers int, plans ...Plan) *Result {
	return testkit.Must(Run(context.Background(), job.Local(workers), plans, nil))
}

// unchanged fails unless two results say the same of every year that both forecast.
func unchanged(t *rapid.T, before, after *Result) {
	compared := 0
	for _, a := range before.Forecasts {
		for _, b := range after.Forecasts {
			if a.Series != b.Series || a.Year != b.Year {
				continue
			}
			compared++
			if a.Quantiles != b.Quantiles || a.Naive.Quantiles != b.Naive.Quantiles {
				t.Fatalf("the forecast %+v became %+v", a, b)
			}
		}
	}
	if compared == 0 {
		t.Fatalf("nothing was compared: %q", after.Warnings)
	}
}

// redraw changes, adds and removes index points and size samples after a cut. It keeps the dive of 2000.
func redraw(t *rapid.T, whole *stock.Stock, cut int) *stock.Stock {
	s, some := whole.BlindFrom(cut+1), rapid.Float64Range(0.1, 100)
	s.Indices = slices.Insert(s.Indices, 0, stock.Index{Name: "late", Kind: stock.Survey, SD: 0.1})
	s.SurveySizes.Bins = []int{1, 4}
	for year := cut + 1; year <= s.LastYear()+1; year++ {
		fished := year <= s.LastYear()
		for i, index := range s.Indices {
			kept := index.Name == "dive" && year == 2000
			if kept || (fished || index.Kind == stock.Survey) && rapid.Bool().Draw(t, "point") {
				point := stock.IndexPoint{Year: year, Value: some.Draw(t, "value"), CV: some.Draw(t, "CV")}
				s.Indices[i].Points = append(s.Indices[i].Points, point)
			}
		}
		for _, z := range []*stock.Sizes{&s.CatchSizes, &s.SurveySizes} {
			if (fished || z == &s.SurveySizes) && rapid.Bool().Draw(t, "sample") {
				counts := rapid.SliceOfN(some, len(z.Bins), len(z.Bins)).Draw(t, "counts")
				z.Samples = append(z.Samples, stock.SizeSample{Year: year, EffectiveN: some.Draw(t, "n"), Counts: counts})
			}
		}
	}
	s.Options.SelectivityBlocks = append(s.Options.SelectivityBlocks, rapid.IntRange(cut+1, s.LastYear()).Draw(t, "block"))
	s.Outlook.Landings = some.Draw(t, "outlook")
	s.Outlook.MinSize = rapid.Float64Range(45, 70).Draw(t, "size limit")
	return s
}

func TestNothingAfterACutChangesItsForecast(t *testing.T) {
	const cut = 1997
	testkit.FewCases(t, 3)
	for _, model := range adaptive.Models {
		s := coarse()
		s.Options.Francis = model == adaptive.Classic
		s.SetModel(adaptive.Choice{Model: model})
		before := run(1, Plan{s, quick, []int{cut}})
		rapid.Check(t, func(t *rapid.T) { unchanged(t, before, run(1, Plan{redraw(t, s, cut), quick, []int{cut}})) })
	}
}

func TestNothingAfterACutIsLeftInTheStock(t *testing.T) {
	s := coarse()
	s.Options.SelectivityBlocks = []int{1989}
	rapid.Check(t, func(t *rapid.T) {
		cut := rapid.IntRange(1989, 1999).Draw(t, "cut")
		if got, want := cutAfter(redraw(t, s, cut), cut), cutAfter(s, cut); !sameJSON(got, want) {
			t.Fatalf("the cut stock is %+v, want %+v", got, want)
		}
	})
}

func TestALaterAnimalOfANewSizeAddsNoBinToACut(t *testing.T) {
	s, wider := coarse(), coarse()
	s.CatchSizes.Bins = s.CatchSizes.Bins[1:]
	for i := range s.CatchSizes.Samples {
		s.CatchSizes.Samples[i].Counts = s.CatchSizes.Samples[i].Counts[1:]
		later := &wider.CatchSizes.Samples[i]
		later.Counts[0] = float64(max(0, later.Year-1997))
	}
	if got, want := cutAfter(wider, 1997), cutAfter(s, 1997); !sameJSON(got, want) {
		t.Errorf("the sizes are %+v, want %+v", got.CatchSizes, want.CatchSizes)
	}
}

func sameJSON(a, b any) bool {
	return slices.Equal(testkit.Must(json.Marshal(a)), testkit.Must(json.Marshal(b)))
}

func TestNothingAfterACutChangesAGeneralStocksForecast(t *testing.T) {
	const cut = 2015
	testkit.FewCases(t, 2)
	s := stocks.Crab()
	before := run(1, Plan{s, quick, []int{cut}})
	rapid.Check(t, func(t *rapid.T) {
		changed, factor := s.Clone(), rapid.Float64Range(0.1, 10)
		g := changed.General
		gone := rapid.IntRange(cut+2, g.LastYear).Draw(t, "year removed")
		g.Points = slices.DeleteFunc(g.Points, func(p general.Point) bool { return p.Year == gone })
		for i, p := range g.Points {
			if p.Year > cut {
				g.Points[i].Value *= factor.Draw(t, "value")
				g.Points[i].CV *= factor.Draw(t, "CV")
			}
		}
		for _, series := range g.Sizes {
			for _, table := range series.Tables {
				for _, sample := range table.Samples {
					if sample.Year > cut {
						sample.Counts[1] *= factor.Draw(t, "count")
					}
				}
			}
		}
		unchanged(t, before, run(1, Plan{changed, quick, []int{cut}}))
	})
}

func TestAGeneralStocksLaterLandingsComeFromItsCatches(t *testing.T) {
	whole := stocks.Crab()
	all := fit.AtValues(whole).Stock.Seasons
	later := testkit.Must(laterSeasons(whole, fit.AtValues(cutAfter(whole, 2015))))
	for i, season := range later {
		testkit.Close(t, "landings in weight", season.Landings, all[2016+i-whole.FirstYear].Landings, 1e-3)
	}
	// The same catches, counted at 500 animals to a unit of weight, keep their proportions.
	for _, series := range whole.General.Catches {
		for i, c := range series.Rows {
			if c.Part == general.Retained && c.Unit == general.Biomass {
				series.Rows[i].Unit = general.Numbers
				series.Rows[i].Value *= 500
			}
		}
	}
	cut := fit.AtValues(cutAfter(whole, 2015))
	for i, season := range testkit.Must(laterSeasons(whole, cut)) {
		want := later[i].Landings / all[2015-whole.FirstYear].Landings
		testkit.Close(t, "landings in numbers", season.Landings/cut.Stock.LastSeason().Landings, want, 1e-3)
	}
}

func TestOfficialAssessmentsCanBeCut(t *testing.T) {
	for _, name := range stocks.Officials {
		whole := stocks.OfficialFit(t, name)
		cuts := Cuts(whole)
		for _, year := range cuts {
			cut := cutAfter(whole, year)
			if err := cut.Validate(); err != nil || len(targets(whole, cut)) == 0 {
				t.Errorf("%s, cut after %d: %v", name, year, err)
			}
		}
		if len(cuts) != generalCuts {
			t.Errorf("%s is cut after %v", name, cuts)
		}
	}
}

func TestWhatIsScoredIsTheForecastOfAFitToTheEarlierYears(t *testing.T) {
	s := coarse()
	early := s.BlindFrom(2000).Peel(2)
	f := testkit.Must(fit.Run(t.Context(), job.Local(1), early, Short(quick), nil))
	posterior := testkit.Must(advice.NewPosterior(testkit.Must(f.Sample())))
	foreseen := testkit.Must(posterior.Foresee(append(s.Seasons[13:], s.LastSeason())))
	got := run(1, Plan{s, quick, []int{1999}}).Forecasts
	// CPUE in 2000 and 2001, and then the dives of 2000 and of 2002, which is past the landings.
	if len(got) != 4 || got[3].Year != 2002 {
		t.Fatalf("%+v", got)
	}
	for i, logs := range [][]float64{foreseen[0].Logs[0], foreseen[0].Logs[1], foreseen[1].Logs[0], foreseen[1].Logs[2]} {
		if want := fromDraws(logs, 0).Quantiles; got[i].Quantiles != want {
			t.Errorf("%+v, want %+v", got[i], want)
		}
	}
}

func TestAForecastDependsOnItsStockCutAndSeedAlone(t *testing.T) {
	s, other := coarse(), coarse()
	other.Name = "Other Bay"
	alone := run(1, Plan{s, quick, []int{1999}}).Forecasts
	among := run(3, Plan{other, quick, []int{1998}}, Plan{s, quick, []int{1999, 1996}})
	if !reflect.DeepEqual(alone, among.Forecasts[len(among.Forecasts)-len(alone):]) {
		t.Error("the forecast changed with its company")
	}
	if among.ByStock[0].Count+among.ByStock[1].Count != among.Summary.Count || len(among.ByHorizon) != Horizon {
		t.Errorf("%+v and %+v", among.ByStock, among.ByHorizon)
	}
	if reflect.DeepEqual(alone, run(1, Plan{s, fit.Settings{Seed: 2, Chains: 1, Draws: 20}, []int{1999}}).Forecasts) {
		t.Error("the seed changed nothing")
	}
}

func TestACutWithNoUpperBoundIsScoredAndSaysSo(t *testing.T) {
	s := coarse()
	for year := range s.Seasons {
		s.Seasons[year].Landings = 0
	}
	r := run(1, Plan{s, quick, []int{1999}})
	if r.Summary.Count != 4 || !r.Cuts[0].Unbounded || !strings.Contains(strings.Join(r.Warnings, " "), "no upper bound") {
		t.Errorf("%+v", r)
	}
}

func TestChosenCutsCanAllBeUsed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		years := rapid.IntRange(1, 45).Draw(t, "years")
		s := &stock.Stock{FirstYear: 1980, Seasons: make([]stock.Season, years), Indices: make([]stock.Index, 1)}
		for year := s.FirstYear; year <= s.LastYear()+1; year++ {
			if rapid.IntRange(0, 3).Draw(t, "observed") > 0 {
				s.Indices[0].Points = append(s.Indices[0].Points, stock.IndexPoint{Year: year, Value: 1})
			}
		}
		cuts := Cuts(s)
		if len(cuts) > usualCuts || (len(cuts) == 0) != (len(suitable(s, usualPoints)) == 0) {
			t.Fatal(cuts)
		}
		for i, cut := range cuts {
			if CheckCut(s, cut) != nil || i > 0 && cut < cuts[i-1]+2 {
				t.Fatal(cuts, CheckCut(s, cut))
			}
		}
	})
	if got := Cuts(stocks.Maine("zone1a")); !slices.Equal(got, []int{1997, 1999}) {
		t.Errorf("Zone 1A is cut after %v", got)
	}
}
