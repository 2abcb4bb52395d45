package brief

import (
	"math"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/stats"
)

// Curve holds the projections of one scenario at rising levels of fishing.
type Curve struct {
	Key string
	// ByRate says that the Levels are rates, and not landings.
	ByRate bool
	// Years are those at whose start the stock is described. The last is the horizon.
	Years  []int
	Levels []float64
	// Rows holds a Row for each level and year.
	Rows [][]Row
}

// Column is one of the things that a Curve says of a year.
type Column int

// The columns: the chances of advice.Risk, points of the total biomass, and the
// mean of the seasons' median landings so far.
const (
	Smaller Column = iota
	LessToFish
	FewerRecruits
	BelowTarget
	BelowLimit
	Shortfall
	Q05
	Q25
	Median
	Q75
	Q95
	Landed
	columns
)

// Dangers are the chances that decide an answer's Tone.
var Dangers = []Column{Smaller, BelowTarget, BelowLimit, Shortfall}

// Row holds every Column. In a curve from a short link, those left out are NaN.
type Row [columns]float32

// Biomass is the total biomass at the start of a year.
type Biomass struct {
	Year int
	stats.Fan
}

// Answer is a projection at one level of fishing.
type Answer struct {
	// Risk is at the horizon. ByYear and Biomass are for each of the curve's Years.
	advice.Risk
	ByYear  []advice.Risk
	Biomass []Biomass
	// Landed is what is landed in an average season.
	Landed float64
}

// End is the biomass at the horizon.
func (a Answer) End() Biomass { return a.Biomass[len(a.Biomass)-1] }

func (c *Curve) insert(level float64, o advice.Outcome) {
	rows := make([]Row, len(o.ByYear))
	landed := 0.0
	for t, r := range o.ByYear {
		f := o.TotalBiomass[t+1]
		landed += o.Achieved[t].Median
		for column, x := range [columns]float64{
			Smaller: r.TotalBiomassLower, LessToFish: r.ExploitableBiomassLower, FewerRecruits: r.RecruitsLower,
			BelowTarget: r.BelowTarget, BelowLimit: r.BelowLimit, Shortfall: r.Shortfall,
			Q05: f.Q05, Q25: f.Q25, Median: f.Median, Q75: f.Q75, Q95: f.Q95,
			Landed: landed / float64(t+1),
		} {
			rows[t][column] = float32(x)
		}
	}
	i, _ := slices.BinarySearch(c.Levels, level)
	c.Levels = slices.Insert(c.Levels, i, level)
	c.Rows = slices.Insert(c.Rows, i, rows)
}

// RoundWeights rounds the curve's weights to 1 part in 4,000, which is far inside
// their sampling error, so that it compresses well. The chances stay as they are.
func (c *Curve) RoundWeights() {
	const dropped = 12 // bits
	for _, rows := range c.Rows {
		for t := range rows {
			for column := Q05; column < columns; column++ {
				bits := math.Float32bits(rows[t][column]) + 1<<(dropped-1)
				rows[t][column] = math.Float32frombits(bits >> dropped << dropped)
			}
		}
	}
}

// NeverFall raises each of the Dangers to the highest at any lower level. Under
// a dome-shaped recruitment curve a few draws gain from fishing, and that is no
// reason to land more.
func (c *Curve) NeverFall() {
	for i := 1; i < len(c.Rows); i++ {
		for t := range c.Years {
			for _, column := range Dangers {
				c.Rows[i][t][column] = max(c.Rows[i][t][column], c.Rows[i-1][t][column])
			}
		}
	}
}

// At returns the answer at any level.
func (c *Curve) At(level float64) (a Answer) {
	for t, year := range c.Years {
		v := func(column Column) float64 { return c.Value(level, t, column) }
		a.Risk = advice.Risk{
			Year: year, TotalBiomassLower: v(Smaller), ExploitableBiomassLower: v(LessToFish), RecruitsLower: v(FewerRecruits),
			BelowTarget: v(BelowTarget), BelowLimit: v(BelowLimit), Shortfall: v(Shortfall),
		}
		fan := stats.Fan{Interval: stats.Interval{Q05: v(Q05), Median: v(Median), Q95: v(Q95)}, Q25: v(Q25), Q75: v(Q75)}
		a.ByYear = append(a.ByYear, a.Risk)
		a.Biomass = append(a.Biomass, Biomass{year, fan})
		a.Landed = v(Landed)
	}
	return a
}

// Dangers returns those chances alone, at the horizon. It is the quick part of At.
func (c *Curve) Dangers(level float64) advice.Risk {
	return advice.Risk{
		TotalBiomassLower: c.Final(level, Smaller),
		BelowTarget:       c.Final(level, BelowTarget),
		BelowLimit:        c.Final(level, BelowLimit),
		Shortfall:         c.Final(level, Shortfall),
	}
}

// Final is a column's value at the horizon.
func (c *Curve) Final(level float64, column Column) float64 {
	return c.Value(level, len(c.Years)-1, column)
}

// Value is a column's value at any level, in the t-th of the Years.
func (c *Curve) Value(level float64, t int, column Column) float64 {
	return Interpolate(c.Levels, func(i int) float64 { return float64(c.Rows[i][t][column]) }, level)
}

// Coming is the landings that a level asks for in the first season.
func (c *Curve) Coming(level float64) float64 {
	if c.ByRate {
		return c.Value(level, 0, Landed)
	}
	return level
}

// Largest returns the highest level at which one of the Dangers, at the horizon,
// is no more than accepted. It is negative if there is none.
func (c *Curve) Largest(column Column, accepted float64) float64 {
	// Risks are kept in single precision, and one that equals the limit keeps to it.
	accepted = float64(float32(accepted))
	return c.highest(func(level float64) bool { return c.Final(level, column) <= accepted })
}

// highest returns the level up to which something holds, or -1 if it never does.
func (c *Curve) highest(holds func(level float64) bool) float64 {
	low, high := 0.0, c.Levels[len(c.Levels)-1]
	switch {
	case !holds(low):
		return -1
	case holds(high):
		return high
	}
	for range 50 {
		middle := (low + high) / 2
		if holds(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// Interpolate joins the points (x[i], y(i)) with the monotone cubic of Fritsch
// and Butland, which never leaves the range of the two points on either side.
// Beyond the ends it is level.
func Interpolate(x []float64, y func(i int) float64, at float64) float64 {
	last := len(x) - 1
	i, exact := slices.BinarySearch(x, at)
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
	t := (at - x[i-1]) / width
	return y(i-1) + (y(i)-y(i-1))*t*t*(3-2*t) + width*t*(1-t)*((1-t)*slope(i-1)-t*slope(i))
}

// Spread picks at most n of count things, evenly, ending with the last.
func Spread(count, n int) (picked []int) {
	for i := count - 1; i >= 0; i -= (count + n - 1) / n {
		picked = append(picked, i)
	}
	slices.Reverse(picked)
	return picked
}
