package dynamics

import (
	"slices"

	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// growth holds the chance that a moult takes an animal from one class to another.
type growth struct {
	classes  int
	from, to []int
	chances  Vector
	matrix   *engine.Matrix
}

func (g *growth) add(from, to int) {
	g.from = append(g.from, from)
	g.to = append(g.to, to)
}

// apply returns the sizes, after it, of animals that moult.
func (g *growth) apply(numbers Vector) Vector {
	if g.matrix == nil {
		g.matrix = engine.NewMatrix(g.classes, g.classes, g.to, g.from, g.chances)
	}
	return g.matrix.Apply(numbers)
}

// growths returns a sex's growth in each year.
func (m *Model) growths(sex general.Sex) []*growth {
	b := m.Stock.Sexes[sex.Index()]
	if b.Growth == general.GivenGrowth {
		return m.givenGrowths(sex)
	}
	kinds := []general.Kind{
		general.StepIntercept, general.StepDecline, general.StepAt, general.Linf, general.K, general.GrowthScale,
	}
	keys := m.values.keysWhere(func(k general.Key) bool { return k.Sex == sex && slices.Contains(kinds, k.Kind) })
	return yearly(m, keys, func(year int) *growth {
		steps := m.meanSteps(sex, m.sizes, year)
		scale := m.values.in(general.Key{Kind: general.GrowthScale, Group: general.Group{Sex: sex}}, year)
		switch b.Growth {
		case general.GammaSize:
			return m.gammaSizes(m.sizes.Plus(steps), scale)
		case general.GammaIncrement:
			return m.byIncrement(b.Classes, steps, func(increment, mean Vector) Vector {
				return engine.GammaShare(mean.AtLeast(engine.Of(leastStep)).Over(scale), increment.Over(scale))
			})
		}
		return m.byIncrement(b.Classes, steps, func(increment, mean Vector) Vector {
			return m.gmacs.normalShare(increment.Minus(mean).Over(scale))
		})
	})
}

// leastStep stands in for a mean increment of zero or less.
const leastStep = 1e-6

// meanSteps returns the mean increment at some sizes. By class, they must be the midpoints.
func (m *Model) meanSteps(sex general.Sex, sizes Vector, year int) Vector {
	key := func(kind general.Kind) general.Key { return general.Key{Kind: kind, Group: general.Group{Sex: sex}} }
	in := func(kind general.Kind) Vector { return m.values.in(key(kind), year) }
	switch m.Stock.Sexes[sex.Index()].Step {
	case general.StepByClass:
		return m.values.joined(m.eachClass(key(general.StepAt)), year)
	case general.BertalanffyStep:
		return in(general.Linf).Minus(sizes).Times(in(general.K).Scale(-1).Exp().Complement())
	}
	return in(general.StepIntercept).Minus(sizes.Times(in(general.StepDecline)))
}

// byIncrement spreads the animals at each midpoint over the first n classes, given the
// share whose increment is below a size. None shrinks, and class n is a plus group.
func (m *Model) byIncrement(n int, steps Vector, below func(increment, mean Vector) Vector) *growth {
	g, mids := &growth{classes: m.sizes.Len()}, m.sizes.Values()
	const none, all = 0, 1 // the first two of the shares
	var increments []float64
	var classes, lower, upper []int
	for from := range n {
		last := none
		for to := from; to < n; to++ {
			next := all
			if to < n-1 {
				next = 2 + len(increments)
				increments = append(increments, m.Stock.Edges[to+1]-mids[from])
				classes = append(classes, from)
			}
			g.add(from, to)
			lower = append(lower, last)
			upper = append(upper, next)
			last = next
		}
	}
	shares := engine.Of(0, 1)
	if n > 1 {
		shares = engine.Join(shares, below(engine.Of(increments...), steps.Pick(classes)))
	}
	g.chances = shares.Pick(upper).Minus(shares.Pick(lower))
	return g
}

// gammaSizes gives the new size a gamma distribution, cut to the classes from the old one up.
func (m *Model) gammaSizes(means, scale Vector) *growth {
	n := m.sizes.Len()
	g := &growth{classes: n}
	var edges, seeds []float64
	var classes, lower, upper []int
	for from := range n {
		for to := from; to <= n; to++ {
			if to < n {
				g.add(from, to)
				lower = append(lower, len(edges))
				upper = append(upper, len(edges)+1)
				seeds = append(seeds, 0)
			}
			edges = append(edges, max(m.Stock.Edges[to], leastStep))
			classes = append(classes, from)
		}
		seeds[len(seeds)-1] = seed
	}
	shapes := means.AtLeast(engine.Of(leastStep)).Over(scale)
	below := engine.GammaShare(shapes.Pick(classes), engine.Of(edges...).Over(scale))
	shares := below.Pick(upper).Minus(below.Pick(lower)).Plus(engine.Of(seeds...))
	g.chances = shares.Over(shares.Pool(g.from, n).Pick(g.from))
	return g
}

// seed is put in a class so that a distribution that misses every class has somewhere to go.
const seed = 1e-150

// givenGrowths reads the Transition schedules. Years with the same table share one growth.
func (m *Model) givenGrowths(sex general.Sex) (all []*growth) {
	for t, year := range m.Stock.Years().Each() {
		g := &growth{classes: m.sizes.Len()}
		var chances []float64
		for from := range m.Stock.Sexes[sex.Index()].Classes {
			for to, chance := range m.Stock.Schedule(general.Transition, general.Group{Sex: sex}, from+1, year) {
				if chance != 0 {
					g.add(from, to)
					chances = append(chances, chance)
				}
			}
		}
		g.chances = engine.Of(chances...)
		if t > 0 && slices.Equal(all[t-1].to, g.to) && slices.Equal(all[t-1].chances.Values(), chances) {
			g = all[t-1]
		}
		all = append(all, g)
	}
	return all
}

// mean returns, for each class, the mean of something over the classes that a moult leads to.
func (g *growth) mean(byClass Vector) Vector {
	return g.chances.Times(byClass.Pick(g.to)).Pool(g.from, g.classes)
}
