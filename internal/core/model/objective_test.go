package model_test

import (
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"echino/internal/core/model"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestReferencePointsOfTheObjective(t *testing.T) {
	for i, want := range testkit.Expected(t).Points {
		s := stocks.Maine(want.Stock)
		s.Options.Exploitation = stock.Exploitation(want.ExploitationRule)
		got := testkit.Must(model.New(s)).Report(want.Parameters())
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

func TestGradientUnderEveryOption(t *testing.T) {
	for name, change := range stocks.Variants {
		for _, rule := range stock.Exploitations {
			s := stocks.Maine("zone1a")
			s.Options.Exploitation = rule
			change(s)
			m := testkit.Must(model.New(s))
			p, grad := stocks.Somewhere(m), make([]float64, len(m.Parameters))
			testkit.CheckGradient(t, name+", "+string(rule), m.Evaluate, p)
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
		s := stocks.Maine("zone1")
		stocks.Variants[name](s)
		for i := range s.Seasons {
			s.Seasons[i].Landings = 0
		}
		s.CatchSizes, s.Indices = stock.Sizes{}, []stock.Index{{Name: "dive", Kind: stock.Survey, SD: 1, Points: s.Indices[0].Points}}
		s.Seasons[len(s.Seasons)-1].Landings = 1e-12
		m := testkit.Must(model.New(s))
		p := stocks.Somewhere(m)
		clear(p[model.Eps:])
		state := m.Run(p)
		testkit.Close(t, name+" biomass", state.TotalBiomass[15], state.TotalBiomass[0], 1e-9)
		animals := 0.0
		for _, n := range state.Numbers[0] {
			animals += n
		}
		testkit.Close(t, name+" animals", animals, state.R0/(1-state.Survival[0]), 1e-9)
	}
}

func TestPriorDensitiesIntegrateToOne(t *testing.T) {
	for _, d := range []stock.Distribution{stock.Uniform, stock.Normal, stock.Lognormal, stock.Cauchy} {
		p := stock.Prior{Lower: 0.05, Upper: 0.9, Distribution: d, Centre: 0.2, Spread: 0.5}
		density := func(x float64) float64 { return model.PriorDensity(p, []float64{x})[0] }
		testkit.Near(t, string(d), quad.Fixed(density, p.Lower, p.Upper, 200, nil, 0), 1, 1e-8)
	}
}

func BenchmarkGradient(b *testing.B) {
	m := testkit.Must(model.New(stocks.Maine("zone1a")))
	p, grad := stocks.Somewhere(m), make([]float64, len(m.Parameters))
	for b.Loop() {
		m.Evaluate(p, grad)
	}
}
