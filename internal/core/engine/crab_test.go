package engine_test

import (
	"math"
	"slices"
	"testing"

	"echino/internal/core/engine"
	"echino/internal/testkit"
)

// crab is a model with the processes that the classic one lacks: growth estimated
// from a gamma distribution, moulting, fleets that compete through seasons, a
// mortality that drifts, and recruits that follow spawners. It shows that the
// engine's operations can carry them, and is no model of any stock.
type crab struct {
	years, classes, fleets int
	input                  engine.Vector
	used                   int
}

func newCrab(years, classes, fleets int) (objective *engine.Function, parameters int) {
	c := &crab{years: years, classes: classes, fleets: fleets}
	c.input = new(engine.Graph).Input(6 + 2*years + fleets*(2+years))
	return engine.NewFunction(c.input, c.objective()), c.input.Len()
}

func (c *crab) take(n int) engine.Vector {
	c.used += n
	return c.input.Slice(c.used-n, c.used)
}

func (c *crab) sizes() engine.Vector { return engine.Repeat(1, c.classes).Carry(engine.Of(1)) }

// growth has a gamma increment, and a plus group.
func (c *crab) growth() *engine.Matrix {
	shape, scale := c.take(1).Shift(1).Exp(), c.take(1).Shift(-1).Exp()
	below := engine.Join(engine.Of(0), engine.GammaShare(shape, c.sizes().Shift(-0.5).Over(scale)), engine.Of(1))
	var to, from, lower, upper []int
	for j := range c.classes {
		for i := j; i < c.classes; i++ {
			to = append(to, i)
			from = append(from, j)
			lower = append(lower, i-j)
			upper = append(upper, i-j+1)
		}
		upper[len(upper)-1] = c.classes + 1
	}
	return engine.NewMatrix(c.classes, c.classes, to, from, below.Pick(upper).Minus(below.Pick(lower)))
}

func (c *crab) objective() engine.Vector {
	sizes, everyClass := c.sizes(), engine.Repeat(1, c.classes)
	growth := c.growth()
	moulting := c.take(1).Shift(3).Minus(sizes.Scale(0.2)).Logistic()
	drift := c.take(c.years).Carry(c.take(1).Logistic())
	mortality := drift.Plus(c.take(1)).Shift(-1.5).Exp()

	// Whatever does not recur is a table with a row for each year.
	deaths := mortality.Outer(everyClass)
	var captures []engine.Vector
	for range c.fleets {
		selectivity := sizes.Shift(-5).Minus(c.take(1)).Times(c.take(1).Exp()).Logistic()
		captures = append(captures, c.take(c.years).Shift(-2).Exp().Outer(selectivity))
		deaths = deaths.Plus(captures[len(captures)-1])
	}
	survival := deaths.Scale(-1).Exp()

	entry := growth.Apply(sizes.Below(engine.Of(2)))
	numbers := growth.Steady(mortality.At(0).Scale(-1).Exp(), entry)
	deviations, half := c.take(c.years).Exp(), c.take(1).Exp()
	var history []engine.Vector
	for t := range c.years {
		history = append(history, numbers)
		survivors := numbers.Times(survival.Slice(t*c.classes, (t+1)*c.classes))
		moulted := survivors.Times(moulting)
		spawning := survivors.Dot(sizes)
		recruits := spawning.Over(spawning.Plus(half)).Times(deviations.At(t))
		numbers = growth.Apply(moulted).Plus(survivors.Minus(moulted)).Plus(entry.Times(recruits))
	}

	objective := c.input.Dot(c.input)
	exposed := engine.Join(history...).Times(survival.Complement().Over(deaths))
	for _, capture := range captures {
		caught := exposed.Times(capture)
		shares := caught.Over(caught.Dots(everyClass).Outer(everyClass))
		objective = objective.Plus(caught.Dots(sizes).Log().Square().Sum())
		objective = objective.Plus(shares.Scale(20).Shift(0.01).LnGamma().Mean())
	}
	return objective
}

func TestTheEngineCarriesACrabLikeModel(t *testing.T) {
	objective, parameters := newCrab(8, 11, 2)
	at := make([]float64, parameters)
	for i := range at {
		at[i] = 0.3 * math.Sin(float64(i+1))
	}
	testkit.CheckGradient(t, "crab", objective.Eval, at)
}

func BenchmarkCrabLikeGradient(b *testing.B) {
	objective, parameters := newCrab(50, 20, 4)
	at := slices.Repeat([]float64{0.1}, parameters)
	gradient := make([]float64, parameters)
	for b.Loop() {
		objective.Eval(at, gradient)
	}
}
