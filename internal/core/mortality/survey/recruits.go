package survey

import (
	"math"
	"math/rand/v2"

	"echino/internal/core/growth"
)

// animalsGrown is the number of small animals simulated from each survey to the next.
const animalsGrown = 5000

// grower simulates growth into the large group: the paper's equations 7 to 9.
type grower struct {
	curves []func(size, years float64) float64 // increments on curves drawn from the estimate's uncertainty
	spread growth.Spread
	step   float64 // in which sizes are recorded
	// boundary is the true size from which an animal is recorded as large.
	boundary float64
	random   *rand.Rand
}

func newGrower(e growth.Estimate, step, boundary float64, random *rand.Rand) grower {
	g := grower{curves: make([]func(size, years float64) float64, 500), spread: e.Spread, step: step, boundary: boundary, random: random}
	for i := range g.curves {
		g.curves[i] = e.Draw(random).Increments()
	}
	return g
}

// chance is the share of n animals recorded at a size that are large after some years.
func (g grower) chance(recorded, years float64, n int) float64 {
	stages := max(math.Round(years), 1)
	each, large := years/stages, 0
	for range n {
		increment := g.curves[g.random.IntN(len(g.curves))]
		size := max(recorded+g.step*(g.random.Float64()-0.5), 0)
		for range int(stages) {
			size = max(size+increment(size, each)+g.spread.At(size)*math.Sqrt(each)*g.random.NormFloat64(), 0)
		}
		if size >= g.boundary {
			large++
		}
	}
	return float64(large) / float64(n)
}

// visit splits a survey into the large group and the recruits that will join it
// within gap years. Both are the density times a share of one size sample, so
// their errors have a part from each, and are correlated.
func (g grower) visit(s Survey, gap float64, paper bool) visit {
	n := s.Sizes.N()
	if n == 0 {
		return visit{year: s.Year, largeVar: s.SE * s.SE}
	}
	large := s.Sizes.From(g.boundary).N()
	var joins, joinsSquared float64 // means over the whole sample of the chance of joining
	for i, size := range s.Sizes.Sizes {
		if size < g.boundary && gap > 0 {
			count := s.Sizes.Counts[i]
			p := g.chance(size, gap, int(math.Ceil(animalsGrown*count/(n-large))))
			joins += p * count / n
			joinsSquared += p * p * count / n
		}
	}
	v := visit{year: s.Year, large: s.Density * large / n, recruits: s.Density * joins}
	// Half an animal more keeps a sample with no large ones from claiming certainty.
	share, variance := (large+0.5)/(n+1), s.SE*s.SE
	v.largeVar = variance * share * share
	if !paper {
		sampling := (s.Density*s.Density + variance) / n
		v.largeVar += sampling * share * (1 - share)
		v.recruitVar = variance*joins*joins + sampling*max(joinsSquared-joins*joins, 0)
		v.covariance = (variance - sampling) * large / n * joins
	}
	return v
}
