package simulate

import (
	"math"
	"math/rand/v2"
	"slices"

	"echino/internal/core/simulate/individual"
	"echino/internal/core/stock"
	"echino/internal/job"
)

// historyCap is the largest share of exploitable biomass that a past season can take.
const historyCap = 0.9

// A fishery is a population and the record of its years.
type fishery struct {
	*world
	animals *individual.Population
	weights []float64
	// pattern holds each year's recruits as a multiple of r0, before nature changes them.
	pattern []float64
	r0      float64
	nature  nature
	// scale is the number of real animals for which a simulated one stands.
	scale float64
	// years ends with one that has begun and has not been fished.
	years []year
}

// A year counts simulated animals, and weighs the real ones that they stand for.
type year struct {
	limits     stock.Limits
	recruited  int
	census     []int // at the start, recruits included
	vulnerable []float64
	// Of the total biomass, legal is inside the size limits and open is also selected by the gear.
	total, legal, open float64

	individual.Fates
	landings, spawning float64
}

// recruitsPerYear is the mean number of simulated recruits that keeps an unfished stock at a number of animals.
func (w *world) recruitsPerYear(animals int) float64 { return -math.Expm1(-w.M) * float64(animals) }

// unfished returns the animals that are there before the first year's recruits.
func (w *world) unfished(c Case, animals int, r *rand.Rand, progress job.Progress) *individual.Population {
	p := individual.New(w.Stock, c.OwnGrowth, r)
	p.Settle(w.recruitsPerYear(animals), w.M, progress.Part(0, 1))
	return p
}

// history fishes the stock's own landings, and begins the year after them.
func (w *world) history(c Case, n nature, p *individual.Population, animals int, progress job.Progress) *fishery {
	seasons := w.Stock.Seasons
	f := &fishery{
		world: w, animals: p, weights: w.Stock.Weights(), scale: c.R0 / w.recruitsPerYear(animals),
		pattern: c.Recruitment(len(seasons)), r0: c.R0, nature: n,
	}
	for t, season := range seasons {
		f.begin(f.due(), season.Limits)
		f.fish(season.Landings, historyCap)
		progress.Part(0, 1)(float64(t+1) / float64(len(seasons)))
	}
	f.begin(f.due(), seasons[len(seasons)-1].Limits)
	return f
}

// clone returns the same fishery with other fates ahead of it.
func (f fishery) clone(r *rand.Rand) *fishery {
	f.animals, f.years = f.animals.Clone(r), slices.Clone(f.years)
	return &f
}

// due is the number of recruits in the year about to begin. After the data the pattern stays at its last level.
func (f *fishery) due() float64 {
	t := len(f.years)
	return f.r0 * f.pattern[min(t, len(f.pattern)-1)] * f.nature.births(f.Stock.FirstYear+t)
}

// begin lets a year's recruits join, and weighs the stock.
func (f *fishery) begin(recruits float64, limits stock.Limits) {
	y := year{recruited: f.animals.Recruit(recruits / f.scale), census: f.animals.Census()}
	y.total = f.weigh(y.census, nil)
	f.years = append(f.years, y)
	f.expose(limits)
}

// expose sets the size limits of the year that has begun.
func (f *fishery) expose(limits stock.Limits) {
	y := f.now()
	y.limits, y.vulnerable = limits, f.Stock.Retention(limits)
	y.legal = f.weigh(y.census, y.vulnerable)
	for k, share := range f.selectivity(f.thisYear()) {
		y.vulnerable[k] *= share
	}
	y.open = f.weigh(y.census, y.vulnerable)
}

// fish sets out to catch a weight, and ends the year. It reports whether the cap held it back.
func (f *fishery) fish(weight, limit float64) (short bool) {
	y, rate := f.now(), 0.0
	if short = weight > limit*y.open; short {
		rate = limit
	} else if weight > 0 {
		rate = weight / y.open
	}
	chances := make([]float64, len(y.vulnerable))
	for k, share := range y.vulnerable {
		chances[k] = rate * share
	}
	y.Fates = f.animals.Year(chances, -math.Expm1(-f.M*f.nature.deaths(f.thisYear())))
	y.landings, y.spawning = f.weigh(y.Caught, nil), f.weigh(y.Spawners, nil)
	return short
}

func (f *fishery) now() *year { return &f.years[len(f.years)-1] }

func (f *fishery) thisYear() int { return f.Stock.FirstYear + len(f.years) - 1 }

// weigh returns the real weight of a share of each class. Nil shares are 1.
func (f *fishery) weigh(counts []int, shares []float64) (sum float64) {
	for k, n := range counts {
		weight := float64(n) * f.weights[k]
		if shares != nil {
			weight *= shares[k]
		}
		sum += weight
	}
	return sum * f.scale
}

// exploitable returns a year's exploitable biomass, and the biomass by which its
// exploitation rate divides, as the stock's rule defines them. The animals are
// caught in the same way under every rule.
func (f *fishery) exploitable(y year) (biomass, base float64) {
	switch f.Stock.Options.Exploitation {
	case stock.Legal:
		return y.legal, y.legal
	case stock.Total:
		return y.legal, y.total
	default:
		return y.open, y.open
	}
}

// truth returns the fishery's course so far.
func (f *fishery) truth() Course {
	c := Course{M: f.M, LnQ: LnQ}
	for t, y := range f.years {
		exploitable, base := f.exploitable(y)
		c.TotalBiomass, c.ExploitableBiomass = append(c.TotalBiomass, y.total), append(c.ExploitableBiomass, exploitable)
		c.Recruits = append(c.Recruits, float64(y.recruited)*f.scale)
		if t < len(f.years)-1 {
			c.Exploitation, c.SpawningBiomass = append(c.Exploitation, ratio(y.landings, base)), append(c.SpawningBiomass, y.spawning)
		}
	}
	c.Depletion = ratio(f.now().total, f.years[0].total)
	return c
}

// ratio is a/b, or 0 where there is nothing to divide by.
func ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}
