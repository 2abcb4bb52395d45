package stocks

import (
	"echino/internal/core/maine"
	"echino/internal/core/model"
	"echino/internal/core/rng"
	"echino/internal/core/stock"
	"echino/internal/testkit"
)

// Maine returns a built-in stock.
func Maine(name string) *stock.Stock { return testkit.Must(maine.Stock(name)) }

// withSurvey adds two survey series, a second CPUE series with yearly CVs, and
// survey sizes in wide bins that start above the first class.
func withSurvey(s *stock.Stock) {
	series := func(name string, kind stock.IndexKind, from int, cv float64, values ...float64) {
		index := stock.Index{Name: name, Kind: kind, SD: 0.3}
		for i, v := range values {
			index.Points = append(index.Points, stock.IndexPoint{Year: from + 2*i, Value: v, CV: cv * float64(i)})
		}
		s.Indices = append(s.Indices, index)
	}
	series("dive", stock.Survey, 1989, 0, 9, 8, 6, 3.5, 3, 2)
	series("drag", stock.Survey, 1996, 0.2, 40, 31, 20)
	series("logbook", stock.CPUE, 1990, 0.1, 5, 4.1, 3, 2.2)
	s.SurveySizes = stock.Sizes{Bins: []int{4, 10, 15, 20, 30, 40}, Weight: 0.8, Samples: []stock.SizeSample{
		{Year: 1987, EffectiveN: 20, Counts: []float64{30, 25, 20, 25, 10, 0}},
		{Year: 2000, EffectiveN: 30, Counts: []float64{60, 35, 15, 9, 2, 1}},
	}}
}

// shrinking lets a tenth of each class fall back by up to two classes.
func shrinking(s *stock.Stock) {
	s.Growth = stock.Growth{Matrix: s.GrowthMatrix()}
	for k, row := range s.Growth.Matrix {
		for j := range row {
			row[j] *= 0.9
		}
		row[max(0, k-1)] += 0.07
		row[max(0, k-2)] += 0.03
	}
}

// absolute has a survey in millions whose catchability is fixed, and priors on that of
// a survey in weight and of CPUE in numbers.
func absolute(s *stock.Stock) {
	withSurvey(s)
	around := func(q float64) stock.Prior {
		return stock.Prior{Lower: q / 100, Upper: q * 100, Distribution: stock.Lognormal, Centre: q, Spread: 0.5}
	}
	s.Indices[1].Numbers = stock.Millions
	s.Indices[1].Catchability = stock.Prior{Distribution: stock.Fixed, Centre: 0.02}
	s.Indices[2].Catchability = around(0.004)
	s.Indices[3].Numbers = stock.Billions
	s.Indices[3].Catchability = around(30)
}

// surveyedAhead adds a survey, with its sizes, in the year after the last landings.
func surveyedAhead(s *stock.Stock) {
	withSurvey(s)
	next := s.LastYear() + 1
	s.Indices[1].Points = append(s.Indices[1].Points, stock.IndexPoint{Year: next, Value: 2.2})
	s.SurveySizes.Samples = append(s.SurveySizes.Samples,
		stock.SizeSample{Year: next, EffectiveN: 30, Counts: []float64{70, 30, 15, 7, 2, 0}})
}

// Reprior gives a parameter another family of prior.
func Reprior(name stock.Parameter, d stock.Distribution) func(*stock.Stock) {
	return func(s *stock.Stock) {
		p, _ := s.Prior(name)
		p.Distribution = d
		s.SetPrior(name, p)
	}
}

// Variants turn on each option in turn.
var Variants = map[string]func(*stock.Stock){
	"default":      func(*stock.Stock) {},
	"normal":       func(s *stock.Stock) { s.Options.IndexLikelihood = stock.NormalIndex },
	"t":            func(s *stock.Stock) { s.Options.IndexLikelihood = stock.StudentT },
	"multinomial":  func(s *stock.Stock) { withSurvey(s); s.Options.SizeLikelihood = stock.Multinomial },
	"dirichlet":    func(s *stock.Stock) { withSurvey(s); s.Options.SizeLikelihood = stock.DirichletMultinomial },
	"surveys":      withSurvey,
	"selective":    func(s *stock.Stock) { withSurvey(s); s.Options.SurveySelectivity = true },
	"power":        func(s *stock.Stock) { withSurvey(s); s.Options.CPUEPower = true },
	"blocks":       func(s *stock.Stock) { s.Options.SelectivityBlocks = []int{1996, 2000} },
	"penalty":      func(s *stock.Stock) { s.Options.MaxExploitation, s.Options.PenaltyWeight = 0.1, 300 },
	"overfished":   func(s *stock.Stock) { s.Seasons[7].Landings *= 3.2 },
	"closed year":  func(s *stock.Stock) { s.Seasons[3].Landings = 0 },
	"no index":     func(s *stock.Stock) { s.Indices = nil },
	"shrinking":    shrinking,
	"cauchy":       Reprior(stock.M, stock.Cauchy),
	"normal M":     Reprior(stock.M, stock.Normal),
	"fixed M":      Reprior(stock.M, stock.Fixed),
	"fished start": func(s *stock.Stock) { s.Options.FishedStart = true },
	"absolute":     absolute,
	"survey ahead": surveyedAhead,
	"growth CV":    func(s *stock.Stock) { s.Growth = stock.Growth{Linf: 100, K: 0.1, CV: 0.15} },
}

// Somewhere returns parameters in the general area of Zone 1A's mode.
func Somewhere(m *model.Model) (p []float64) {
	r := rng.New(1, "test")
	typical := map[stock.Parameter]float64{
		stock.LnR0: 17.7, stock.M: 0.12, stock.L50: 54, stock.Slope: 0.14, stock.Rho: 0.6,
		stock.SurveyL50: 47, stock.SurveySlope: 0.2, stock.Power: 0.7, stock.Theta: 3,
		stock.U0: 0.05, stock.NextEps: 0.3,
		stock.SigmaR: 0.5, stock.Steepness: 0.7, stock.SigmaM: 0.3, stock.SigmaQ: 0.15, stock.ExtraSD: 0.1,
	}
	for _, q := range m.Parameters {
		value := typical[q.Kind] * (1 + 0.002*r.NormFloat64())
		if q.Kind == stock.Eps || q.Kind == stock.MDrift {
			value = 0.2 * r.NormFloat64()
		}
		_, ofIndex := q.Kind.Index()
		if ofIndex {
			value = 1.1 * q.Prior.Centre
		}
		p = append(p, value)
	}
	return p
}
