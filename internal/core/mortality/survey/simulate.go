package survey

import (
	"math"
	"math/rand/v2"
	"strconv"

	"echino/internal/core/growth"
	"echino/internal/core/growth/example"
	"echino/internal/core/mortality"
	"echino/internal/core/stats"
	"echino/internal/numfmt"
)

// Study is an area of Zhang et al. (2008), as a design to simulate.
type Study struct {
	Name   string
	M      float64         // Table 4, with the Tanaka curve
	Growth growth.Estimate // Table 2
	// years holds the years in which each control site was surveyed (Table 1).
	years [][]float64
	// density is about the middle of the range that the paper gives, per m².
	density float64
}

// Studies returns the paper's four areas.
func Studies() []Study {
	published := example.RedUrchins()
	study := func(area int, m, density float64, years ...[]float64) Study {
		p := published[area]
		return Study{p.Area, m, growth.Estimate{Curve: p.Curve, Spread: growth.ConstantSpread(p.Sigma)}, years, density}
	}
	charlotte := []float64{1995, 1996, 1997, 1998, 1999, 2001, 2002, 2004}
	price := []float64{1995, 1996, 1997, 1998, 2000, 2001, 2002, 2004}
	alert := []float64{1994, 1995, 1996, 1997}
	tofino := []float64{1994, 1995, 1996, 1997, 1998, 2001, 2003, 2004, 2005}
	return []Study{
		study(0, 0.120, 4, charlotte, charlotte[1:], charlotte[1:]),
		study(1, 0.081, 18, price, price, price),
		study(2, 0.213, 6, alert, alert, alert),
		study(3, 0.079, 11, tofino, tofino, []float64{1994, 1995, 1996, 1997, 1998, 2001, 2003, 2005}),
	}
}

// The paper does not give its surveys' errors or sample sizes, so these are ours.
const (
	SimulatedCV       = 0.15 // of a density
	SimulatedMeasured = 300  // animals in each size sample
)

// simulatedSizes is the number of 1 mm classes in a simulated population. Class i has midpoint i + 1.
const simulatedSizes = 200

// Simulate surveys populations that follow the studies' growth and mortality.
// Settlement varies widely between years, and divers miss most animals under
// 10 mm. The populations move through a transition matrix, which shares no code
// with the fit's own simulation of growth.
func Simulate(studies []Study, random *rand.Rand) (surveys []Survey) {
	for _, area := range studies {
		moves := transitions(area.Growth)
		for j, years := range area.years {
			numbers, scale := make([]float64, simulatedSizes), 0.0
			for year := years[0] - 60; len(years) > 0; year++ {
				numbers = growYear(numbers, moves, math.Exp(-area.M))
				numbers[2] += math.Exp(0.8 * random.NormFloat64())
				if year < years[0] {
					continue
				}
				seen := make([]float64, simulatedSizes)
				for i, n := range numbers {
					seen[i] = n * stats.NormalCDF(float64(i+1-10)/4)
				}
				if scale == 0 {
					scale = area.density * (0.7 + 0.3*float64(j)) / stats.Sum(seen)
				}
				s := dive(seen, scale*stats.Sum(seen), random)
				s.Area, s.Site, s.Year = area.Name, strconv.Itoa(j+1), year
				surveys, years = append(surveys, s), years[1:]
			}
		}
	}
	return surveys
}

// reach is the most classes that an animal moves in a year, up or down.
const reach = 24

// transitions holds the chance of moving from each class by each number of classes from −reach up.
func transitions(e growth.Estimate) [][2*reach + 1]float64 {
	moves := make([][2*reach + 1]float64, simulatedSizes)
	for i := range moves {
		mean, sd := e.Curve.Increment(float64(i+1), 1), e.Spread.At(float64(i+1))
		for k := range moves[i] {
			by := float64(k - reach)
			moves[i][k] = stats.NormalCDF((by+0.5-mean)/sd) - stats.NormalCDF((by-0.5-mean)/sd)
		}
	}
	return moves
}

func growYear(numbers []float64, moves [][2*reach + 1]float64, survival float64) []float64 {
	next := make([]float64, len(numbers))
	for i, n := range numbers {
		for k, chance := range &moves[i] {
			next[min(max(i+k-reach, 0), len(next)-1)] += n * survival * chance
		}
	}
	return next
}

func dive(seen []float64, density float64, random *rand.Rand) Survey {
	counts, tally := make([]float64, len(seen)), mortality.Tally{}
	mortality.Multinomial(counts, SimulatedMeasured, seen, random)
	for i, count := range counts {
		tally[float64(i+1)] = count
	}
	se := SimulatedCV * density
	return Survey{Density: numfmt.Round(max(density+se*random.NormFloat64(), se), 4), SE: numfmt.Round(se, 3), Sizes: tally.Sample()}
}
