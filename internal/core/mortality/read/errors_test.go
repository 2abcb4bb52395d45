package read

import (
	"slices"
	"strings"
	"testing"

	"echino/internal/testkit"
)

func TestStandardErrorsAreConvertedOrAskedAbout(t *testing.T) {
	sizes := source("year,size\n2001,50\n")
	for _, c := range []struct{ text, choice string }{
		{"density,se (%)\n2001,4,25", ""},
		{"density,se\n2001,4,25%", ""},
		{"density (%),se (%)\n2001,4,1", ""},
		{"density,cv\n2001,4,0.25", "cv"},
		{"density,sd,n\n2001,4,3,9", "sd / sqrt(n)"},
		{"density,sd,n\n2001,4,1,9", "sd"},
	} {
		densities := source("year," + c.text)
		densities.Chosen = map[string]string{SE.Key: c.choice}
		if s, err := Surveys(densities, sizes); err != nil || s.Surveys[0].SE != 1 {
			t.Errorf("%q: %v (%v)", c.text, s.Surveys, err)
		}
	}
	scatter := source("year,density,sd,n\n2001,4,3,9")
	_, err := Surveys(scatter, sizes)
	if err == nil || !strings.Contains(err.Error(), "--se") ||
		!slices.Contains(scatter.Offers(SurveyFields, SE.Key), "sd / sqrt(n)") {
		t.Errorf("got %v", err)
	}
}

func TestSizesInMixedUnitsArePutInOne(t *testing.T) {
	s := testkit.Must(Sample(parse("length,unit\n92.1,mm\n9.21,cm\n5,cm\n"), nil))
	if s.Unit != "mm" || !slices.Equal(s.Sizes, []float64{50, 92.1}) {
		t.Errorf("%v %s", s.Sizes, s.Unit)
	}
}

func TestSurveysMayBeDatedByMonth(t *testing.T) {
	densities := source("date,density,se\nJan 2001,4,1\nJul 2002,3,1\n")
	s := testkit.Must(Surveys(densities, source("size,2001-01,2002-07\n50,2,0\n55,1,4\n")))
	testkit.Near(t, "gap", s.Surveys[1].Year-s.Surveys[0].Year, 1.5, 1e-9)
	testkit.Near(t, "animals", s.Surveys[1].Sizes.N(), 4, 0)
}

func TestATotalThatHasItsOwnDensityKeepsItsSizes(t *testing.T) {
	sizes := source("site,year,size,count\nAll sites,2001,50,12\na,2001,50,5\nb,2001,50,7\n")
	for _, densities := range []string{"site,year,density,se\nAll sites,2001,4,1", "year,density,se\n2001,4,1"} {
		s := testkit.Must(Surveys(source(densities), sizes))
		testkit.Near(t, densities, s.Surveys[0].Sizes.N(), 12, 0)
	}
}
