package assess

import (
	"cmp"
	"math"
	"slices"

	"echino/internal/core/kernel"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// compositions are the size samples from one source.
type compositions struct {
	bins    int
	samples []sample
	// pool sums classes into bins, and spread is its transpose. Both are nil
	// when the bins are the classes.
	pool, spread           *kernel.Matrix
	pooled, dPooled, zeros []float64
	products               []float64
	value                  float64
}

type sample struct {
	n                 float64   // the effective size, times the data weight
	shares, precision []float64 // by bin
	numbers, dNumbers []float64 // by class: what the sample is drawn from
	constant          float64   // the part of its term that no parameter moves
}

func (m *Model) prepareSizes(z stock.Sizes, survey bool) compositions {
	if len(z.Samples) == 0 {
		return compositions{}
	}
	bins := len(z.Bins)
	c := compositions{bins: bins, pooled: kernel.Vector(bins), dPooled: kernel.Vector(bins), zeros: m.Vector(), products: make([]float64, 2)}
	if bins < m.classes {
		member := func(bin, class int) float64 {
			if after, _ := slices.BinarySearch(z.Bins, class+1); after == bin+1 {
				return 1
			}
			return 0
		}
		c.pool = kernel.NewMatrix(bins, m.classes, member)
		c.spread = kernel.NewMatrix(m.classes, bins, func(class, bin int) float64 { return member(bin, class) })
	}
	for _, o := range z.Samples {
		t, w := o.Year-m.Stock.FirstYear, &m.scratch
		s := sample{n: o.EffectiveN * cmp.Or(z.Weight, 1), shares: kernel.Vector(bins), precision: kernel.Vector(bins), numbers: w.caught[t], dNumbers: w.dCaught[t]}
		if survey {
			m.surveyIn(t)
			s.numbers, s.dNumbers = w.seen[t], w.dSeen[t]
		}
		measured := stats.Sum(o.Counts)
		for i, count := range o.Counts {
			p := count / measured
			s.shares[i], s.precision[i] = p, s.n/(p*(1-p)+0.1/float64(bins))
		}
		s.constant = constantTerm(m.options.SizeLikelihood, s.n, s.shares, bins)
		c.samples = append(c.samples, s)
	}
	return c
}

func constantTerm(kind stock.SizeLikelihood, n float64, shares []float64, bins int) (sum float64) {
	switch kind {
	case stock.Multinomial: // so that a perfect fit scores about zero
		for _, p := range shares {
			if p > 0 {
				sum += n * p * math.Log(p)
			}
		}
	case stock.DirichletMultinomial:
		sum = -lnGamma(n + 1)
		for _, p := range shares {
			sum += lnGamma(n*p + 1)
		}
	default: // takes back the padding's terms
		sum = float64(len(shares)-bins) * math.Log(1.01)
	}
	return sum
}

// binned returns the numbers that a sample is drawn from, by bin.
func (c *compositions) binned(s *sample) []float64 {
	if c.pool == nil {
		return s.numbers
	}
	c.pool.Mul(c.pooled, 1, s.numbers, 0, c.zeros)
	return c.pooled
}

// evaluate sets the value and each sample's dNumbers, and returns the derivative by θ.
func (c *compositions) evaluate(kind stock.SizeLikelihood, theta float64) (dTheta float64) {
	c.value = 0
	for i := range c.samples {
		s := &c.samples[i]
		n, d := c.binned(s), s.dNumbers
		if c.pool != nil {
			d = c.dPooled
		}
		if kind == stock.Robust {
			kernel.Robust(d, n, s.shares, s.precision, c.products)
			if product := c.products[0] * c.products[1]; product > 1e-300 {
				c.value -= math.Log(product)
			} else {
				c.value -= math.Log(c.products[0]) + math.Log(c.products[1])
			}
		} else {
			value, slope := countTerm(d[:c.bins], n[:c.bins], s, kind, theta)
			c.value += value
			dTheta += slope
		}
		c.value += s.constant
		if c.pool != nil {
			c.spread.Mul(s.dNumbers, 1, d, 0, c.zeros)
		}
	}
	return dTheta
}

// shareFloor is added to each predicted share in the multinomial likelihoods, so
// that one animal where the model expects none is unlikely but not impossible.
const shareFloor = 1e-4

// countTerm returns the multinomial term, or the Dirichlet-multinomial in the
// linear form of Thorson et al. (2017) with its derivative by θ. It sets d to
// the derivative by n.
func countTerm(d, n []float64, s *sample, kind stock.SizeLikelihood, theta float64) (value, dTheta float64) {
	total, shrink := stats.Sum(n), 1/(1+shareFloor*float64(len(n)))
	beta := theta * s.n
	if kind == stock.DirichletMultinomial {
		value, dTheta = lnGamma(s.n+beta)-lnGamma(beta), s.n*(digamma(s.n+beta)-digamma(beta))
	}
	mean := 0.0
	for i := range n {
		share, count := (n[i]/total+shareFloor)*shrink, s.n*s.shares[i]
		switch {
		case count == 0:
			d[i] = 0
		case kind == stock.Multinomial:
			value -= count * math.Log(share)
			d[i] = -count / share
		default:
			value -= lnGamma(count+beta*share) - lnGamma(beta*share)
			slope := digamma(beta*share) - digamma(count+beta*share)
			d[i] = beta * slope
			dTheta += s.n * share * slope
		}
		mean += d[i] * n[i] / total
	}
	for i := range d {
		d[i] = (d[i] - mean) * shrink / total
	}
	return value, dTheta
}

func lnGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}

// digamma is ψ(x) for x > 0, by recurrence and the asymptotic series.
func digamma(x float64) (sum float64) {
	for ; x < 10; x++ {
		sum -= 1 / x
	}
	r := 1 / (x * x)
	return sum + math.Log(x) - 0.5/x - r*(1.0/12-r*(1.0/120-r*(1.0/252-r*(1.0/240-r/132))))
}
