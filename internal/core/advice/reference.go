// Package advice turns a fit into reference points, projections and risks.
// docs/model.md gives the methods.
package advice

import (
	"cmp"
	"math"

	"echino/internal/core/engine"
	"echino/internal/core/model"
)

// Point is the equilibrium at F0.1: the fishing mortality at which the slope
// of yield falls to a tenth of its slope at zero.
type Point struct{ F, Yield, Biomass float64 }

// Rate is the exploitation rate that F stands for.
func (p Point) Rate() float64 { return -math.Expm1(-p.F) }

// Basis says which animals are vulnerable at a reference point.
type Basis int

// The bases.
const (
	// AsFished uses the last year's selectivity and size limits.
	AsFished Basis = iota
	// AllSizes takes every animal to be vulnerable, as the Maine report does.
	AllSizes
)

// YieldCurve finds reference points under recruitment R0. It holds working memory.
type YieldCurve struct {
	// Tolerance is the error that is allowed in F, as a share of it.
	Tolerance float64

	m       *model.Model
	basis   Basis
	program *engine.Program
	// The inputs, and the results for one recruit a year. The slope is that of yield by rate.
	survival, selectivity, rate []float64
	yield, biomass, slope       []float64
}

// NewYieldCurve prepares to find a model's reference points.
func NewYieldCurve(m *model.Model, basis Basis) *YieldCurve {
	return &YieldCurve{Tolerance: 2e-5, m: m, basis: basis}
}

func (c *YieldCurve) compile(s *model.State) {
	g := new(engine.Graph)
	survival := g.Input(len(s.Survival))
	selectivity := g.Input(len(s.Selectivity))
	rate := g.Input(1)
	vulnerability := engine.Repeat(1, len(s.Selectivity))
	if c.basis == AsFished {
		limits := c.m.Stock.Seasons[c.m.Years()-1].Limits
		vulnerability = c.m.Vulnerability(c.m.Gear(selectivity, limits))
	}
	equilibrium := c.m.Equilibrium(survival, vulnerability, rate)
	c.program = engine.Outlets{
		&c.survival:    survival,
		&c.selectivity: selectivity,
		&c.rate:        rate,
		&c.yield:       equilibrium.Yield,
		&c.biomass:     equilibrium.Biomass,
		&c.slope:       engine.Gradient(equilibrium.Yield, rate),
	}.Compile()
}

// F01 returns the point for a state. A guess at F speeds the search, and may be
// zero. It takes secant steps, and halves the bracket when one would leave it.
func (c *YieldCurve) F01(s *model.State, guess float64) Point {
	if c.program == nil {
		c.compile(s)
	}
	copy(c.survival, s.Survival)
	copy(c.selectivity, s.Selectivity)
	point, steepest := c.at(s.R0, 0)
	if !(steepest > 0) {
		return point
	}
	low, high, f := 0.0, 20.0, cmp.Or(guess, 0.2)
	var lastF, lastGap float64
	for i := range 100 {
		var slope float64
		point, slope = c.at(s.R0, f)
		gap := slope/steepest - 0.1
		if gap > 0 {
			low = f
		} else {
			high = f
		}
		next := f - gap*(f-lastF)/(gap-lastGap)
		if i == 0 { // near F0.1 the slope falls roughly as F⁻²
			next = f * (1 + 5*gap)
		}
		if math.Abs(next-f) < c.Tolerance*f {
			break
		}
		if !(next > low && next < high) {
			next = (low + min(high, 3*f)) / 2
		}
		lastF, lastGap = f, gap
		f = next
	}
	return point
}

// at returns the equilibrium at f, and the slope by f of its yield per recruit.
func (c *YieldCurve) at(r0, f float64) (p Point, slope float64) {
	rate := Point{F: f}.Rate()
	c.rate[0] = rate
	c.program.Run()
	return Point{F: f, Yield: r0 * c.yield[0], Biomass: r0 * c.biomass[0]}, c.slope[0] * (1 - rate)
}
