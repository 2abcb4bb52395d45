package backtest

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/advice"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func exps(logs ...float64) (values []float64) {
	for _, x := range logs {
		values = append(values, math.Exp(x))
	}
	return values
}

// The logs of the index are 0, 1 and 0 up to the cut, then 1 a year on, and 5 four years on.
// Each year's draws are 0, 1, 2, 3 and 4, whose 5%, 25% … 95% points are 0.2, 1, 2, 3 and 3.8.
//
//	E|X − X′| = 40/25, so their CRPS is 7/5 − 0.8 = 0.6 at 1, and 3 − 0.8 = 2.2 at 5.
//	The naive forecast has mean 0, and SD 1 and then 2. From tables of Φ and φ, its CRPS is
//	1·(0.682689 + 0.483941 − 0.564190) = 0.602441, and 2·(2.5·0.987581 + 0.035057 − 0.564190) = 3.879637.
func TestScoresMatchACaseWorkedByHand(t *testing.T) {
	series := Series{Name: "dive", Years: []int{1998, 1999, 2000, 2001, 2004, 2006}, Values: exps(0, 1, 0, 1, 5, 9)}
	draws := []float64{3, 0, 4, 1, 2}
	foreseen := []advice.IndexForecast{{Logs: [][]float64{draws, nil, nil, draws, nil}}}
	all := testkit.Must(scoreCut("Bay", 2000, []target{{series, 0}}, foreseen)).Forecasts
	if len(all) != 2 || all[0].Year != 2001 || all[1].Year != 2004 || all[0].Outcome() != "inside" || all[1].Outcome() != "above" {
		t.Fatalf("%+v", all)
	}
	s := Score(all)
	for name, pair := range map[string][2]float64{
		"q05": {all[0].Q05, math.Exp(0.2)}, "q25": {all[0].Q25, math.E}, "median": {all[0].Median, math.Exp(2)},
		"q75": {all[0].Q75, math.Exp(3)}, "q95": {all[0].Q95, math.Exp(3.8)},
		"naive q95":  {all[1].Naive.Q95, math.Exp(2 * 1.6448536)},
		"first CRPS": {all[0].CRPS, 0.6}, "first naive CRPS": {all[0].Naive.CRPS, 0.602441},
		"last CRPS": {all[1].CRPS, 2.2}, "last naive CRPS": {all[1].Naive.CRPS, 3.879637},
		"coverage90": {s.Coverage90, 0.5}, "coverage50": {s.Coverage50, 0.5},
		"crpsRatio": {*s.CRPSRatio, 2.8 / 4.482078}, "mase": {*s.MASE, (1.0 + 3) / (1 + 5)}, "bias": {s.Bias, (1.0 - 3) / 2},
	} {
		testkit.Close(t, name, pair[0], pair[1], 1e-5)
	}
}

func TestCRPSIsTheIntegralThatDefinesIt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tenths := rapid.Map(rapid.IntRange(-30, 30), func(n int) float64 { return float64(n) / 10 })
		draws, observed := rapid.SliceOfN(tenths, 1, 20).Draw(t, "draws"), tenths.Draw(t, "observed")
		integral := 0.0
		for x := -3.05; x < 3.1; x += 0.1 {
			gap := 0.0
			for _, d := range draws {
				if d < x {
					gap += 1 / float64(len(draws))
				}
			}
			if observed < x {
				gap--
			}
			integral += gap * gap * 0.1
		}
		if got := fromDraws(draws, observed).CRPS; math.Abs(got-integral) > 1e-9 {
			t.Fatalf("CRPS is %g, want %g", got, integral)
		}
	})
}

func TestAnIndexThatNeverChangesHasNoRatios(t *testing.T) {
	s := Score([]Forecast{{Prediction: fromDraws([]float64{0, 1}, 2), Naive: naive([]float64{2, 2}, 1, 2)}})
	if s.CRPSRatio != nil || s.MASE != nil || !stats.Finite(s.Bias) {
		t.Errorf("%+v", s)
	}
}

func TestChanceOfMissesByHand(t *testing.T) {
	a, b := []float64{0.8, 0.15, 0.05}, []float64{0.9, 0.1}
	apart := []Cut{{Year: 2000, Misses: a}, {Year: 2005, Misses: b}}
	near := []Cut{{Year: 2000, Misses: a}, {Year: 2004, Misses: b}}
	for outside, want := range [][2]float64{{1, 1}, {0.28, 0.2}, {0.065, 0.1}, {0.005, 0.05}, {0, 0}} {
		testkit.Near(t, "cuts apart", ChanceOfMisses(apart, outside), want[0], 1e-12)
		testkit.Near(t, "cuts that overlap", ChanceOfMisses(near, outside), want[1], 1e-12)
	}
}

// A random walk is forecast by one whose steps are some multiple of its own.
func TestARightModelSeldomFailsAndAnOverconfidentOneDoes(t *testing.T) {
	const histories = 2000
	r := rng.New(1, "walk")
	logs := make([][]float64, Horizon)
	for range 4000 {
		x := 0.0
		for h := range logs {
			x += r.NormFloat64()
			logs[h] = append(logs[h], x)
		}
	}
	chances := misses(logs)
	failures := func(step int, spread float64) (share float64) {
		for range histories {
			walk := make([]float64, 6*Horizon)
			for year := 1; year < len(walk); year++ {
				walk[year] = walk[year-1] + r.NormFloat64()
			}
			var cuts []Cut
			outside := 0
			for cut := 0; len(cuts) < usualCuts; cut += step {
				cuts = append(cuts, Cut{Year: cut, Misses: chances})
				for h := 1; h <= Horizon; h++ {
					if math.Abs(walk[cut+h]-walk[cut]) > 1.645*spread*math.Sqrt(float64(h)) {
						outside++
					}
				}
			}
			if ChanceOfMisses(cuts, outside) < 0.05 {
				share += 1.0 / histories
			}
		}
		return share
	}
	for _, step := range []int{2, 3, 5} {
		right, narrow := failures(step, 1), failures(step, 1.0/3)
		t.Logf("cuts %d years apart: a right model fails %.3f, and one a third as wide %.3f", step, right, narrow)
		if right > 0.05 || narrow < 0.75 {
			t.Error("want at most 0.05 and at least 0.75")
		}
	}
}
