package lefkovitch

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"echino/internal/core/growth"
	"echino/internal/core/growth/example"
	"echino/internal/core/growth/transition"
	"echino/internal/fault"
	"echino/internal/table"
	"echino/internal/testkit"
	"echino/internal/testkit/unrelated"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func read(text string) ([][]float64, error) {
	t, err := table.Read("matrix.csv", []byte(text))
	if err != nil {
		return nil, err
	}
	f, err := Read(t, false)
	return f.Values, err
}

func analyse(t *testing.T, a [][]float64) Analysis {
	t.Helper()
	res, err := Analyse(a)
	if err != nil {
		t.Fatal(err)
	}
	return res
}

// The eigenvalues are those of R's eigen.
func TestPublicMatrices(t *testing.T) {
	for name, lambda := range map[string]float64{"teasel": 2.334006, "whale": 1.025441, "hudsonia_A85": 0.959344, "tortoise_med.high": 0.958059} {
		a, err := read(string(testkit.Read(t, testkit.Shared(t, "data/public/matrices/"+name+".csv"))))
		if err != nil {
			t.Fatal(err)
		}
		res := analyse(t, a)
		testkit.Near(t, name+" λ", res.Lambda, lambda, 5e-7)
		testkit.Near(t, name+" elasticities", floats.Sum(slices.Concat(res.Elasticity...)), 1, 1e-9)
		if name == "whale" && res.Reproductive[3] != 0 {
			t.Errorf("whales past breeding have a reproductive value of %g", res.Reproductive[3])
		}
	}
}

func TestClosedForm(t *testing.T) {
	m, err := NewModel([][]float64{{1, 4}, {0.5, 0}}, Start{Numbers: []float64{1, 0}, Years: 3})
	if err != nil {
		t.Fatal(err)
	}
	got := slices.Concat([]float64{m.Lambda}, m.Stable, m.Reproductive, m.Sensitivity[1], m.Projection[3].Numbers)
	if want := []float64{2, 0.8, 0.2, 1, 2, 4.0 / 3, 1.0 / 3, 5, 1.5}; !floats.EqualApprox(got, want, 1e-9) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSensitivitiesAreDerivatives(t *testing.T) {
	a, _ := read(example.Matrix)
	res := analyse(t, a)
	for i, row := range a {
		for j, rate := range row {
			row[j] += 1e-7
			testkit.Near(t, "sensitivity", res.Sensitivity[i][j], (analyse(t, a).Lambda-res.Lambda)/1e-7, 1e-5)
			row[j] = rate
		}
	}
}

func TestAnyMatrixGivesEigenvectorsOrAClearError(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 6).Draw(t, "classes")
		a := rapid.SliceOfN(rapid.SliceOfN(rapid.SampledFrom([]float64{0, 0, 0, 0.01, 0.5, 0.8, 1, 300}), n, n), n, n).Draw(t, "matrix")
		res, err := Analyse(a)
		if fault.Is(err) {
			return
		}
		for i, row := range a {
			right := floats.Dot(row, res.Stable)/res.Lambda - res.Stable[i]
			left := (floats.Dot(Transpose(a)[i], res.Reproductive)/res.Lambda - res.Reproductive[i]) / floats.Max(res.Reproductive)
			if !(math.Abs(right) < 1e-6 && math.Abs(left) < 1e-6) {
				t.Fatalf("%+v", res)
			}
		}
		if res.Elasticity != nil && !(math.Abs(floats.Sum(slices.Concat(res.Elasticity...))-1) < 1e-6) {
			t.Fatalf("%+v", res)
		}
	})
}

func TestOddMatricesAreExplained(t *testing.T) {
	for text, want := range map[string]string{
		"0,2\n0.5,0\n":     "periodic",
		"0.8,0\n0,0.8\n":   "share the same λ",
		"0,0\n0.5,0\n":     "λ is zero",
		"0,2\n-0.5,0\n":    "row 2",
		"0,2,1\n0.5,0,0\n": "2 rows",
	} {
		var res Analysis
		a, err := read(text)
		if err == nil {
			res, err = Analyse(a)
		}
		if fault.Is(err) {
			res.Warnings = []string{err.Error()}
		}
		if !strings.Contains(strings.Join(res.Warnings, " "), want) {
			t.Errorf("%q: %v (%v)", text, res.Warnings, err)
		}
	}
}

func abalone(vitals Vitals) (Population, error) {
	return NewPopulation(Request{Vitals: vitals, Growth: transition.Request{
		Source: transition.Source{Estimate: example.RedAbalone}, Method: transition.SemiEmpirical,
		Classes: growth.Classes{Edges: []float64{0, 50, 100, 150, 200, 250}},
	}}, nil)
}

// If no rate depends on size, λ is survival plus fecundity whatever the growth.
func TestGrowthDoesNotMatterWhenRatesAreLevel(t *testing.T) {
	p, err := abalone(Vitals{Survival: []float64{0.8}, Fecundity: []float64{0.3}})
	if err != nil || len(p.ByClasses) != 11 {
		t.Fatalf("%d numbers of classes (%v)", len(p.ByClasses), err)
	}
	for _, r := range p.ByClasses {
		testkit.Near(t, "lower λ", r.Lower, 1.1, 1e-9)
		testkit.Near(t, "upper λ", r.Upper, 1.1, 1e-9)
		testkit.Near(t, "elasticity to fecundity", r.Fecundity, 0.3/1.1, 1e-9)
		testkit.Close(t, "numbers", r.FinalTotal, 1000*math.Pow(1.1, 20), 1e-9)
	}
}

func TestFasterGrowthToMaturityRaisesLambda(t *testing.T) {
	p, err := abalone(Vitals{Survival: []float64{0.5, 0.7, 0.8, 0.8, 0.8}, Fecundity: []float64{2}, MatureSize: 125})
	if err != nil {
		t.Fatal(err)
	}
	if !(p.Slow.Lambda < p.Lambda && p.Lambda < p.Fast.Lambda) || !slices.Equal(p.Matrix[0][1:], []float64{0, 1, 2, 2}) {
		t.Errorf("λ is %g, %g and %g, with the top row %v", p.Slow.Lambda, p.Lambda, p.Fast.Lambda, p.Matrix[0])
	}
	testkit.Near(t, "λ on the same five classes", p.ByClasses[3].Lambda, p.Lambda, 1e-12)
	testkit.Near(t, "survivors of the second class", p.Matrix[1][1]+p.Matrix[2][1], 0.7, 1e-12)
	if _, err := abalone(Vitals{Survival: []float64{0.5, 0.7}, Fecundity: []float64{2}}); !fault.Is(err) {
		t.Errorf("two survivals for five classes: %v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(example.Matrix)
	f.Add("from;a;b\na;0;0,5\nb;2;0\n")
	f.Fuzz(func(t *testing.T, text string) {
		a, err := read(text)
		var m Model
		if err == nil {
			m, err = NewModel(a, Start{})
		}
		if err == nil {
			_, err = json.Marshal(m) // refuses NaN and infinities
		}
		if err != nil && !fault.Is(err) {
			t.Fatal(err)
		}
	})
}

func TestAnUnrelatedColumnNeverMisleadsInSilence(t *testing.T) {
	tables := []string{"a,b,c\n0,1.5,3\n0.4,0.5,0\n0,0.3,0.8\n", "from,a,b\na,0,0.5\nb,2,0\n"}
	unrelated.Check(t, tables, nil, func(t *table.Table) (unrelated.Result, error) {
		f, err := Read(t, false)
		return unrelated.Of(f.Values, nil, f.Reading), err
	})
}
