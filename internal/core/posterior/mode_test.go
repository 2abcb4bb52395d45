package posterior

import (
	"fmt"
	"math"
	"testing"

	"echino/internal/core/maine"
	"echino/internal/core/model"
	"echino/internal/core/rng"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func mode(t *testing.T, s *stock.Stock) (*model.Model, *model.Report) {
	t.Helper()
	m, found, err := Fit(s)
	if err != nil || !found.Converged {
		t.Fatalf("no mode: %+v, %v", found, err)
	}
	return m, m.Report(found.Parameters)
}

func TestModesMatchTheReference(t *testing.T) {
	for _, name := range []string{"zone1", "zone1a"} {
		want := testkit.Expected(t).Mode[name]
		_, got := mode(t, stocks.Maine(name))
		testkit.Near(t, name+" objective", got.Objective(), want["objective"], 0.01)
		testkit.Close(t, name+" M", got.Parameters[model.M], want["M"], 0.002)
		testkit.Close(t, name+" first biomass", got.TotalBiomass[0], want["firstBiomass"], 0.002)
		testkit.Close(t, name+" last biomass", got.TotalBiomass[15], want["totalBiomass"], 0.002)
	}
}

func TestPoorStartsReachTheSameMode(t *testing.T) {
	r := rng.New(1, "starts")
	for _, name := range maine.Names {
		_, want := mode(t, stocks.Maine(name))
		for range 4 {
			s := stocks.Maine(name)
			for _, kind := range []stock.Parameter{stock.LnR0, stock.M, stock.L50, stock.Slope, stock.Rho, stock.Eps} {
				p, _ := s.Prior(kind)
				p.Start = new(p.Lower + r.Float64()*(p.Upper-p.Lower))
				s.SetPrior(kind, p)
			}
			_, got := mode(t, s)
			testkit.Near(t, name+" objective", got.Objective(), want.Objective(), 1e-4)
		}
	}
}

func TestEveryOptionHasAMode(t *testing.T) {
	for name, change := range stocks.Variants {
		s := stocks.Maine("zone1a")
		change(s)
		t.Run(name, func(t *testing.T) {
			m, r := mode(t, s)
			if best := Descend(m, Rescale(m, stocks.Somewhere(m), 0.5)); best.Objective < r.Objective()-1e-3 {
				t.Errorf("found %v, but %v is lower", r.Objective(), best.Objective)
			}
		})
	}
}

func TestUnitsDoNotChangeTheAnswer(t *testing.T) {
	s := stocks.Maine("zone1a")
	_, want := mode(t, s)
	s = s.Clone()
	s.SizeUnit, s.WeightUnit, s.Outlook = "cm", "kg", stock.Outlook{}
	s.Classes.First, s.Classes.Width = s.Classes.First/10, s.Classes.Width/10
	s.Growth.Linf, s.Growth.LinfSE = s.Growth.Linf/10, s.Growth.LinfSE/10
	s.WeightA *= 1000 * math.Pow(10, s.WeightB)
	for i := range s.Seasons {
		y := &s.Seasons[i]
		y.Landings, y.MinSize, y.MaxSize = 1000*y.Landings, y.MinSize/10, y.MaxSize/10
	}
	for kind, factor := range map[stock.Parameter]float64{stock.L50: 0.1, stock.Slope: 10} {
		p, _ := s.Prior(kind)
		p.Lower, p.Upper, p.Centre, p.Start = factor*p.Lower, factor*p.Upper, factor*p.Centre, nil
		s.SetPrior(kind, p)
	}
	_, got := mode(t, s)
	for year := range want.TotalBiomass {
		testkit.Close(t, fmt.Sprint("biomass ", year), got.TotalBiomass[year], 1000*want.TotalBiomass[year], 1e-4)
	}
}

func TestFrancisWeightsGiveResidualsOfVarianceOne(t *testing.T) {
	s := stocks.Maine("zone1a")
	s.Options.Francis, s.Options.SizeLikelihood = true, stock.Multinomial
	m, r := mode(t, s)
	testkit.Near(t, "remaining factor", r.CatchSizes.FrancisFactor(), 1, 0.02)
	if m.Stock.CatchSizes.Weight == s.CatchSizes.Weight || !s.Options.Francis {
		t.Errorf("the weight %v should change, in a copy of the stock", m.Stock.CatchSizes.Weight)
	}
}

// surveyedOnce is Zone 1A's landings with no data but one survey.
func surveyedOnce(tonnes float64) *stock.Stock {
	s := stocks.Maine("zone1a")
	s.CatchSizes = stock.Sizes{}
	s.Indices = []stock.Index{{
		Name: "survey", Kind: stock.Survey, SD: 0.2, Points: []stock.IndexPoint{{Year: 2002, Value: tonnes}},
		Catchability: stock.Prior{Distribution: stock.Fixed, Centre: 1},
	}}
	return s
}

// A fat tail on each point would drop a survey that the search starts far from.
func TestOneAbsoluteSurveySetsAndBoundsBiomass(t *testing.T) {
	for _, tonnes := range []float64{3e4, 3e7} {
		m, r := mode(t, surveyedOnce(tonnes))
		testkit.Close(t, "biomass", r.TotalBiomass[15], tonnes, 0.01)
		if far := Plateau(m, r.Parameters); far.Objective < r.Objective()+24 {
			t.Errorf("a far larger stock is only %v worse", far.Objective-r.Objective())
		}
	}
}

func TestAFishedStartAndACatchabilityAreRecovered(t *testing.T) {
	s := stocks.Maine("zone1a")
	s.Options = stock.Options{FishedStart: true, SizeLikelihood: stock.Multinomial}
	s.Indices[0].SD = 0.01
	s.Indices[0].Catchability = stock.Prior{Lower: 1e-4, Upper: 0.1, Distribution: stock.Uniform}
	m := testkit.Must(model.New(s))
	truth := stocks.Somewhere(m)
	clear(truth[model.Eps:])
	rate, q := len(truth)-2, len(truth)-1
	truth[model.LnR0], truth[model.M], truth[model.Slope], truth[rate], truth[q] = 18.5, 0.1, 0.1, 0.08, 0.01
	exact := m.Report(truth)
	s = s.Clone()
	for i := range s.Indices[0].Points {
		s.Indices[0].Points[i].Value = exact.Indices[0].Predicted[i]
	}
	for i := range s.CatchSizes.Samples {
		s.CatchSizes.Samples[i].Counts, s.CatchSizes.Samples[i].EffectiveN = exact.CatchSizes.Predicted[i], 5000
	}
	_, got := mode(t, s)
	testkit.Close(t, "U0", got.Parameters[rate], truth[rate], 0.05)
	testkit.Close(t, "q", got.Parameters[q], truth[q], 0.05)
}
