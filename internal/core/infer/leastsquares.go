package infer

import (
	"math"
	"slices"
)

// LeastSquares is a nonlinear regression within bounds. Its method is that of
// Levenberg and Marquardt, which gets the curvature from the slopes of the
// predictions and so needs about 60% of Minimize's time on growth curves.
type LeastSquares struct {
	// Predict writes the expected value of each observation.
	Predict  func(x, expected []float64)
	Observed []float64
	// Weights are the inverse variances of the observations.
	Weights      []float64
	Lower, Upper []float64
	// Scale is a large change in each parameter.
	Scale []float64
}

// Squares is the weighted sum of squared residuals, or +Inf if that is undefined.
func (p LeastSquares) Squares(x []float64) float64 {
	var sum float64
	for i, expected := range p.predict(x) {
		residual := p.Observed[i] - expected
		sum += p.Weights[i] * residual * residual
	}
	if math.IsNaN(sum) {
		return math.Inf(1)
	}
	return sum
}

// Clamp moves x within the bounds.
func (p LeastSquares) Clamp(x []float64) {
	for j := range x {
		x[j] = min(max(x[j], p.Lower[j]), p.Upper[j])
	}
}

// Descend moves x to a local minimum of Squares.
func (p LeastSquares) Descend(x []float64) {
	squares := p.Squares(x)
	damping := 1e-3
	for range 300 {
		information, downhill := p.normalEquations(x)
		for j := range x {
			if x[j] <= p.Lower[j] && downhill[j] < 0 || x[j] >= p.Upper[j] && downhill[j] > 0 {
				holdParameter(information, j)
			}
		}
		before := squares
		for ; squares == before && damping < 1e10; damping *= 4 {
			trial := p.step(x, information, downhill, damping)
			after := p.Squares(trial)
			if after < squares {
				copy(x, trial)
				squares = after
				damping = max(damping/20, 1e-12)
			}
		}
		if before-squares <= 1e-11*before {
			return
		}
	}
}

// Covariance inverts the information at the optimum x and multiplies it by
// inflation. A parameter at a bound, or free to move right across its bounds, is
// held fixed; that, or a very large error, makes the fit loose.
func (p LeastSquares) Covariance(x []float64, inflation float64) (covariance [][]float64, loose bool) {
	information, _ := p.normalEquations(x)
	for j := range x {
		if x[j] <= p.Lower[j] || x[j] >= p.Upper[j] {
			holdParameter(information, j)
		}
	}
	for {
		root, definite := Cholesky(information)
		loose = loose || !definite
		covariance = Square(len(x))
		worst, widest := 0, 0.0
		for j, row := range covariance {
			row[j] = inflation
			solveCholesky(root, row)
			se := math.Sqrt(row[j])
			loose = loose || se > 1.5*p.Scale[j]
			width := se / (p.Upper[j] - p.Lower[j])
			if width > widest {
				worst, widest = j, width
			}
		}
		if widest < 5 {
			return covariance, loose
		}
		holdParameter(information, worst)
	}
}

func (p LeastSquares) predict(x []float64) []float64 {
	expected := make([]float64, len(p.Observed))
	p.Predict(x, expected)
	return expected
}

// slopes returns the derivative of each prediction by parameter j, by central differences.
func (p LeastSquares) slopes(x []float64, j int) []float64 {
	step := 1e-5 * p.Scale[j]
	moved := slices.Clone(x)
	moved[j] = x[j] + step
	slopes := p.predict(moved)
	moved[j] = x[j] - step
	for i, below := range p.predict(moved) {
		slopes[i] = (slopes[i] - below) / (2 * step)
	}
	return slopes
}

// normalEquations returns JᵀWJ and JᵀWe, where J is the Jacobian of the
// predictions and e the residuals.
func (p LeastSquares) normalEquations(x []float64) (information [][]float64, downhill []float64) {
	residuals := p.predict(x)
	for i, expected := range residuals {
		residuals[i] = p.Observed[i] - expected
	}
	information = Square(len(x))
	downhill = make([]float64, len(x))
	jacobian := make([][]float64, len(x))
	weighted := make([]float64, len(residuals))
	for j := range x {
		jacobian[j] = p.slopes(x, j)
		for i, slope := range jacobian[j] {
			weighted[i] = p.Weights[i] * slope
		}
		downhill[j] = dot(weighted, residuals)
		for k := range j + 1 {
			information[j][k] = dot(weighted, jacobian[k])
			information[k][j] = information[j][k]
		}
	}
	return information, downhill
}

// step returns the damped Gauss–Newton step from x. Damping by the mean
// curvature, not each parameter's own, keeps a flat direction from running wild.
func (p LeastSquares) step(x []float64, information [][]float64, downhill []float64, damping float64) []float64 {
	var curvature float64
	damped := Square(len(x))
	for j := range x {
		copy(damped[j], information[j])
		curvature += information[j][j] * p.Scale[j] * p.Scale[j] / float64(len(x))
	}
	for j := range x {
		if damped[j][j] > 0 {
			damped[j][j] += damping * curvature / (p.Scale[j] * p.Scale[j])
		}
	}
	root, _ := Cholesky(damped)
	trial := slices.Clone(downhill)
	solveCholesky(root, trial)
	axpy(trial, 1, x)
	p.Clamp(trial)
	return trial
}

// holdParameter takes parameter j out of the normal equations.
func holdParameter(information [][]float64, j int) {
	for k := range information {
		information[j][k] = 0
		information[k][j] = 0
	}
}
