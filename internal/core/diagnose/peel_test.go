package diagnose

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"echino/internal/core/fit"
	"echino/internal/core/model"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestMohnsRhoMatchesACaseWorkedByHand(t *testing.T) {
	// The peels end at 150, 60 and 110, where the full fit has 120, 80 and 100:
	// (0.25 − 0.25 + 0.10)/3 = 1/30. The fishery was closed in the third year.
	series := func(biomass []float64, rate ...float64) Each[[]float64] {
		return Each[[]float64]{SpawningBiomass: biomass, Exploitation: rate}
	}
	r := Retrospective{Full: series([]float64{90, 100, 80, 120, 70}, 0.1, 0.2, 0, 0.4, 0.5), Peels: []Peel{
		{LastYear: 4, Series: series([]float64{1, 2, 3, 150}, 9, 9, 0, 0.3)},
		{LastYear: 3, Series: series([]float64{1, 2, 60}, 9, 9, 0)},
		{LastYear: 2, Series: series([]float64{1, 110}, 9, 0.1)},
	}}
	r.mohn()
	r.judge()
	testkit.Near(t, "biomass", *r.Rho.SpawningBiomass, 1.0/30, 1e-12)
	testkit.Near(t, "exploitation", *r.Rho.Exploitation, (-0.25-0.5)/2, 1e-12)
	expect(t, &r, Pass, "0.03", "3 peels")

	r.Peels = append(r.Peels, Peel{LastYear: 1, Unbounded: true})
	r.mohn()
	r.judge()
	expect(t, &r, Caution, "leaves out 1 peel", "0.03")

	for ends, want := range map[[2]float64]Verdict{{160, 100}: Fail, {84, 56}: Fail, {180, 40}: Caution, {140, 94}: Pass} {
		r.Peels = r.Peels[:3]
		r.Peels[0].Series.SpawningBiomass[3], r.Peels[1].Series.SpawningBiomass[2] = ends[0], ends[1]
		r.mohn()
		r.judge()
		expect(t, &r, want)
	}
	r.Peels = []Peel{{Series: series([]float64{1, 2, 3, 240})}}
	r.mohn()
	r.judge()
	expect(t, &r, Caution, "1.00 over 1 peel")
}

func TestDataInThePeeledYearsLeaveThatPeelUnchanged(t *testing.T) {
	s, _ := known(1, 0)
	s = surveyed(s)
	s.Options = stock.Options{Francis: true, SelectivityBlocks: []int{1995, 2000}}
	changed := s.Clone()
	for back := 1; back <= 2; back++ { // 2000 and 2001
		t := len(s.Seasons) - back
		changed.Seasons[t] = stock.Season{Landings: 700, Limits: stock.Limits{MinSize: 45}}
		changed.Indices[0].Points[t].Value *= 1.3
		changed.Indices[1].Points[5-back].Value *= 0.5
		changed.CatchSizes.Samples[t].Counts[3] *= 3
		changed.CatchSizes.Samples[t].EffectiveN = 40
		slices.Reverse(changed.SurveySizes.Samples[5-back].Counts)
	}
	var retros []*Retrospective
	var forecasts []float64
	for _, s := range []*stock.Stock{s, changed} {
		subject := atMode(s)
		subject.Options.Peels = 3
		retros = append(retros, check[*Retrospective]("retrospective", subject))
		forecasts = append(forecasts, *check[*Hindcast]("hindcast", subject).Series[1].Points[3].Predicted)
	}
	for i, a := range retros[0].Peels {
		if same := reflect.DeepEqual(a.Series, retros[1].Peels[i].Series); same != (a.LastYear < 2000) || a.LastYear != 2000-i || a.Unbounded {
			t.Errorf("the peel to %d: unchanged is %v", a.LastYear, same)
		}
	}
	if forecasts[0] != forecasts[1] {
		t.Errorf("the survey's forecast for 2000 has seen that year: %v", forecasts)
	}
}

func TestPeelsPassARightModelAndCatchAWrongOne(t *testing.T) {
	s, _ := known(0, 0)
	right := atMode(s)
	retro := check[*Retrospective]("retrospective", right)
	expect(t, retro, Pass, "5 peels")
	testkit.Near(t, "rho", *retro.Rho.SpawningBiomass, 0, 0.03)
	expect(t, check[*Hindcast]("hindcast", right), Pass, "CPUE", "mean size in the catch")

	// The index falls by a further 30% in each of the last five years, as if animals had begun to die unseen.
	s = s.Clone()
	s.Options.IndexLikelihood = stock.NormalIndex
	for i := range 5 {
		s.Indices[0].Points[10+i].Value *= math.Pow(0.7, float64(i+1))
	}
	expect(t, check[*Retrospective]("retrospective", atMode(s)), Fail, "overestimated")
}

func TestMASEMatchesACaseWorkedByHand(t *testing.T) {
	// On a scale of doublings the data are 0, 1, 3, 2 and the forecasts 1, 2, 2.5:
	// the model is out by (0 + 1 + 0.5)/3, and no change by (1 + 2 + 1)/3.
	s := Skill{Points: []Forecast{{1990, 1, nil}, {1991, 2, new(2.0)}, {1993, 8, new(4.0)}, {1994, 4, new(math.Exp2(2.5))}}}
	s.score()
	testkit.Near(t, "MASE", *s.MASE, 1.5/4, 1e-12)
	testkit.Near(t, "the model's error", s.ModelError, math.Ln2/2, 1e-12)

	flat := Skill{Points: []Forecast{{1990, 2, nil}, {1991, 2, new(3.0)}, {1992, 2, new(3.0)}, {1993, 2, new(3.0)}}}
	flat.score()
	h := Hindcast{Series: []Skill{flat}}
	h.judge()
	expect(t, &h, Skipped)

	for errors, want := range map[[2]float64]Verdict{{0.1, 0.2}: Pass, {0.3, 0.2}: Caution, {0.05, 0.01}: Caution, {0.5, 0.2}: Fail} {
		h := Hindcast{Series: []Skill{{Points: s.Points, ModelError: errors[0], MASE: new(errors[0] / errors[1])}}}
		h.judge()
		expect(t, &h, want)
	}
}

// With no recruitment deviations, a model with one more year is the same model.
func TestAForecastIsTheModelsNextYear(t *testing.T) {
	for _, rule := range stock.Exploitations {
		s, truth := known(0, 0)
		s = surveyed(s)
		s.Options = stock.Options{Exploitation: rule, SurveySelectivity: true, CPUEPower: true}
		extra := []float64{50, 0.3, 0.6}
		longer := testkit.Must(model.New(s)).Report(slices.Concat(truth, extra))
		shorter := at(s.Peel(1), slices.Concat(truth[:len(truth)-1], extra)).Fit
		got := testkit.Must(forecast(shorter, s.Seasons[14].Limits))
		for i, index := range longer.Indices {
			testkit.Close(t, "index", got[indexKey(i)]/shorter.Mode.Indices[i].Q, index.Predicted[len(index.Predicted)-1]/index.Q, 1e-9)
		}
		for i, sizes := range []model.SizesFit{longer.CatchSizes, longer.SurveySizes} {
			_, want, _ := sizes.MeanSize(len(sizes.N) - 1)
			testkit.Close(t, "mean size", got[[]string{"catch", "survey"}[i]], want, 1e-9)
		}
	}
}

func TestASurveyAheadIsKeptByPeelsAndHiddenFromForecasts(t *testing.T) {
	s := stocks.Maine("zone1a")
	stocks.Variants["survey ahead"](s)
	s.Indices[2].Points = append(s.Indices[2].Points, stock.IndexPoint{Year: 2001, Value: 18})
	s.Indices[1].Points = slices.Insert(s.Indices[1].Points, 6, stock.IndexPoint{Year: 2001, Value: 2})
	shorter := s.Peel(1)
	if !shorter.Indices[1].Reaches(2001) || shorter.Indices[1].Reaches(2002) || shorter.Indices[2].Reaches(2001) || shorter.Validate() != nil {
		t.Errorf("the peel has %+v", shorter.Indices)
	}
	forecasts := func(s *stock.Stock) []Forecast {
		ctx, runner := t.Context(), job.Local(1)
		subject := &Subject{Stock: s, Fit: testkit.Must(fit.Mode(ctx, runner, s)), Options: Options{Peels: 1}}
		points := testkit.Must(hindcast(ctx, runner, subject, func(float64) {})).Series[1].Points
		return points[len(points)-2:]
	}
	changed := s.Clone()
	changed.Indices[1].Points[7].Value *= 2
	before, after := forecasts(s), forecasts(changed)
	if before[1].Year != 2002 || *before[1].Predicted != *after[1].Predicted {
		t.Error("the forecast of 2002 has seen that year's survey")
	}
	changed.Indices[1].Points[6].Value *= 2
	if *before[0].Predicted != *forecasts(changed)[0].Predicted {
		t.Error("the forecast of 2001 has seen that year's survey")
	}
}
