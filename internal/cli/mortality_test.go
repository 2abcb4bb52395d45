package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"echino/internal/core/mortality/sizefreq"
	"echino/internal/core/mortality/survey"
	"echino/internal/testkit"
)

// mortalityExample writes one of the example tables to a file.
func mortalityExample(t *testing.T, name string) string {
	t.Helper()
	out, errs, code := run(t, "mortality", "example", name)
	path := filepath.Join(t.TempDir(), name+".csv")
	if err := os.WriteFile(path, []byte(out), 0o600); err != nil || code != 0 {
		t.Fatal(err, errs)
	}
	return path
}

func TestMortalitySizesRecoversTheExampleInTwoSteps(t *testing.T) {
	type estimates map[string]struct{ Value, SE float64 }
	var got struct {
		Estimates estimates
		Fished    struct{ Estimates estimates }
	}
	runJSON(t, &got, "mortality", "sizes", mortalityExample(t, "sizes"), "--tags", mortalityExample(t, "tags"),
		"--fished", mortalityExample(t, "fished"), "--legal-size", "76")
	got.Estimates["F"] = got.Fished.Estimates["F"]
	for name, truth := range map[string]float64{"muL": 120, "sigmaL": 11, "muK": 0.3, "Z": 0.1, "F": 0.3} {
		testkit.Near(t, name, got.Estimates[name].Value, truth, 2*got.Estimates[name].SE)
	}
}

func TestMortalitySizesSaysWhatEachKindOfDataGives(t *testing.T) {
	sizes, tags := mortalityExample(t, "sizes"), mortalityExample(t, "tags")
	for want, args := range map[string][]string{
		"only the ratio muK/Z":          {sizes},
		"give growth but not mortality": {"--tags", tags},
		"Natural mortality, a year":     {sizes, "--fix", "muK=0.3", "--free", "sigmaK"},
	} {
		if out, errs, code := run(t, append([]string{"mortality", "sizes"}, args...)...); code != 0 || !strings.Contains(out, want) {
			t.Errorf("want %q, got exit %d: %s%s", want, code, out, errs)
		}
	}
}

func TestMortalitySizesFitsThePublicFiles(t *testing.T) {
	naples, pisco := testkit.Shared(t, "data/public/sizes/naples-reef-urchins.csv"), testkit.Shared(t, "data/public/sizes/pisco-urchins.csv")
	tags := testkit.Shared(t, "data/public/tags/red-urchin.csv")
	for _, c := range []struct {
		file, where string
		n           float64
	}{
		{naples, "COMMON_NAME=Red Urchin", 3563}, {naples, "COMMON_NAME=Purple Urchin", 3510}, {pisco, "classcode=MESFRAAD", 20412},
	} {
		var r sizefreq.Result
		runJSON(t, &r, "mortality", "sizes", c.file, "--where", c.where)
		if _, ok := r.Estimates[sizefreq.MuKOverZ]; !ok || r.Sizes.N != c.n {
			t.Errorf("%s: %v animals, %+v", c.where, r.Sizes.N, r.Estimates)
		}
	}
	if _, errs, code := run(t, "mortality", "sizes", naples); code != 0 || !strings.Contains(errs, "2 species, which are pooled") {
		t.Errorf("exit %d: %s", code, errs)
	}
	joint := []string{"mortality", "sizes", pisco, "--where", "classcode=MESFRAAD", "--tags", tags}
	refused(t, joint, "different units", "10 for cm to mm")
	var r sizefreq.Result
	runJSON(t, &r, append(joint, "--size-factor", "10")...)
	if r.Estimates[sizefreq.Z].Status != sizefreq.Estimated || !strings.Contains(strings.Join(r.Warnings, " "), "fits the sizes poorly") {
		t.Errorf("%+v, %q", r.Estimates, r.Warnings)
	}
}

func TestMortalitySurveysTakesCurvesOrTags(t *testing.T) {
	args := []string{"mortality", "surveys", mortalityExample(t, "densities"), mortalityExample(t, "survey-sizes"), "--draws", "300"}
	var r survey.Result
	runJSON(t, &r, append(args, "--curves", mortalityExample(t, "curves"))...)
	for i, area := range survey.Studies() {
		testkit.Near(t, area.Name, r.Areas[i].M.Mean, area.M, 3*r.Areas[i].M.SD)
	}
	out, errs, code := run(t, append(args, "--tags", mortalityExample(t, "tags"), "--curve", "vonBertalanffy", "--where", "area=Tofino")...)
	if code != 0 || !strings.Contains(out, "Tofino") || !strings.Contains(out, "von Bertalanffy") || strings.Contains(out, "Overall") {
		t.Errorf("exit %d: %s%s", code, out, errs)
	}
	refused(t, args, "needs a growth curve", "--curves")
}

func TestMortalityPlanAndRecoveryReportEveryRow(t *testing.T) {
	var plans struct {
		Cases []struct {
			Design    struct{ Sizes, Tags int }
			Estimates map[string]struct{ Truth float64 }
		}
	}
	runJSON(t, &plans, "mortality", "plan", "--case", "200-30", "--sizes", "150", "--truth", "Z=0.2", "--replicates", "3")
	if c := plans.Cases[0]; c.Design.Sizes != 150 || c.Design.Tags != 30 || c.Estimates["Z"].Truth != 0.2 {
		t.Errorf("%+v", c)
	}
	if out, _, _ := run(t, "mortality", "plan", "--replicates", "2"); !strings.Contains(out, "-12.5 (13.8)") && !strings.Contains(out, "−12.5 (13.8)") {
		t.Errorf("the paper's figures are missing from %s", out)
	}
	if out, _, _ := run(t, "mortality", "recovery", "--replicates", "2", "--draws", "100"); !strings.Contains(out, "Alert Bay") || !strings.Contains(out, "Overall") {
		t.Error(out)
	}
}

func TestMortalityCommandsRefuseBadInput(t *testing.T) {
	sizes, densities, curves := mortalityExample(t, "sizes"), mortalityExample(t, "densities"), mortalityExample(t, "curves")
	for want, args := range map[string][]string{
		"expected one table of sizes": {"sizes"},
		`no parameter "Q"`:            {"sizes", sizes, "--fix", "Q=1"},
		"not a finite number":         {"sizes", sizes, "--fix", "Z=NaN"},
		"needs a legal size":          {"sizes", sizes, "--fished", sizes},
		"Add --tags FILE":             {"sizes", sizes, "--tag-size", "x"},
		"cannot be multiplied":        {"sizes", sizes, "--size-factor", "-1"},
		"--fished-size":               {"sizes", sizes, "--fished", densities},
		"sizes measured in each":      {"surveys", densities, "--curves", curves},
		`no case "cod"`:               {"plan", "--case", "cod"},
		"number of tags is 3":         {"plan", "--tags", "3"},
		"no example table":            {"example"},
	} {
		refused(t, append([]string{"mortality"}, args...), want)
	}
}
