package kernel

import "math"

// Each loop here sets z element by element, as its Op says. Cutting the other
// vectors to the length of z lets Go leave out its checks of every index. Inlined
// in run, they would be short of registers.

//go:noinline
func scale(z, x []float64, a float64) {
	x = x[:len(z)]
	for i := range z {
		z[i] = a * x[i]
	}
}

//go:noinline
func combine(z, x, y []float64, a, b float64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i] = float64(a*x[i]) + float64(b*y[i])
	}
}

//go:noinline
func multiply(z, x, y []float64, a float64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i] = a * (x[i] * y[i])
	}
}

//go:noinline
func multiplyAdd(z, x, y, w []float64, a, b float64) {
	x, y, w = x[:len(z)], y[:len(z)], w[:len(z)]
	for i := range z {
		z[i] = float64(a*(x[i]*y[i])) + float64(b*w[i])
	}
}

//go:noinline
func divide(z, x, y []float64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i] = x[i] / y[i]
	}
}

//go:noinline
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

//go:noinline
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

//go:noinline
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

//go:noinline
func exponentials(z, x []float64) {
	x = x[:len(z)]
	for i := range z {
		z[i] = exp(x[i])
	}
}

//go:noinline
func logarithms(z, x []float64) {
	x = x[:len(z)]
	for i := range z {
		z[i] = log(x[i])
	}
}

//go:noinline
func roots(z, x []float64) {
	x = x[:len(z)]
	for i := range z {
		z[i] = math.Sqrt(x[i])
	}
}

//go:noinline
func logistics(z, x []float64) {
	x = x[:len(z)]
	for i := range z {
		z[i] = 1 / (1 + exp(-x[i]))
	}
}

//go:noinline
func lnGammas(z, x []float64) {
	x = x[:len(z)]
	for i := range z {
		z[i] = lnGamma(x[i])
	}
}

//go:noinline
func digammas(z, x []float64) {
	x = x[:len(z)]
	for i := range z {
		z[i] = digamma(x[i])
	}
}

// softCap takes one element at a time, since few of them need the exponential.
func softCap(z, x []float64, knee float64) {
	x = x[:len(z)]
	for i, value := range x {
		if value > knee {
			room := 1 - knee
			value = 1 - 2*room/(1+exp(2*(value-knee)/room))
		}
		z[i] = value
	}
}

func softCapSlope(z, x []float64, knee float64) {
	x = x[:len(z)]
	for i, value := range x {
		slope := 1.0
		if value > knee {
			bend := (value - knee) / (1 - knee)
			slope = times(-bend, bend, 1)
		}
		z[i] = slope
	}
}
