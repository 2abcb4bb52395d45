package model

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"echino/internal/core/adaptive"
	"echino/internal/core/engine"
	"echino/internal/testkit"
)

// With two bins the Dirichlet-multinomial is the beta-binomial, and the
// multinomial the binomial.
func TestCountLikelihoodsAgainstClosedForms(t *testing.T) {
	const n, k, theta = 20.0, 6.0, 0.4
	term := sizesTerm{bins: 2, n: engine.Of(n), observed: engine.Of(k/n, 1-k/n), predicted: engine.Of(0.4, 0.6)}
	p := (0.4 + adaptive.ShareFloor) / (1 + 2*adaptive.ShareFloor)
	binomial := func(p float64) float64 { return distuv.Binomial{N: n, P: p}.Prob(k) }
	testkit.Near(t, "multinomial", term.multinomial().Value(), math.Log(binomial(k/n)/binomial(p)), 1e-10)
	beta := distuv.Beta{Alpha: theta * n * p, Beta: theta * n * (1 - p)}
	mixed := quad.Fixed(func(p float64) float64 { return binomial(p) * beta.Prob(p) }, 0, 1, 200, nil, 0)
	got := adaptive.DirichletMultinomial(term.observed, term.predicted, term.n, engine.Of(theta))
	testkit.Near(t, "Dirichlet-multinomial", got.Value(), -math.Log(mixed), 1e-9)
}
