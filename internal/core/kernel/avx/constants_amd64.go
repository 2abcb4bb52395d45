//go:build !purego

package avx

import "math"

// The constants of kernel/special.go, as variables so that they have addresses.
//
//nolint:unused // only the assembly reads them
var (
	whole = [...]float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14}

	expRange = [...]float64{-709.1, 709.9}

	log2E          = math.Log2E
	magic          = 0x1.8p52 + 1023
	half           = 0.5
	ln2High        = 0.6931471803691238
	ln2Low         = 1.9082149292705877e-10
	lnRoot2Pi      = 0.9189385332046728
	twoToThe52     = 0x1p52
	exponentBias   = 0x1p52 + 1023
	smallestNormal = 0x1p-1022
	largest        = math.MaxFloat64

	// The bits of some numbers.
	minusInfinity uint64 = 0xfff << 52
	notANumber    uint64 = 0xfff << 51
	rootHalf      uint64 = 0x3fe6a09e667f3bcd
	rootHalfToOne uint64 = 0x3ff<<52 - 0x3fe6a09e667f3bcd
	fractionBits  uint64 = 1<<52 - 1

	// The terms of the series, highest first.
	expTerms = [...]float64{
		1.0 / 6227020800, 1.0 / 479001600, 1.0 / 39916800, 1.0 / 3628800,
		1.0 / 362880, 1.0 / 40320, 1.0 / 5040, 1.0 / 720,
		1.0 / 120, 1.0 / 24, 1.0 / 6, 1.0 / 2,
	}
	logOdd       = [...]float64{2.0 / 19, 2.0 / 15, 2.0 / 11, 2.0 / 7, 2.0 / 3}
	logEven      = [...]float64{2.0 / 17, 2.0 / 13, 2.0 / 9, 2.0 / 5}
	lnGammaTerms = [...]float64{1.0 / 156, -691.0 / 360360, 1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360, 1.0 / 12}
	digammaTerms = [...]float64{-1.0 / 12, 691.0 / 32760, -1.0 / 132, 1.0 / 240, -1.0 / 252, 1.0 / 120, -1.0 / 12}
)
