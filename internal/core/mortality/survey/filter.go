package survey

import (
	"math"
	"slices"
)

// visit is one survey of a site as the model sees it. Densities are of the large group.
type visit struct {
	year       float64
	large      float64
	recruits   float64 // small animals that will be large by the next visit, were none to die
	largeVar   float64
	recruitVar float64
	covariance float64 // of the errors in large and recruits, which come from the same dives
}

// belief is a normal distribution for a site's true density.
type belief struct{ mean, variance float64 }

// step is what the filter knows at one visit.
type step struct {
	before, after belief  // without and with this visit's survey
	residual      float64 // the survey less before.mean, in standard errors
	onward        float64 // covariance of after with the next step's before
}

// filter returns the log likelihood of m from one site's visits, and fills
// steps unless it is nil.
//
// The true density follows x′ = (x + R)·e^(−mΔt), the paper's equation 10, and
// is surveyed with a normal error. For a given m that is linear and Gaussian, so
// a Kalman filter integrates out the first density, under a flat prior, and the
// error in R exactly. Only m is left to sample.
func filter(visits []visit, m float64, steps []step) (lnLike float64) {
	var x belief
	for t, v := range visits {
		// gain is the weight of this survey: 1 at first, when nothing else is known.
		gain, precision, miss := 1.0, 0.0, v.large
		if t > 0 {
			precision = 1 / (x.variance + v.largeVar)
			gain, miss = x.variance*precision, v.large-x.mean
			lnLike += (math.Log(precision) - miss*miss*precision) / 2
		}
		now := step{before: x, after: belief{x.mean + gain*miss, gain * v.largeVar}}
		if t+1 < len(visits) {
			survival := math.Exp(-m * (visits[t+1].year - v.year))
			x.mean = survival * (now.after.mean + v.recruits - v.covariance*precision*miss)
			x.variance = survival * survival * (now.after.variance + v.recruitVar + v.covariance*(2*gain-v.covariance*precision))
			now.onward = survival * gain * (v.largeVar + v.covariance)
		}
		if steps != nil {
			now.residual = miss * math.Sqrt(precision)
			steps[t] = now
		}
	}
	return lnLike
}

// smooth turns each step's after into the density given all of the site's
// surveys (Rauch, Tung and Striebel 1965).
func smooth(steps []step) {
	for t := len(steps) - 2; t >= 0; t-- {
		next := steps[t+1]
		if next.before.variance <= 0 {
			continue
		}
		j := steps[t].onward / next.before.variance
		steps[t].after.mean += j * (next.after.mean - next.before.mean)
		steps[t].after.variance += j * j * (next.after.variance - next.before.variance)
	}
}

// likelihood is an area's log likelihood of M over all its sites. It is a
// smooth function of one number, so the filter runs only on a fine grid, as the
// sampler reaches each point, and a cubic fills the gaps.
type likelihood struct {
	sites [][]visit
	grid  []float64 // NaN until it is needed
}

const gridStep = 0.001

func newLikelihood(sites [][]visit) likelihood {
	return likelihood{sites, slices.Repeat([]float64{math.NaN()}, (mostM-leastM)/gridStep+5)}
}

func (l likelihood) at(m float64) float64 {
	if !(m >= leastM && m <= mostM) {
		return math.Inf(-1)
	}
	whole, t := math.Modf((m - leastM) / gridStep)
	y := l.grid[int(whole):][:4]
	for k := range y {
		if math.IsNaN(y[k]) {
			y[k] = 0
			for _, visits := range l.sites {
				y[k] += filter(visits, leastM+(whole+float64(k-1))*gridStep, nil)
			}
		}
	}
	return t*(t-1)*((t+1)*y[3]-(t-2)*y[0])/6 + (t+1)*(t-2)*((t-1)*y[1]-t*y[2])/2
}
