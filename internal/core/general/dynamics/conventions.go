package dynamics

import (
	"echino/internal/core/engine"
	"echino/internal/core/general"
)

// conventions holds each place where GMACS departs from the plain model. Every method
// gives the plain answer unless its convention is on. Its penalties are in penalties.go.
type conventions struct{ *general.Stock }

// level is the value of a curve that takes all or none.
func (c conventions) level(form general.Form) float64 {
	switch floors := c.Follows(general.Floors); {
	case form == general.All && floors:
		return 1 - 1e-8
	case form == general.All:
		return 1
	case floors:
		return engine.Of(-100).Exp().Value()
	}
	return 0
}

// floorCapture is the capture curve that kills.
func (c conventions) floorCapture(capture Vector) Vector {
	if c.Follows(general.Floors) {
		return capture.Shift(1e-10)
	}
	return capture
}

// floorDiscards is the share discarded, as a size sample sees it.
func (c conventions) floorDiscards(discards Vector, retention general.Form) Vector {
	switch {
	case !c.Follows(general.Floors) || retention == general.All:
		return discards
	case retention == general.None:
		return discards.Shift(-1e-8)
	}
	return discards.Shift(1e-8)
}

// normalShare is Φ(z).
func (c conventions) normalShare(z Vector) Vector {
	sign := z.Below(engine.Of(0)).Scale(2).Complement()
	size := z.Times(sign)
	// The slope of GammaShare is infinite at zero.
	tail := engine.GammaShare(engine.Of(0.5), size.Shift(1e-12).Square().Scale(0.5)).Complement().Scale(0.5)
	if c.Follows(general.ApproximateNormal) {
		t := engine.Of(1).Over(size.Scale(0.2316419).Shift(1))
		series := engine.Of(0)
		for _, coefficient := range []float64{1.330274429, -1.821255978, 1.781477937, -0.356563782, 0.319381530} {
			series = series.Shift(coefficient).Times(t)
		}
		tail = z.Square().Scale(-0.5).Exp().Times(series).Scale(0.3989422804)
	}
	return sign.Shift(1).Scale(0.5).Minus(sign.Times(tail))
}

// rampYear is the year whose correction for bias a year gets.
func (c conventions) rampYear(year int) int {
	if c.Follows(general.StuckRamp) {
		return min(year, c.FirstYear+1)
	}
	return year
}

// centre returns the logits of the sex ratio as they are used.
func (c conventions) centre(logits Vector, estimated bool) Vector {
	if c.Follows(general.CentredSexRatio) && estimated {
		return logits.Minus(logits.Mean())
	}
	return logits
}

// steering holds at zero the mean that centre takes away.
func (m *Model) steering() Vector {
	ratio := general.Key{Kind: general.SexRatio}
	if m.Stock.Follows(general.CentredSexRatio) && m.values.estimated(ratio) {
		return m.values.deviations(ratio).Mean().Square().Scale(1e4)
	}
	return engine.Of(0)
}

// sampledF is the F by which a sex counts in a sample of the catch.
func (c conventions) sampledF(f Vector) Vector {
	if c.Follows(general.SizesWithoutF) {
		return engine.Of(1)
	}
	return f
}

// sampleTotal is what a table's counts are divided by before tables are joined.
func (c conventions) sampleTotal(sum float64) float64 {
	if c.Follows(general.RawSizes) || sum == 0 {
		return 1
	}
	return sum
}

// dyingAs is the group whose deaths an index or a sample applies to a group.
func (c conventions) dyingAs(g general.Group) general.Group {
	if c.Follows(general.MatureDeaths) {
		g.Maturity = general.Mature
	}
	return g
}

// idleHandling is the handling mortality of a year with no catch, given the latest.
func (c conventions) idleHandling(latest float64) float64 {
	if c.Follows(general.IdleHandling) {
		return 0
	}
	return latest
}

// yearlyF is a fleet's F in a year, given that of each opening.
func (c conventions) yearlyF(rates []Vector) Vector {
	if c.Follows(general.GrowthYearSeasons) {
		return rates[len(rates)-1]
	}
	return engine.Join(rates...).Sum()
}

// seasonShare is the share of its mean F that a fleet takes in a season under the rule:
// that season's share of its openings.
func (c conventions) seasonShare(openings []general.Time, season int, atEquilibrium bool) float64 {
	count := func(years general.Years) (inSeason, all float64) {
		for _, at := range openings {
			if years.Hold(at.Year) {
				all++
			}
			if years.Hold(at.Year) && at.Season == season {
				inSeason++
			}
		}
		return inSeason, all
	}
	ever, all := count(general.Years{})
	recently, recent := count(c.FullRule().Fishing)
	inGrowthYear, _ := count(general.Year(c.FullRule().GrowthYear))
	switch whole := c.Follows(general.GrowthYearSeasons); {
	case whole && atEquilibrium:
		return min(inGrowthYear, 1)
	case whole:
		return min(ever, 1)
	case recent > 0:
		return recently / recent
	}
	return ever / max(all, 1)
}

// oflRate is the rate by which the overfishing limit counts a season's catch. Only Z*
// counts the animals that the season kills.
func (c conventions) oflRate(d deaths, season int) Vector {
	switch {
	case !c.Follows(general.SwappedOFL):
		return d.rate
	case c.Calendar.Seasons[season] != general.Continuous:
		return d.z
	}
	return d.z2
}

// oflKept is the share that the overfishing limit counts as kept, given the rule's mean
// impact and its mean retention. The product of two means is not the mean of S·R.
func (c conventions) oflKept(mean impact, retention Vector) Vector {
	if c.Follows(general.SwappedOFL) {
		return mean.caught.Times(retention)
	}
	return mean.kept
}

// tenStepsToTarget finds the multiple k at which a gap is zero by ten of Newton's steps,
// whether or not they converge.
func tenStepsToTarget(gap func(k float64) float64) float64 {
	k := 1.0
	for range 10 {
		k = max(k-gap(k)*0.002/(gap(k+0.001)-gap(k-0.001)), 0.01, 0.1*k)
	}
	return k
}

// tenStepsOfRule applies the control rule ten times, each to the biomass that the last
// left, from a closed fishery.
func tenStepsOfRule(allowed func(c float64) float64) float64 {
	c := closed
	for range 10 {
		c = max(allowed(c), 0.1*c, 1e-5)
	}
	return c
}
