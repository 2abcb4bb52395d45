package survey

import (
	"math"
	"math/rand/v2"

	"echino/internal/core/infer"
)

// Limits that keep the posterior proper when the surveys say nothing. M may be
// negative, as in the paper, so that a site which gains animals shows as such.
const (
	leastM = -2.0
	mostM  = 5.0
)

// spreadScale is the scale of the half-normal prior on the SD of M among areas.
// It leaves room for areas that differ by more than the usual size of M itself.
const spreadScale = 0.25

// hierarchy is the posterior of each area's M, their mean U and their SD σ, with Mᵢ ~ N(U, σ²).
type hierarchy struct {
	areas []likelihood
	paper bool
}

// chain is one run of the sampler, as a series of draws for each quantity.
type chain struct {
	m                        [][]float64 // by area
	overall, spread, newArea []float64
}

// lnSpreadPrior is the log prior density of ln σ.
func (h hierarchy) lnSpreadPrior(lnSigma float64) float64 {
	if h.paper { // 1/σ² ~ Gamma(0.001, 0.0001)
		return -0.002*lnSigma - 0.0001*math.Exp(-2*lnSigma)
	}
	z := math.Exp(lnSigma) / spreadScale
	return lnSigma - z*z/2
}

// lnMeanPrior is the log prior density of U, the paper's N(0.8, 100²), which is cut at zero.
func lnMeanPrior(u float64) float64 { return -(u - 0.8) * (u - 0.8) / (2 * 100 * 100) }

// state is one point of the posterior.
type state struct {
	m                []float64
	overall, lnSigma float64
}

// The updates of an area's M, of U and of ln σ.
var (
	areaStep    = infer.Slice{Width: 0.1, Lower: leastM, Upper: mostM}
	overallStep = infer.Slice{Width: 0.1, Lower: 0, Upper: mostM}
	lnSigmaStep = infer.Slice{Width: 1.5, Lower: -12, Upper: math.Log(mostM)}
)

// sample runs a Gibbs sampler with a slice step for each parameter. One area
// has no hierarchy: its M has a flat prior.
func (h hierarchy) sample(warmUp, draws int, random *rand.Rand, progress func(float64)) chain {
	n := len(h.areas)
	s := state{m: make([]float64, n), overall: 0.01 + 0.6*random.Float64(), lnSigma: -3 * random.Float64()}
	for i := range s.m {
		s.m[i] = 0.6 * random.Float64()
	}
	c := chain{m: make([][]float64, n)}
	for it := range warmUp + draws {
		if it%50 == 0 {
			progress(float64(it) / float64(warmUp+draws))
		}
		precision := 0.0
		if n > 1 {
			h.updateCentred(&s, random)
			h.updateStandardised(&s, random)
			precision = math.Exp(-2 * s.lnSigma)
		}
		for i, area := range h.areas {
			s.m[i] = areaStep.Update(s.m[i], random, func(x float64) float64 {
				return area.at(x) - (x-s.overall)*(x-s.overall)*precision/2
			})
		}
		if it < warmUp {
			continue
		}
		for i, x := range s.m {
			c.m[i] = append(c.m[i], x)
		}
		if n > 1 {
			sigma := math.Exp(s.lnSigma)
			c.overall, c.spread = append(c.overall, s.overall), append(c.spread, sigma)
			c.newArea = append(c.newArea, max(0, s.overall+sigma*random.NormFloat64())) // the normal hierarchy has a tail below zero
		}
	}
	return c
}

// updateCentred moves U and σ with every area's M held still.
func (h hierarchy) updateCentred(s *state, random *rand.Rand) {
	h.updateHyper(s, random, func(u, lnSigma float64) float64 {
		squares := 0.0
		for _, x := range s.m {
			squares += (x - u) * (x - u)
		}
		return -float64(len(s.m))*lnSigma - squares*math.Exp(-2*lnSigma)/2
	})
}

// updateStandardised moves U and σ with each (M − U)/σ held still, which takes
// the chain in and out of the funnel where σ nears zero (Yu and Meng 2011).
func (h hierarchy) updateStandardised(s *state, random *rand.Rand) {
	z, sigma := s.m, math.Exp(s.lnSigma)
	for i, x := range s.m {
		z[i] = (x - s.overall) / sigma
	}
	h.updateHyper(s, random, func(u, lnSigma float64) (ln float64) {
		sigma := math.Exp(lnSigma)
		for i, area := range h.areas {
			ln += area.at(u + sigma*z[i])
		}
		return ln
	})
	sigma = math.Exp(s.lnSigma)
	for i := range z {
		s.m[i] = s.overall + sigma*z[i]
	}
}

func (h hierarchy) updateHyper(s *state, random *rand.Rand, lnLike func(u, lnSigma float64) float64) {
	s.overall = overallStep.Update(s.overall, random, func(u float64) float64 {
		return lnLike(u, s.lnSigma) + lnMeanPrior(u)
	})
	s.lnSigma = lnSigmaStep.Update(s.lnSigma, random, func(lnSigma float64) float64 {
		return lnLike(s.overall, lnSigma) + h.lnSpreadPrior(lnSigma)
	})
}
