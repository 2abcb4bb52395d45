package general

import (
	"math"
	"slices"

	"echino/internal/core/adaptive"
)

func (c *checker) parameters() {
	c.at("parameters")
	if !c.atMost("parameters", len(c.Parameters), MaxParameters) {
		return
	}
	needs := c.Needs()
	roles := c.roles(needs)
	given := map[Key]bool{}
	for _, p := range c.Parameters {
		c.at("parameters", p.Name())
		c.need(!given[p.Key], "Keep one row", "this parameter is given twice")
		given[p.Key] = true
		c.role(p.Key, roles)
		c.value(p)
		c.estimate(p)
	}
	for _, need := range needs {
		c.at("parameters", need.Name())
		c.need(given[need.Key] || !need.Required, "Add a row for it", "the model needs this parameter (%s)", need.Kind.Label())
	}
	if c.first != nil {
		return
	}
	all := c.AllParameters()
	estimated := 0
	for _, p := range all {
		if p.Estimated() {
			estimated++
		}
	}
	c.at("parameters")
	c.atMost("parameters", len(all), MaxParameters)
	c.atMost("estimated parameters", estimated, MaxEstimated)
	c.curveValues()
}

// roles is what parameters a stock's structure has room for.
type roles struct {
	needs map[Key]Need
	// times has the key of each single deviation.
	times   map[Key]bool
	sorts   []Group
	classes int
}

func (s *Stock) roles(needs []Need) roles {
	r := roles{needs: map[Key]Need{}, times: map[Key]bool{}, sorts: s.Sorts(), classes: s.Classes()}
	// The adaptive model has the most deviations, and rows for them stay valid under the other.
	widest := *s
	widest.Choice = adaptive.Choice{Model: adaptive.Adaptive}
	for _, need := range needs {
		r.needs[need.Key] = need
		if need.Kind.Deviation() {
			for _, t := range widest.Times(need.Key) {
				r.times[need.At(t)] = true
			}
		}
	}
	return r
}

// ofMortality reports whether a key is that of a break in M by size, or of a block of it.
func (r roles) ofMortality(k Key) bool {
	bySize := k.Kind == M && k.Class >= 1 && k.Class <= r.classes && k.Years == Years{}
	byYear := (k.Kind == M || k.Kind == LnMChange) && k.Class == 0 && k.Years != Years{}
	return (bySize || byYear) && k.Of == "" && k.Season == 0 && slices.Contains(r.sorts, k.Group)
}

// role checks that the model has a use for a parameter.
func (c *checker) role(k Key, r roles) {
	need, needed := r.needs[k.Base()]
	switch {
	case k.Kind.Label() == "":
		c.need(false, "Check its spelling", "there is no parameter %q", k.Kind)
	case k.Kind == Unused:
		c.need(GoodName(k.Of) && k == Key{Kind: Unused, Of: k.Of}, "Give it a name and nothing more",
			"an unused parameter has only a name")
	case r.ofMortality(k):
		c.block(k.Years)
	case k.Kind == LnMChange:
		c.need(false, "Give its years, the sex and maturity that the stock keeps apart, and nothing more",
			"this is no change of natural mortality that the model can make")
	case !needed:
		c.need(false, "Check its fleet or series, sex, maturity, shell and class, or remove the row",
			"the model has no use for this parameter")
	case k == k.Base():
	case k.Kind.Deviation():
		c.need(r.times[k], "Give one year in which there is such a deviation and, for F, its season",
			"there is no deviation at this time")
	default:
		c.need(need.Blocks, "Leave the years and the season blank", "this parameter cannot change through time")
		c.need(k.Season == 0, "Leave the season blank", "this parameter cannot change by season")
		c.block(k.Years)
	}
}

// value checks that a parameter's value is one that the model can work with.
func (c *checker) value(p Parameter) {
	const what = "the value"
	switch p.Kind {
	case RecruitSize, RecruitScale, Linf, K, GrowthScale, MoultL50, MoultCV, M, Catchability,
		Capture.Kind(Width), Retention.Kind(Width), SigmaR, Power, Theta:
		c.positive(what, p.Value)
	case StartF, ExtraCV, Capture.Kind(At), Retention.Kind(At), SigmaQ, ExtraSD:
		c.nonNegative(what, p.Value)
	case SigmaM:
		c.withinBoundsToo(p, 0, 5)
	case Persistence:
		c.withinBoundsToo(p, 0, 0.999)
	case Steepness:
		c.withinBoundsToo(p, 0.2, 1)
	case Retention.Kind(Tolerance):
		c.within(what, p.Value, 0, 1)
	case RecruitRho:
		c.within(what, p.Value, -1, 1)
	case LnSigmaR, LnFemaleSize, LnFemaleScale, LnMRatio, LnMChange, MDrift:
		c.within(what, p.Value, -30, 30)
	case LnRecruits, RecruitDeviation, SexRatio, LnStartTotal, LnF, FDeviation, LnFemaleF, FemaleDeviation:
		c.within(what, p.Value, -100, 100)
	case LnStart:
		c.within(what, p.Value, -500, 100)
	default:
		c.within(what, p.Value, -largest, largest)
	}
}

// withinBoundsToo checks a value, and the bounds of one that is estimated.
func (c *checker) withinBoundsToo(p Parameter, least, most float64) {
	c.within("the value", p.Value, least, most)
	if p.Estimated() {
		c.within("the lower bound", p.Lower, least, most)
		c.within("the upper bound", p.Upper, least, most)
	}
}

// estimate checks the bounds, the phase and the prior.
func (c *checker) estimate(p Parameter) {
	for _, x := range []float64{p.Lower, p.Upper, p.Centre, p.Spread} {
		c.need(math.Abs(x) <= largest, "Give a number of a sensible size", "a bound, or a number of the prior, is %g", x)
	}
	oneOf(c, "the prior", p.Prior, "", Uniform, Normal, Lognormal)
	if !p.Estimated() {
		return
	}
	c.between("the phase", p.Phase, 1, MaxPhase)
	c.need(p.Lower < p.Upper, "Put the lower bound below the upper, or fix the parameter",
		"it is estimated, but its bounds are %g and %g", p.Lower, p.Upper)
	c.need(p.Lower <= p.Value && p.Value <= p.Upper, "Start it within its bounds, or widen them",
		"its starting value %g is outside its bounds, %g to %g", p.Value, p.Lower, p.Upper)
	if p.Prior.Centred() {
		c.positive("the SD of the prior", p.Spread)
	}
	if p.Prior == Lognormal {
		c.positive("the median of the lognormal prior", p.Centre)
		c.positive("the value, which has a lognormal prior,", p.Value)
	}
}

// curveValues checks that no curve divides by zero in any year.
func (c *checker) curveValues() {
	rows := map[Key][]Parameter{}
	for _, p := range c.Parameters {
		rows[p.Base()] = append(rows[p.Base()], p)
	}
	for i := range c.Fleets {
		for _, sex := range c.SexNames() {
			for _, use := range []Use{Capture, Retention} {
				curve, keys := c.Fleets[i].Curve(use, sex), c.CurveKeys(&c.Fleets[i], use, sex)
				for year := c.FirstYear; keys != nil && year <= c.LastYear+1; year++ {
					c.curveIn(curve, func(i int) Parameter { return inForce(rows[keys[i]], year) }, len(keys))
				}
			}
		}
	}
}

// curveIn checks a curve in one year, given its n parameters in the order of CurveKeys.
func (c *checker) curveIn(curve Curve, p func(i int) Parameter, n int) {
	size := (c.Edges[c.Classes()-1] + c.Edges[c.Classes()]) / 2
	// lnLast is about the log of the curve in the last class, if it is small there.
	lnLast := 0.0
	c.at("parameters", p(0).Name())
	switch {
	case p(n-1).Class == c.Classes():
		c.at("parameters", p(n-1).Name())
		lnLast = math.Log(p(n - 1).Value)
	case curve.Form == Logistic:
		lnLast = (size - p(0).Value) / p(1).Value
	case curve.Form == Logistic95:
		c.need(p(0).Value != p(1).Value, "Put it below the size at 95%",
			"the sizes at 50%% and at 95%% are both %g", p(0).Value)
		lnLast = math.Log(19) * (size - p(0).Value) / (p(1).Value - p(0).Value)
	case curve.Form == SizeLimits:
		c.need(p(0).Value < p(1).Value, "Give a maximum above the minimum",
			"the minimum size, %g, is not below the maximum, %g", p(0).Value, p(1).Value)
	case curve.Form == Falling:
		lnLast = (p(0).Value - size) * p(1).Value
	}
	c.need(!curve.ScaledToLast || lnLast > -200, "Change the curve, or do not scale it",
		"the curve is scaled to its last class, where it is 0")
}

// inForce returns the last block that holds a year, or else the base.
func inForce(rows []Parameter, year int) (base Parameter) {
	for _, p := range slices.Backward(rows) {
		if p.Years == (Years{}) {
			base = p
		} else if p.Years.Hold(year) {
			return p
		}
	}
	return base
}
