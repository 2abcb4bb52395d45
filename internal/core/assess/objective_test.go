package assess

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"echino/internal/core/infer"
	"echino/internal/core/maine"
	"echino/internal/core/rng"
	"echino/internal/core/stock"
	"echino/internal/testkit"
)

func builtin(name string) *stock.Stock { return testkit.Must(maine.Stock(name)) }

func TestReferencePointsOfTheObjective(t *testing.T) {
	for i, want := range testkit.Expected(t).Points {
		s := builtin(want.Stock)
		s.Options.Exploitation = stock.Exploitation(want.ExploitationRule)
		got := testkit.Must(New(s)).Report(want.Parameters())
		for name, pair := range map[string][2][]float64{
			"objective and parts": {
				{got.Objective(), got.Sizes, got.Index, got.Priors, got.Penalty},
				{want.Objective, want.Sizes, want.Index, want.Priors, want.Penalty},
			},
			"totalBiomass":       {got.TotalBiomass, want.TotalBiomass},
			"exploitableBiomass": {got.ExploitableBiomass, want.ExploitableBiomass},
			"exploitation":       {got.Exploitation, want.Exploitation},
		} {
			if len(pair[0]) != len(pair[1]) {
				t.Fatalf("point %d has %d of %s, want %d", i, len(pair[0]), name, len(pair[1]))
			}
			for j := range pair[1] {
				testkit.Close(t, fmt.Sprintf("point %d, %s[%d]", i, name, j), pair[0][j], pair[1][j], 1e-6)
			}
		}
	}
}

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

func reprior(name stock.Parameter, d stock.Distribution) func(*stock.Stock) {
	return func(s *stock.Stock) {
		p, _ := s.Prior(name)
		p.Distribution = d
		s.SetPrior(name, p)
	}
}

// variants turn on each option in turn.
var variants = map[string]func(*stock.Stock){
	"default":     func(*stock.Stock) {},
	"normal":      func(s *stock.Stock) { s.Options.IndexLikelihood = stock.NormalIndex },
	"t":           func(s *stock.Stock) { s.Options.IndexLikelihood = stock.StudentT },
	"multinomial": func(s *stock.Stock) { withSurvey(s); s.Options.SizeLikelihood = stock.Multinomial },
	"dirichlet":   func(s *stock.Stock) { withSurvey(s); s.Options.SizeLikelihood = stock.DirichletMultinomial },
	"surveys":     withSurvey,
	"selective":   func(s *stock.Stock) { withSurvey(s); s.Options.SurveySelectivity = true },
	"power":       func(s *stock.Stock) { withSurvey(s); s.Options.CPUEPower = true },
	"blocks":      func(s *stock.Stock) { s.Options.SelectivityBlocks = []int{1996, 2000} },
	"penalty":     func(s *stock.Stock) { s.Options.MaxExploitation, s.Options.PenaltyWeight = 0.1, 300 },
	"overfished":  func(s *stock.Stock) { s.Seasons[7].Landings *= 3.2 },
	"closed year": func(s *stock.Stock) { s.Seasons[3].Landings = 0 },
	"no index":    func(s *stock.Stock) { s.Indices = nil },
	"shrinking":   shrinking,
	"cauchy":      reprior(stock.M, stock.Cauchy),
	"normal M":    reprior(stock.M, stock.Normal),
	"fixed M":     reprior(stock.M, stock.Fixed),
}

// somewhere returns parameters in the general area of Zone 1A's mode.
func somewhere(m *Model) []float64 {
	r, p := rng.New(1, "test"), make([]float64, len(m.Parameters))
	typical := map[stock.Parameter]float64{
		stock.LnR0: 17.7, stock.M: 0.12, stock.L50: 54, stock.Slope: 0.14, stock.Rho: 0.6,
		stock.SurveyL50: 47, stock.SurveySlope: 0.2, stock.Power: 0.7, stock.Theta: 3,
	}
	for i, q := range m.Parameters {
		if p[i] = typical[q.Kind] * (1 + 0.002*r.NormFloat64()); q.Kind == stock.Eps {
			p[i] = 0.2 * r.NormFloat64()
		}
	}
	return p
}

// checkGradient compares a gradient with five-point differences.
func checkGradient(t *testing.T, what string, f infer.Density, x []float64) {
	t.Helper()
	grad := make([]float64, len(x))
	f.Eval(x, grad)
	for i := range x {
		const h = 1e-5
		at := func(steps float64) float64 {
			moved := slices.Clone(x)
			moved[i] += steps * h
			return f.Eval(moved, nil)
		}
		want := (8*(at(1)-at(-1)) - at(2) + at(-2)) / (12 * h)
		testkit.Near(t, fmt.Sprintf("%s: derivative %d", what, i), grad[i], want, 1e-6*(1+math.Abs(want)))
	}
}

func TestGradientUnderEveryOption(t *testing.T) {
	for name, change := range variants {
		for _, rule := range stock.Exploitations {
			s := builtin("zone1a")
			s.Options.Exploitation = rule
			change(s)
			m := testkit.Must(New(s))
			p, grad := somewhere(m), make([]float64, len(m.Parameters))
			checkGradient(t, name+", "+string(rule), infer.Func(func(p, grad []float64) float64 { return m.Evaluate(p, grad).Objective() }), p)
			if n := testing.AllocsPerRun(2, func() { m.Evaluate(p, grad) }); n > 0 {
				t.Errorf("%s allocates %v times a gradient", name, n)
			}
			if name == "overfished" && rule == stock.Balanced && slices.Max(m.Run(p).Exploitation) < 0.9 {
				t.Error("the overfished case does not reach the soft limit")
			}
		}
	}
}

func TestUnfishedStockStaysAtItsSteadyState(t *testing.T) {
	for _, name := range []string{"default", "shrinking"} {
		s := builtin("zone1")
		variants[name](s)
		for i := range s.Seasons {
			s.Seasons[i].Landings = 0
		}
		s.CatchSizes, s.Indices = stock.Sizes{}, []stock.Index{{Name: "dive", Kind: stock.Survey, SD: 1, Points: s.Indices[0].Points}}
		s.Seasons[len(s.Seasons)-1].Landings = 1e-12
		m := testkit.Must(New(s))
		p := somewhere(m)
		clear(p[Eps:])
		state := m.Run(p)
		testkit.Close(t, name+" biomass", state.TotalBiomass[15], state.TotalBiomass[0], 1e-9)
		animals := 0.0
		for _, n := range state.Numbers[0] {
			animals += n
		}
		testkit.Close(t, name+" animals", animals, state.R0/(1-state.Survival), 1e-9)
	}
}

// With two bins the Dirichlet-multinomial is the beta-binomial, and the
// multinomial the binomial.
func TestCountLikelihoodsAgainstClosedForms(t *testing.T) {
	const n, k, theta = 20.0, 6.0, 0.4
	shares := []float64{k / n, 1 - k/n}
	term := func(kind stock.SizeLikelihood) float64 {
		value, _ := countTerm(make([]float64, 2), []float64{2, 3}, &sample{n: n, shares: shares}, kind, theta)
		return value + constantTerm(kind, n, shares, 2)
	}
	p := (0.4 + shareFloor) / (1 + 2*shareFloor)
	binomial := func(p float64) float64 { return distuv.Binomial{N: n, P: p}.Prob(k) }
	testkit.Near(t, "multinomial", term(stock.Multinomial), math.Log(binomial(k/n)/binomial(p)), 1e-10)
	beta := distuv.Beta{Alpha: theta * n * p, Beta: theta * n * (1 - p)}
	mixed := quad.Fixed(func(p float64) float64 { return binomial(p) * beta.Prob(p) }, 0, 1, 200, nil, 0)
	testkit.Near(t, "Dirichlet-multinomial", term(stock.DirichletMultinomial), -math.Log(mixed), 1e-9)
}

func TestPriorDensitiesIntegrateToOne(t *testing.T) {
	for _, d := range []stock.Distribution{stock.Uniform, stock.Normal, stock.Lognormal, stock.Cauchy} {
		p := stock.Prior{Lower: 0.05, Upper: 0.9, Distribution: d, Centre: 0.2, Spread: 0.5}
		testkit.Near(t, string(d), quad.Fixed(PriorDensity(p), p.Lower, p.Upper, 200, nil, 0), 1, 1e-8)
	}
}

func BenchmarkGradient(b *testing.B) {
	m := testkit.Must(New(builtin("zone1a")))
	p, grad := somewhere(m), make([]float64, len(m.Parameters))
	for b.Loop() {
		m.Evaluate(p, grad)
	}
}
