// Package stats holds small descriptive statistics. It imports no numerical
// library, so that the harvester's page can use it and stay small.
package stats

import "math"

// Sum adds up x.
func Sum(x []float64) (sum float64) {
	for _, v := range x {
		sum += v
	}
	return sum
}

// Mean is the arithmetic mean of x.
func Mean(x []float64) float64 { return Sum(x) / float64(len(x)) }

// Variance is the sample variance of x, with divisor n − 1.
func Variance(x []float64) float64 {
	mean, sum := Mean(x), 0.0
	for _, v := range x {
		sum += (v - mean) * (v - mean)
	}
	return sum / float64(len(x)-1)
}

// SD is the sample standard deviation of x.
func SD(x []float64) float64 { return math.Sqrt(Variance(x)) }

// Line fits y = intercept + slope·x by least squares. The slope is 0 when x does not vary.
func Line(x, y []float64) (intercept, slope float64) {
	mx, my := Mean(x), Mean(y)
	var sxx, sxy float64
	for i := range x {
		sxx += (x[i] - mx) * (x[i] - mx)
		sxy += (x[i] - mx) * (y[i] - my)
	}
	if sxx > 1e-24*mx*mx {
		slope = sxy / sxx
	}
	return my - slope*mx, slope
}

// Correlation is Pearson's. It is 0 where either does not vary, or is not finite.
func Correlation(x, y []float64) float64 {
	_, slope := Line(x, y)
	r := slope * SD(x) / SD(y)
	if !Finite(r) {
		return 0
	}
	return min(max(r, -1), 1)
}

// NormalCDF is the standard normal distribution function.
func NormalCDF(z float64) float64 { return 0.5 * math.Erfc(-z/math.Sqrt2) }

// NormalQuantile is the inverse of NormalCDF.
func NormalQuantile(p float64) float64 { return math.Sqrt2 * math.Erfinv(2*p-1) }

// LogVariance is the variance of the log of a lognormal quantity with a CV.
func LogVariance(cv float64) float64 { return math.Log1p(cv * cv) }

// LogSD is the SD of the log of a lognormal quantity with a CV.
func LogSD(cv float64) float64 { return math.Sqrt(LogVariance(cv)) }

// LognormalCV is the inverse of LogSD.
func LognormalCV(sd float64) float64 { return math.Sqrt(math.Expm1(sd * sd)) }

// Finite reports whether no x is NaN or infinite.
func Finite(x ...float64) bool {
	for _, v := range x {
		if v-v != 0 { // only then is the difference NaN
			return false
		}
	}
	return true
}
