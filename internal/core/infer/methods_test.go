package infer

import (
	"math"
	"testing"

	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/testkit"
)

func TestCholeskyOfASingularMatrixLacksAColumn(t *testing.T) {
	a := [][]float64{{4, 2, 2}, {2, 1, 1}, {2, 1, 10}} // the second row is half the first
	l, definite := Cholesky(a)
	if definite {
		t.Error("the matrix is taken for positive definite")
	}
	for i, want := range []float64{2, 0, 0, 1, 0, 0, 1, 0, 3} {
		testkit.Near(t, "factor", l[i/3][i%3], want, 1e-12)
	}
	x := []float64{8, 4, 22}
	solveCholesky(l, x)
	for i, want := range []float64{1, 0, 2} {
		testkit.Near(t, "solution", x[i], want, 1e-12)
	}
}

func TestLeastSquaresFindsALineAndHoldsABound(t *testing.T) {
	p := LeastSquares{
		Predict: func(x, expected []float64) {
			for i := range expected {
				expected[i] = x[0] + x[1]*float64(i-1)
			}
		},
		Observed: []float64{1, 2, 6},
		Weights:  []float64{1, 1, 1},
		Lower:    []float64{-10, -10},
		Upper:    []float64{10, 10},
		Scale:    []float64{1, 1},
	}
	x := []float64{0, 0}
	p.Descend(x)
	covariance, loose := p.Covariance(x, 1)
	testkit.Near(t, "level", x[0], 3, 1e-6)
	testkit.Near(t, "slope", x[1], 2.5, 1e-6)
	testkit.Near(t, "variance of the slope", covariance[1][1], 0.5, 1e-6)

	p.Upper[1] = 2
	x = []float64{0, 0}
	p.Descend(x)
	covariance, held := p.Covariance(x, 1)
	if loose || !held || x[1] != 2 || covariance[1][1] != 0 {
		t.Errorf("loose is %v within the bounds; at one it is %v, with %v ± %v", loose, held, x, covariance)
	}
}

func TestIndependenceRecoversAKnownDensity(t *testing.T) {
	r := rng.New(1, "test")
	mode := []float64{1, 0.1, math.Ln2}
	covariance, _ := Covariance(known, mode)
	draws, values := Independence{Proposal: Proposal{mode, covariance}}.Sample(known, nil, r, 40_000, nil)
	got := FitProposal(draws)
	testkit.Near(t, "mean of the normal", got.Centre[0], 1, 0.08)
	testkit.Near(t, "covariance", got.Covariance[0][1], 0.9, 0.04)
	testkit.Near(t, "mean of the log gamma", got.Centre[2], 0.4228, 0.02)
	testkit.Near(t, "last value", values[len(values)-1], known(draws[len(draws)-1], nil), 0)
}

func TestSliceRecoversAHalfNormal(t *testing.T) {
	r := rng.New(1, "test")
	step := Slice{Width: 0.5, Lower: 0, Upper: 10}
	draws := make([]float64, 20_000)
	x := 5.0
	for i := range draws {
		x = step.Update(x, r, func(x float64) float64 { return -x * x / 2 })
		draws[i] = x
	}
	testkit.Near(t, "mean", stats.Mean(draws), math.Sqrt(2/math.Pi), 0.02)
	testkit.Near(t, "variance", stats.Variance(draws), 1-2/math.Pi, 0.02)
}
