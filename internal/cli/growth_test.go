package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"echino/internal/core/growth/example"
	"echino/internal/testkit"
)

func growthFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

type fittedCurves struct {
	N    int
	Fits []struct {
		Curve          string
		Parameters     map[string]*float64
		NLL, AIC, DIC  float64
		Rhat           float64
		AgeAtLegalSize struct{ Age, Lower, Upper float64 }
	}
	Warnings []string
}

func TestGrowthFitRanksTheCurves(t *testing.T) {
	var got fittedCurves
	runJSON(t, &got, "growth", "fit", testkit.Shared(t, "data/public/tags/abalone-black-island.csv"))
	if got.N != 108 || len(got.Fits) != 5 || got.Fits[0].Curve != "inverseLogistic" || got.Fits[4].Curve != "vonBertalanffy" {
		t.Fatalf("got %+v", got)
	}
	testkit.Near(t, "best likelihood", got.Fits[0].NLL, 277.012, 0.001)
	testkit.Near(t, "L∞", *got.Fits[4].Parameters["linf"], 173.97, 0.005)
}

func TestGrowthFitSaysThatBonitoHasNoAsymptote(t *testing.T) {
	args := []string{"growth", "fit", testkit.Shared(t, "data/public/tags/bonito.csv"), "--curve", "vonBertalanffy"}
	var got fittedCurves
	runJSON(t, &got, args...)
	if out, errs, _ := run(t, args...); got.Fits[0].Parameters["linf"] != nil || !strings.Contains(out, "no finite L∞") || !strings.Contains(errs, "no finite L∞") {
		t.Errorf("got %+v\n%s%s", got, out, errs)
	}
}

// From Table 2 of Zhang et al. (2008), Alert Bay urchins reach 90 mm at 15.5 years.
func TestGrowthFitBayesianForOneGroup(t *testing.T) {
	var got fittedCurves
	runJSON(t, &got, "growth", "fit", growthFile(t, "tags.csv", example.Tags()), "--where", "area=Alert Bay", "--curve", "tanaka", "--bayes", "--draws", "300", "--legal-size", "90")
	f := got.Fits[0]
	if age := f.AgeAtLegalSize; got.N != 540 || f.DIC == 0 || f.Rhat < 0.99 || f.Rhat > 1.01 || !(age.Lower < 15.5 && 15.5 < age.Upper) {
		t.Errorf("got %+v", got)
	}
}

type builtMatrix struct {
	Method        string
	Matrix, Lower [][]float64
	Lefkovitch    struct{ Lambda float64 }
}

func TestGrowthMatrixOfMaine(t *testing.T) {
	for tolerance, source := range map[float64][]string{
		1e-7:  {"--linf", "100", "--linf-se", "15", "--k", "0.1006", "--k-se", "0.0426", "--correlation", "-0.9412"},
		0.001: {"--sites", growthFile(t, "sites.csv", example.MaineSites), "--linf", "100", "--linf-cv", "0.15"},
	} {
		var got builtMatrix
		runJSON(t, &got, append([]string{"growth", "matrix", "--stock", "zone1a"}, source...)...)
		for j, p := range testkit.Expected(t).GrowthFirstRow {
			testkit.Near(t, source[0], got.Matrix[0][j], p, tolerance)
		}
	}
}

func TestOneGrowthCommandReadsWhatAnotherWrites(t *testing.T) {
	tags := growthFile(t, "jaws.csv", example.Jaws())
	fit, _, _ := run(t, "growth", "fit", tags, "--curve", "tanaka", "--json")
	model := []string{"growth", "matrix", "--edges", "10,30,60,90,130", "--survival", "0.9", "--fecundity", "0,0,0.5,1"}
	var direct, saved builtMatrix
	runJSON(t, &direct, append(model, "--tags", tags, "--curve", "tanaka")...)
	runJSON(t, &saved, append(model, "--fit", growthFile(t, "fit.json", fit))...)
	csv, _, _ := run(t, append(model, "--tags", tags, "--curve", "tanaka", "--csv")...)
	var analysis struct {
		Lambda                                float64
		StableDistribution, ReproductiveValue []float64
		Sensitivity, Elasticity               [][]float64
	}
	runJSON(t, &analysis, "matrix", growthFile(t, "matrix.csv", csv))
	if direct.Method != "spread" || direct.Lower == nil || direct.Lefkovitch.Lambda < 0.9 ||
		len(analysis.StableDistribution)+len(analysis.ReproductiveValue)+len(analysis.Sensitivity)+len(analysis.Elasticity) != 16 {
		t.Errorf("got %+v and %+v", direct, analysis)
	}
	testkit.Near(t, "λ from the saved fit", saved.Lefkovitch.Lambda, direct.Lefkovitch.Lambda, 1e-12)
	testkit.Near(t, "λ from the CSV file", analysis.Lambda, direct.Lefkovitch.Lambda, 1e-12)
}

func TestGrowthTablesAreReadable(t *testing.T) {
	for want, args := range map[string][]string{
		"outlier, dropped":  {"growth", "matrix", "--sites", growthFile(t, "sites.csv", example.MaineSites)},
		"with slow growth":  {"growth", "matrix", "--curve", "gaussian", "--parameters", "a=22,mu=62,sigma=70.2", "--margin", "0.12", "--survival", "0.8", "--fecundity", "1"},
		"λ = 2.000000":      {"matrix", growthFile(t, "matrix.csv", "1,4\n0.5,0\n")},
		"Age at size 90: 1": {"growth", "fit", growthFile(t, "jaws.csv", example.Jaws()), "--legal-size", "90", "--curve", "tanaka"},
	} {
		if out, errs, code := run(t, args...); code != 0 || !strings.Contains(out, want) {
			t.Errorf("%v: exit %d\n%s%s", args, code, out, errs)
		}
	}
}

func TestGrowthCommandsExplainBadInput(t *testing.T) {
	refused(t, []string{"growth", "fit", growthFile(t, "few.csv", "l1,l2\n50,60\n55,62\n")}, "few.csv", "too few animals")
	refused(t, []string{"growth", "fit", growthFile(t, "same.csv", "l1,l2\n"+strings.Repeat("50,60\n", 9))}, "same size")
	refused(t, []string{"growth", "fit", growthFile(t, "odd.csv", "a,b\n50,60\n")}, "odd.csv", "--size")
	refused(t, []string{"growth", "matrix"}, "--tags")
	inCM := growthFile(t, "cm.csv", "size (cm),increment\n3,1.1\n4,0.8\n5,0.8\n6,0.5\n7,0.4\n8,0.1\n")
	refused(t, []string{"growth", "matrix", "--tags", inCM, "--stock", "zone1a"}, "the tags are in cm")
	refused(t, []string{"growth", "matrix", "--linf", "100", "--k", "-1"}, "parameter k")
	refused(t, []string{"growth", "matrix", "--linf", "100", "--k", "0.1", "--bayes"}, "does not go with")
	refused(t, []string{"growth", "matrix", "--linf", "100", "--k", "0.1", "--method", "counting"}, "needs tag returns")
	refused(t, []string{"matrix", growthFile(t, "wide.csv", "0,2,1\n0.5,0,0\n")}, "wide.csv")
}
