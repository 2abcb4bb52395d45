package engine_test

import (
	"fmt"
	"slices"
	"testing"

	"echino/internal/core/engine"
	"echino/internal/core/rng"
	"echino/internal/testkit"
	"echino/internal/testkit/graphs"
)

func TestEachOperationMatchesFiniteDifferences(t *testing.T) {
	for _, op := range graphs.All {
		for seed := range 40 {
			g := graphs.New(rng.New(1, op.Name, seed))
			g.Add(op)
			testkit.CheckGradient(t, fmt.Sprint(op.Name, ", seed ", seed), engine.NewFunction(g.Input, g.Total()).Eval, g.At)
		}
	}
}

func TestRandomGraphsMatchFiniteDifferences(t *testing.T) {
	for seed := range 400 {
		g := graphs.Random(rng.New(1, "graph", seed), graphs.All)
		f := engine.NewFunction(g.Input, g.Total())
		testkit.CheckGradient(t, fmt.Sprint("seed ", seed), f.Eval, g.At)

		// A run leaves nothing behind, and its value is the same with the gradient and without.
		first, again := make([]float64, len(g.At)), make([]float64, len(g.At))
		value := f.Eval(g.At, first)
		f.Eval(slices.Repeat([]float64{1e300}, len(g.At)), again)
		if f.Eval(g.At, again) != value || f.Eval(g.At, nil) != value || !slices.Equal(first, again) {
			t.Errorf("seed %d gives other numbers on a later run", seed)
		}
		if n := testing.AllocsPerRun(1, func() { f.Eval(g.At, again) }); n > 0 {
			t.Errorf("seed %d allocates %v times a run", seed, n)
		}
	}
}

func TestGradientsCanBeDifferentiatedInTurn(t *testing.T) {
	for seed := range 150 {
		g := graphs.Random(rng.New(1, "second", seed), graphs.Smooth)
		slope := engine.Gradient(g.Total(), g.Input).Dot(engine.Of(g.At...))
		testkit.CheckGradient(t, fmt.Sprint("seed ", seed), engine.NewFunction(g.Input, slope).Eval, g.At)
	}
}
