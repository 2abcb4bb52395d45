package simulate

import (
	"math"
	"slices"
	"testing"

	"echino/internal/core/general"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/testkit"
)

// observed returns a function that observes one fishery of a variant of the example.
func observed(t *testing.T, animals int, change func(*general.Stock)) func(Flaws, int) (*general.Stock, int) {
	g, truth := variant(change)
	f := fishGeneral(g, truth, nature{}, animals, rng.New(1, "test"), nil)
	return func(flaws Flaws, replicate int) (*general.Stock, int) {
		t.Helper()
		o := generalObserver{generalFishery: f, Flaws: flaws, seed: 1, replicate: replicate}
		data := o.data()
		if err := data.Validate(); err != nil {
			t.Fatal(err)
		}
		return data, o.sparse
	}
}

func TestGeneralDataHaveTheirOwnNoise(t *testing.T) {
	observe := observed(t, 30_000, func(g *general.Stock) {
		g.Indices[0].Precision = 4
		fix(g, general.Key{Kind: general.ExtraCV, Of: g.Indices[0].Name}, 0.1)
	})
	exact, _ := observe(Flaws{}, 0)
	maleShare := func(g *general.Stock, row int) float64 { return g.Sizes[3].Tables[0].Samples[row].N / 200 }
	var catches, points, increments, sexes []float64
	for n := range 15 {
		noisy, _ := observe(Flaws{OwnNoise: true}, n)
		for i := range 30 {
			catches = append(catches, math.Log(noisy.Catches[1].Rows[i].Value/exact.Catches[1].Rows[i].Value))
			points = append(points, math.Log(noisy.Points[i].Value/exact.Points[i].Value))
			increments = append(increments, math.Log(noisy.Increments[i%20].Growth/exact.Increments[i%20].Growth))
			p := maleShare(exact, i)
			sexes = append(sexes, (maleShare(noisy, i)-p)/math.Sqrt(p*(1-p)/200))
		}
	}
	// 450 draws give an SD to 3.3%.
	testkit.Close(t, "SD of discards", stats.SD(catches), 0.198, 0.12)
	testkit.Close(t, "SD of the survey", stats.SD(points), math.Hypot(0.149/2, 0.1), 0.12)
	testkit.Close(t, "SD of increments", stats.SD(increments), 0.2, 0.15)
	testkit.Close(t, "SD of the males' share, in SEs", stats.SD(sexes), 1, 0.12)
}

func TestEachFlawMarksGeneralData(t *testing.T) {
	observe := observed(t, 30_000, addCPUE)
	exact, _ := observe(Flaws{}, 1)
	flawed, _ := observe(Flaws{Unreported: 0.3, Power: 0.5, Measured: 50}, 1)
	testkit.Close(t, "landings", flawed.Catches[0].Rows[5].Value, 0.7*exact.Catches[0].Rows[5].Value, 1e-3)
	fall := func(g *general.Stock, index string) float64 {
		return g.PointsOf(index)[14].Value / g.PointsOf(index)[0].Value
	}
	testkit.Close(t, "hyperstable CPUE", fall(flawed, "CPUE"), math.Sqrt(fall(exact, "CPUE")), 1e-3)
	testkit.Close(t, "the survey", fall(flawed, "Survey biomass"), fall(exact, "Survey biomass"), 0)
	landed := flawed.Sizes[0].Tables[0].Samples[3]
	if landed.N != 50 || stats.Sum(landed.Counts) != 50 {
		t.Errorf("50 measured gave %+v", landed)
	}

	wild, _ := observe(Flaws{Outliers: 1}, 1)
	testkit.Close(t, "an outlier", math.Abs(math.Log(wild.Points[4].Value/exact.Points[4].Value)), math.Log(5), 1e-3)
	if slices.Equal(wild.Sizes[0].Tables[0].Samples[3].Counts, exact.Sizes[0].Tables[0].Samples[3].Counts) {
		t.Error("an outlying sample was not shifted")
	}
	noisy, _ := observe(Flaws{IndexSD: 0.4}, 1)
	testkit.Close(t, "the SD that the fit is told", math.Sqrt(stats.LogVariance(noisy.Points[0].CV)), 0.4, 1e-3)
}

func TestEffortFollowsFWhereThereIsNoCatch(t *testing.T) {
	g, truth := variant(func(*general.Stock) {})
	f := fishGeneral(g, truth, nature{}, MinAnimals, rng.New(1, "test"), nil).truth().Fishing[1]
	data, _ := observed(t, MinAnimals, func(g *general.Stock) {
		rows := g.Catches[3].Rows
		rows[0].Value, rows[0].Effort = 0, 1
		rows[1].Effort, rows[2].Effort = 200*f[1], 800*f[2]
	})(Flaws{}, 1)
	if first := data.Catches[3].Rows[0]; first.Value != 0 {
		t.Errorf("a catch was made up: %+v", first)
	}
	testkit.Close(t, "effort", data.Catches[3].Rows[0].Effort, 400*f[0], 1e-4)
}

func TestTooFewAnimalsStillGiveAValidStock(t *testing.T) {
	for _, flaws := range []Flaws{{}, {OwnNoise: true}} {
		_, sparse := observed(t, MinAnimals, func(g *general.Stock) {
			fix(g, general.Key{Kind: general.LnF, Of: pots}, 1)
			g.Conventions = general.GMACS()
		})(flaws, 1)
		if sparse < 30 {
			t.Errorf("only %d observations were called sparse", sparse)
		}
	}
}
