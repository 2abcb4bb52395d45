package diagnose

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/fit"
	"echino/internal/core/maine"
	"echino/internal/core/model"
	"echino/internal/core/rng"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/testkit"
)

func zone1a() *stock.Stock { return testkit.Must(maine.Stock("zone1a")) }

// known returns a small stock whose index and sizes are the model's own values
// under the returned parameters, with the index's stated noise times noise.
func known(noise float64, seed int) (*stock.Stock, []float64) {
	s := zone1a()
	s.Classes, s.Growth = stock.Classes{First: 42.5, Width: 5, Count: 12}, stock.Growth{Linf: 100, LinfSE: 10, K: 0.15, KSE: 0.03}
	s.Indices, s.CatchSizes = []stock.Index{{Name: "cpue", Kind: stock.CPUE, SD: 0.05}}, stock.Sizes{Bins: []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}}
	s.SetPrior(stock.M, stock.Prior{Lower: 0.01, Upper: 1, Distribution: stock.Lognormal, Centre: 0.15, Spread: 0.5})
	s.SetPrior(stock.Slope, stock.Prior{Lower: 0.01, Upper: 2, Distribution: stock.Lognormal, Centre: 0.2, Spread: 0.5})
	s.SetPrior(stock.Rho, stock.Prior{Upper: 1, Distribution: stock.Fixed, Centre: 0.1})
	for t := range s.Seasons {
		s.Indices[0].Points = append(s.Indices[0].Points, stock.IndexPoint{Year: s.FirstYear + t, Value: 1})
		s.CatchSizes.Samples = append(s.CatchSizes.Samples, stock.SizeSample{Year: s.FirstYear + t, EffectiveN: 500, Counts: slices.Repeat([]float64{1}, 12)})
	}
	truth := append([]float64{18.1, 0.15, 55, 0.2, 0.1}, make([]float64, len(s.Seasons))...)
	report, r := testkit.Must(model.New(s)).Report(truth), rng.New(1, "known", seed)
	for t := range s.Seasons {
		s.Indices[0].Points[t].Value = report.ExploitableBiomass[t] / 100 * math.Exp(noise*0.05*r.NormFloat64())
		s.CatchSizes.Samples[t].Counts = report.CatchSizes.Predicted[t]
	}
	return s, truth
}

// surveyed adds a survey index and survey sizes in wide bins.
func surveyed(s *stock.Stock) *stock.Stock {
	survey := stock.Index{Name: "dive", Kind: stock.Survey, SD: 0.3}
	s.SurveySizes.Bins = []int{1, 3, 6, 9}
	for i, value := range []float64{9, 8, 6, 5, 5.5} {
		survey.Points = append(survey.Points, stock.IndexPoint{Year: 1997 + i, Value: value})
		s.SurveySizes.Samples = append(s.SurveySizes.Samples, stock.SizeSample{Year: 1997 + i, EffectiveN: 20, Counts: []float64{50, 30, value, 2}})
	}
	s.Indices = append(s.Indices, survey)
	return s
}

func atMode(s *stock.Stock) *Subject {
	return &Subject{Stock: s, Fit: testkit.Must(fit.Mode(context.Background(), job.Local(2), s)), Seed: 1}
}

func withDraws(s *stock.Stock, draws int) *Subject {
	settings := fit.Settings{Chains: 2, Draws: draws, MaxDraws: draws}
	return &Subject{Stock: s, Fit: testkit.Must(fit.Run(context.Background(), job.Local(2), s, settings, nil)), Seed: 1}
}

// at is a subject whose fit is said to be at p.
func at(s *stock.Stock, p []float64) *Subject {
	subject := atMode(s)
	subject.Fit.Mode = fit.At(testkit.Must(model.New(s)), p)
	return subject
}

func named(name string) Check {
	return Checks[slices.IndexFunc(Checks, func(c Check) bool { return c.Name == name })]
}

func check[R Result](name string, s *Subject) R {
	return testkit.Must(named(name).Run(context.Background(), job.Local(2), s, nil)).(R)
}

func expect(t *testing.T, r Result, want Verdict, words ...string) {
	t.Helper()
	f := r.Judgement()
	if f.Verdict != want || slices.ContainsFunc(words, func(w string) bool { return !strings.Contains(f.Summary+f.Advice, w) }) {
		t.Errorf("got %+v, want %s and %q", f, want, words)
	}
}
