package assess

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"

	"echino/internal/core/rng"
	"echino/internal/core/stock"
	"echino/internal/testkit"
)

// frames are stocks that lead to each kind of frame.
var frames = map[string]func(*stock.Stock){
	"default":     variants["default"],
	"blocks":      variants["blocks"],
	"selective":   variants["selective"],
	"fixed M":     variants["fixed M"],
	"fixed rho":   reprior(stock.Rho, stock.Fixed),
	"uniform eps": reprior(stock.Eps, stock.Uniform),
	"fixed eps":   reprior(stock.Eps, stock.Fixed),
	"tight R0": func(s *stock.Stock) {
		s.SetPrior(stock.LnR0, stock.Prior{Lower: 17, Upper: 18, Distribution: stock.Uniform})
	},
}

// The density in a frame must be the posterior times the determinant of the
// map's derivatives, up to a constant.
func TestEveryFrameIsAnExactChangeOfVariables(t *testing.T) {
	for name, change := range frames {
		s := builtin("zone1a")
		change(s)
		m, r := mode(t, s)
		frame := m.NewFrame(r.Parameters)
		space, random := m.Space(frame), rng.New(1, name)
		var constants []float64
		for range 3 {
			x := slices.Clone(frame.Centre)
			for i := range x {
				x[i] += 0.05 * math.Sqrt(frame.Covariance[i][i]) * random.NormFloat64()
			}
			checkGradient(t, name, space, x)
			p := slices.Clone(space.Parameters(x))
			for i, back := range space.coordinates(p) {
				testkit.Near(t, fmt.Sprint(name, " coordinate ", i), back, x[i], 1e-7)
			}
			jacobian := mat.NewDense(len(x), len(x), nil)
			fd.Jacobian(jacobian, func(free, x []float64) {
				for i, v := range space.Parameters(x) {
					if space.places[i] >= 0 {
						free[space.places[i]] = v
					}
				}
			}, x, &fd.JacobianSettings{Formula: fd.Central})
			lnDet, _ := mat.LogDet(jacobian)
			constants = append(constants, space.Eval(x, nil)+lnDet-m.Evaluate(p, nil).Objective())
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
