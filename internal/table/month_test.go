package table

import (
	"math"
	"testing"
)

func TestAMonthOrQuarterIsReadAtItsMiddle(t *testing.T) {
	const march, quarter = 2014 + 2.5/12, 2014.125
	for cell, want := range map[string]float64{
		"2014-03": march, "2014/3": march, "03/2014": march, "Mar 2014": march, "March, 2014": march, "Mar-14": march,
		"2014 Mar": march, "201403": march, "2014M03": march, "2014Q1": quarter, "Q1 2014": quarter, "2014-q1": quarter,
		"2014-13": 0, "2014Q5": 0, "14-Mar": 0, "Mar 14": 0, "site-14": 0, "10-15": 0, "2014": 0, "2014 male": 0,
	} {
		if got, ok := Month(cell); ok != (want > 0) || ok && math.Abs(got-want) > 1e-9 {
			t.Errorf("%q: %g, %t", cell, got, ok)
		}
	}
}

func TestQuickReadsWhatNumberDoes(t *testing.T) {
	cells := []string{"0", "007", "92.1", "0.3", "1.234", "1234567.8901234", "1.2.3", ".5", "5.", ".", "-1", "1e3", "5%"}
	for _, other := range []string{"1.5", "1,5"} {
		for _, cell := range cells {
			c := Of("t", []string{"x"}, [][]string{{cell}, {other}}).At(0)
			got, errGot := c.Quick(0)
			want, errWant := c.Number(0)
			if Format(got) != Format(want) || (errGot == nil) != (errWant == nil) {
				t.Errorf("%q beside %q: %g (%v), not %g (%v)", cell, other, got, errGot, want, errWant)
			}
		}
	}
}
