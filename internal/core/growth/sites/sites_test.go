package sites

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/growth/example"
	"echino/internal/fault"
	"echino/internal/table"
	"echino/internal/testkit"
	"echino/internal/testkit/unrelated"
)

func analyse(text string, choices Choices) (Result, error) {
	t, err := table.Read("sites.csv", []byte(text))
	if err != nil {
		return Result{}, err
	}
	list, _, err := Read(t, nil)
	if err != nil {
		return Result{}, err
	}
	return Analyse(list, choices)
}

// The figures are equations 10 and 11 of Chen et al. (2003), and what follows them.
func TestMaineSites(t *testing.T) {
	r, err := analyse(example.MaineSites, Choices{Linf: 100, LinfCV: 0.15})
	if err != nil {
		t.Fatal(err)
	}
	northeastBarren := []bool{true, false, false, false, false, false}
	// Among the CVs, R's MASS::lqs also leaves the two eastern kelp sites far from the line.
	easternKelp := []bool{false, true, false, false, false, true}
	if !slices.Equal(r.K.Flagged, northeastBarren) || !slices.Equal(r.CV.Flagged, easternKelp) || !slices.Equal(r.K.Used, r.CV.Used) {
		t.Errorf("flagged %v and %v", r.K.Flagged, r.CV.Flagged)
	}
	testkit.Near(t, "intercept of ln K", r.K.Intercept, 8.653, 0.01)
	testkit.Near(t, "slope of ln K", r.K.Slope, -2.3777, 0.01)
	testkit.Near(t, "its error", r.K.SlopeSE, 0.28923, 0.001)
	testkit.Near(t, "the intercept's error", r.K.InterceptSE, 1.2605, 0.005)
	testkit.Near(t, "adjusted r²", r.K.AdjustedR2, 0.94, 0.005)
	testkit.Near(t, "intercept of CV(K)", r.CV.Intercept, 0.189, 0.01)
	testkit.Near(t, "slope of CV(K)", r.CV.Slope, 1.5602, 0.01)
	testkit.Near(t, "adjusted r²", r.CV.AdjustedR2, 0.76, 0.005)
	testkit.Near(t, "K", r.Curve.K, 0.1006, 0.0001)
	testkit.Near(t, "SE of K", r.Curve.KSE, 0.0426, 0.0001)
	testkit.Near(t, "SE of L∞", r.Curve.LinfSE, 15, 1e-9)
	testkit.Near(t, "correlation", r.Curve.Correlation, -0.9412, 0.00005)
}

func TestTheAnalystOverrulesTheTest(t *testing.T) {
	r, err := analyse(example.MaineSites, Choices{Use: map[string]bool{"Northeast barren": true, "Center kelp": false}})
	if err != nil {
		t.Fatal(err)
	}
	if r.K.Status(0) != "outlier, kept" || r.CV.Status(3) != "dropped" {
		t.Errorf("used %v and %v", r.K.Used, r.CV.Used)
	}
	testkit.Near(t, "mean L∞", r.Curve.Linf, (63.1+88.5+67.0+80.1+95.2)/5, 1e-9)
}

func TestErrorsMayBeStandardErrorsOrPercentages(t *testing.T) {
	r, err := analyse("Area,Habitat,L∞ (mm),SE(L∞),K,CV(K) (%)\nEast,kelp,80,8,0.2,30\nEast,barren,60,3,0.3,20\nWest,kelp,100,15,0.1,40\n", Choices{})
	if want := (Site{"East barren", 60, 0.3, 0.05, 0.2}); err != nil || r.Sites[1] != want {
		t.Errorf("got %+v (%v)", r.Sites, err)
	}
}

func TestUnusableSitesAreExplained(t *testing.T) {
	const header = "linf,k,cv_linf,cv_k\n"
	for text, want := range map[string]string{
		header + "60,0.3,0.1,0.2\n70,0.2,0.1,0.3\n":                  "there are 2",
		header + "60,0.3,0.1,0.2\n60,0.2,0.2,0.3\n60,0.1,0.3,0.3\n":  "same L∞",
		header + "60,0.3,0.1,0.2\n70,-0.2,0.2,0.3\n80,0.1,0.3,0.3\n": `row 3, column "k"`,
		header + "60,0.3,10,20\n70,0.2,20,30\n80,0.1,30,30\n":        "not believable",
		"linf,k\n60,0.3\n70,0.2\n80,0.1\n":                           "CV of L∞",
	} {
		if _, err := analyse(text, Choices{}); !fault.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(example.MaineSites)
	f.Add("L∞;SE(L∞);K;CV(K) (%)\n80;8;0,2;30\n60;3;0,3;20\n100;15;0,1;40\n")
	f.Fuzz(func(t *testing.T, text string) {
		r, err := analyse(text, Choices{})
		if err == nil {
			_, err = json.Marshal(r) // refuses NaN and infinities
		}
		if err != nil && !fault.Is(err) {
			t.Fatal(err)
		}
	})
}

func TestMain(m *testing.M) { testkit.Seeded(m) }

func TestUnitsAreHeeded(t *testing.T) {
	const rows = "\n80,0.8,0.2,30%\n60,0.3,0.3,20%\n100,1.5,0.1,40%\n"
	r, err := analyse("linf (mm),se linf (cm),k (per year),cv k (%)"+rows, Choices{})
	if want := (Site{"row 3", 60, 0.3, 0.05, 0.2}); err != nil || r.Sites[1] != want {
		t.Errorf("got %+v (%v)", r.Sites, err)
	}
	for header, want := range map[string]string{
		"linf,se linf,k (per month),cv k":       "the rate is for a month",
		"linf,se linf,growth rate (mm/yr),cv k": "--site-k",
	} {
		if _, err := analyse(header+rows, Choices{}); !fault.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", header, err)
		}
	}
}

func TestAnUnrelatedColumnNeverMisleadsInSilence(t *testing.T) {
	tables := []string{example.MaineSites, "L,se L,growth rate,se k\n80,8,0.2,0.03\n60,3,0.3,0.02\n100,15,0.1,0.04\n"}
	unrelated.Check(t, tables, Fields, func(t *table.Table) (unrelated.Result, error) {
		list, reading, err := Read(t, nil)
		return unrelated.Of(list, nil, reading), err
	})
}
