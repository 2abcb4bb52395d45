package dynamics

import (
	"math"

	"echino/internal/core/engine"
	"echino/internal/core/general"
	"echino/internal/core/stats"
)

// Reference is what the control rule says of the year after the data.
type Reference struct {
	// B0 is the unfished mature biomass under mean recruitment.
	B0, Bmsy float64
	// Biomass is that year's mature biomass at F_OFL, and Status its share of Bmsy.
	Biomass, Status float64
	// Fmsy is K times the directed fleets' mean F, and F_OFL is Multiplier times that.
	K, Multiplier float64
	// By fleet, for males.
	Fmsy, Fofl []float64
	// Closed says that the stock is too low for any directed fishing.
	Closed bool
	// Unreached says that no F up to MostF takes the stock down to its target.
	Unreached bool

	// OFL is the overfishing limit as the stock's conventions count it, and Consistent
	// the weight that fishing at F_OFL kills in the model. They are one without SwappedOFL.
	OFL, Consistent Limit
	// ABC is the rule's share of OFL.Total.
	ABC float64
}

// Limit is a weight of catch.
type Limit struct {
	// Total counts all that die, of both sexes, and Retained those that any fleet keeps.
	Total, Retained float64
	ByFleet         []float64
}

// MostF is the highest directed F that a converged search considers.
const MostF = 1000

// closed is the share of Fmsy that stands for a closed fishery.
const closed = 1e-10

// Reference applies the control rule, with every search run until it converges. A
// guess at K speeds it, and may be zero.
func (f *Future) Reference(guess float64) Reference { return f.reference(guess, false) }

// Official is Reference, but stops the searches as the stock's conventions say.
func (f *Future) Official() Reference {
	if f.m.Stock.Follows(general.TenSteps) {
		r := f.reference(0, true)
		if stats.Finite(r.Bmsy, r.OFL.Total, r.K) {
			return r
		}
	}
	return f.Reference(0)
}

func (f *Future) reference(guess float64, tenSteps bool) Reference {
	r := Reference{B0: f.run(&f.unfished, 0, 1)[0]}
	f.setTarget(&r, guess, tenSteps)
	f.setMultiplier(&r, tenSteps)
	r.Biomass = f.mature(r.Multiplier * r.K)
	r.Status = r.Biomass / r.Bmsy
	for i, fleet := range f.m.Stock.Fleets {
		msy, ofl := f.end.F[i], f.end.F[i]
		if fleet.Directed {
			msy *= r.K
			ofl = msy * r.Multiplier
		}
		r.Fmsy = append(r.Fmsy, msy)
		r.Fofl = append(r.Fofl, ofl)
	}
	r.OFL, r.Consistent = f.limitsAt(r.Multiplier * r.K)
	r.ABC = f.m.Stock.Rule.ABC * r.OFL.Total
	return r
}

// setTarget finds K and Bmsy: F35% and B35% in tier 3, or γ·M and the mean biomass in tier 4.
func (f *Future) setTarget(r *Reference, guess float64, tenSteps bool) {
	rule, meanF := f.m.Stock.Rule, Directed(f.m.Stock, f.end.F)
	if rule.Tier == 4 {
		r.K = rule.Gamma * f.end.M / meanF
		r.Bmsy = f.end.Mature
		return
	}
	gap := func(k float64) float64 {
		r.Bmsy = f.run(&f.equilibrium, k, 1)[0]
		return r.Bmsy/r.B0 - rule.Target
	}
	if guess == 0 {
		guess = f.end.M / meanF
	}
	if tenSteps {
		r.K = tenStepsToTarget(gap)
		gap(r.K)
	} else {
		// On the log scale the gap is nearly straight.
		lnGap := func(k float64) float64 { return math.Log1p(gap(k) / rule.Target) }
		r.K = root(lnGap, -math.Log(rule.Target), guess, MostF/meanF, 1e-11)
	}
	r.Unreached = r.K >= MostF/meanF
}

// setMultiplier finds the share of Fmsy that the biomass it leaves allows:
//
//	1 above Bmsy, (B/Bmsy − α)/(1 − α) below it, and none below β·Bmsy
func (f *Future) setMultiplier(r *Reference, tenSteps bool) {
	rule := f.m.Stock.Rule
	status := func(c float64) float64 { return f.mature(c*r.K) / r.Bmsy }
	allowed := func(c float64) float64 { return (status(c) - rule.Alpha) / (1 - rule.Alpha) }
	switch {
	case status(1) > 1:
		r.Multiplier = 1
	case status(closed) < rule.Beta:
		r.Multiplier = closed
		r.Closed = true
	case tenSteps:
		r.Multiplier = tenStepsOfRule(allowed)
	default:
		r.Multiplier = root(func(c float64) float64 { return allowed(c) - c }, allowed(0), allowed(1), 1, 1e-12)
	}
}

// limits returns what each fleet kills in a year and then what all of them keep: first
// as the overfishing limit counts them, and then as the model does.
func (m *Model) limits(starts []population, seasons [][]deaths, hauls [][]haul, weights []Vector) []Vector {
	count := func(rate func(deaths, int) Vector, keeps func(impact) Vector) Vector {
		fleets := len(m.Stock.Fleets)
		sums := engine.Repeat(0, fleets+1)
		for j := range hauls {
			exposed := func(g int) Vector { return seasons[j][g].meanLeft(rate(seasons[j][g], j)) }
			for _, one := range hauls[j] {
				killed := m.yield(starts[j], weights, one, killedBy, exposed)
				kept := m.yield(starts[j], weights, one, keeps, exposed)
				sums = sums.Plus(engine.Join(killed, kept).Pool([]int{one.fleet, fleets}, fleets+1))
			}
		}
		return sums
	}
	return []Vector{
		count(m.gmacs.oflRate, func(i impact) Vector { return i.oflKept }),
		count(func(d deaths, _ int) Vector { return d.rate }, keptBy),
	}
}

func (f *Future) limitsAt(k float64) (official, consistent Limit) {
	results, fleets := f.run(&f.limits, k, 1), len(f.m.Stock.Fleets)
	limit := func(sums []float64) Limit {
		return Limit{Total: stats.Sum(sums[:fleets]), Retained: sums[fleets], ByFleet: append([]float64{}, sums[:fleets]...)}
	}
	return limit(results), limit(results[fleets+1:])
}

// LandedAt returns what the directed fleets land in the next year when fishing kills a
// weight in all, bycatch and discards included. It is 0 if bycatch alone kills as much.
func (f *Future) LandedAt(killed float64) float64 {
	gap := func(k float64) float64 {
		_, dead := f.limitsAt(k)
		return 1 - dead.Total/killed
	}
	atZero := gap(0)
	if !(atZero > 1e-6) {
		return 0
	}
	return f.Landed(root(gap, atZero, 1, MostF/Directed(f.m.Stock, f.end.F), 1e-9), 1)
}
