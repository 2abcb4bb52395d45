package estimate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/infer"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

// A wrong Jacobian would bias every posterior, and no diagnostic would show it.
func TestASpaceIsThePosteriorTimesItsJacobian(t *testing.T) {
	s := stocks.Crab().General
	m := testkit.Must(dynamics.New(s))
	checkJacobian(t, m, testkit.Must(FindMode(m, func(float64) {})).Parameters, 3)

	for _, conventions := range [][]general.Convention{nil, {general.CentredSexRatio}} {
		varying := s.Peel(8)
		varying.Conventions = conventions
		varying.SetParameter(general.Parameter{Key: general.Key{Kind: general.SexRatio}, Lower: -50, Upper: 50, Phase: 1})
		m = testkit.Must(dynamics.New(varying))
		if placesOf(m, general.SexRatio) == nil || placesOf(m, general.StepIntercept) == nil {
			t.Fatal("the stock should estimate its sex ratios and its growth")
		}
		checkJacobian(t, m, Descend(m, m.Start()).Parameters, 1)
	}

	s = s.Peel(8)
	s.Model = adaptive.Adaptive
	m = testkit.Must(dynamics.New(s))
	checkJacobian(t, m, Descend(m, m.Start()).Parameters, 1) // further out, M leaves no animals
}

func checkJacobian(t *testing.T, m *dynamics.Model, mode []float64, widest float64) {
	space := NewSpace(m, mode)
	centre := space.coordinates(mode)
	for i, value := range space.Parameters(centre) {
		if !onBound(m.Parameters[i], mode[i]) {
			testkit.Near(t, m.Parameters[i].Name(), value, mode[i], 1e-9*(1+math.Abs(mode[i])))
		}
	}
	r, constants := rand.New(rand.NewPCG(3, 4)), []float64{}
	for _, spread := range []float64{0.01, 0.5, widest} {
		x := slices.Clone(centre)
		for i := range x {
			x[i] += spread * r.NormFloat64()
		}
		constants = append(constants, space.Eval(x, nil)-m.Evaluate(space.Parameters(x), nil)+lnDeterminant(space, x))
		if spread < 0.1 {
			testkit.CheckGradient(t, "the space", space.Eval, x)
		}
	}
	for _, constant := range constants {
		testkit.Near(t, "the constant", constant, constants[0], 1e-4)
	}
}

// lnDeterminant is that of the map's slopes J, by differences, from the Cholesky factor of J·Jᵀ.
func lnDeterminant(space *Space, x []float64) (sum float64) {
	const h = 1e-4
	slopes, square := infer.Square(len(x)), infer.Square(len(x))
	for j := range x {
		for _, step := range []float64{h, -h} {
			moved := slices.Clone(x)
			moved[j] += step
			for i, value := range space.Parameters(moved) {
				slopes[i][j] += value / (2 * step)
			}
		}
	}
	for i := range x {
		for j := range x {
			for k := range x {
				square[i][j] += slopes[i][k] * slopes[j][k]
			}
		}
	}
	factor, _ := infer.Cholesky(square)
	for i := range factor {
		sum += math.Log(factor[i][i])
	}
	return sum
}

func TestAHeldParameterStaysAndTheRestMove(t *testing.T) {
	m := testkit.Must(dynamics.New(stocks.Crab().General))
	mode := testkit.Must(FindMode(m, func(float64) {}))
	start := slices.Clone(mode.Parameters)
	start[0] += 0.1
	profiled := Descend(m, start, 0)
	if profiled.Parameters[0] != start[0] || !(mode.Objective < profiled.Objective && profiled.Objective < m.Evaluate(start, nil)) {
		t.Errorf("held at %v, it is %v, with the objective %v against %v", start[0], profiled.Parameters[0], profiled.Objective, mode.Objective)
	}
}

// Norton Sound's winter fishery may keep half its catch at 106 mm, as its authors found, or at over 150.
func TestNortonSoundHasARivalMode(t *testing.T) {
	m := testkit.Must(dynamics.New(stocks.OfficialFit(t, "nsrkc").General))
	frame := NewFrame(m, m.Start(), func(float64) {})
	if frame.Rivals == nil {
		t.Fatal("it has none")
	}
	rival := Descend(m, NewSpace(m, m.Start()).Parameters(frame.Rivals[0].Centre))
	testkit.Near(t, "its objective, less the authors'", rival.Objective-m.Evaluate(m.Start(), nil), -2, 0.1)
}
