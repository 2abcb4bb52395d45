package adaptive

import (
	"math"
	"math/rand/v2"
)

// Catchability is Ratios under one parameter vector, as plain numbers.
type Catchability struct {
	Years         []int
	Logs, ErrorSD []float64
	DriftSD       float64
	// Level is the long-run ln q, and LevelSD what the points leave unknown of it.
	Level, LevelSD float64
}

// Path draws ln q for each year from first to last, given the points, which must all lie
// in those years. Past the last point it drifts on.
func (c Catchability) Path(r *rand.Rand, first, last int) []float64 {
	const kept = CatchabilityCorrelation
	level := c.Level + c.LevelSD*r.NormFloat64()
	longRun := c.DriftSD * c.DriftSD
	fresh := longRun * (1 - kept*kept)

	// Forwards, the mean and variance of each year's drift given the points so far.
	means, variances := make([]float64, last-first+1), make([]float64, last-first+1)
	mean, variance, i := 0.0, longRun, 0
	for t := range means {
		for ; i < len(c.Years) && c.Years[i] == first+t; i++ {
			gain := variance / (variance + c.ErrorSD[i]*c.ErrorSD[i])
			mean += gain * (c.Logs[i] - level - mean)
			variance *= 1 - gain
		}
		means[t], variances[t] = mean, variance
		mean *= kept
		variance = kept*kept*variance + fresh
	}

	// Backwards, each year given the one after it.
	path := make([]float64, len(means))
	for t := len(path) - 1; t >= 0; t-- {
		mean, variance = means[t], variances[t]
		if t+1 < len(path) && longRun > 0 {
			gain := kept * variance / (kept*kept*variance + fresh)
			mean += gain * (path[t+1] - level - kept*mean)
			variance *= 1 - gain*kept
		}
		path[t] = level + mean + math.Sqrt(variance)*r.NormFloat64()
	}
	return path
}

// Onward is the Path of some years from one on, where no point is later than they.
func (c Catchability) Onward(r *rand.Rand, first, years int) []float64 {
	from := min(first, c.Years[0])
	return c.Path(r, from, first+years-1)[first-from:]
}
