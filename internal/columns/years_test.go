package columns

import (
	"slices"
	"strings"
	"testing"

	"echino/internal/table"
)

func TestMonthsAndQuartersCountInTheirYears(t *testing.T) {
	for _, c := range []struct {
		cells string
		years []int
		dated bool
	}{
		{"2014-03;2014-09;2015-03", []int{2014, 2014, 2015}, true},
		{"2001-01;2001-02;2001-03", []int{2001, 2001, 2001}, true},
		{"Mar 2014;Sep-15;2016Q1;201701", []int{2014, 2015, 2016, 2017}, true},
		{"2014;2014.5;2015", []int{2014, 2014, 2015}, true},
		{"2001-02;2002-03", []int{2001, 2002}, false},
		{"2001-02;2002-03;2003-05;2004-05", nil, false},
		{"2001;2002;2003.5;2004", nil, false},
	} {
		var cells [][]string
		for cell := range strings.SplitSeq(c.cells, ";") {
			cells = append(cells, []string{cell})
		}
		years, dated, err := Years(table.Of("t", []string{"date"}, cells).At(0))
		if !slices.Equal(years, c.years) || dated != c.dated || (err != nil) != (c.years == nil) {
			t.Errorf("%s: %v, %t (%v)", c.cells, years, dated, err)
		}
	}
}

func TestEveryColumnOfAYearIsCounted(t *testing.T) {
	for _, headings := range []string{
		"2014-03,2014-09", "Mar 2014,Sep 2014", "Mar-14,Sep-14", "2014.25,2014.75", "201001,201002", "2010Q1,2010Q2",
		"n_2014,n_2015", "2014 M,2014 F", "2015,2016*", "2015,2016 (prelim)", "2014a,2014b", "2001-02,2002-03*",
	} {
		l, n, err := count("length,"+headings+"\n10,2,0\n15,3,1\n", "")
		if err != nil || l.Shape != YearColumns || n != 6 {
			t.Errorf("%s: shape %d with %g animals (%v)", headings, l.Shape, n, err)
		}
	}
	for _, heading := range []string{"1900-2000", "2000+", ">2000", "L2000", "10-15", "weight_2014", "2000 mm"} {
		if year, ok := HeadingYear(heading); ok {
			t.Errorf("%s is taken for %d", heading, year)
		}
	}
}

func TestAColumnThatMayBeOfAYearIsNeverLeftOut(t *testing.T) {
	const again, unclear = "the year is repeated", "not plainly a year"
	for headings, want := range map[string]string{
		"2014,2014": again, "X2014,X2014.1": again, "2014 M,2014": again, "2016,2016*": again,
		"2015,2016 (north)": unclear, "2015,dive2016": unclear, "2016 weight,2015": unclear,
	} {
		_, _, err := count("length,"+headings+"\n10,2,0\n15,3,1\n", "")
		expectRefusal(t, headings, err, want)
	}
	_, _, err := count("site,0-5,5-10,Oct-15\nA,1,2,3\n", "")
	expectRefusal(t, "a range that became a date", err, "the heading is a date")
}
