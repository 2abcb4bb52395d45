package kernel

import "math"

// These functions are written out because those of package math cannot be
// translated to SIMD, and round differently from one processor to the next.

const (
	// ln 2 in two parts, so that a whole number times the first is exact.
	ln2High = 0.6931471803691238
	ln2Low  = 1.9082149292705877e-10

	// The bits of some numbers.
	infinity     = 0x7ff << 52
	notANumber   = 0xfff << 51
	rootHalf     = 0x3fe6a09e667f3bcd
	one          = 0x3ff << 52
	twoToThe52   = 0x433 << 52
	fractionBits = 1<<52 - 1

	smallestNormal = 0x1p-1022
)

// times returns a·b + c.
func times(a, b, c float64) float64 { return float64(a*b) + c }

// exp is eˣ to 2e-16. It splits x into k·ln 2 + r, and multiplies 2^k by the Taylor
// series of eʳ. It is 0 below −708.8, and infinite above 709.5.
func exp(x float64) float64 {
	if x < -709.1 {
		x = -709.1
	}
	if x > 709.9 {
		x = 709.9
	}
	const magic = 0x1.8p52 + 1023 // adding it leaves k + 1023 in the lowest bits
	biased := times(x, math.Log2E, magic)
	k := biased - magic
	r := times(k, -ln2Low, times(k, -ln2High, x))
	r2 := r * r
	r4 := r2 * r2
	low := times(r2, times(r, 1.0/120, 1.0/24), times(r, 1.0/6, 1.0/2))
	middle := times(r2, times(r, 1.0/362880, 1.0/40320), times(r, 1.0/5040, 1.0/720))
	high := times(r2, times(r, 1.0/6227020800, 1.0/479001600), times(r, 1.0/39916800, 1.0/3628800))
	series := times(times(times(high, r4, middle), r4, low), r2, r) + 1
	return float64(series * math.Float64frombits(math.Float64bits(biased)<<52))
}

// log is ln x to 3e-16. It splits x into 2^k·m, with m within a factor √2 of 1, and
// sums the series of ln m = 2·atanh s, where s = (m − 1)/(m + 1). Below 2e-308 it is −∞.
func log(x float64) float64 {
	bits := math.Float64bits(x) + (one - rootHalf)
	k := math.Float64frombits(bits>>52|twoToThe52) - (0x1p52 + 1023)
	f := math.Float64frombits(bits&fractionBits+rootHalf) - 1
	s := f / (2 + f)
	s2 := s * s
	s4 := s2 * s2
	odd := times(times(times(times(2.0/19, s4, 2.0/15), s4, 2.0/11), s4, 2.0/7), s4, 2.0/3)
	even := times(times(times(2.0/17, s4, 2.0/13), s4, 2.0/9), s4, 2.0/5)
	rest := times(times(even, s2, odd), s2, -f) // 2·s is f − s·f
	y := times(k, ln2High, times(s, rest, float64(k*ln2Low))+f)
	if x < smallestNormal {
		y = -math.Float64frombits(infinity)
	}
	if x < 0 {
		y = math.Float64frombits(notANumber)
	}
	if !(x <= math.MaxFloat64) {
		y = x
	}
	return y
}

// stirlingFrom is where Stirling's series are accurate to 2e-15. A smaller x is
// raised by that much, and the steps are taken back by Γ(x + 1) = x·Γ(x).
const stirlingFrom = 8

// lnGamma is ln Γ(x) for x > 0.
func lnGamma(x float64) float64 {
	p := float64(x * (x + 7)) // the eight factors x … x + 7 pair off as p, p + 6, p + 10 and p + 12
	steps := p * (p + 6) * ((p + 10) * (p + 12))
	y := x + stirlingFrom
	if x >= stirlingFrom {
		y, steps = x, 1
	}
	r := 1 / (y * y)
	tail := times(times(times(r, 1.0/156, -691.0/360360), r, 1.0/1188), r, -1.0/1680)
	series := times(times(times(tail, r, 1.0/1260), r, -1.0/360), r, 1.0/12)
	const lnRoot2Pi = 0.9189385332046728
	return times(y-0.5, log(y), lnRoot2Pi-y) + times(series, r*y, -log(steps))
}

// digamma is ψ(x) for x > 0.
func digamma(x float64) float64 {
	p := float64(x * (x + 7))
	steps := float64(times(4, x, 14) * ((p+3)/(p*(p+6)) + (p+11)/((p+10)*(p+12))))
	y := x + stirlingFrom
	if x >= stirlingFrom {
		y, steps = x, 0
	}
	r := 1 / (y * y)
	tail := times(times(times(r, -1.0/12, 691.0/32760), r, -1.0/132), r, 1.0/240)
	series := times(times(times(tail, r, -1.0/252), r, 1.0/120), r, -1.0/12)
	return times(series, r, log(y)-0.5/y) - steps
}

// gammaShares finds P(a, x), the share of a gamma distribution with shape a that lies
// below x, and its slope ∂P/∂a. With tₙ = e⁻ˣ·xᵃ⁺ⁿ/Γ(a + n + 1), and n from 0 up,
//
//	P = Σₙ tₙ,  ∂P/∂a = Σₙ tₙ·(ln x − ψ(a + n + 1))
//
// Above the mean, 1 − P is the same sum with n from −1 down, which is far shorter.
// Its terms die away before a + n reaches 0, provided that x is over 45.
//
// The error is some 1e-15·a, as a share of the whole. It is NaN for shapes so
// large, above a million, that the series would not end.
func gammaShares(shares, slopes, shapes, limits []float64) {
	shapes = shapes[:len(shares)]
	for i, a := range shapes {
		x := limits[i]
		share, slope := 0.0, 0.0
		if x > times(9, math.Sqrt(a), a+40) {
			share = 1
		} else if !(x <= 0) {
			lnX := log(x)
			term := exp(times(a, lnX, -x) - lnGamma(a+1))
			weight := lnX - digamma(a+1)
			if x > a && x > 45 {
				overX := 1 / x
				for n := 0.0; !(term <= 1e-17) && n < 20_000; n++ {
					term = float64(term * ((a - n) * overX))
					weight += 1 / (a - n)
					share -= term
					slope = times(-term, weight, slope)
				}
				share++
			} else {
				for n := 1.0; !(term <= 1e-17*share) && n < 20_000; n++ {
					share += term
					slope = times(term, weight, slope)
					step := 1 / (a + n)
					term = float64(term * (x * step))
					weight -= step
				}
			}
			if term > 1e-16*share {
				share = math.Float64frombits(notANumber)
			}
		}
		shares[i], slopes[i] = share, slope
	}
}
