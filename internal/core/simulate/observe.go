package simulate

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

const (
	// exactSD is the SD that the fit is told for an index without noise.
	exactSD = 0.1
	// usualEffectiveN serves a stock that has no size samples of its own.
	usualEffectiveN = 100
	// An outlying index point is this many times too high or too low.
	outlierFactor = 5
	// A series goes on into the future if it has data in the stock's last few years.
	stillRunning = 3
)

// An observer turns the years of a fishery into a stock's data. Each observation
// has its own random stream, so cases and harvest rules share their luck.
type observer struct {
	*fishery
	Case
	replicate int
	data      *stock.Stock
}

// observe returns an observer that has seen every year fished so far.
func (f *fishery) observe(c Case, replicate int) *observer {
	c.R0 = f.r0
	s := f.model(c)
	if !f.OwnYears {
		if cpueOf(s) < 0 {
			s.Indices = append(s.Indices, stock.Index{Name: "cpue", Kind: stock.CPUE})
		}
		s.CatchSizes.Bins = make([]int, s.Classes.Count)
		for k := range s.CatchSizes.Bins {
			s.CatchSizes.Bins[k] = k
		}
	}
	for i := range s.Indices {
		s.Indices[i].SD, s.Indices[i].Points = cmp.Or(c.IndexSD, exactSD), nil
	}
	s.CatchSizes, s.SurveySizes = stock.Sizes{Bins: s.CatchSizes.Bins}, stock.Sizes{Bins: s.SurveySizes.Bins}
	o := &observer{f, c, replicate, s}
	for range len(f.years) - 1 {
		o.next()
	}
	o.surveyAhead()
	return o
}

// cpueOf returns the place of a stock's first CPUE series, or −1.
func cpueOf(s *stock.Stock) int {
	return slices.IndexFunc(s.Indices, func(index stock.Index) bool { return index.Kind == stock.CPUE })
}

// next adds the first year that the data lack.
func (o *observer) next() {
	s, t := o.data, len(o.data.Seasons)
	y := o.years[t]
	s.Seasons = append(s.Seasons, stock.Season{Landings: y.landings * (1 - o.Unreported), Limits: y.limits})
	for i := range s.Indices {
		o.readIndex(i, t)
	}
	if !o.OwnYears || o.covers(o.Stock.CatchSizes, t) {
		o.measure(&s.CatchSizes, o.Stock.CatchSizes, t, numbers(y.Caught, nil), rng.New(o.Seed, "catch sizes", o.replicate, t))
	}
	o.measureSurvey(t)
}

// surveyAhead observes the year that has just begun, in the surveys that run a year past the stock's own landings.
func (o *observer) surveyAhead() {
	t, next := len(o.data.Seasons), o.Stock.LastYear()+1
	for i, index := range o.Stock.Indices {
		if index.Reaches(next) {
			o.readIndex(i, t)
		}
	}
	if o.Stock.SurveySizes.Reaches(next) {
		o.measureSurvey(t)
	}
}

// standsFor reports whether an observation in one of the stock's own years means that year t has one.
func (o *observer) standsFor(year, t int) bool {
	when, last := o.Stock.FirstYear+t, o.Stock.LastYear()
	return year == when || when > last && year > last-stillRunning
}

func (o *observer) covers(z stock.Sizes, t int) bool {
	return slices.ContainsFunc(z.Samples, func(sample stock.SizeSample) bool { return o.standsFor(sample.Year, t) })
}

// readIndex adds year t to index i, if it is due and not there yet.
func (o *observer) readIndex(i, t int) {
	index, when := &o.data.Indices[i], o.data.FirstYear+t
	value := o.surveyed(*index, t)
	if index.Kind == stock.CPUE {
		value = o.cpue(t)
	}
	due := index.Kind == stock.CPUE && !o.OwnYears ||
		slices.ContainsFunc(o.Stock.Indices[i].Points, func(p stock.IndexPoint) bool { return o.standsFor(p.Year, t) })
	if due && !index.Reaches(when) && value > 0 && (index.Kind == stock.Survey || o.years[t].landings > 0) {
		r := rng.New(o.Seed, "index", o.replicate, i, t)
		value *= math.Exp(o.IndexSD*r.NormFloat64()) * math.Pow(outlierFactor, o.outlier(r))
		index.Points = append(index.Points, stock.IndexPoint{Year: when, Value: value})
	}
}

// surveyed is a survey's index in year t, without noise. A catchability that the
// stock gives is true at the centre of its prior.
func (o *observer) surveyed(index stock.Index, t int) float64 {
	q := math.Exp(LnQ)
	prior := index.Catchability
	if index.Absolute() {
		if prior.Distribution != stock.Fixed {
			prior.Start = nil
		}
		q = prior.Value()
	}
	census, seen := o.years[t].census, o.Survey.shares(o.data.Classes)
	if index.Numbers != "" {
		return q * o.scale * stats.Sum(numbers(census, seen)) / index.Numbers.Size()
	}
	return q * o.weigh(census, seen)
}

// measureSurvey adds year t to the survey's sizes, if it is due and not there yet.
func (o *observer) measureSurvey(t int) {
	s := o.data
	if o.covers(o.Stock.SurveySizes, t) && !s.SurveySizes.Reaches(s.FirstYear+t) {
		seen := numbers(o.years[t].census, o.Survey.shares(s.Classes))
		o.measure(&s.SurveySizes, o.Stock.SurveySizes, t, seen, rng.New(o.Seed, "survey sizes", o.replicate, t))
	}
}

// cpue is the catch rate of year t, without noise.
func (o *observer) cpue(t int) float64 {
	first, _ := o.exploitable(o.years[0])
	now, _ := o.exploitable(o.years[t])
	return math.Exp(LnQ) * first * math.Pow(ratio(now, first), cmp.Or(o.Power, 1))
}

// outlier is 1 or −1 for an observation that is far too high or low, and otherwise 0.
func (f Flaws) outlier(r *rand.Rand) float64 {
	draw := r.Float64()
	if draw < f.Outliers {
		return math.Copysign(1, draw-f.Outliers/2)
	}
	return 0
}

// measure adds a sample of the animals to z, if any fall in its bins. It has
// the mean effective size of the stock's own samples, unless fewer are measured.
func (o *observer) measure(z *stock.Sizes, own stock.Sizes, t int, animals []float64, r *rand.Rand) {
	sample := stock.SizeSample{Year: o.data.FirstYear + t, Counts: pool(shifted(animals, o.outlier(r)), z.Bins)}
	if stats.Sum(sample.Counts) == 0 {
		return
	}
	for _, other := range own.Samples {
		sample.EffectiveN += other.EffectiveN * cmp.Or(own.Weight, 1) / float64(len(own.Samples))
	}
	if sample.EffectiveN = cmp.Or(sample.EffectiveN, usualEffectiveN); o.Measured > 0 {
		sample.Counts, sample.EffectiveN = pick(r, sample.Counts, o.Measured), min(sample.EffectiveN, float64(o.Measured))
	}
	z.Samples = append(z.Samples, sample)
}

// shifted moves animals up (1) or down (−1) by a sixth of the size range, or not at all (0).
func shifted(animals []float64, direction float64) []float64 {
	shift, moved := int(direction)*max(1, len(animals)/6), make([]float64, len(animals))
	for k, n := range animals {
		moved[min(max(k+shift, 0), len(animals)-1)] += n
	}
	return moved
}

// numbers returns a share of each count. Nil shares are 1.
func numbers(counts []int, shares []float64) []float64 {
	out := make([]float64, len(counts))
	for k, n := range counts {
		if out[k] = float64(n); shares != nil {
			out[k] *= shares[k]
		}
	}
	return out
}

// pool sums classes into bins, as stock.Sizes defines them.
func pool(classes []float64, bins []int) []float64 {
	pooled, end := make([]float64, len(bins)), len(classes)
	for i, first := range slices.Backward(bins) {
		pooled[i], end = stats.Sum(classes[first:end]), first
	}
	return pooled
}

// pick draws n animals in proportion to weights, and counts them.
func pick(r *rand.Rand, weights []float64, n int) []float64 {
	sums, counts, total := make([]float64, len(weights)), make([]float64, len(weights)), 0.0
	for i, w := range weights {
		total += w
		sums[i] = total
	}
	for range n {
		i, _ := slices.BinarySearch(sums, total*(1-r.Float64()))
		counts[i]++
	}
	return counts
}
