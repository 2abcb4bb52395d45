package curvefit

import (
	"math"
	"slices"

	"echino/internal/core/growth"
)

// squares is the sum of squared residuals, weighted unless weights is nil.
func (p *problem) squares(x, weights []float64) float64 {
	curve := growth.FromFree(p.kind, x)
	var sum float64
	for i, r := range p.returns {
		e := r.Increment - curve.Increment(r.Size, r.Years)
		if weights != nil {
			sum += weights[i] * e * e
		} else {
			sum += e * e
		}
	}
	if math.IsNaN(sum) {
		return math.Inf(1)
	}
	return sum
}

// normalEquations returns JᵀWJ and JᵀWe, where J is the Jacobian of the
// expected increments and e the residuals.
func (p *problem) normalEquations(x, weights []float64) (information [][]float64, downhill []float64) {
	const step = 1e-5
	n, curve := len(x), growth.FromFree(p.kind, x)
	sides := make([][2]growth.Curve, n)
	for j := range x {
		for side, sign := range []float64{-1, 1} {
			moved := slices.Clone(x)
			moved[j] += sign * step * p.scale[j]
			sides[j][side] = growth.FromFree(p.kind, moved)
		}
	}
	information, downhill = growth.Square(n), make([]float64, n)
	slopes := make([]float64, n)
	for i, r := range p.returns {
		residual := r.Increment - curve.Increment(r.Size, r.Years)
		for j, pair := range sides {
			slopes[j] = (pair[1].Increment(r.Size, r.Years) - pair[0].Increment(r.Size, r.Years)) / (2 * step * p.scale[j])
		}
		for j, slope := range slopes {
			downhill[j] += weights[i] * slope * residual
			for k, other := range slopes {
				information[j][k] += weights[i] * slope * other
			}
		}
	}
	return information, downhill
}

// descend moves x to the weighted least-squares optimum within the bounds, by
// the method of Levenberg and Marquardt.
func (p *problem) descend(x, weights []float64) {
	squares, damping := p.squares(x, weights), 1e-3
	for range 300 {
		information, downhill := p.normalEquations(x, weights)
		for j := range x {
			if x[j] <= p.lower[j] && downhill[j] < 0 || x[j] >= p.upper[j] && downhill[j] > 0 {
				hold(information, j)
			}
		}
		before := squares
		for ; squares == before && damping < 1e10; damping *= 4 {
			trial := p.step(x, information, downhill, damping)
			if s := p.squares(trial, weights); s < squares {
				copy(x, trial)
				squares, damping = s, max(damping/20, 1e-12)
			}
		}
		if before-squares <= 1e-11*before {
			return
		}
	}
}

// step returns the damped Gauss–Newton step from x. Damping by the mean
// curvature, not each parameter's own, keeps a flat direction from running wild.
func (p *problem) step(x []float64, information [][]float64, downhill []float64, damping float64) []float64 {
	var curvature float64
	damped := growth.Square(len(x))
	for j := range x {
		copy(damped[j], information[j])
		curvature += information[j][j] * p.scale[j] * p.scale[j] / float64(len(x))
	}
	for j := range x {
		if damped[j][j] > 0 {
			damped[j][j] += damping * curvature / (p.scale[j] * p.scale[j])
		}
	}
	trial := solve(growth.Cholesky(damped), downhill)
	for j := range trial {
		trial[j] += x[j]
	}
	p.clamp(trial)
	return trial
}

// hold takes parameter j out of the normal equations.
func hold(information [][]float64, j int) {
	for k := range information {
		information[j][k], information[k][j] = 0, 0
	}
}

// solve returns x with L·Lᵀ·x = b. It is zero in the directions that L lacks.
func solve(root [][]float64, b []float64) []float64 {
	x := slices.Clone(b)
	divide := func(i int) {
		if root[i][i] > 0 {
			x[i] /= root[i][i]
		} else {
			x[i] = 0
		}
	}
	for i := range x {
		for k := range i {
			x[i] -= root[i][k] * x[k]
		}
		divide(i)
	}
	for i := len(x) - 1; i >= 0; i-- {
		for k := i + 1; k < len(x); k++ {
			x[i] -= root[k][i] * x[k]
		}
		divide(i)
	}
	return x
}

// covariance inverts the information at the optimum and multiplies it by
// inflation. A parameter at a bound, or free to move right across its bounds, is
// held fixed; that, or a very large error, makes the fit loose.
func (p *problem) covariance(o optimum, inflation float64) (covariance [][]float64, loose bool) {
	information, _ := p.normalEquations(o.x, p.weights(o.spread))
	for j, v := range o.x {
		if v <= p.lower[j] || v >= p.upper[j] {
			hold(information, j)
		}
	}
	for {
		root, worst, widest := growth.Cholesky(information), 0, 0.0
		covariance = growth.Square(len(o.x))
		for j := range covariance {
			covariance[j][j] = inflation
			covariance[j] = solve(root, covariance[j])
			loose = loose || root[j][j] == 0 || math.Sqrt(covariance[j][j]) > 1.5*p.scale[j]
			if width := math.Sqrt(covariance[j][j]) / (p.upper[j] - p.lower[j]); width > widest {
				worst, widest = j, width
			}
		}
		if widest < 5 {
			return covariance, loose
		}
		hold(information, worst)
	}
}
