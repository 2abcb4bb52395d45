package sizefreq

import (
	"math"

	"echino/internal/core/growth"
	"echino/internal/core/stats"
)

const lnRoot2Pi = 0.9189385332046727

// lapse holds the moments of 1 − e^(−KΔt) over individuals (Sainsbury 1980).
type lapse struct{ years, mean, variance float64 }

func newLapse(v Values, years float64) lapse {
	// ln E[e^(−Kt)] = −(μ²/σ²)·ln(1 + tσ²/μ)
	remaining := func(t float64) float64 {
		x := t * v.SigmaK * v.SigmaK / v.MuK
		if x < 1e-12 {
			return math.Exp(-v.MuK * t)
		}
		return math.Exp(-v.MuK * t * math.Log1p(x) / x)
	}
	e := remaining(years)
	l := lapse{years: years, mean: 1 - e}
	if v.SigmaK > 0 {
		l.variance = max(remaining(2*years)-e*e, 0)
	}
	return l
}

// increment is the distribution of one measured increment: a normal cut off
// below zero, plus a normal error of measurement.
type increment struct {
	mu, sigma float64 // before the cut
	lnKept    float64 // log of the share above zero
	noise     float64 // SD of the error
}

func newIncrement(v Values, size float64, l lapse) increment {
	gap := v.MuL - size
	d := increment{mu: gap * l.mean}
	d.sigma = math.Sqrt((l.mean*l.mean+l.variance)*v.SigmaL*v.SigmaL + gap*gap*l.variance)
	d.sigma = max(d.sigma, 1e-7*v.MuL)
	d.lnKept = lnPhi(d.mu / d.sigma)
	if v.MeasurementError > 0 {
		// Both sizes are measured. The expected size at recapture stands in for
		// the measured one, whose own error would otherwise set its variance.
		recapture := size + d.mean()
		d.noise = v.MeasurementError / 100 * math.Sqrt(size*size+recapture*recapture)
	}
	return d
}

func (d increment) mean() float64 {
	z := d.mu / d.sigma
	if z < -30 {
		return -d.sigma / z * (1 - 2/(z*z))
	}
	return d.mu + d.sigma*math.Exp(-z*z/2-lnRoot2Pi-d.lnKept)
}

// lnDensity is the closed form of the paper's equation 13. With s² = σ² + m²
// for an error of SD m, the density is φ((x − μ)/s)/s · Φ((xσ² + μm²)/(σms))/Φ(μ/σ).
func (d increment) lnDensity(x float64) float64 {
	s := math.Sqrt(d.sigma*d.sigma + d.noise*d.noise)
	z := (x - d.mu) / s
	ln := -z*z/2 - math.Log(s) - lnRoot2Pi - d.lnKept
	if d.noise > 0 {
		ln += lnPhi((x*d.sigma*d.sigma + d.mu*d.noise*d.noise) / (d.sigma * d.noise * s))
	}
	return ln
}

// span is the range that holds nearly every true increment.
func (d increment) span() (low, high float64) {
	return max(d.mu-6*d.sigma, 0), d.mu + math.Hypot(min(d.mu, 0), 6*d.sigma)
}

// below is the chance of measuring less than x, summed over slices of the true increment.
func (d increment) below(x float64) float64 {
	if d.noise == 0 {
		return 1 - math.Exp(lnPhi((d.mu-max(x, 0))/d.sigma)-d.lnKept)
	}
	const slices = 100
	low, high := d.span()
	step := (high - low) / slices
	blur := math.Sqrt(d.noise*d.noise + step*step/12)
	peak := min(d.mu, 0) / d.sigma
	var chance, total float64
	for i := range slices {
		at := low + (float64(i)+0.5)*step
		z := (at - d.mu) / d.sigma
		weight := math.Exp((peak*peak - z*z) / 2)
		chance += weight * stats.NormalCDF((x-at)/blur)
		total += weight
	}
	return chance / total
}

func (d increment) quantile(p float64) float64 {
	low, high := d.span()
	low, high = low-5*d.noise, high+5*d.noise
	for range 16 {
		if middle := (low + high) / 2; d.below(middle) < p {
			low = middle
		} else {
			high = middle
		}
	}
	return (low + high) / 2
}

// lnPhi is ln Φ(z), also where Φ itself would underflow.
func lnPhi(z float64) float64 {
	switch {
	case z > 8.3:
		return 0
	case z > -30:
		return math.Log(math.Erfc(-z/math.Sqrt2) / 2)
	}
	r := 1 / (z * z)
	return -z*z/2 - math.Log(-z) - lnRoot2Pi + math.Log1p(-r*(1-3*r*(1-5*r)))
}

// incrementsMisfit is the negative log likelihood of the increments.
func incrementsMisfit(v Values, returns []growth.Return) (total float64) {
	var l lapse
	for _, r := range returns {
		if r.Years != l.years {
			l = newLapse(v, r.Years)
		}
		total -= newIncrement(v, r.Size, l).lnDensity(r.Increment)
	}
	return total
}
