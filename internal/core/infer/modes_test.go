package infer

import (
	"math"
	"slices"
	"testing"

	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/testkit"
)

// twoHills has a share of its mass around x0 = 6, and the rest around 0. X1 is close to x0²/10.
func twoHills(share float64) Density {
	return Numeric(func(x []float64) float64 {
		near, far, off := x[0], x[0]-6, (x[1]-x[0]*x[0]/10)/0.05
		return off*off/2 - math.Log((1-share)*math.Exp(-near*near/2)+share*math.Exp(-far*far/2))
	})
}

func TestARivalIsFoundAlongABentRidgeIfItHoldsEnough(t *testing.T) {
	for share, want := range map[float64]int{0: 0, 0.01: 0, 0.2: 1, 0.9: 1} {
		f, peak := twoHills(share), []float64{0, 0}
		covariance, _ := Covariance(f, peak)
		points := Rivals(f, peak, covariance, []int{0}, nil)
		if len(points) != want {
			t.Fatalf("with a share of %v the rivals are %v", share, points)
		}
		for _, point := range points {
			testkit.Near(t, "the rival", point[0], 6, 0.7)
			testkit.Near(t, "its place on the ridge", point[1], point[0]*point[0]/10, 0.02)
		}
	}
}

func TestAValleyLiesOnlyBetweenTwoGroups(t *testing.T) {
	for seed := range uint64(50) {
		r := rng.New(seed, "valley")
		var normal, skewed, two []float64
		for i := range 1000 {
			z := r.NormFloat64()
			normal = append(normal, z)
			skewed = append(skewed, math.Exp(z))
			two = append(two, z+8*float64(min(1, i%5)))
		}
		for _, draws := range [][]float64{normal, skewed, make([]float64, 1000)} {
			if _, depth := Valley(draws); depth > 3 {
				t.Errorf("seed %d: one mode has a valley %v deep", seed, depth)
			}
		}
		if place, depth := Valley(two); depth < 5 || math.Abs(place-4) > 2 {
			t.Errorf("seed %d: the valley between 0 and 8 is at %v, and %v deep", seed, place, depth)
		}
	}
}

// Coordinate 0 drifts with an SD of 2, coordinate 1 is minus half of it and a little noise, and the rest are noise.
func TestASlowDirectionIsFoundOnceAndWidened(t *testing.T) {
	const dim, rho = 12, 0.98
	r := rng.New(1, "slow")
	var chains [][][]float64
	for range 4 {
		d, drift := newDraws(dim, 2000), 0.0
		for range 2000 {
			x := DrawNormal(r, make([]float64, dim), identity(dim), 1)
			drift = rho*drift + 2*math.Sqrt(1-rho*rho)*x[0]
			x[0], x[1] = drift, x[1]/10-drift/2
			d.add(x)
		}
		chains = append(chains, d.Columns)
	}
	directions := SlowDirections(chains)
	if len(directions) != 1 {
		t.Fatalf("the directions are %.2f", directions)
	}
	slow := directions[0]
	testkit.Near(t, "its SD", math.Abs(slow[0]), 2, 0.3)
	testkit.Near(t, "what moves with it", slow[1]/slow[0], -0.5, 0.01)
	testkit.Near(t, "what does not", largest(slow[2:]), 0, 0.05)

	covariances := [][][]float64{identity(2), blend(3, identity(2), 0, identity(2))}
	for length, want := range map[float64]float64{2: 2 + 4, 100: 2 + 9*2} {
		wide := Widened(covariances, [][]float64{{length, 0}})
		testkit.Near(t, "the widened variance", wide[0][0], want, 1e-9)
		testkit.Near(t, "the other", wide[1][1], 2, 1e-9)
	}
}

func TestAThinnedChainKeepsToItsDensityAfterItIsRetuned(t *testing.T) {
	r, nuts := rng.New(1, "retune"), NUTS{Thin: 3, Tolerance: 8}
	c := NewChain(known, r, []float64{1, 0.1, math.Ln2}, nil)
	nuts.Warm(known, c, r, nil)
	step := c.Step
	nuts.Retune(known, c, r, Widened([][][]float64{c.Covariance}, [][]float64{{0, 0, 9}}), 100)
	before := c.Evaluations
	draws := nuts.Sample(known, c, r, 4000, nil)
	if c.Step >= step || len(draws.Columns[0]) != 4000 || c.Evaluations-before < 3*4000 {
		t.Errorf("the step went from %v to %v, and %d draws were kept", step, c.Step, len(draws.Columns[0]))
	}
	testkit.Near(t, "the SD of x0", stats.SD(draws.Columns[0]), 3, 0.12)
	gammas := slices.Clone(draws.Columns[2])
	for i, x := range gammas {
		gammas[i] = math.Exp(x)
	}
	testkit.Near(t, "the mean of the gamma", stats.Mean(gammas), 2, 0.08)
	testkit.Near(t, "its variance", stats.Variance(gammas), 2, 0.25)
}
