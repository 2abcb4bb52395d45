package posterior

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"

	"echino/internal/core/engine"
	"echino/internal/core/rng"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

// frames are stocks that lead to each kind of frame.
var frames = map[string]func(*stock.Stock){
	"default":                stocks.Variants["default"],
	"blocks":                 stocks.Variants["blocks"],
	"selective":              stocks.Variants["selective"],
	"fixed M":                stocks.Variants["fixed M"],
	"fished start":           stocks.Variants["fished start"],
	"absolute":               stocks.Variants["absolute"],
	"survey ahead":           stocks.Variants["survey ahead"],
	"adaptive":               stocks.AdaptiveVariants()["adaptive, blocks"],
	"adaptive, fished start": stocks.AdaptiveVariants()["adaptive, fished start"],
	"only a curve":           stocks.AdaptiveVariants()["only stock-recruit"],
	"fixed rho":              stocks.Reprior(stock.Rho, stock.Fixed),
	"uniform eps":            stocks.Reprior(stock.Eps, stock.Uniform),
	"fixed eps":              stocks.Reprior(stock.Eps, stock.Fixed),
	"tight R0": func(s *stock.Stock) {
		s.SetPrior(stock.LnR0, stock.Prior{Lower: 17, Upper: 18, Distribution: stock.Uniform})
	},
}

// The density in a frame must be the posterior times the determinant of the
// map's derivatives, up to a constant.
func TestEveryFrameIsAnExactChangeOfVariables(t *testing.T) {
	for name, change := range frames {
		s := stocks.Maine("zone1a")
		change(s)
		m, r := mode(t, s)
		frame := NewFrame(m, r.Parameters)
		space, random := NewSpace(m, frame), rng.New(1, name)
		var constants []float64
		for range 3 {
			x := slices.Clone(frame.Centre)
			for i := range x {
				x[i] += 0.05 * math.Sqrt(frame.Covariance[i][i]) * random.NormFloat64()
			}
			testkit.CheckGradient(t, name, space.Eval, x)
			p := slices.Clone(space.Parameters(x))
			unwarped, _ := warped(engine.Of(x...), frame.Warps)
			for i, back := range space.coordinates(p) {
				testkit.Near(t, fmt.Sprint(name, " coordinate ", i), back, unwarped.Values()[i], 1e-7)
			}
			jacobian := mat.NewDense(len(x), len(x), nil)
			fd.Jacobian(jacobian, func(free, x []float64) {
				for j, i := range space.free {
					free[j] = space.Parameters(x)[i]
				}
			}, x, &fd.JacobianSettings{Formula: fd.Central})
			lnDet, _ := mat.LogDet(jacobian)
			constants = append(constants, space.Eval(x, nil)+lnDet-m.Evaluate(p, nil))
		}
		testkit.Near(t, name+" spread of the constant", slices.Max(constants)-slices.Min(constants), 0, 1e-6)
		grad := make([]float64, len(frame.Centre))
		value := space.Eval(frame.Centre, grad)
		for i := range grad {
			for _, wild := range []float64{1e4, -1e4, math.NaN()} {
				x, again := slices.Clone(frame.Centre), slices.Clone(grad)
				x[i] = wild
				if space.Eval(x, again); space.Eval(frame.Centre, again) != value || !slices.Equal(again, grad) {
					t.Fatalf("%s remembers a visit to %v in coordinate %d", name, wild, i)
				}
			}
		}
		if n := testing.AllocsPerRun(2, func() { space.Eval(frame.Centre, grad) }); n > 0 {
			t.Errorf("%s allocates %v times a gradient", name, n)
		}
	}
}
