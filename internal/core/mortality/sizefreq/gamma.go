package sizefreq

// node is one point of a quadrature rule.
type node struct{ at, weight float64 }

const gammaOrder = 10

// gammaNodes appends the Gauss–Laguerre rule for a gamma distribution, which is
// exact for its first 19 moments. In z = (K − mean)/sd the monic orthogonal
// polynomials obey p₍ₖ₊₁₎ = (z − 2kc)·pₖ − k·(1 + (k − 1)c²)·p₍ₖ₋₁₎ with c = sd/mean,
// which passes smoothly to Hermite's as c falls to 0.
func gammaNodes(dst []node, mean, sd float64) []node {
	c := sd / mean
	if c < 1e-6 {
		return append(dst, node{mean, 1})
	}
	var roots [gammaOrder]float64
	for r := range roots {
		// From below every root, Newton's method with the known roots divided
		// out climbs steadily to the next.
		z := -6.0
		for range 200 {
			p, slope, _ := laguerre(z, c)
			for _, known := range roots[:r] {
				slope -= p / (z - known)
			}
			step := p / slope
			z -= step
			if -step < 1e-13*(1+z*z) {
				break
			}
		}
		roots[r] = z
		_, _, squares := laguerre(z, c)
		dst = append(dst, node{max(mean+sd*z, 1e-9*mean), 1 / squares})
	}
	return dst
}

// laguerre returns the last polynomial, its slope, and the sum of the squares
// of the orthonormal polynomials before it.
func laguerre(z, c float64) (p, slope, squares float64) {
	p, norm := 1.0, 1.0
	var before, slopeBefore float64
	for i := range gammaOrder {
		k := float64(i)
		a, b := 2*k*c, k*(1+(k-1)*c*c)
		if i > 0 {
			norm *= b
		}
		squares += p * p / norm
		p, before, slope, slopeBefore = (z-a)*p-b*before, p, p+(z-a)*slope-b*slopeBefore, slope
	}
	return p, slope, squares
}
