package growth

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"echino/internal/testkit"
)

func bertalanffy(linf, k float64) Estimate {
	return Estimate{Curve: Curve{Bertalanffy, [3]float64{linf, k}}}
}

var (
	fiveCM     = Classes{Edges: []float64{0, 5, 10, 15, 20, 25}}
	fiftyMM    = Classes{Edges: []float64{0, 50, 100, 150, 200, 250}}
	redAbalone = Estimate{Curve: Curve{Gaussian, [3]float64{22, 62, 70.2}}, Margin: 0.12}
)

// The matrices are those of Rogers-Bennett and Rogers (2006), by number. In each,
// an animal stays or moves up one class, so the diagonal settles the rest.
func TestPublishedMatrices(t *testing.T) {
	for _, c := range []struct {
		number    int
		curve     Estimate
		classes   Classes
		diagonal  []float64
		tolerance float64
	}{
		{6, bertalanffy(25, 0.1), fiveCM, []float64{.58, .68, .79, .89, 1}, 0.01},
		{8, bertalanffy(25, 0.1), Classes{[]float64{0, 3.5, 7, 10.5, 14, 17.5}, true}, []float64{.35, .46, .56, .67, .77}, 0.01},
		{9, bertalanffy(25.2, 0.1), Classes{Edges: []float64{0, 4.2, 8.4, 12.6, 16.8, 21, 25.2}}, []float64{.48, .58, .69, .79, .90, 1}, 0.01},
		{10, bertalanffy(25, 0.1), Classes{Edges: []float64{0, 4, 8, 12, 18.5, 25}}, []float64{.45, .55, .66, .89, 1}, 0.01},
		{11, bertalanffy(25, 0.2), fiveCM, []float64{.11, .33, .55, .77, 1}, 0.01},
		{15, redAbalone, fiftyMM, []float64{.60, .58, .75, .93, 1}, 0.01},
		// The printed matrix 19 does not follow from its parameters; these values do.
		{19, Estimate{Curve: Curve{Gaussian, [3]float64{20.7, 37.8, 80.7}}}, fiftyMM, []float64{.588, .644, .817, .941, 1}, 0.0006},
	} {
		for k, row := range c.curve.SemiEmpirical(c.classes, 0) {
			want := make([]float64, len(row)+1)
			want[k], want[k+1] = c.diagonal[k], 1-c.diagonal[k]
			for j, p := range row {
				testkit.Near(t, fmt.Sprintf("matrix %d, from %d to %d", c.number, k+1, j+1), p, want[j], c.tolerance)
			}
		}
	}
}

// This is the paper's matrix 13, with the first three columns worked exactly.
func TestJumpsOverSeveralClasses(t *testing.T) {
	want := [][]float64{{0, .95, .05, 0, 0}, {0, 0, 1, 0, 0}, {0, 0, .30, .70, 0}, {0, 0, 0, .65, .35}, {0, 0, 0, 0, 1}}
	for k, row := range bertalanffy(25, 0.3).SemiEmpirical(fiveCM, 0) {
		for j, p := range row {
			testkit.Near(t, fmt.Sprintf("from %d to %d", k+1, j+1), p, want[k][j], 0.005)
		}
	}
}

// The paper's matrix 16 scales the element by the 12%, to 0.40 ± 0.05. The exact
// limits, from R's uniroot, follow from the size that just reaches 50 mm.
func TestLimitsOfRedAbalone(t *testing.T) {
	lower, upper := redAbalone.Limits(fiftyMM)
	testkit.Near(t, "lower limit", lower[0][1], 0.3540472, 1e-5)
	testkit.Near(t, "upper limit", upper[0][1], 0.4384895, 1e-5)
}

func TestALimitCanComeFromInsideTheBand(t *testing.T) {
	e := bertalanffy(25, 0.3)
	e.Margin = 0.5
	_, upper := e.Limits(fiveCM)
	// At a share g of the way to L∞ a year, size L ends at L + g·(25 − L).
	slow, fast := -0.5*math.Expm1(-0.3), -1.5*math.Expm1(-0.3)
	testkit.Near(t, "slow growth", e.SemiEmpirical(fiveCM, -1)[1][2], (10-(10-25*slow)/(1-slow))/5, 1e-9)
	testkit.Near(t, "fast growth", e.SemiEmpirical(fiveCM, 1)[1][2], ((15-25*fast)/(1-fast)-5)/5, 1e-9)
	testkit.Near(t, "upper limit", upper[1][2], 1, 1e-9)
}

func TestCounting(t *testing.T) {
	matrix, animals := Counted([]Return{
		{1, 1, 1}, {4, 2, 1}, {4, 7, 1}, {2, 4, 2}, // the last grows by 2 in a year
		{5.5, -1, 1}, {7, 1, 1},
		{24, 9, 1},
		{12, 1, 0.1}, {12, 9, 3}, // not at liberty for about a year
	}, fiveCM)
	want := [][]float64{{0.5, 0.25, 0.25, 0, 0}, {0.5, 0.5, 0, 0, 0}, {0, 0, 0, 0, 0}, {0, 0, 0, 0, 0}, {0, 0, 0, 0, 1}}
	if !slices.EqualFunc(matrix, want, slices.Equal) || !slices.Equal(animals, []int{4, 2, 0, 0, 1}) {
		t.Errorf("got %v from %v animals", matrix, animals)
	}
}
