package cli

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"echino/internal/core/fit"
	"echino/internal/core/format/bundle"
	"echino/internal/core/format/link"
	"echino/internal/core/posterior"
	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/load"
	"echino/internal/testkit"
)

const (
	zone1aTables = "../core/format/sheets/testdata/zone1a"
	zone1aDat    = "../core/format/dat/testdata/zone1a.dat"
)

func savedAs(t *testing.T, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTablesGiveTheObjectiveOfTheDatFile(t *testing.T) {
	objective := func(path string) float64 {
		_, mode, err := posterior.Fit(testkit.Must(loadStock(path)))
		if err != nil {
			t.Fatal(err)
		}
		t.Logf("%s: %.9f", filepath.Base(path), mode.Objective)
		return mode.Objective
	}
	want := objective(zone1aDat)
	testkit.Near(t, "the .dat file", want, testkit.Expected(t).Mode["zone1a"]["objective"], 0.001)
	files := testkit.Must(load.StockFiles(load.Disk, zone1aTables))
	for i := range files {
		files[i].Name = "zone1a/" + filepath.Base(files[i].Name)
	}
	for _, path := range []string{
		zone1aTables, savedAs(t, "a.zip", bundle.Zip(files)), savedAs(t, "a.xlsx", testkit.Must(bundle.Workbook(t.Context(), job.Local(1), files))),
	} {
		testkit.Near(t, path, objective(path), want, 1e-6)
	}
}

func TestExportsLoadAsTheSameStock(t *testing.T) {
	want, dir := testkit.Must(loadStock("zone2")), t.TempDir()
	for _, name := range []string{"tables", "a.zip", "a.XLSX", "a" + project.Extension} {
		path := filepath.Join(dir, name)
		if _, errs, code := run(t, "export", "zone2", "--out", path); code != 0 {
			t.Fatal(errs)
		}
		if got, err := loadStock(path); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
		refused(t, []string{"export", "zone1", "--out", path}, "already exists", "--force")
	}
	var printed stock.Stock
	runJSON(t, &printed, "export", "zone2")
	text, _, _ := run(t, "export", zone1aTables, "--link", "--unchecked")
	if linked, err := link.Decode(strings.TrimPrefix(text, "#/risk?data=")); err != nil || !reflect.DeepEqual(linked.Stock, testkit.Must(loadStock(zone1aTables))) || !reflect.DeepEqual(&printed, want) {
		t.Errorf("the link or the JSON differs: %v", err)
	}

	// Zone 2's survey sizes must not linger in the folder.
	path := filepath.Join(dir, "tables")
	if _, errs, code := run(t, "export", "template", "--out", path, "--force"); code != 0 {
		t.Fatal(errs)
	}
	if s := testkit.Must(loadStock(path)); !strings.HasPrefix(s.Name, "Example") || s.SurveySizes.Samples != nil || s.Notes != nil {
		t.Errorf("the template is %+v", s)
	}
}

func TestAProjectBringsItsSettings(t *testing.T) {
	p := &project.Project{Stock: testkit.Must(loadStock("zone1")), Settings: fit.Settings{Seed: 7, Chains: 2}}
	if _, settings, err := load.Stock(savedAs(t, "p.json", testkit.Must(project.Encode(p)))); err != nil || settings.Seed != 7 || settings.Chains != 2 {
		t.Errorf("%+v, %v", settings, err)
	}
	p.Stock.WeightA = 0
	refused(t, []string{"export", "--json", savedAs(t, "p.json", testkit.Must(project.Encode(p)))}, "p.json", "weight_a")
}

func TestStocksThatCannotBeLoaded(t *testing.T) {
	mixed := filepath.Dir(savedAs(t, "fishery.csv", []byte("year,landings\n2000,1\n")))
	if err := os.WriteFile(filepath.Join(mixed, "old.dat"), testkit.Read(t, zone1aDat), 0o600); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		"zone3":                       "zone1, zone1a",
		t.TempDir():                   "holds no tables",
		mixed:                         "holds a whole stock, but it came with",
		zone1aTables + "/fishery.csv": "no settings table",
		savedAs(t, "a.csv", nil):      "the table is empty",
		savedAs(t, "a.xlsx", nil):     "damaged",
		savedAs(t, "a.xls", []byte("\xd0\xcf\x11\xe0 old")):      "Save it as .xlsx",
		savedAs(t, "a.json", []byte("{}")):                       "not an Echino project",
		strings.Replace(zone1aDat, ".dat", "-as-printed.dat", 1): "1995",
	} {
		refused(t, []string{"export", path, "--json"}, want)
	}
	refused(t, []string{"export", "zone1"}, "--out")
	refused(t, []string{"export", "zone1", "--out", filepath.Join(t.TempDir(), "a.csv")}, ".zip")
	refused(t, []string{"export", "zone1", "--out", filepath.Join(t.TempDir(), "no", "a.zip")}, "cannot be written")
}
