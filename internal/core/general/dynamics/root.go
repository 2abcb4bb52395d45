package dynamics

import "math"

// root returns the x from 0 to most at which a falling function is within a tolerance
// of zero, or most if it is above zero there. Its last call is at that x. It needs the
// function's value at 0, which is above zero, and a guess. It takes secant steps, and
// halves the bracket when one would leave it.
func root(falling func(x float64) float64, atZero, guess, most, tolerance float64) float64 {
	low, high := 0.0, math.Inf(1)
	lastX, lastY := 0.0, atZero
	x := most
	if guess > 0 {
		x = min(guess, most)
	}
	for step := 0; ; step++ {
		y := falling(x)
		if math.Abs(y) <= tolerance || y > 0 && x == most || step == 100 {
			return x
		}
		if y > 0 {
			low = x
		} else {
			high = x
		}
		next := x - y*(x-lastX)/(y-lastY)
		if !(next > low && next < high) {
			next = min((low+high)/2, 10*x)
		}
		lastX, lastY = x, y
		x = min(next, most)
	}
}
