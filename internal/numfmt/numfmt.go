// Package numfmt writes numbers for people to read. No function prints NaN,
// Inf or a negative zero: a number that is not finite becomes Missing.
package numfmt

import (
	"math"
	"strconv"
	"strings"

	"echino/internal/core/stats"
)

// Missing stands in for a number that is not finite.
const Missing = "–"

// Number is Sig(v, 3), the usual precision of a result.
func Number(v float64) string { return Sig(v, 3) }

// Sig writes v to at least the given significant digits, with thousands
// separators: 0.150, 12.3, 33,765. Whole digits are never rounded away (see
// Round for that). Very large and very small numbers take an exponent: 1.23e-7.
func Sig(v float64, digits int) string {
	if !stats.Finite(v) {
		return Missing
	}
	if v == 0 {
		return "0"
	}
	digits = max(digits, 1)
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(v, 'e', digits-1, 64), "e")
	exponent, _ := strconv.Atoi(power) // FormatFloat wrote it
	if exponent < -5 || exponent >= 12 {
		return mantissa + "e" + strconv.Itoa(exponent)
	}
	return Fixed(v, digits-1-exponent)
}

// Short is Sig without trailing zeros, for values that someone chose: 0.15, 750.
func Short(v float64, digits int) string {
	number, exponent, scientific := strings.Cut(Sig(v, digits), "e")
	if strings.Contains(number, ".") {
		number = strings.TrimSuffix(strings.TrimRight(number, "0"), ".")
	}
	if scientific {
		return number + "e" + exponent
	}
	return number
}

// Round returns v rounded to significant digits: Round(33765, 2) is 34000.
func Round(v float64, digits int) float64 {
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(v, 'e', max(digits, 1)-1, 64), 64)
	if err != nil {
		return v
	}
	return rounded
}

// Fixed writes v with that many decimals, and thousands separators.
func Fixed(v float64, decimals int) string {
	if !stats.Finite(v) {
		return Missing
	}
	text := strconv.FormatFloat(math.Abs(v), 'f', max(decimals, 0), 64)
	whole := strings.IndexByte(text, '.')
	if whole < 0 {
		whole = len(text)
	}
	for at := whole - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	if v < 0 && strings.Trim(text, "0.") != "" {
		return "-" + text
	}
	return text
}

// Int writes a count, with thousands separators.
func Int(n int) string { return Fixed(float64(n), 0) }

// Compact writes v in few characters, for an axis: 2,500, 1.5M, 3bn.
func Compact(v float64) string {
	switch size := math.Abs(v); {
	case size >= 1e9 && size < 1e12:
		return Short(v/1e9, 6) + "bn"
	case size >= 1e6 && size < 1e9:
		return Short(v/1e6, 6) + "M"
	}
	return Short(v, 6)
}

// Percent writes a share of 1 as a percentage with that many decimals.
func Percent(share float64, decimals int) string {
	if !stats.Finite(100 * share) {
		return Missing
	}
	return Fixed(100*share, decimals) + "%"
}

// Interval writes a range as "1,200 to 3,400".
func Interval(low, high float64) string { return Number(low) + " to " + Number(high) }

// Exact writes every digit of v and no separators, for files and input fields.
// It is empty if v is not finite.
func Exact(v float64) string {
	switch size := math.Abs(v); {
	case !stats.Finite(v):
		return ""
	case v == 0:
		return "0"
	case size < 1e-6 || size >= 1e15:
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// InHundred is a probability as the nearest whole number of chances in 100.
func InHundred(p float64) int {
	if !stats.Finite(p) {
		return 0
	}
	return int(math.Round(100 * min(max(p, 0), 1)))
}

// Chance writes a probability as "13 in 100". A simulation cannot show that
// something is impossible or certain, so it never says 0 or 100 in 100.
func Chance(p float64) string {
	switch n := InHundred(p); {
	case !stats.Finite(p):
		return Missing
	case n == 0:
		return "fewer than 1 in 100"
	case n == 100:
		return "more than 99 in 100"
	default:
		return strconv.Itoa(n) + " in 100"
	}
}

// ChanceShort is Chance for a table whose heading says "in 100": 13, <1 or >99.
func ChanceShort(p float64) string {
	switch n := InHundred(p); {
	case !stats.Finite(p):
		return Missing
	case n == 0:
		return "<1"
	case n == 100:
		return ">99"
	default:
		return strconv.Itoa(n)
	}
}
