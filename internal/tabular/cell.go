package tabular

import (
	"math"
	"strconv"

	"echino/internal/numfmt"
)

// Cell is what a reader sees and, for a number, what a CSV file holds in full.
// The zero Cell is blank.
type Cell struct {
	Text    string
	value   float64
	numeric bool
}

// Text is a cell of words.
func Text(text string) Cell { return Cell{Text: text} }

// Value is a number, shown as text.
func Value(x float64, text string) Cell { return Cell{Text: text, value: x, numeric: true} }

// Missing stands for a number that there is not. It is blank in a CSV file.
func Missing() Cell { return Value(math.NaN(), numfmt.Missing) }

// Num is a number, shown to three significant digits.
func Num(x float64) Cell { return Value(x, numfmt.Number(x)) }

// Sig is a number, shown to significant digits.
func Sig(x float64, digits int) Cell { return Value(x, numfmt.Sig(x, digits)) }

// Short is Sig without trailing zeros.
func Short(x float64, digits int) Cell { return Value(x, numfmt.Short(x, digits)) }

// Fixed is a number, shown to decimal places.
func Fixed(x float64, decimals int) Cell { return Value(x, numfmt.Fixed(x, decimals)) }

// Int is a count.
func Int(n int) Cell { return Fixed(float64(n), 0) }

// Year is a whole number with no thousands separator.
func Year(year int) Cell { return Value(float64(year), strconv.Itoa(year)) }

// Percent is a share of 1, shown as a percentage.
func Percent(share float64, decimals int) Cell { return Value(share, numfmt.Percent(share, decimals)) }

// Chance is a probability as chances in 100.
func Chance(p float64) Cell { return Value(100*p, numfmt.ChanceShort(p)) }

func (c Cell) exact() string {
	if c.numeric {
		return numfmt.Exact(c.value)
	}
	return c.Text
}
