package infer

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"testing"

	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/testkit"
)

func TestMinimizeRosenbrock(t *testing.T) {
	f := Numeric(func(x []float64) (sum float64) {
		for i := 1; i < len(x); i++ {
			across, along := x[i]-x[i-1]*x[i-1], 1-x[i-1]
			sum += 100*across*across + along*along
		}
		return sum
	})
	m := Minimize(f, []float64{-1.2, 1, 3}, Search{})
	for _, x := range m.X {
		testkit.Near(t, "x", x, 1, 1e-4)
	}
	if !m.Converged {
		t.Errorf("not converged: %+v", m)
	}
}

func TestMinimizeStaysInTheSupport(t *testing.T) {
	f := Numeric(func(x []float64) float64 { return 50*x[0] - math.Log(x[0]) })
	testkit.Near(t, "x", Minimize(f, []float64{0.7}, Search{}).X[0], 0.02, 1e-6)
	if m := Minimize(f, []float64{-1}, Search{}); m.Converged || !math.IsInf(m.Value, 1) {
		t.Errorf("from outside the support: %+v", m)
	}
}

// known has x0 ~ N(1, 3²), x1 given x0 ~ N(x0/10, 0.05²), and e^x2 ~ Gamma(2, 1).
var known = Func(func(x, grad []float64) float64 {
	a, b := (x[0]-1)/3, (x[1]-x[0]/10)/0.05
	if grad != nil {
		grad[0], grad[1], grad[2] = a/3-b/0.5, b/0.05, math.Exp(x[2])-2
	}
	return (a*a+b*b)/2 + math.Exp(x[2]) - 2*x[2]
})

func TestCovariance(t *testing.T) {
	c, ok := Covariance(known, []float64{1, 0.1, math.Ln2})
	if !ok {
		t.Fatal("not positive definite")
	}
	for i, want := range []float64{9, 0.9, 0, 0.9, 0.0925, 0, 0, 0, 0.5} {
		testkit.Near(t, "covariance", c[i/3][i%3], want, 1e-6)
	}
	saddle := Numeric(func(x []float64) float64 { return x[0]*x[0] - x[1]*x[1] })
	if c, ok := Covariance(saddle, []float64{0, 0}); ok || !(c[1][1] > 0) {
		t.Errorf("at a saddle: %v, %v", c, ok)
	}
}

func TestSamplersRecoverAKnownDensity(t *testing.T) {
	const n = 20000
	mode := Minimize(known, []float64{0, 0, 0}, Search{}).X
	covariance, _ := Covariance(known, mode)
	r := rng.New(1, "test")

	cold := &Chain{X: []float64{8, -2, 2}} // no metric, and far from the mode
	NUTS{}.Warm(known, cold, r, nil)
	walker := NewChain(known, r, mode, covariance)
	Metropolis{}.Warm(known, walker, r, 2000)
	for name, draws := range map[string]Draws{
		"NUTS":       NUTS{}.Sample(known, cold, r, n, nil),
		"Metropolis": Metropolis{Thin: 20}.Sample(known, walker, r, n, nil),
	} {
		// The log of a Gamma(2, 1) has mean ψ(2) and variance ψ′(2).
		for i, want := range [][2]float64{{1, 3}, {0.1, math.Sqrt(0.0925)}, {0.4227843, math.Sqrt(0.6449341)}} {
			x := draws.Columns[i]
			d := Diagnose([][]float64{x})
			if d.BulkESS < n/4 || !d.Converged() {
				t.Errorf("%s: %+v", name, d)
			}
			testkit.Near(t, name+" mean", stats.Mean(x), want[0], 4*want[1]/math.Sqrt(d.BulkESS))
			testkit.Close(t, name+" SD", stats.SD(x), want[1], 0.03)
		}
		testkit.Near(t, name+" 5% point", math.Exp(stats.Quantile(draws.Columns[2], 0.05)), 0.3553615, 0.03)
	}
}

// Two half-normals, with SDs 1 and 0.03, meet at zero. Plain leapfrog steps
// that suit the first cannot turn in the second.
func TestNUTSTurnsAtASteepWall(t *testing.T) {
	const steep, n = 0.03, 40000
	wall := Func(func(x, grad []float64) float64 {
		precision := 1.0
		if x[0] < 0 {
			precision = 1 / (steep * steep)
		}
		grad[0], grad[1] = precision*x[0], x[1]
		return (precision*x[0]*x[0] + x[1]*x[1]) / 2
	})
	draws := NUTS{}.Sample(wall, &Chain{X: []float64{1, 0}, Step: 0.6}, rng.New(1, "wall"), n, nil)
	x, inside := draws.Columns[0], 0.0
	for _, v := range x {
		if v < 0 {
			inside++
		}
	}
	testkit.Near(t, "mean", stats.Mean(x), math.Sqrt(2/math.Pi)*(1-steep), 4*stats.SD(x)/math.Sqrt(Diagnose([][]float64{x}).BulkESS))
	testkit.Close(t, "share in the wall", inside/n, steep/(1+steep), 0.2)
	if draws.Divergences > 0 {
		t.Errorf("%d divergences", draws.Divergences)
	}
}

func TestDecouple(t *testing.T) {
	covariance, symmetric := [][]float64{{4, 1, 0.5}, {1, 2, -0.3}, {0.5, -0.3, 1}}, [][]float64{{1, -1, 0}, {-1, 2, 3}, {0, 3, -5}}
	directions, duals, _ := Decouple(covariance, symmetric)
	precision, _ := Invert(covariance)
	white, diagonal := sandwich(directions, precision), sandwich(directions, symmetric)
	for i, row := range identity(3) {
		for j, want := range row {
			testkit.Near(t, "precision", white[i][j], want, 1e-9)
			testkit.Near(t, "dual", dot(duals[i], directions[j]), want, 1e-9)
			testkit.Near(t, "off the diagonal", diagonal[i][j]*(1-want), 0, 1e-7)
		}
	}
}

func TestDivergencesAreCounted(t *testing.T) {
	c := &Chain{X: []float64{1, 0.1, 0.5}, Step: 50}
	if d := (NUTS{}).Sample(known, c, rng.New(1, "test"), 50, nil); d.Divergences < 40 {
		t.Errorf("%d divergences with far too long a step", d.Divergences)
	}
}

func TestDiagnoseFlagsBadChains(t *testing.T) {
	r := rng.New(1, "test")
	noise := func(mean, sd float64) []float64 {
		x := make([]float64, 1000)
		for i := range x {
			x[i] = mean + sd*r.NormFloat64()
		}
		return x
	}
	if d := Diagnose([][]float64{noise(0, 1), noise(0, 1)}); !d.Converged() || math.Abs(d.BulkESS-2000) > 300 {
		t.Errorf("independent draws: %+v", d)
	}
	for name, other := range map[string][]float64{"shifted": noise(1, 1), "wider": noise(0, 3), "stuck": noise(0, 0), "NaN": noise(math.NaN(), 1)} {
		if d := Diagnose([][]float64{noise(0, 1), other}); d.Rhat < 1.05 || !stats.Finite(d.Rhat, d.BulkESS, d.TailESS) {
			t.Errorf("%s: %+v", name, d)
		}
	}
}

func TestDiagnoseMatchesPosterior(t *testing.T) {
	read := func(name string) [][]string {
		rows, err := csv.NewReader(bytes.NewReader(testkit.Read(t, testkit.Shared(t, "data/public/chains/"+name)))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		return rows
	}
	number := func(text string) float64 {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
	draws := read("eight-schools.csv")
	for _, want := range read("eight-schools-diagnostics.csv")[1:] {
		chains := make([][]float64, 4)
		for _, row := range draws[1:] {
			c := int(number(row[slices.Index(draws[0], ".chain")])) - 1
			chains[c] = append(chains[c], number(row[slices.Index(draws[0], want[0])]))
		}
		d := Diagnose(chains)
		// The two draws beside the median tie when folded, and rounding decides their
		// ranks. The table is from unrounded draws, which moves R-hat by up to 3e-4.
		testkit.Near(t, want[0]+" R-hat", d.Rhat, number(want[3]), 3e-4)
		if want[0] == "theta[2]" { // what posterior 1.4.0 gives for the file as it is
			testkit.Near(t, "R-hat", d.Rhat, 1.015096214, 1e-9)
		}
		testkit.Close(t, want[0]+" bulk ESS", d.BulkESS, number(want[5]), 1e-8)
		testkit.Close(t, want[0]+" tail ESS", d.TailESS, number(want[6]), 1e-8)
	}
}
