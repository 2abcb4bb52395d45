package cli

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAWrongFlagIsNamedAsItIsTyped(t *testing.T) {
	refused(t, []string{"risk", "zone1", "--catch", "500,1,000"}, "--catch", "thousands separator")
	refused(t, []string{"risk", "zone1", "--min-size", "52mm"}, "--min-size", `"52mm"`, "no unit")
	refused(t, []string{"simulate", "--animals", "1e6"}, "--animals", "whole number")
	refused(t, []string{"assess", "zone1", "--json=yes"}, "--json", "no value")
	refused(t, []string{"assess", "zone1", "--seed"}, "--seed", "missing")
	refused(t, []string{"assess", "zone1", "--fast"}, "no option --fast")
	if out, _, code := run(t, "--version"); code != 0 || !strings.HasPrefix(out, "Echino 1") {
		t.Errorf("--version: exit %d, %q", code, out)
	}
}

func TestABuiltInNameThatHidesAFolderSaysSo(t *testing.T) {
	t.Chdir(t.TempDir())
	if _, errs, code := run(t, "export", "zone1a", "--out", "zone1a"); code != 0 || strings.Contains(errs, "./zone1a") {
		t.Fatalf("exit %d: %s", code, errs)
	}
	if _, errs, _ := run(t, "export", "zone1a", "--json"); !strings.Contains(errs, "write ./zone1a") {
		t.Errorf("no warning in %q", errs)
	}
}

func TestSimulatedDataReplaceNoRealStock(t *testing.T) {
	dir := t.TempDir()
	run(t, "export", "zone1a", "--out", dir)
	args := []string{"simulate", "--animals", "5000", "--out", dir}
	refused(t, args, "already exists", "--force")
	for _, again := range [][]string{append(args, "--force"), args} {
		if _, errs, code := run(t, again...); code != 0 {
			t.Errorf("%v: exit %d: %s", again, code, errs)
		}
	}
}

func TestRiskFromOnePoint(t *testing.T) {
	var fitted struct{ Mode map[string]float64 }
	runJSON(t, &fitted, "assess", "zone1a", "--mode-only")
	m, eps := fitted.Mode, []string{}
	for year := 1987; year <= 2001; year++ {
		eps = append(eps, fmt.Sprint(m[fmt.Sprintf("eps[%d]", year)]))
	}
	at := savedAs(t, "at.json", fmt.Appendf(nil, `{"lnR0":%v,"M":%v,"L50":%v,"slope":%v,"rho":%v,"eps":[%s]}`,
		m["lnR0"], m["M"], m["L50"], m["slope"], m["rho"], strings.Join(eps, ",")))
	var got [2]risks
	runJSON(t, &got[0], "risk", "zone1a", "--catch", "1500", "--mode-only")
	runJSON(t, &got[1], "risk", "zone1a", "--catch", "1500", "--at", at)
	for _, r := range got {
		l := r.Risk[0]
		if start := l.TotalBiomass[0]; start.Q05 != start.Q95 || start.Median != l.Deterministic.TotalBiomass[0] {
			t.Errorf("the futures start from %+v", start)
		}
		if p := l.TotalBiomassLower; p <= 0.05 || p >= 0.95 || p != got[0].Risk[0].TotalBiomassLower || r.Warnings[0] != onePoint || r.Diagnostics != nil {
			t.Errorf("risk %v, warnings %q, diagnostics %v", p, r.Warnings, r.Diagnostics)
		}
	}

	folder := filepath.Join(t.TempDir(), "stock")
	run(t, "export", "zone1a", "--out", folder)
	if out, _, code := run(t, "assess", folder, "--at", at, "--json"); code != 0 || strings.Contains(out, string(os.PathSeparator)+"stock") {
		t.Errorf("exit %d, or a path in %s", code, out)
	}
}

func TestASizeLimitInAnotherUnitDrawsAWarning(t *testing.T) {
	for size, want := range map[string]bool{"5.2": true, "520": true, "52": false, "0": false} {
		_, errs, code := run(t, "risk", "zone1a", "--mode-only", "--catch", "500", "--max-size", "0", "--min-size", size)
		if code != 0 || strings.Contains(errs, "Check its unit") != want {
			t.Errorf("%s: exit %d: %s", size, code, errs)
		}
	}
}

func TestAgesBelowTheTaggedSizesAreDoubted(t *testing.T) {
	text := "size,increment\n"
	for i := range 40 { // growth that falls as a power of size has no limit at small sizes
		size := 60 + float64(i)
		text += fmt.Sprintf("%g,%.3f\n", size, 4e4/(size*size)*(1+0.3*float64(i-20)*float64(i-20)/400)+0.3*float64(i%3-1))
	}
	tags := growthFile(t, "tags.csv", text)
	out, errs, _ := run(t, "growth", "fit", tags, "--curve", "doseResponse")
	if !strings.Contains(errs, "No animal under 60") || !strings.Contains(out, "There is no size at age") {
		t.Errorf("output %s, errors %s", out, errs)
	}
	out, errs, _ = run(t, "growth", "fit", tags, "--curve", "doseResponse", "--start-size", "60")
	if strings.Contains(errs, "No animal under") || !strings.Contains(out, "Size at age on") {
		t.Errorf("from a tagged size: output %s, errors %s", out, errs)
	}
}

func TestAgesDoNotDependOnTheUnitOfTheTags(t *testing.T) {
	var ages []float64
	for unit, mm := range map[string]float64{"mm": 1, "cm": 10} {
		text := "size_" + unit + ",increment_" + unit + "\n"
		for i := range 30 {
			size := 10 + 3*float64(i)
			text += fmt.Sprintf("%g,%g\n", size/mm, (0.2*(120-size)+float64(i%3-1))/mm)
		}
		var got struct {
			Fits []struct{ AgeAtLegalSize struct{ Age float64 } }
		}
		runJSON(t, &got, "growth", "fit", growthFile(t, "tags.csv", text), "--curve", "vonBertalanffy", "--legal-size", fmt.Sprint(90/mm))
		ages = append(ages, got.Fits[0].AgeAtLegalSize.Age)
	}
	if math.Abs(ages[0]-ages[1]) > 1e-4 || ages[0] < 6 {
		t.Errorf("ages %v", ages)
	}
}

func TestAnEditedExportIsWarnedOfAsItNowIs(t *testing.T) {
	dir := t.TempDir()
	run(t, "export", "zone1a", "--out", dir)
	path := filepath.Join(dir, "settings.csv")
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	slow := strings.NewReplacer("k,0.1006", "k,0.005", "k_se,0.0426", "k_se,0.0001", "linf_se,15", "linf_se,1").Replace(string(text))
	if err := os.WriteFile(path, []byte(slow), 0o644); err != nil {
		t.Fatal(err)
	}
	_, errs, _ := run(t, "assess", dir, "--mode-only")
	if strings.Contains(errs, "curve for Maine") || !strings.Contains(errs, "counts as mature") || !strings.Contains(errs, "too wide") {
		t.Errorf("warnings: %s", errs)
	}
}
