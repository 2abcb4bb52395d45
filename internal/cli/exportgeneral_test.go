package cli

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"echino/internal/core/simulate"
	"echino/internal/core/stock"
)

func TestTheGeneralTemplateIsExportedInEveryForm(t *testing.T) {
	dir := t.TempDir()
	from := "general-template"
	for _, name := range []string{"tables", "stock.xlsx", "stock.zip", "stock.json"} {
		to := filepath.Join(dir, name)
		var got stock.Stock
		if runJSON(t, &got, "export", from, "--out", to); !reflect.DeepEqual(&got, simulate.Template()) {
			t.Errorf("%s holds %+v", from, got)
		}
		from = to
	}
	refused(t, []string{"export", from, "--out", filepath.Join(dir, "stock.dat")}, "cannot be written as one .dat file")
	refused(t, []string{"export", from, "--link", "--unchecked"}, "too large for a link")

	// Neither kind of stock leaves tables behind in the other's folder.
	folder := filepath.Join(dir, "tables")
	for _, step := range [][2]string{{"zone1a", "catches.csv"}, {"general-template", "fishery.csv"}} {
		runJSON(t, new(stock.Stock), "export", step[0], "--out", folder, "--force")
		if _, err := os.Stat(filepath.Join(folder, step[1])); err == nil {
			t.Errorf("%s is still beside %s", step[1], step[0])
		}
	}
}

func TestAGrowthMatrixTakesAGeneralStocksClasses(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "tables")
	runJSON(t, new(stock.Stock), "export", "general-template", "--out", folder)
	var got builtMatrix
	runJSON(t, &got, "growth", "matrix", "--stock", folder, "--linf", "180", "--k", "0.2")
	if want := simulate.Template().General.Classes(); len(got.Matrix) != want {
		t.Errorf("the matrix has %d rows, not %d", len(got.Matrix), want)
	}
}
