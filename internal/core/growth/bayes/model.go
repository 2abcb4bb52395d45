package bayes

import (
	"math"

	"echino/internal/core/growth"
)

// model is the posterior of one curve. Its coordinates are Curve.Free, with the
// location divided by span, followed by ln σ.
type model struct {
	kind    growth.Kind
	returns []growth.Return
	span    float64 // brings the location to the scale of the other coordinates
	unit    float64 // the size that the priors take for 1 mm
}

func newModel(kind growth.Kind, returns []growth.Return) model {
	smallest, largest := growth.SizeRange(returns)
	m := model{kind: kind, returns: returns, span: largest - smallest, unit: 1}
	if kind == growth.Bertalanffy || kind == growth.DoseResponse {
		m.span = 1
	}
	if largest < 50 || largest > 250 {
		m.unit = largest / 150
	}
	return m
}

func (m model) pack(c growth.Curve, sigma float64) []float64 {
	x := c.Free()
	x[1] /= m.span
	return append(x, math.Log(sigma))
}

func (m model) unpack(x []float64) (c growth.Curve, sigma float64) {
	return growth.FromFree(m.kind, []float64{x[0], x[1] * m.span, x[2]}), math.Exp(x[len(x)-1])
}

// prior is normal with an SD of 100, in millimetres to a power.
type prior struct{ mean, power float64 }

// The Tanaka and dose-response priors are those of Zhang et al. (2008), and the
// rest are as vague. The coordinates keep positive what must be.
var priors = map[growth.Kind][]prior{
	growth.Bertalanffy:     {{100, 1}, {0.5, 0}},
	growth.Gaussian:        {{10, 1}, {50, 1}, {50, 1}},
	growth.Tanaka:          {{0.5, -2}, {100, 1}, {0.5, -2}},
	growth.DoseResponse:    {{10, 1}, {20, 1}, {10, 0}},
	growth.InverseLogistic: {{10, 1}, {50, 1}, {100, 1}},
}

// lnPrior is the log prior density of the coordinates, up to a constant.
func (m model) lnPrior(x []float64) float64 {
	c, sigma := m.unpack(x)
	precision := m.unit * m.unit / (sigma * sigma)
	density := 0.001*math.Log(precision) - 0.0001*precision // Gamma(0.001, 0.0001), as a density of ln σ
	for i, p := range priors[m.kind] {
		z := (c.P[i]/math.Pow(m.unit, p.power) - p.mean) / 100
		density -= z * z / 2
	}
	// The log Jacobian from the coordinates to the parameters.
	switch m.kind {
	case growth.Bertalanffy:
		return density + x[0]
	case growth.Tanaka:
		return density - 2*(x[0]+x[2])
	case growth.DoseResponse:
		return density + x[0] + x[1] - x[2]
	default:
		return density + x[0] + x[2]
	}
}

// The five-point Gauss–Hermite rule for a standard normal.
var (
	nodes   = [5]float64{-2.8569700138728056, -1.3556261799742659, 0, 1.3556261799742659, 2.8569700138728056}
	weights = [5]float64{0.011257411327720689, 0.22207592200561266, 8.0 / 15, 0.22207592200561266, 0.011257411327720689}
)

// deviance is −2 ln of the likelihood, with each animal's true size at release,
// x, integrated out under a flat prior:
//
//	∫ N(size | x, σ²)·N(size + increment | x + ΔL(x), σ²) dx.
//
// The rule is centred and scaled on the integrand for a straight curve, for
// which it is exact. That leaves the sampler three or four parameters, not
// several hundred.
func (m model) deviance(c growth.Curve, sigma float64) float64 {
	var lnLikelihood float64
	product, grow := 1.0, c.Increments()
	for _, r := range m.returns {
		below, above := grow(r.Size-sigma, r.Years), grow(r.Size+sigma, r.Years)
		slope := 1 + (above-below)/(2*sigma)
		miss, narrowing := (r.Increment-(above+below)/2)/sigma, 1/(1+slope*slope)
		centre, width, bulk := slope*miss*narrowing, math.Sqrt(narrowing), miss*miss*narrowing
		var sum float64
		for i, node := range nodes {
			first := centre + width*node // the two errors of measuring, in units of σ
			second := (r.Increment-grow(r.Size+sigma*first, r.Years))/sigma - first
			sum += weights[i] * math.Exp((bulk+node*node-first*first-second*second)/2)
		}
		lnLikelihood -= bulk / 2
		if product *= sum * width; product < 1e-100 || product > 1e100 {
			lnLikelihood, product = lnLikelihood+math.Log(product), 1
		}
	}
	return float64(len(m.returns))*math.Log(2*math.Pi*sigma*sigma) - 2*(lnLikelihood+math.Log(product))
}

// energy is minus the log posterior.
func (m model) energy(x []float64) float64 { return m.deviance(m.unpack(x))/2 - m.lnPrior(x) }
