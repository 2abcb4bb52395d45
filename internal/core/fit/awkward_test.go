package fit

import (
	"encoding/json"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/advice"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/testkit"
)

// awkward draws a small stock whose data need not make sense.
func awkward(t *rapid.T) *stock.Stock {
	years, classes := rapid.IntRange(1, 7).Draw(t, "years"), rapid.IntRange(2, 10).Draw(t, "classes")
	s := &stock.Stock{
		SizeUnit: "mm", WeightUnit: "t", Classes: stock.Classes{First: 45, Width: 60 / float64(classes), Count: classes},
		WeightA: rapid.SampledFrom([]float64{1e-12, 1e-9, 1e-3}).Draw(t, "a"), WeightB: 3, RecruitLag: rapid.IntRange(0, 4).Draw(t, "lag"),
		Growth: stock.Growth{Linf: 100, LinfSE: 15, K: 0.2, KSE: 0.04}, FirstYear: 2000,
		Indices: []stock.Index{{Name: "index", Kind: rapid.SampledFrom([]stock.IndexKind{stock.CPUE, stock.Survey}).Draw(t, "kind"), SD: 0.2}},
		Options: stock.Options{
			Exploitation: rapid.SampledFrom(stock.Exploitations).Draw(t, "rule"), SizeLikelihood: rapid.SampledFrom(stock.SizeLikelihoods).Draw(t, "likelihood"),
			CPUEPower: rapid.Bool().Draw(t, "power"), Francis: rapid.Bool().Draw(t, "francis"),
		},
	}
	for k := range classes {
		s.CatchSizes.Bins = append(s.CatchSizes.Bins, k)
	}
	for year := 2000; year < 2000+years; year++ {
		s.Seasons = append(s.Seasons, stock.Season{
			Landings: rapid.SampledFrom([]float64{0, 1, 100, 1e4}).Draw(t, "landings"), Limits: stock.Limits{MinSize: rapid.SampledFrom([]float64{0, 60}).Draw(t, "limit")},
		})
		if rapid.Bool().Draw(t, "index") {
			s.Indices[0].Points = append(s.Indices[0].Points, stock.IndexPoint{Year: year, Value: rapid.Float64Range(0.01, 10).Draw(t, "value")})
		}
		if rapid.Bool().Draw(t, "sizes") {
			counts := rapid.SliceOfN(rapid.SampledFrom([]float64{0, 1, 50}), classes, classes).Draw(t, "counts")
			s.CatchSizes.Samples = append(s.CatchSizes.Samples, stock.SizeSample{Year: year, EffectiveN: 30, Counts: counts})
		}
	}
	for _, name := range stock.Parameters[:6] {
		if p, _ := s.Prior(name); rapid.IntRange(0, 4).Draw(t, "fixed") == 4 {
			p.Distribution, p.Start = stock.Fixed, new(p.Value())
			s.SetPrior(name, p)
		}
	}
	return s
}

func TestMain(m *testing.M) { testkit.Seeded(m) }

func TestAnyStockGivesFiniteNumbersOrAReason(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := awkward(t)
		r, err := Run(t.Context(), job.Local(1), s, Settings{Chains: 1, Draws: 10, MaxDraws: 10}, nil)
		var outcomes []advice.Outcome
		if err == nil && !r.Unbounded {
			outcomes, err = advice.ProjectAll(t.Context(), job.Local(1), testkit.Must(r.Sample()), []advice.Scenario{advice.DefaultScenario(s)}, nil)
		}
		if err == nil { // JSON refuses NaN and infinity
			status := r.Status()
			_, err = json.Marshal([]any{r, r.Save(), outcomes, slices.Concat(status.Biomass, status.Exploitation)})
		}
		if err != nil && !fault.Is(err) {
			t.Fatal(err)
		}
	})
}
