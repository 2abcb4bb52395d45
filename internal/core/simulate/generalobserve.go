package simulate

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"echino/internal/core/general"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/numfmt"
)

// A generalObserver makes each of a general stock's observations again, on the
// simulated animals. Each has its own random stream, so cases share their luck.
type generalObserver struct {
	*generalFishery
	Flaws
	seed      uint64
	replicate int
	// sparse counts the size samples that are larger than the simulated animals behind them.
	sparse int
}

// figures is the number of significant figures to which data are written.
const figures = 5

// data returns the stock with simulated data in the place of its own.
func (o *generalObserver) data() *general.Stock {
	g := o.stock.Clone()
	for i, series := range g.Catches {
		o.catches(series.Rows, o.luck("catch", i))
	}
	o.points(g.Points)
	for i, series := range g.Sizes {
		for row := range series.Tables[0].Samples {
			o.measure(series, row, o.luck("sizes", i, row))
		}
	}
	g.Tags = o.tags(o.luck("tags"))
	luck := o.luck("increments")
	for i := range g.Increments {
		x := &g.Increments[i]
		x.Growth = o.blurred(o.Step(x.Sex, 0, x.Size, g.FirstYear), x.CV, luck)
	}
	return g
}

func (o *generalObserver) luck(purpose string, path ...int) *rand.Rand {
	return rng.New(o.seed, purpose, append(path, o.replicate)...)
}

// blurred gives a value lognormal noise, if the data have their own.
func (o *generalObserver) blurred(value, sd float64, r *rand.Rand) float64 {
	if o.OwnNoise {
		value *= math.Exp(sd * r.NormFloat64())
	}
	return numfmt.Round(value, figures)
}

// amount is the number or weight in a tally. Where that is none, which a lognormal
// observation cannot be, it is half of one of the smallest simulated animals.
func (o *generalObserver) amount(animals tally, sort general.Group, unit general.Unit, year int) float64 {
	sum := stats.Sum(o.count(animals, sort, unit, year))
	if sum > 0 {
		return sum
	}
	half := func(int, general.Group) []float64 { return slices.Repeat([]float64{0.5}, o.stock.Classes()) }
	halves := o.count(half, o.stock.Groups()[0], unit, year)
	return halves[max(0, slices.IndexFunc(halves, func(x float64) bool { return x > 0 }))]
}

// enough is how many times more simulated captures than it needs an observation must have.
const enough = 5

// taken tallies a part of a catch, for an observation that is as precise as a count of
// some animals. A small catch holds many real animals but few simulated ones, whose
// luck would swamp it, so there the captures expected of the living stand in.
func (o *generalObserver) taken(t general.Time, fleet string, part general.Part, sort general.Group, n float64) tally {
	expected := o.atRisk(t, fleet, part)
	if o.simulated(expected, sort) < enough*n {
		return expected
	}
	return o.caught(t, fleet, part)
}

// simulated is the number of simulated animals of a sort in a tally.
func (o *generalObserver) simulated(animals tally, sort general.Group) float64 {
	return stats.Sum(o.count(animals, sort, general.Numbers, 0)) / o.Scale
}

// catches replaces each catch or, where a row has none, its effort.
func (o *generalObserver) catches(rows []general.Catch, r *rand.Rand) {
	var lnQ []float64
	for _, c := range rows {
		if c.Value > 0 && c.Effort > 0 {
			lnQ = append(lnQ, math.Log(o.F(c.Fleet, c.Sex, c.Time)/c.Effort))
		}
	}
	for i := range rows {
		c := &rows[i]
		sd := stats.LogSD(c.CV)
		switch {
		case c.Value > 0:
			sort := general.Group{Sex: c.Sex}
			caught := o.taken(c.Time, c.Fleet, c.Part, sort, 1/(sd*sd))
			c.Value = o.blurred(o.amount(caught, sort, c.Unit, c.Year)*(1-o.Unreported), sd, r)
		case c.Effort > 0 && lnQ != nil:
			c.Effort = o.blurred(o.F(c.Fleet, c.Sex, c.Time)/math.Exp(stats.Mean(lnQ)), sd, r)
		}
	}
}

// points replaces each point of each index. Those made by a fleet that fishes are CPUE.
func (o *generalObserver) points(points []general.Point) {
	first := map[string]float64{}
	for i := range points {
		p, r := &points[i], o.luck("index", i)
		named := func(index general.Index) bool { return index.Name == p.Index }
		index := o.stock.Indices[slices.IndexFunc(o.stock.Indices, named)]
		value := o.abundance(index, *p)
		if first[p.Index] == 0 {
			first[p.Index] = value
		}
		if o.Power != 0 && o.stock.Fishes(p.Fleet) {
			value = first[p.Index] * math.Pow(value/first[p.Index], o.Power)
		}
		sd := o.IndexSD
		if sd > 0 {
			p.CV = numfmt.Round(math.Sqrt(math.Expm1(sd*sd*index.Precision)), figures)
		} else if o.OwnNoise {
			extra := o.Value(general.Key{Kind: general.ExtraCV, Of: cmp.Or(p.ExtraCVOf, p.Index)}, p.Year)
			sd = math.Sqrt(stats.LogVariance(p.CV)/index.Precision + stats.LogVariance(extra))
		}
		value *= math.Exp(sd*r.NormFloat64()) * math.Pow(outlierFactor, o.outlier(r))
		p.Value = numfmt.Round(value, figures)
	}
}

// abundance is a point of an index, without noise.
func (o *generalObserver) abundance(index general.Index, p general.Point) float64 {
	part := general.Total
	if index.Retained {
		part = general.Retained
	}
	animals := o.ofMaturity(o.seen(o.alive(p.Time, p.Timing), p.Fleet, part, p.Year), p.Maturity, p.Year)
	sort := general.Group{Sex: p.Sex, Maturity: p.Maturity}
	return o.catchability(p.Index, p.Year) * o.amount(animals, sort, p.Unit, p.Year)
}

func (o *generalObserver) catchability(index string, year int) float64 {
	return o.Value(general.Key{Kind: general.Catchability, Of: index}, year)
}

// measure replaces one row of each of a series' tables by a single sample from them all.
func (o *generalObserver) measure(series general.SizeSeries, row int, r *rand.Rand) {
	var animals []float64
	size, direction := 0.0, o.outlier(r)
	for _, table := range series.Tables {
		sample := table.Samples[row]
		bins := make([]int, len(sample.Counts))
		for k := range bins {
			bins[k] = k
		}
		animals = append(animals, pool(shifted(o.sampled(table, sample), direction), bins)...)
		size += sample.N
	}
	if stats.Sum(animals) == 0 { // with nothing to measure, the sample keeps its place and has almost no weight
		animals, size = slices.Repeat([]float64{1}, len(animals)), 1e-3
	}
	if o.Measured > 0 {
		size = min(size, float64(o.Measured)/series.Precision)
		animals = pick(r, animals, o.Measured)
	} else if o.OwnNoise {
		animals = pick(r, animals, max(1, int(math.Round(size*series.Precision))))
	}
	total := stats.Sum(animals)
	for _, table := range series.Tables {
		sample := &table.Samples[row]
		counts := animals[:len(sample.Counts)]
		animals = animals[len(counts):]
		sum := stats.Sum(counts)
		for k, n := range counts {
			if o.stock.Follows(general.RawSizes) { // the fit multiplies them by N
				n = ratio(n, sum)
			}
			sample.Counts[k] = numfmt.Round(n, figures)
		}
		sample.N = numfmt.Round(size*sum/total, figures)
	}
}

// sampled is the animals from which a sample is drawn, by class.
func (o *generalObserver) sampled(table general.SizeTable, sample general.Sample) []float64 {
	animals := o.seen(o.alive(sample.Time, 0), sample.Fleet, sample.Part, sample.Year)
	if o.simulated(animals, sample.Group) < sample.N {
		o.sparse++
	}
	if table.OfCatch && o.F(sample.Fleet, sample.Sex, sample.Time) > 0 {
		animals = o.taken(sample.Time, sample.Fleet, sample.Part, sample.Group, sample.N)
	}
	counts := o.count(animals, sample.Group, general.Numbers, sample.Year)
	if table.CatchabilityOf != "" {
		return times(counts, slices.Repeat([]float64{o.catchability(table.CatchabilityOf, sample.Year)}, len(counts)))
	}
	return counts
}

// tagged is the number of animals released, from whom each release's recaptures are drawn.
const tagged = 2000

// tags recaptures as many animals from each release as the stock's own tags did.
func (o *generalObserver) tags(r *rand.Rand) (tags []general.Tag) {
	var releases []general.Tag
	recaptures := map[general.Tag]float64{}
	for _, tag := range o.stock.Tags {
		release := tag
		release.Recaptured, release.Count = 0, 0
		if !slices.Contains(releases, release) {
			releases = append(releases, release)
		}
		recaptures[release] += tag.Count
	}
	for _, release := range releases {
		grown := o.Tagged(release.Sex, release.Released-1, tagged, release.Liberty, r)
		found := numbers(grown, o.Curve(release.Fleet, general.Capture, release.Sex, release.Year))
		if o.OwnNoise && stats.Sum(found) > 0 {
			found = pick(r, found, int(math.Ceil(recaptures[release])))
		}
		total := stats.Sum(found)
		for k, n := range found {
			if n > 0 {
				tag := release
				tag.Recaptured = k + 1
				tag.Count = numfmt.Round(recaptures[release]*n/total, figures)
				tags = append(tags, tag)
			}
		}
	}
	return tags
}
