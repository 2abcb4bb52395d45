package kernel

import "math"

// Each loop here sets z element by element, as its Op says. Cutting the other
// vectors to the length of z lets Go leave out its checks of every index.

func scale(z, x []float64, a float64) {
	x = x[:len(z)]
	for i := range z {
		z[i] = a * x[i]
	}
}

func combine(z, x, y []float64, a, b float64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i] = float64(a*x[i]) + float64(b*y[i])
	}
}

func multiply(z, x, y []float64, a float64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i] = a * (x[i] * y[i])
	}
}

func multiplyAdd(z, x, y, w []float64, a, b float64) {
	x, y, w = x[:len(z)], y[:len(z)], w[:len(z)]
	for i := range z {
		z[i] = float64(a*(x[i]*y[i])) + float64(b*w[i])
	}
}

func divide(z, x, y []float64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i] = x[i] / y[i]
	}
}

func larger(z, x, y []float64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		value := x[i]
		if value < y[i] {
			value = y[i]
		}
		z[i] = value
	}
}

func smaller(z, x, y []float64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		value := x[i]
		if value > y[i] {
			value = y[i]
		}
		z[i] = value
	}
}

func below(z, x, y []float64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		value := 0.0
		if x[i] < y[i] {
			value = 1
		}
		z[i] = value
	}
}

func exponentials(z, x []float64) {
	x = x[:len(z)]
	for i := range z {
		z[i] = exp(x[i])
	}
}

func logarithms(z, x []float64) {
	x = x[:len(z)]
	for i := range z {
		z[i] = log(x[i])
	}
}

func roots(z, x []float64) {
	x = x[:len(z)]
	for i := range z {
		z[i] = math.Sqrt(x[i])
	}
}

func logistics(z, x []float64) {
	x = x[:len(z)]
	for i := range z {
		z[i] = 1 / (1 + exp(-x[i]))
	}
}

func lnGammas(z, x []float64) {
	x = x[:len(z)]
	for i := range z {
		z[i] = lnGamma(x[i])
	}
}

func digammas(z, x []float64) {
	x = x[:len(z)]
	for i := range z {
		z[i] = digamma(x[i])
	}
}
