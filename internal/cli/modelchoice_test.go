package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/testkit"
)

func TestOnlyACommandThatNamesNoModelIsToldOfTheAdaptiveOne(t *testing.T) {
	silent, told, _ := run(t, "assess", "zone2", "--mode-only", "--json")
	named, untold, _ := run(t, "assess", "zone2", "--mode-only", "--json", "--model", "classic")
	if strings.Count(told, adaptive.Better) != 1 || strings.Contains(untold+silent, adaptive.Better) {
		t.Errorf("with no model: %q; with the classic: %q", told, untold)
	}
	if silent != named || !strings.Contains(named, `"model": "classic"`) {
		t.Errorf("naming the classic model changed the results, or they do not name it: %.200s", named)
	}
}

func TestExportsKeepTheChoiceOfModel(t *testing.T) {
	for want, args := range map[string][]string{
		"adaptive":                          {"template"},
		"classic":                           {"template", "--model", "classic"},
		"adaptive without m-drift, q-drift": {"template", "--without", "q-drift,m-drift"},
		"classic with stock-recruit":        {"zone2", "--with", "stock-recruit"},
	} {
		for _, name := range []string{"tables", "stock.json"} {
			path := filepath.Join(t.TempDir(), name)
			if _, errs, code := run(t, append([]string{"export", "--out", path}, args...)...); code != 0 {
				t.Fatal(errs)
			}
			if got := testkit.Must(loadStock(path)).Model().Describe(); got != want {
				t.Errorf("%v as %s: the model is %s", args, name, got)
			}
		}
	}
}

func TestABadChoiceOfModelIsRefused(t *testing.T) {
	refused(t, []string{"assess", "zone2", "--model", "best"}, "--model", "classic, adaptive")
	refused(t, []string{"risk", "zone2", "--with", "drift"}, "--with", "m-drift")
	refused(t, []string{"assess", "zone2", "--with", "m-drift", "--without", "m-drift"}, "both on and off")
	refused(t, []string{"export", "template", "--out", filepath.Join(t.TempDir(), "a.dat")}, "cannot be written as one .dat")
	for row, want := range map[string]string{
		"model,best":           `"best" is not a model`,
		"with,drift":           `"drift" is not a part`,
		"with,m-drift,q-drift": "in one cell",
	} {
		dir := t.TempDir()
		run(t, "export", "zone2", "--out", dir)
		path := filepath.Join(dir, "settings.csv")
		key, _, _ := strings.Cut(row, ",")
		settings := strings.Replace(string(testkit.Read(t, path)), "\n"+key+",", "\n"+row+"\nnote,", 1)
		if err := os.WriteFile(path, []byte(settings), 0o644); err != nil {
			t.Fatal(err)
		}
		refused(t, []string{"assess", dir}, "settings.csv", "("+key+")", want)
	}
}
