package brief

import (
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/stats"
)

// Curve holds the projections of one scenario at rising levels of fishing.
type Curve struct {
	Key       string
	FirstYear int
	Levels    []float64
	// Seasons holds a row for each level and season.
	Seasons [][]row
	// Start is the biomass before any is fished.
	Start stats.Fan
}

// row is what follows one season: five risks, five points of the biomass, and
// the median landings.
type row [11]float32

// Answer is a projection, season by season.
type Answer struct {
	// Risk is at the horizon, and ByYear after each season.
	advice.Risk
	ByYear []advice.Risk
	// Biomass runs from the first year after the data to the horizon.
	Biomass []stats.Fan
	// Landed holds the median landings that are achieved.
	Landed []float64
}

func (c *Curve) insert(level float64, o advice.Outcome) {
	rows := make([]row, len(o.ByYear))
	for t, r := range o.ByYear {
		f := o.TotalBiomass[t+1]
		for k, x := range [...]float64{
			r.TotalBiomassLower, r.ExploitableBiomassLower, r.RecruitsLower, r.BelowTarget, r.Shortfall,
			f.Q05, f.Q25, f.Median, f.Q75, f.Q95, o.Achieved[t].Median,
		} {
			rows[t][k] = float32(x)
		}
	}
	i, _ := slices.BinarySearch(c.Levels, level)
	c.Levels, c.Seasons, c.Start = slices.Insert(c.Levels, i, level), slices.Insert(c.Seasons, i, rows), o.TotalBiomass[0]
}

// headline is the risk of a smaller stock at the horizon, at the i-th level.
func (c *Curve) headline(i int) float64 { return float64(c.Seasons[i][len(c.Seasons[i])-1][0]) }

// neverFall raises the risk of a smaller stock to the highest at any lower
// level. Under a dome-shaped recruitment curve a few draws gain from fishing,
// and that is no reason to land more.
func (c *Curve) neverFall() {
	for i := 1; i < len(c.Seasons); i++ {
		for t := range c.Seasons[i] {
			c.Seasons[i][t][0] = max(c.Seasons[i][t][0], c.Seasons[i-1][t][0])
		}
	}
}

// At returns the answer at any level.
func (c *Curve) At(level float64) Answer {
	a := Answer{Biomass: []stats.Fan{c.Start}}
	for t := range c.Seasons[0] {
		v := func(k int) float64 { return c.value(level, t, k) }
		a.Risk = c.RiskAfter(level, t)
		a.ByYear, a.Landed = append(a.ByYear, a.Risk), append(a.Landed, v(10))
		a.Biomass = append(a.Biomass, stats.Fan{Interval: stats.Interval{Q05: v(5), Median: v(7), Q95: v(9)}, Q25: v(6), Q75: v(8)})
	}
	return a
}

// RiskAfter returns the risks after one season, counted from 0.
func (c *Curve) RiskAfter(level float64, season int) advice.Risk {
	v := func(k int) float64 { return c.value(level, season, k) }
	return advice.Risk{
		Year: c.FirstYear + 1 + season, TotalBiomassLower: v(0), ExploitableBiomassLower: v(1), RecruitsLower: v(2), BelowTarget: v(3), Shortfall: v(4),
	}
}

// Risk is the chance of a smaller stock at the horizon. It never falls as the level rises.
func (c *Curve) Risk(level float64) float64 { return c.value(level, len(c.Seasons[0])-1, 0) }

// Largest returns the highest level whose Risk is no more than accepted. It is
// negative if there is none, and advice.MaxLandings if every level will do.
func (c *Curve) Largest(accepted float64) float64 {
	// Risks are kept in single precision, and one that equals the limit keeps to it.
	accepted = float64(float32(accepted))
	low, high := 0.0, c.Levels[len(c.Levels)-1]
	switch {
	case c.Risk(low) > accepted:
		return -1
	case c.Risk(high) <= accepted:
		return advice.MaxLandings
	}
	for range 50 {
		if middle := (low + high) / 2; c.Risk(middle) <= accepted {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// value interpolates one column with the monotone cubic of Fritsch and Butland,
// which never leaves the range of the two levels on either side.
func (c *Curve) value(level float64, season, column int) float64 {
	x, last := c.Levels, len(c.Levels)-1
	y := func(i int) float64 { return float64(c.Seasons[i][season][column]) }
	i, exact := slices.BinarySearch(x, level)
	if exact || i == 0 || i > last {
		return y(min(i, last))
	}
	secant := func(i int) float64 { return (y(i) - y(i-1)) / (x[i] - x[i-1]) }
	slope := func(i int) float64 {
		if i == 0 || i == last {
			return secant(max(i, 1))
		}
		before, after := secant(i), secant(i+1)
		if before*after <= 0 {
			return 0
		}
		weight := (1 + (x[i+1]-x[i])/(x[i+1]-x[i-1])) / 3
		return 1 / (weight/before + (1-weight)/after)
	}
	width := x[i] - x[i-1]
	t := (level - x[i-1]) / width
	return y(i-1) + (y(i)-y(i-1))*t*t*(3-2*t) + width*t*(1-t)*((1-t)*slope(i-1)-t*slope(i))
}
