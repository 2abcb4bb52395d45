package curvefit

import (
	"math"

	"echino/internal/core/growth"
	"echino/internal/core/infer"
)

// optimum is a local maximum of the likelihood.
type optimum struct {
	x      []float64
	spread growth.Spread
	nll    float64
}

// maximise climbs from x. With a size-dependent spread it fits the curve and the
// spread in turn, each at its best given the other, until neither improves.
func (p *problem) maximise(x []float64, sizeSpread bool) optimum {
	o := optimum{x: x, spread: growth.ConstantSpread(1), nll: math.Inf(1)}
	for range 100 {
		before := o.nll
		regression := p.weighted(o.spread)
		regression.Descend(x)
		if p.kind == growth.Bertalanffy {
			p.tryNoAsymptote(x, regression)
		}
		o.spread, o.nll = p.fitSpread(x, sizeSpread)
		if !sizeSpread || before-o.nll < 1e-7 {
			break
		}
	}
	return o
}

// tryNoAsymptote moves x to the limit K → 0 if that fits as well. The descent
// alone only creeps towards the limit, because the surface flattens in ln K.
func (p *problem) tryNoAsymptote(x []float64, regression infer.LeastSquares) {
	var cross, square float64
	for i, r := range p.returns {
		cross += regression.Weights[i] * r.Years * r.Increment
		square += regression.Weights[i] * r.Years * r.Years
	}
	limit := []float64{math.Log(cross / square), p.Lower[1]}
	if cross > 0 && regression.Squares(limit) <= regression.Squares(x)*(1+1e-9) {
		copy(x, limit)
	}
}

// weighted is the regression with each return weighted by the inverse of its variance.
func (p *problem) weighted(spread growth.Spread) infer.LeastSquares {
	regression := p.LeastSquares
	regression.Weights = make([]float64, len(p.returns))
	for i, r := range p.returns {
		sd := spread.At(r.Size)
		regression.Weights[i] = 1 / (sd * sd)
	}
	return regression
}

// maxTilt bounds the log of the ratio between the SDs of the largest and the
// smallest animals. Unbounded, a few large animals that did not grow at all
// would drive their SD to zero.
const maxTilt = 5

// fitSpread returns the best spread around the curve x, and the negative log
// likelihood. With ln SD = level + tilt·u, where u is the centred size, the level
// has a closed form, and the tilt minimises the convex Σe²·exp(−2·tilt·u).
func (p *problem) fitSpread(x []float64, sizeSpread bool) (growth.Spread, float64) {
	curve, n := growth.FromFree(p.kind, x), float64(len(p.returns))
	squares, along := make([]float64, len(p.returns)), make([]float64, len(p.returns))
	var centre float64
	for i, r := range p.returns {
		e := r.Increment - curve.Increment(r.Size, r.Years)
		squares[i], along[i] = e*e, (r.Size-p.smallest)/(p.largest-p.smallest)
		centre += along[i] / n
	}
	sum := func(tilt float64) (total, falling float64) {
		for i, square := range squares {
			term := square * math.Exp(-2*tilt*(along[i]-centre))
			total, falling = total+term, falling+term*(along[i]-centre)
		}
		return total, falling
	}
	var tilt float64
	for step := maxTilt / 2.0; sizeSpread && step > 1e-7; step /= 2 {
		_, falling := sum(tilt)
		tilt += math.Copysign(step, falling)
	}
	total, _ := sum(tilt)
	// The floor keeps the likelihood finite when a curve passes through every point.
	sd := max(math.Sqrt(total/n), 1e-6*p.rate)
	spread := growth.Spread{
		Sizes: [2]float64{p.smallest, p.largest},
		SD:    [2]float64{sd * math.Exp(-tilt*centre), sd * math.Exp(tilt*(1-centre))},
	}
	return spread, n*math.Log(sd*math.Sqrt(2*math.Pi)) + total/(2*sd*sd)
}
