package read

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/columns"
	"echino/internal/core/mortality"
	"echino/internal/fault"
	"echino/internal/table"
	"echino/internal/testkit"
	"echino/internal/testkit/unrelated"
)

func TestOpenAndWideClassesLeaveNoFalseZeros(t *testing.T) {
	type spans = []mortality.Span
	plus := mortality.Span{Low: 30, Open: true}
	open := mortality.Tally{2.5: 1, 7.5: 1, 12.5: 3, 17.5: 4, 22.5: 5, 27.5: 6, 32.5: 7}
	wide := mortality.Tally{11: 20, 13: 30, 15: 40, 17: 30, 19: 30, 21: 20, 23: 20, 25: 9}
	wideSpans := spans{{Low: 16, High: 20}, {Low: 20, High: 24}}
	for text, want := range map[string]struct {
		tally mortality.Tally
		spans spans
	}{
		"site,<10,10-15,15-20,20-25,25-30,30+\nA,2,3,4,5,6,7":          {open, spans{{High: 10}, plus}},
		"site,<10,12.5,17.5,22.5,27.5,>30\nA,2,3,4,5,6,7":              {open, spans{{High: 10}, plus}},
		"size,n\n<10,2\n10,3\n15,4\n20,5\n25,6\n30+,7":                 {open, spans{{High: 10}, plus}},
		"site,0,5,10,15,20,25,30\nA,1,1,3,4,5,6,7":                     {open, nil},
		"lower,upper,n\n10,15,3\n15,20,4":                              {mortality.Tally{12.5: 3, 17.5: 4}, nil},
		"size,n\n10-14,3\n15-19,4\n20+,0":                              {mortality.Tally{12: 3, 17: 4}, nil},
		"size,n\n10-14,3\n15-24,4":                                     {mortality.Tally{12: 3, 17: 2, 22: 2}, spans{{Low: 14.5, High: 24.5}}},
		"length\n118\n119\n120+":                                       {mortality.Tally{118: 1, 119: 1, 120: 1}, spans{{Low: 119.5, Open: true}}},
		"site,10-12,12-14,14-16,16-20,20-24,24-26\nA,20,30,40,60,40,9": {wide, wideSpans},
		"site,10,12,14,16,20,24\nA,20,30,40,60,40,9":                   {wide, append(wideSpans, mortality.Span{Low: 24, Open: true})},
		"size,n\n9,0\n11,20\n13,30\n15,40\n18,60\n22,40":               {mortality.Tally{11: 20, 13: 30, 15: 40, 17: 30, 19: 30, 21: 20, 23: 20}, wideSpans},
		"size,n\n10,20\n12,30\n14,9\n16,3\n22,2\n26,1":                 {mortality.Tally{10: 20, 12: 30, 14: 9, 16: 3, 22: 2, 26: 1}, nil},
	} {
		sample := want.tally.Sample()
		sample.Spans = want.spans
		if s, err := Sample(parse(text), nil); err != nil || !reflect.DeepEqual(s.Sample, sample) {
			t.Errorf("%q: %v (%v)", text, s.Sample, err)
		}
	}
}

func TestAnyLabelsKeepEveryAnimalOrAreRefused(t *testing.T) {
	size := rapid.SampledFrom([]float64{0, 0.5, 1, 2, 4, 5, 10, 12, 14, 15, 20, 25, 30, 40, 41.37, 50, 60, 80})
	forms := rapid.SampledFrom([]string{"%[1]g", "%[1]g", "%[1]g", "%g-%g", "%g-%g", "%[1]g+", "<%[1]g"})
	rapid.Check(t, func(t *rapid.T) {
		text, total := "size,count\n", 0.0
		for range rapid.IntRange(1, 14).Draw(t, "rows") {
			low, n := size.Draw(t, "size"), float64(rapid.IntRange(0, 40).Draw(t, "count"))
			text += fmt.Sprintf(forms.Draw(t, "form"), low, low+1+size.Draw(t, "width")) + fmt.Sprintf(",%g\n", n)
			total += n
		}
		read := parse(text)
		s, err := Sample(read, map[string]string{Size.Key: "size", Count.Key: "count"})
		if err != nil && !fault.Is(err) || err == nil && (math.Abs(s.N()-total) > 1e-6 || s.Sizes[0] <= 0) {
			t.Fatalf("%q: %v (%v)", text, s.Sample, err)
		}
	})
}

func TestADensityMayBeForASquareMetre(t *testing.T) {
	s := testkit.Must(Surveys(source("year,density (ind m-2),se (m-2),size\n2001,4,1,50\n"), Source{}))
	if v := s.Surveys[0]; v.Density != 4 || v.SE != 1 {
		t.Errorf("got %+v", v)
	}
}

func TestAnimalsWithNoSizeAreCounted(t *testing.T) {
	s := testkit.Must(Sample(parse("size,n\n10,3\nNA,80\n"), nil))
	if !strings.Contains(strings.Join(s.Warnings, " "), "animals in them is 80") {
		t.Errorf("got %q", s.Warnings)
	}
	_, err := Sample(parse("length\n50\n0\n61\n"), nil)
	wantFault(t, err, `row 3, column "length": 0 is not a possible size`)
}

func TestSurveySizesMayHaveAColumnAYearOrADate(t *testing.T) {
	want := testkit.Must(Surveys(source(someDensities), source(someSizes))).Surveys
	for _, sizes := range []string{
		"site,FL,2001,2003\nA,50,2,0\nA,70,1,0\nA,72,0,3\n",
		"site,date,size,count\nA,2001-12-31,50,2\nA,2001-06-01,70,1\nA,2003-01-01,72,3\n",
	} {
		if s, err := Surveys(source(someDensities), source(sizes)); err != nil || !reflect.DeepEqual(s.Surveys, want) {
			t.Errorf("%q: %+v, %v", sizes, s, err)
		}
	}
}

func TestASurveysMonthIsUsedIfChosenAndMentionedIfNot(t *testing.T) {
	const choice = "year + month + day"
	surveys := source("year,month,day,density,se,size\n2001,1,1,4,1,50\n2002,Jul,2,3,1,60\n")
	s := testkit.Must(Surveys(surveys, Source{}))
	offers := surveys.Offers(SurveyFields, Year.Key)
	if s.Surveys[1].Year != 2002 || !strings.Contains(strings.Join(s.Warnings, " "), choice) || !slices.Contains(offers, choice) {
		t.Errorf("got %+v, and the offers %q", s, offers)
	}
	surveys.Chosen = map[string]string{Year.Key: choice}
	s = testkit.Must(Surveys(surveys, Source{}))
	testkit.Near(t, "gap", s.Surveys[1].Year-s.Surveys[0].Year, 1.5, 0.005)
}

func TestAnUnrelatedColumnNeverMisleadsInSilence(t *testing.T) {
	sizes := table.Field{Key: Size.Key, Names: columns.SizeNames}
	counts := table.Field{Key: Count.Key, Names: []string{"n", "no", "num", "frequency", "abundance", "percent"}}
	t.Run("sizes", func(t *testing.T) {
		tables := []string{
			layouts["a row an animal"], layouts["classes"], layouts["wide"], "FL,2014,2015\n10,1,0\n15,4,2\n20,3,3\n",
			"CW\n" + strings.Repeat("52\n47\n61\n55\n49\n", 6),
		}
		unrelated.Check(t, tables, []table.Field{sizes, counts}, func(t *table.Table) (unrelated.Result, error) {
			s, err := Sample(t, nil)
			return unrelated.Of(s.Sample, s.Warnings, s.Reading), err
		})
	})
	fields := []table.Field{Area, Site, Year, Density, SE, sizes, counts}
	for text, read := range map[string]func(Source) (Series, error){
		someDensities: func(s Source) (Series, error) { return Surveys(s, source(someSizes)) },
		someSizes:     func(s Source) (Series, error) { return Surveys(source(someDensities), s) },
		someTogether:  func(s Source) (Series, error) { return Surveys(s, Source{}) },
	} {
		t.Run("surveys", func(t *testing.T) {
			unrelated.Check(t, []string{text}, fields, func(t *table.Table) (unrelated.Result, error) {
				s, err := read(Source{Table: t})
				return unrelated.Of(s.Surveys, s.Warnings, s.Readings...), err
			})
		})
	}
	t.Run("curves", func(t *testing.T) {
		fields := []table.Field{Area, {Key: "curve", Names: []string{"model", "linf", "k", "a", "sd"}}}
		tables := []string{someCurves, "curve,linf,k,sd\nvonBertalanffy,120,0.2,3\n"}
		unrelated.Check(t, tables, fields, func(t *table.Table) (unrelated.Result, error) {
			curves, reading, err := Curves(t)
			return unrelated.Of(curves, nil, reading), err
		})
	})
}
