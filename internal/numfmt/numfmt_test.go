package numfmt

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestExamples(t *testing.T) {
	for _, c := range [][2]string{
		{Number(33765.4), "33,765"}, {Number(0.15), "0.150"}, {Number(-1234567), "-1,234,567"},
		{Number(9.996), "10.0"}, {Number(999.6), "1,000"}, {Number(1.234e-7), "1.23e-7"}, {Number(2e15), "2.00e15"},
		{Short(0.15, 3), "0.15"}, {Short(1000, 6), "1,000"}, {Short(2e20, 3), "2e20"},
		{Fixed(-0.001, 2), "0.00"}, {Fixed(1234.5, 2), "1,234.50"}, {Int(500000), "500,000"},
		{Compact(1.5e6), "1.5M"}, {Compact(3e9), "3bn"}, {Compact(0.1 + 0.2), "0.3"},
		{Percent(0.128, 0), "13%"}, {Interval(906, 6489), "906 to 6,489"},
		{Exact(Round(33765, 2)), "34000"}, {Exact(math.NaN()), ""},
		{Chance(0.13), "13 in 100"}, {Chance(0.004), "fewer than 1 in 100"}, {Chance(0.996), "more than 99 in 100"},
		{ChanceShort(0), "<1"}, {ChanceShort(0.5), "50"}, {ChanceShort(1), ">99"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestNotFiniteIsMissing(t *testing.T) {
	for _, v := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		for _, got := range []string{Number(v), Short(v, 2), Fixed(v, 1), Compact(v), Percent(v, 0), Chance(v), ChanceShort(v)} {
			if got != Missing {
				t.Errorf("%v is written %q", v, got)
			}
		}
	}
}

func TestTextReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := rapid.Float64Range(-1e300, 1e300).Draw(t, "v")
		if got, err := strconv.ParseFloat(Exact(v), 64); err != nil || got != v {
			t.Fatalf("Exact(%v) = %q", v, Exact(v))
		}
		got, err := strconv.ParseFloat(strings.ReplaceAll(Number(v), ",", ""), 64)
		if err != nil || math.Abs(got-v) > 0.00501*math.Abs(v) {
			t.Fatalf("Number(%v) = %q", v, Number(v))
		}
	})
}
