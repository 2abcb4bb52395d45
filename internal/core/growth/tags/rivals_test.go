package tags

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"echino/internal/table"
)

// dozen writes twelve animals, of which the first grew from 50 to 60, with more cells after those sizes.
func dozen(header string, more func(i int) string) string {
	lines := []string{"L1,L2," + header}
	for i := range 12 {
		lines = append(lines, fmt.Sprint(50+i, ",", 60+i, ",", more(i)))
	}
	return strings.Join(lines, "\n")
}

func TestTheExactTimeAndTheRealSizeAreUsed(t *testing.T) {
	const exact = 500 / table.DaysInYear
	for text, years := range map[string]float64{
		"L1,L2,years,days\n50,60,1,500\n50,60,2,600\n":               exact,
		"L1,L2,years,days\n50,60,1,500\n50,60,1,700\n":               exact,
		"L1,L2,years,days\n50,60,1.4,500\n":                          exact,
		"L1,L2,days,months\n50,60,500,16\n":                          exact,
		"L1,L2,years,days\n50,60,1.369,500\n":                        1.369,
		"L1,L2,years,days\n50,60,2,730\n":                            2,
		dozen("days,tag size", func(int) string { return "500,12" }): exact,
	} {
		d, err := read(text, nil)
		expectFirst(t, text, d, err, [3]float64{50, 10, years})
	}
}

func TestRivalColumnsAreAskedAboutWithOnlyPossibleChoices(t *testing.T) {
	calendar := dozen("tag year,recap year,TAL", func(i int) string {
		return fmt.Sprint("2010,", 2011+i%2, ",", 487+i%2*150)
	})
	for _, c := range []struct {
		text, key string
		choices   []string // the first is right
		years     float64
	}{
		{"L1,L2,years,months\n50,60,1,6\n50,60,2,0\n", Years, []string{"years + months", "years", "months"}, 1.5},
		{"L1,L2,years,days\n50,60,1,365\n50,60,2,\n50,60,2,600\n", Years, []string{"years", "days"}, 1},
		{calendar, Years, []string{"TAL (days)"}, 487 / table.DaysInYear},
		{"L1,L2,time\n50,60,730.5\n", Years, []string{"time (days)", "time (weeks)", "none"}, 2},
		{"L1,L2,width1,width2,years\n50,60,40,48,2\n", Size, []string{"L1", "width1"}, 2},
		{"year,site,antes,L2,years\n2001,a,50,60,2\n", Size, []string{"antes", "L2"}, 2},
	} {
		_, err := read(c.text, nil)
		q, asked := errors.AsType[*table.Question](err)
		if !asked || q.Field.Key != c.key || !slices.Equal(q.Choices, c.choices) {
			t.Errorf("%q: %#v (%v)", c.text, q, err)
		}
		d, err := read(c.text, map[string]string{c.key: c.choices[0]})
		expectFirst(t, c.text, d, err, [3]float64{50, 10, c.years})
	}
}

func TestAnIncrementOf99FarAboveTheRestIsRefused(t *testing.T) {
	others := "L1,increment\n" + strings.Repeat("50,10\n40,55\n", 5)
	if _, err := read(others+"60,99\n", nil); err == nil || !strings.Contains(err.Error(), "row 12") {
		t.Errorf("got %v", err)
	}
	for _, real := range []string{"60,99.0\n", "60,99\n30,80\n"} {
		d, err := read(others+real, nil)
		expectFirst(t, real, d, err, [3]float64{50, 10, 1})
	}
}
