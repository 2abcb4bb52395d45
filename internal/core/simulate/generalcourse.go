package simulate

import (
	"slices"

	"echino/internal/core/fit"
	"echino/internal/core/general"
	"echino/internal/core/simulate/individual"
	"echino/internal/core/stats"
)

// truth returns the fishery's course, with the true values of some parameters.
func (f *generalFishery) truth(scored ...general.Parameter) Course {
	g, c := f.stock, ratesOf(f.stock, f.parameters, scored)
	for t, y := range f.Years {
		year := g.FirstYear + t
		all := f.alive(general.Time{Year: year, Season: 1}, 0)
		c.TotalBiomass = append(c.TotalBiomass, stats.Sum(f.count(all, general.Group{}, general.Biomass, year)))
		if year > g.LastYear {
			break
		}
		c.SpawningBiomass = append(c.SpawningBiomass, f.spawning(year))
		c.Recruits = append(c.Recruits, float64(y.Recruits)*f.Scale)
	}
	c.Depletion = depletionOf(c.TotalBiomass)
	return c
}

// spawning is the mature biomass that the stock's rule counts in a year.
func (f *generalFishery) spawning(year int) float64 {
	g, like := f.stock, min(year, f.stock.LastYear)
	mature := f.ofMaturity(f.alive(general.Time{Year: year, Season: g.Calendar.Mating}, 0), general.Mature, like)
	spawners := general.Group{Sex: g.Rule.Spawners, Maturity: general.Mature}
	return stats.Sum(f.count(mature, spawners, general.Biomass, like))
}

func depletionOf(total []float64) float64 { return ratio(total[len(total)-1], total[0]) }

// ratesOf returns the part of a course that follows from a stock's AllParameters alone.
func ratesOf(g *general.Stock, all, scored []general.Parameter) Course {
	life := individual.NewLife(g, all)
	c := Course{M: life.Value(general.Key{Kind: general.M, Group: g.Sorts()[0]}, 0)}
	for _, fleet := range fishingFleets(g) {
		yearly := make([]float64, len(g.Years().Each()))
		for _, t := range g.Openings(fleet, "") {
			yearly[t.Year-g.FirstYear] += life.F(fleet, general.Male, t)
		}
		c.Fishing = append(c.Fishing, yearly)
	}
	for _, p := range scored {
		same := slices.IndexFunc(all, func(other general.Parameter) bool { return other.Key == p.Key })
		c.Parameters = append(c.Parameters, all[same].Value)
	}
	return c
}

// withEstimates returns a stock's AllParameters, with a fit's vector in the place of those estimated.
func withEstimates(all []general.Parameter, vector []float64) []general.Parameter {
	all = slices.Clone(all)
	for i, p := range all {
		if p.Estimated() {
			all[i].Value, vector = vector[0], vector[1:]
		}
	}
	return all
}

func generalModeCourse(r *fit.Result, scored []general.Parameter) *Course {
	g, m := r.Stock.General, r.Mode
	c := ratesOf(g, withEstimates(g.AllParameters(), m.Parameters), scored)
	c.TotalBiomass, c.SpawningBiomass, c.Recruits = m.TotalBiomass, m.SpawningBiomass, m.Recruits
	c.Depletion = depletionOf(m.TotalBiomass)
	return &c
}

// generalSampledCourse returns one point of every interval.
func generalSampledCourse(r *fit.Result, scored []general.Parameter, point func(stats.Interval) float64) *Course {
	g, all := r.Stock.General, r.Stock.General.AllParameters()
	first, last := r.Quantity("firstBiomass").Draws, r.Quantity("totalBiomass").Draws
	var draws []Course
	for i, vector := range r.Draws(len(first)) {
		draws = append(draws, ratesOf(g, withEstimates(all, vector), scored))
		draws[i].Depletion = last[i] / first[i]
	}
	// over returns the point of each of some values.
	over := func(of func(Course) []float64) (points []float64) {
		columns := make([][]float64, len(of(draws[0])))
		for _, draw := range draws {
			for j, value := range of(draw) {
				columns[j] = append(columns[j], value)
			}
		}
		return pointsOf(stats.Fans(columns), point)
	}
	numbers := over(func(c Course) []float64 { return []float64{c.M, c.Depletion} })
	c := &Course{
		M:               numbers[0],
		Depletion:       numbers[1],
		TotalBiomass:    pointsOf(r.Series.TotalBiomass, point),
		SpawningBiomass: pointsOf(r.Series.SpawningBiomass, point),
		Recruits:        pointsOf(r.Series.Recruits, point),
		Parameters:      over(func(c Course) []float64 { return c.Parameters }),
	}
	for i := range draws[0].Fishing {
		c.Fishing = append(c.Fishing, over(func(c Course) []float64 { return c.Fishing[i] }))
	}
	return c
}
