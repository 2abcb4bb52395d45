package tags

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"echino/internal/fault"
	"echino/internal/table"
	"echino/internal/testkit/unrelated"
)

func TestGrowthIsReadForWhatItIs(t *testing.T) {
	const twoYears = 730.5
	grown := [3]float64{50, 10, twoYears / table.DaysInYear}
	for text, want := range map[string][3]float64{
		"L1,L2,days,annual growth\n50,60,730.5,5\n":                                         grown,
		"L1,L2,days,growth_mm_per_day\n50,60,730.5,0.0137\n":                                grown,
		"L1,L2,days,growth\n50,60,730.5,5\n":                                                grown,
		"L1,L2,days,growth\n50,60,730.5,20%\n":                                              grown,
		"L1,L2,days,growth (g)\n50,60,730.5,10.4\n":                                         grown,
		"L1,years,growth (mm/yr)\n50,2,5\n":                                                 grown,
		"L1 (mm),years,growth rate (cm/month)\n50,2,0.04166666667\n":                        grown,
		"L1 (m),L2 (mm),years\n0.05,60,2\n":                                                 grown,
		"L1 (mm),L2 (m),years\n50,0.06,2\n":                                                 grown,
		"TL1,FL1,FL2,years\n55,50,60,2\n":                                                   grown,
		"length1,FL1,FL2,years\n55,50,60,2\n":                                               grown,
		"length,width,dl,width increment,years\n50,40,10,8,2\n":                             grown,
		"CL1,CW1,CW2,years\n40,50,60,2\n":                                                   grown,
		"size,CW1,CW2,years\n40,50,60,2\n":                                                  grown,
		"length,width,width increment,years\n40,50,10,2\n":                                  grown,
		"carapace width at release,CW at recapture,years\n50,60,2\n":                        grown,
		"initial (g),length,increment,years\n7,50,10,2\n":                                   grown,
		"L1,L2,DAL\n50,60,730.5\n":                                                          grown,
		"L1,L2,days_between\n50,60,730.5\n":                                                 grown,
		"L1,annual growth\n50,5\n":                                                          {50, 5, 1},
		"L1,L2,annual growth\n50,60,5\n":                                                    {50, 5, 1},
		"L1,L2,dl,dt\n50,60,9.96,1\n":                                                       {50, 9.96, 1},
		"L1,L2,year,depth,sex code,tag no,gonad index,temp\n50,60,2015,7,2,4417,11.2,9.5\n": {50, 10, 1},
	} {
		d, err := read(text, nil)
		expectFirst(t, text, d, err, want)
	}
}

func TestDatesMayBeSplitOverColumns(t *testing.T) {
	for _, text := range []string{
		"tag year,tag month,tag day,recap year,recap month,recap day\n2015,10,15,2017,3,15",
		"YearRel,MonthRel,YearRec,MonthRec\n2015,Oct,2017,March",
		"day1,month1,year1,day2,month2,year2\n15,10,15,15,3,17",
		"y1,m1,y2,m2\n2015,10,2017,3",
		"tag year,month,day,recap year,month,day\n2015,10,15,2017,3,15",
		"day,month,tag year,day,month,recap year\n15,10,2015,15,3,2017",
		"year,month,day,recap year,recap month,recap day\n2015,10,15,2017,3,15",
		"tag date,recap year,recap month,recap day\n2015-10-15,2017,3,15",
		"tag year,tag day,recap year,recap day\n2015,288,2017,74",
	} {
		d, err := read("L1,L2,"+strings.Replace(text, "\n", "\n50,60,", 1), nil)
		expectFirst(t, text, d, err, [3]float64{50, 10, 517 / table.DaysInYear})
	}
	d, err := read("L1,L2,tag year,mes,recap year,mes\n50,60,2015,10,2017,3\n", nil)
	if err != nil || !strings.Contains(strings.Join(d.Notes, " "), "rounded to calendar years") {
		t.Errorf("got %q (%v)", d.Notes, err)
	}
}

func TestEachQuestionIsSettledByAChoiceThatItOffers(t *testing.T) {
	for _, c := range []struct {
		text, key, choice string
		years             float64
	}{
		{"L1,L2,time\n50,60,730.5\n", Years, "time (days)", 2},
		{"L1,L2,dt\n50,60,730.5\n", Years, "dt (days)", 2},
		{"L1,L2,tage\n50,60,730.5\n", Years, "none", 1},
		{"L1,L2,months since tagging\n50,60,24\n", Years, "months since tagging", 2},
		{"L1,L2,dt,tag date,recap date\n50,60,24,2015-01-01,2017-01-01\n", Years, "dt (months)", 2},
		{"L1,L2,tag year,recap year,recap month\n50,60,2015,2017,3\n", ReleaseDate, "tag year", 2},
		{"TL1,FL2\n50,60\n", Recapture, "FL2", 1},
		{"L1 (TL),L2 (FL)\n50,60\n", Recapture, "L2 (FL)", 1},
		{"L1,CL2,CW2\n50,60,70\n", Recapture, "CL2", 1},
		{"length,width increment\n50,10\n", Increment, "width increment", 1},
		{"L1,L2,growth\n50,70,10\n", Increment, "growth", 1},
	} {
		_, err := read(c.text, nil)
		q, asked := errors.AsType[*table.Question](err)
		if !asked || q.Field.Key != c.key || !strings.Contains(err.Error(), "--"+c.key) ||
			!strings.Contains(fmt.Sprintf("%q", q.Choices), `"`+c.choice+`"`) {
			t.Errorf("%q: %v", c.text, err)
		}
		d, err := read(c.text, map[string]string{c.key: c.choice})
		expectFirst(t, c.text, d, err, [3]float64{50, 10, c.years})
	}
}

func TestImpossibleValuesAreRefusedByRow(t *testing.T) {
	for _, c := range [][2]string{
		{"increment", "120,-999,400"}, {"increment", "120,-99,400"}, {"increment", "50,-51,400"},
		{"increment", "120,999,400"}, {"increment", "120,9999,400"}, {"increment", "999,5,400"},
		{"increment", "120,5,999"}, {"increment", "120,5,9999"}, {"increment", "120,5,-99"},
		{"L2", "120,999,400"}, {"L2", "400,999,400"}, {"L2", "999,400,400"}, {"L2", "120,-99,400"},
	} {
		others := map[string]string{"increment": "100,30,700\n110,-1,90\n", "L2": "100,130,700\n400,420,90\n"}
		_, err := read("L1,"+c[0]+",days\n"+others[c[0]]+c[1], nil)
		if !fault.Is(err) || !strings.Contains(err.Error(), "row 4") {
			t.Errorf("%s: %v", c, err)
		}
	}
	d, err := read("L1,L2,days\n950,999,999\n900,980,1100\n", nil)
	expectFirst(t, "a large fish", d, err, [3]float64{950, 49, 999 / table.DaysInYear})
}

func TestGrowthThatCannotBeAnIncrementIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"L1,growth (%),days\n50,20,400\n":   "--increment or --recapture",
		"L1,growth rate,days\n50,5,400\n":   "--increment or --recapture",
		"L1,daily growth\n50,0.02\n":        "without a time",
		"L1,L2,days\n5,60,400\n6,66,300\n":  "different units",
		"L1,L2,from,to\n50,60,2015,2017\n":  "--release-date",
		"L1,L2,month1,month2\n50,60,3,10\n": "--years",
	} {
		if _, err := read(text, nil); !fault.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestAnUnrelatedColumnNeverMisleadsInSilence(t *testing.T) {
	unrelated.Check(t, []string{
		"L1,L2\n50,60\n60,68\n70,75\n",
		"size,increment,days\n50,10,400\n60,8,300\n70,5,500\n",
		"CW1,CW2,tag date,recap date\n50,60,2015-03-01,2016-05-01\n60,68,2015-03-01,2017-01-20\n",
		"L1,L2,tag year,tag month,recap year,recap month\n50,60,2015,3,2016,5\n60,68,2015,3,2017,1\n",
		"diameter,jaw,jaw growth\n50,12,1\n60,14,0.8\n70,16,0.5\n",
	}, Fields, func(t *table.Table) (unrelated.Result, error) {
		d, err := Read(t, nil)
		return unrelated.Of(d.Returns, d.Notes, d.Reading), err
	})
}
