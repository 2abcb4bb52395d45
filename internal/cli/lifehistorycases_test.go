package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"echino/internal/columns"
	"echino/internal/testkit"
)

const lifeCases = "testdata/cases/"

func TestMisreadTagReturnsNowGiveTheRightCurve(t *testing.T) {
	for file, leftOut := range map[string][]string{
		"growth-rate-read-as-increment/tags.csv": {"growth (mm/yr)"},
		"growth-rate-read-as-increment/pct.csv":  {"growth (%)"},
		"growth-mixes-two-measures/tags.csv":     {"length at release"},
		"growth-ignores-month-and-day/tags.csv":  {},
		"growth-ignores-month-and-day/dal.csv":   {},
	} {
		var got struct {
			Fits        []struct{ Parameters map[string]float64 }
			ColumnsRead []columns.Reading
		}
		runJSON(t, &got, "growth", "fit", lifeCases+file, "--curve", "vonBertalanffy")
		testkit.Near(t, file+": L∞", got.Fits[0].Parameters["linf"], 141.2, 0.05)
		testkit.Near(t, file+": K", got.Fits[0].Parameters["k"], 0.2972, 0.00005)
		if !slices.Equal(got.ColumnsRead[0].LeftOut, leftOut) {
			t.Errorf("%s: %v", file, got.ColumnsRead)
		}
	}
	refused(t, []string{"growth", "fit", lifeCases + "growth-missing-code-kept/tags.csv"},
		"row 7", "no animal shrinks by more than its size")
}

func TestMisreadSizesNowGiveEveryAnimal(t *testing.T) {
	for file, want := range map[string]struct{ z, within float64 }{
		"mortality-counts-ignored/sizes.csv":     {0.101, 0.0005},
		"row-number-read-as-count/sizes.csv":     {0.104, 0.0005},
		"year-heading-read-as-animal/sizes.csv":  {0.104, 0.0005},
		"sizes-by-date-refused/bydate.csv":       {0.101, 0.0005},
		"sizes-by-date-refused/byyear.csv":       {0.101, 0.0005},
		"mortality-plus-group-dropped/sizes.csv": {0.101, 0.002}, // the fit to the ungrouped sizes
	} {
		var got struct {
			Sizes       struct{ N float64 }
			Estimates   map[string]struct{ Value float64 }
			ColumnsRead []columns.Reading
		}
		runJSON(t, &got, "mortality", "sizes", lifeCases+file, "--tags", lifeCases+"mortality-counts-ignored/tags.csv")
		testkit.Near(t, file+": animals", got.Sizes.N, 400, 0)
		testkit.Near(t, file+": μL", got.Estimates["muL"].Value, 120, 0.5)
		testkit.Near(t, file+": Z", got.Estimates["Z"].Value, want.z, want.within)
		if len(got.ColumnsRead) != 2 {
			t.Errorf("%s: %v", file, got.ColumnsRead)
		}
	}
}

func TestAQuestionNamesTheOptionThatSettlesIt(t *testing.T) {
	sizes := lifeCases + "mortality-counts-ignored/right.csv"
	sexes := lifeTable(t, "length,males,females\n10,1,2\n15,3,4\n20,5,1\n")
	timed := lifeTable(t, "L1,L2,time\n50,60,400\n")
	refused(t, []string{"growth", "fit", timed}, "--years", `"time (days)"`, `"none"`)
	refused(t, []string{"mortality", "sizes", sizes, "--tags", timed}, "--tag-years")
	refused(t, []string{"mortality", "sizes", sexes}, "--count", `"males + females"`)
	refused(t, []string{"mortality", "sizes", sizes, "--fished", sexes}, "--fished-count")
	refused(t, []string{"mortality", "sizes", sexes, "--count", "males+females"}, "16 animals are too few")
}

func TestSitesSurveysAndMatricesListTheirColumns(t *testing.T) {
	sites := lifeTable(t, "linf,rate,cv_linf,cv_k,depth\n80,0.2,0.1,0.3,5\n60,0.3,0.05,0.2,9\n100,0.1,0.15,0.4,7\n")
	refused(t, []string{"growth", "matrix", "--sites", sites}, "--site-k")
	for want, args := range map[string][]string{
		`"cv_k" as the CV of K. Left out: "depth"`: {"growth", "matrix", "--sites", sites, "--site-k", "rate"},
		`"a", "b" as the rates from each class`:    {"matrix", lifeTable(t, "a,b\n0,2\n0.5,0.1\n")},
		`columns of growth curves: "area"`: {
			"mortality", "surveys", mortalityExample(t, "densities"), mortalityExample(t, "survey-sizes"),
			"--curves", mortalityExample(t, "curves"), "--draws", "100", "--chains", "2",
		},
	} {
		out, errs, code := run(t, append(args, "--json")...)
		if code != 0 || !strings.Contains(errs, want) || !strings.Contains(out, `"columnsRead"`) {
			t.Errorf("want %q, got exit %d: %s", want, code, errs)
		}
	}
}

// lifeTable writes a table to a file of its own.
func lifeTable(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "table.csv")
	err := os.WriteFile(path, []byte(text), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	return path
}
