package cli

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"echino/internal/columns"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
)

// exportedCase returns the stock in one of the cases, and what was said of it.
func exportedCase(t *testing.T, folder string, more ...string) (s stock.Stock, said string) {
	t.Helper()
	args := append([]string{"export", "testdata/cases/" + folder}, more...)
	runJSON(t, &s, args...)
	_, said, _ = run(t, append(args, "--json")...)
	return s, said
}

func TestOnlyTheIndexIsAnIndex(t *testing.T) {
	for folder, leftOut := range map[string]string{
		"index-limits-become-indices/a":   `"cpue_lwr", "cpue_upr"`,
		"index-limits-become-indices/b":   `"hours"`,
		"index-limits-become-indices/c":   `"cpue_stdev"`,
		"cpue-table-with-catch-dropped/a": `"catch", "effort"`,
	} {
		s, said := exportedCase(t, folder)
		if len(s.Indices) != 1 || s.Indices[0].Name != "cpue" || s.Indices[0].Points[0].Value != 5.1 {
			t.Errorf("%s: the indices are %v", folder, s.Indices)
		}
		if !strings.Contains(said, `"cpue" as CPUE`) || !strings.Contains(said, "Left out: "+leftOut) {
			t.Errorf("%s: %s", folder, said)
		}
	}
}

func TestAStocksAnimalsAreCountedRightly(t *testing.T) {
	s, said := exportedCase(t, "row-number-read-as-count/a")
	for _, sample := range s.CatchSizes.Samples {
		if stats.Sum(sample.Counts) != 20 || fmt.Sprintf("%.1f", sample.EffectiveN) != "4.5" || !strings.Contains(said, `"No."`) {
			t.Errorf("got %v, and %s", sample, said)
		}
	}
	// These are the sums of each year's counts in the files.
	for folder, want := range map[string][]float64{"a": {275, 375}, "b": {322, 322}} {
		s, _ := exportedCase(t, "sizes-by-date-refused/"+folder)
		z := s.CatchSizes.Samples
		if len(z) != 2 || z[0].Year != 2014 || stats.Sum(z[0].Counts) != want[0] || stats.Sum(z[1].Counts) != want[1] {
			t.Errorf("%s gave %v", folder, z)
		}
	}
}

func TestBinsThatWidenAreSettledByAnOption(t *testing.T) {
	args := []string{"export", "testdata/cases/unequal-bins-get-false-zeros/a", "--json"}
	refused(t, args, "jump from 70 to 76", "--answer sizes.widening=CHOICE", `"Lower edges of bins that widen"`)
	got, _ := exportedCase(t, "unequal-bins-get-false-zeros/a", "--answer", "sizes.widening=lower")
	want, _ := exportedCase(t, "unequal-bins-get-false-zeros/ranges")
	if !reflect.DeepEqual(got.CatchSizes, want.CatchSizes) {
		t.Errorf("got %v, want %v", got.CatchSizes, want.CatchSizes)
	}
	refused(t, append(args, "--answer", "sizes.widening=lower", "--answer", "size.count=n"), "nothing here is answered", "size.count")
	refused(t, []string{"export", "testdata/cases/index-limits-become-indices/b", "--json", "--answer", "cpue.column_hours=a"},
		"not just one of the choices", `"Not used"`)
}

func TestAResultListsItsColumns(t *testing.T) {
	var result struct{ ColumnsRead []columns.Reading }
	runJSON(t, &result, "assess", "testdata/cases/index-limits-become-indices/a", "--mode-only")
	fishery := result.ColumnsRead[0]
	if !slices.Contains(fishery.Used, columns.Use{Column: "cpue", As: "CPUE"}) || len(fishery.LeftOut) != 2 {
		t.Errorf("got %+v", result.ColumnsRead)
	}
}
