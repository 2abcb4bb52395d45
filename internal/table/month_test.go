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
