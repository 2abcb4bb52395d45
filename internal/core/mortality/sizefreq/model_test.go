package sizefreq

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

var baseline = Values{MuL: 120, SigmaL: 11, MuK: 0.3, Z: 0.1}

func emptyClasses() Classes { return Classes{Width: 5, Counts: make([]float64, 34)} }

func TestPredictedSizesMatchSimulatedIndividuals(t *testing.T) {
	const n, legalSize = 200_000, 76
	for name, v := range map[string]Values{
		"Z below K":   baseline,
		"Z above K":   {MuL: 120, SigmaL: 11, MuK: 0.3, Z: 0.9},
		"Z equal K":   {MuL: 100, SigmaL: 20, MuK: 0.3, Z: 0.3},
		"fished":      {MuL: 120, SigmaL: 11, MuK: 0.3, Z: 0.1, F: 0.3},
		"every part":  {MuL: 120, SigmaL: 11, MuK: 0.3, SigmaK: 0.1, Z: 0.4, B: 0.01, F: 0.1, MuPsi: 20, SigmaPsi: 10, MeasurementError: 4},
		"K very wide": {MuL: 120, SigmaL: 11, MuK: 0.3, SigmaK: 0.2, Z: 0.2},
	} {
		population, c := NewPopulation(v, legalSize, 0, rng.New(1, name)), emptyClasses()
		animals, err := population.Catch(n)
		if err != nil {
			t.Fatal(err)
		}
		for _, a := range animals {
			c.Counts[min(int(population.Measure(a)/c.Width), len(c.Counts)-1)]++
		}
		worst := 0.0
		for k, share := range newSteady(c, legalSize).predict(v) {
			worst = max(worst, math.Abs(c.Counts[k]-n*share)/math.Sqrt(n*share+1))
		}
		if t.Logf("%s: the worst class is %.1f standard errors out", name, worst); worst > 4 {
			t.Fail()
		}
	}
}

// With one L and K, the share of animals above size l is (1 − l/L)^(Z/K).
func TestPredictedSizesMatchTheClosedFormMixedOverL(t *testing.T) {
	for _, z := range []float64{0.03, 0.1, 0.9} {
		v, c := baseline, emptyClasses()
		v.Z = z
		shares := newSteady(c, 0).predict(v)
		for k := range shares {
			size := c.Edge(k)
			want := quad.Fixed(func(l float64) float64 {
				return distuv.Normal{Mu: v.MuL, Sigma: v.SigmaL}.Prob(l) * math.Pow(1-size/l, v.Z/v.MuK)
			}, max(size, 40), 200, 200, nil, 0)
			testkit.Near(t, "share above an edge", stats.Sum(shares[k:]), want, 0.002)
		}
	}
}

func TestSharesAddUpToOneForAnyParameters(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var v Values
		for _, a := range (setup{scale: 140}).axes(problem{sizes: newSteady(emptyClasses(), 76)}, func(Name) bool { return true }) {
			*v.At(a.name) = a.value(rapid.Float64Range(0, math.Pi).Draw(t, string(a.name)))
		}
		v.MuPsi = min(v.MuPsi, v.MuL/10) // so that some animals are found
		if total := stats.Sum(newSteady(emptyClasses(), 76).predict(v)); !(math.Abs(total-1) < 1e-6) {
			t.Fatalf("%+v: the shares add up to %v", v, total)
		}
	})
}

func TestGammaNodesHaveTheGammaMoments(t *testing.T) {
	for _, sd := range []float64{0.001, 0.1, 0.3, 0.6} {
		shape, scale, want := 0.09/(sd*sd), sd*sd/0.3, 1.0
		for power := range 2 * gammaOrder {
			got := 0.0
			for _, n := range gammaNodes(nil, 0.3, sd) {
				got += n.weight * math.Pow(n.at, float64(power))
			}
			testkit.Close(t, "moment", got, want, 1e-8)
			want *= (shape + float64(power)) * scale
		}
	}
}

func TestIncrementDensityIsTheTruncatedNormalConvolvedWithTheError(t *testing.T) {
	v := baseline
	v.SigmaK, v.MeasurementError = 0.05, 2
	for _, size := range []float64{20, 115, 150} {
		d := newIncrement(v, size, newLapse(v, 1.5))
		growth, noise := distuv.Normal{Mu: d.mu, Sigma: d.sigma}, distuv.Normal{Sigma: d.noise}
		for _, x := range []float64{d.mean() - 4, d.mean(), d.mean() + 5} {
			over := func(f func(float64) float64) float64 {
				return quad.Fixed(func(i float64) float64 { return growth.Prob(i) * f(x-i) }, 0, 100, 400, nil, 0) / growth.Survival(0)
			}
			testkit.Close(t, "density", math.Exp(d.lnDensity(x)), over(noise.Prob), 1e-6)
			testkit.Near(t, "distribution", d.below(x), over(noise.CDF), 0.002)
		}
	}
}

func TestIncrementMomentsMatchSimulatedIndividuals(t *testing.T) {
	v := baseline
	v.SigmaK = 0.1
	population, grown := NewPopulation(v, 0, 0, rng.New(1, "test")), make([]float64, 100_000)
	for i := range grown {
		grown[i] = population.Recapture(population.OfSize(40), 2, 1).Increment
	}
	d := newIncrement(v, 40, newLapse(v, 2))
	testkit.Close(t, "mean", d.mu, stats.Mean(grown), 0.004)
	testkit.Close(t, "SD", d.sigma, stats.SD(grown), 0.01)
}

func TestMonteCarloTestAgreesWithTheChiSquareDistribution(t *testing.T) {
	test := chiSquareTest([]float64{112, 95, 88, 105}, []float64{100, 100, 100, 100}, rng.New(1, "test"))
	testkit.Near(t, "chi-square", test.ChiSquare, 3.38, 1e-9)
	testkit.Near(t, "p", test.P, distuv.ChiSquared{K: 3}.Survival(3.38), 0.045)
}
