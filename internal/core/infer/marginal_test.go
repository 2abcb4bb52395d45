package infer

import (
	"math"
	"testing"

	"echino/internal/core/engine"
	"echino/internal/core/stats"
	"echino/internal/testkit"
)

// Each y is an effect with the SD σ, plus a standard normal error. The marginal is highest
// where 1 + σ² is the mean of y², however the effects are written.
func TestMarginalFindsTheSDOfRandomEffects(t *testing.T) {
	y := engine.Of(2.1, -1.4, 0.3, 3.2, -2.6, 1.1, -0.2, 1.9)
	want := math.Log(y.Square().Mean().Value()-1) / 2
	for _, centred := range []bool{false, true} {
		x := new(engine.Graph).Input(9)
		lnSD, z := x.At(0), x.Slice(1, 9)
		effects, lnJacobian := z.Times(lnSD.Exp()), engine.Of(0)
		if centred {
			effects, z, lnJacobian = z, z.Over(lnSD.Exp()), lnSD.Scale(8)
		}
		f := engine.NewFunction(x, y.Minus(effects).Square().Plus(z.Square()).Sum().Scale(0.5).Plus(lnJacobian))
		found, _ := Marginal(f, make([]float64, 9), []int{0})
		testkit.Near(t, "ln σ", found[0], want, 0.05)
	}
}

// A third of the density is a peak with an SD of 0.1, and the rest a plateau beside it.
func TestAWarpMakesAPeakAndAPlateauNearlyNormal(t *testing.T) {
	below := func(x float64) float64 { return (stats.NormalCDF(x/0.1) + 2*stats.NormalCDF((x+2)/1.5)) / 3 }
	f := Numeric(func(x []float64) float64 {
		peak, plateau := math.Exp(-50*x[0]*x[0])/0.1, 2*math.Exp(-(x[0]+2)*(x[0]+2)/4.5)/1.5
		return (x[1]-x[0])*(x[1]-x[0])/2 - math.Log(peak+plateau)
	})
	w, ok := NewWarp(f, []float64{0, 0}, [][]float64{{0.01, 0.01}, {0.01, 1.01}}, 0)
	if !ok {
		t.Fatal("there is no warp")
	}
	const scoreOfPeak = 0.756 // that of below(0)
	for y := -3.0; y < 2; y += 0.25 {
		x, lnSlope := w.Apply(engine.Of(y))
		testkit.Near(t, "the share below", below(x.Value()), stats.NormalCDF(y+scoreOfPeak), 0.1)
		next, _ := w.Apply(engine.Of(y + 1e-7))
		testkit.Close(t, "the slope", math.Exp(lnSlope.Value()), (next.Value()-x.Value())/1e-7, 1e-5)
	}
}
