package read

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/growth"
	"echino/internal/core/growth/tags"
	"echino/internal/core/mortality"
	"echino/internal/core/mortality/sizefreq"
	"echino/internal/core/mortality/survey"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/table"
	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func parse(text string) *table.Table { return testkit.Must(table.Read("test.csv", []byte(text))) }

func source(text string) Source {
	if text == "" {
		return Source{}
	}
	return Source{Table: parse(text)}
}

func wantFault(t *testing.T, err error, want string) {
	t.Helper()
	if !fault.Is(err) || !strings.Contains(err.Error(), want) {
		t.Errorf("want %q, got %v", want, err)
	}
}

var layouts = map[string]string{
	"a row an animal": "site,Length (mm)\nA,12.5\nA,17.5\nB,17.5\nB,27.5\nB,NA\n",
	"one column":      "12.5\n17.5\n17.5\n27.5\n",
	"counts":          "size;n\n12,5;1\n17,5;2\n22,5;0\n27,5;1\n",
	"classes":         "size class,frequency\n10-15,1\n15–20,2\n25-30,1\n",
	"wide":            "year,12.5,17.5,22.5,27.5\n2001,1,1,,0\n2002,0,1,0,1\n",
}

func TestEveryLayoutGivesTheSameSample(t *testing.T) {
	want := mortality.Tally{12.5: 1, 17.5: 2, 27.5: 1}.Sample()
	for name, text := range layouts {
		if s, err := Sample(parse(text), nil); err != nil || !reflect.DeepEqual(s.Sample, want) {
			t.Errorf("%s: %+v, %v", name, s, err)
		}
	}
}

func TestCountsAndAnimalsAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		animals, counts := "size\n", "count,size\n"
		for range rapid.IntRange(1, 20).Draw(t, "rows") {
			size, n := float64(rapid.IntRange(1, 2000).Draw(t, "size"))/10, rapid.IntRange(1, 4).Draw(t, "n")
			animals += strings.Repeat(fmt.Sprintln(size), n)
			counts += fmt.Sprintf("%d,%g\n", n, size)
		}
		if a, b := testkit.Must(Sample(parse(animals), nil)), testkit.Must(Sample(parse(counts), nil)); !reflect.DeepEqual(a.Sample, b.Sample) {
			t.Fatalf("%v is not %v", a, b)
		}
	})
}

func TestBadSizesAreRefusedWithTheirPlace(t *testing.T) {
	for want, text := range map[string]string{
		`row 3, column "size": -4 is negative`: "size,count\n3,1\n-4,1\n",
		"-2 is negative":                       "size,count\n3,-2\n",
		"there are no animals":                 "size,count\n3,0\n",
		`whether "caught" holds counts`:        "size,caught\n1,5\n2,9\n3,7\n",
		`"big"`:                                "size,count\n3,1\nbig,1\n4,1\n",
	} {
		_, err := Sample(parse(text), nil)
		wantFault(t, err, want)
	}
}

func TestTagsAreBroughtToTheUnitOfTheSizes(t *testing.T) {
	j := Joint{
		Sizes: testkit.Must(Sample(parse("size (cm)\n4\n"), nil)), Fished: testkit.Must(Sample(parse("size (mm)\n30\n"), nil)),
		Tags: tags.Data{Unit: "mm", Returns: []growth.Return{{Size: 50, Increment: 10, Years: 2}}},
	}
	req, unit, err := j.Request(sizefreq.Settings{})
	if err != nil || unit != "cm" || req.Fished.Sizes[0] != 3 || req.Tags[0] != (growth.Return{Size: 5, Increment: 1, Years: 2}) {
		t.Errorf("%+v in %q, %v", req, unit, err)
	}
}

const (
	someDensities = "site,year,density,se\nA,2001,4,1\nA,2003,3,1\n"
	someSizes     = "site,year,size,count\nA,2001,50,2\nA,2001,70,1\nA,2003,72,3\n"
	someTogether  = "site,year,density,se,size,count\nA,2001,4,1,50,2\nA,2001,4,1,70,1\nA,2003,3,1,72,3\n"
	someCurves    = "area,curve,linf,k,a,d,f,sd\nNorth,von Bertalanffy,120,0.2,,,,3\n,Tanaka,,,0.004,60,0.002,2\n"
)

func TestEveryLayoutGivesTheSameSurveys(t *testing.T) {
	want := []survey.Survey{
		{Area: "All sites", Site: "A", Year: 2001, Density: 4, SE: 1, Sizes: mortality.Tally{50: 2, 70: 1}.Sample()},
		{Area: "All sites", Site: "A", Year: 2003, Density: 3, SE: 1, Sizes: mortality.Tally{72: 3}.Sample()},
	}
	for name, texts := range map[string][2]string{
		"two tables": {someDensities, someSizes},
		"one table":  {someTogether},
		"transects":  {"site,year,density\nA,2001,3\nA,2001,5\nA,2003,2\nA,2003,4\n", someSizes},
	} {
		if s, err := Surveys(source(texts[0]), source(texts[1])); err != nil || !reflect.DeepEqual(s.Surveys, want) {
			t.Errorf("%s: %+v, %v", name, s, err)
		}
	}
}

func TestNamesMatchHoweverTheyWereTyped(t *testing.T) {
	s := testkit.Must(Surveys(source("area,site,year,density,se\nAlert Bay,1,2001,4,1\n"), source("area,site,year,size\nalert\u00a0bay,1.0,2001,50\nALERT  BAY,01,2001,60\n")))
	if v := s.Surveys[0]; v.Area != "Alert Bay" || v.Sizes.N() != 2 || len(s.Warnings) > 0 {
		t.Errorf("%+v", s)
	}
}

func TestWhatIsSkippedOrPooledIsSaid(t *testing.T) {
	for want, texts := range map[string][2]string{
		"no density were skipped: 1, from row 3": {"site,year,density,se\nA,2001,4,1\nA,2003,,\n", someSizes},
		"match no density":                       {someDensities, someSizes + "B,2001,50,1\n"},
		"its sizes are pooled":                   {"year,density,se\n2001,4,1\n2003,3,1\n", someSizes + "B,2001,50,1\n"},
	} {
		if s := testkit.Must(Surveys(source(texts[0]), source(texts[1]))); !strings.Contains(strings.Join(s.Warnings, " "), want) {
			t.Errorf("want %q, got %q", want, s.Warnings)
		}
	}
	if s := testkit.Must(Sample(parse("size\n10\n11\n12\n13\n"), nil)); len(s.Warnings) != 1 {
		t.Errorf("a list of classes gave %q", s.Warnings)
	}
}

func TestDatesGiveFractionsOfAYear(t *testing.T) {
	s := testkit.Must(Surveys(source("date,density,se,size\n2001-01-01,4,1,50\n2002-07-02,3,1,60\n"), Source{}))
	testkit.Near(t, "gap", s.Surveys[1].Year-s.Surveys[0].Year, 1.5, 0.005)
}

func TestBadSurveysAreRefusedWithTheirPlace(t *testing.T) {
	for want, densities := range map[string]string{
		"a density cannot be -4":        "site,year,density,se\nA,2001,-4,1\n",
		"has no standard error":         "site,year,density,se\nA,2001,4,0\n",
		"no differing transects":        "site,year,density\nA,2001,4\n",
		"gives this survey a density o": "site,year,density,se\nA,2001,4,1\nA,2001,5,1\n",
		"the site is blank":             "site,year,density,se\nA,2001,4,1\n,2003,3,1\n",
	} {
		_, err := Surveys(source(densities), source(someSizes))
		wantFault(t, err, want)
	}
}

func TestCurvesAreReadByArea(t *testing.T) {
	curves, _, err := Curves(parse(someCurves))
	if err != nil {
		t.Fatal(err)
	}
	if north := curves["North"]; north.Curve.P != [3]float64{120, 0.2} || north.Spread.At(50) != 3 || curves[""].Curve.Kind != growth.Tanaka {
		t.Errorf("%+v", curves)
	}
	_, _, err = Curves(parse("curve,linf,k,sd\nvonBertalanffy,120,-1,3\n"))
	wantFault(t, err, "row 2")
}

// sound fails unless a result can be written as JSON, and so holds no NaN, or its error is the user's to mend.
func sound(t *testing.T, result any, err error) (succeeded bool) {
	t.Helper()
	if err == nil {
		_, err = json.Marshal(result)
	}
	if err != nil && !fault.Is(err) {
		t.Fatal(err)
	}
	return err == nil
}

func FuzzSample(f *testing.F) {
	for _, text := range layouts {
		f.Add([]byte(text))
	}
	f.Add([]byte("size,count\n10,9\n20,7\n30,8\n40,9\n50,20\n60,30\n70,11\n80,1\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		read, err := table.Read("sizes", data)
		if err != nil {
			return
		}
		if s, err := Sample(read, nil); sound(t, s, err) {
			r, err := sizefreq.Fit.Call(t.Context(), job.Local(1), sizefreq.Request{Sizes: s.Sample}, nil)
			sound(t, r, err)
		}
	})
}

func FuzzSurveys(f *testing.F) {
	f.Add([]byte(someDensities), []byte(someSizes), []byte(someCurves))
	f.Add([]byte(someTogether), []byte(nil), []byte(someCurves))
	f.Fuzz(func(t *testing.T, densities, sizes, curves []byte) {
		d, _ := table.Read("densities", densities)
		s, _ := table.Read("sizes", sizes)
		c, _ := table.Read("curves", curves)
		if d == nil || c == nil {
			return
		}
		series, err := Surveys(Source{Table: d}, Source{Table: s})
		growths, _, curveErr := Curves(c)
		if read := sound(t, series, err); sound(t, growths, curveErr) && read {
			req := survey.Request{Surveys: series.Surveys, Growth: growths, Settings: survey.Settings{Threshold: 60, Chains: 2, Draws: 100}}
			r, err := survey.Fit.Call(t.Context(), job.Local(1), req, nil)
			sound(t, r, err)
		}
	})
}
