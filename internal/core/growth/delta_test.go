package growth

import (
	"math"
	"strings"
	"testing"

	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/testkit"
)

// The values come from an independent implementation, to seven figures.
func TestFirstRowOfTheMaineMatrix(t *testing.T) {
	matrix := Maine.DeltaMatrix(40.5, 1, 61)
	for j, p := range testkit.Expected(t).GrowthFirstRow {
		testkit.Near(t, "first row", matrix[0][j], p, 1e-6*p+2e-16)
	}
	for _, row := range matrix {
		testkit.Near(t, "sum of a row", stats.Sum(row), 1, 1e-12)
	}
	testkit.Near(t, "plus group", matrix[60][60], 1, 0)
}

// Chen et al. (2003) say "over eight times".
func TestMaineVarianceIsLeastAt65AndVariesEightfold(t *testing.T) {
	least, most, at := math.Inf(1), 0.0, 0.0
	for size := 40.0; size <= 100; size++ {
		_, variance := Maine.Increment(size)
		if most = max(most, variance); variance < least {
			least, at = variance, size
		}
	}
	if ratio := most / least; at != 65 || ratio < 8 || ratio > 9 {
		t.Errorf("the variance is least at %g mm, and varies %.2f-fold", at, ratio)
	}
}

func TestMonteCarloAgreesWithTheDeltaMethodWhenErrorsAreSmall(t *testing.T) {
	v := VonBertalanffy{Linf: 100, LinfSE: 2, K: 0.3, KSE: 0.008, Correlation: -0.6}
	classes, _ := EqualClasses(39.5, 110.5, 71)
	delta, drawn := v.Delta(classes), v.MonteCarlo(classes, 40_000, rng.New(1, "test"))
	for i, row := range delta {
		for j, p := range row {
			testkit.Near(t, "element", drawn[i][j], p, 0.012)
		}
	}
}

func TestBandOfAPublishedCurveIsTheDeltaMethods(t *testing.T) {
	for _, size := range []float64{10, 65, 95} {
		_, variance := Maine.Increment(size)
		testkit.Close(t, "half-width", Maine.Estimate().Band()(size), Normal95*math.Sqrt(variance), 1e-6)
	}
}

func TestClassesTooWideForTheCurveAreDoubted(t *testing.T) {
	for _, c := range []struct {
		first, width float64
		count        int
		want         string
	}{
		{40.5, 1, 61, ""}, {41, 2, 30, ""}, {40.5, 1, 30, ""}, {50, 1, 1, ""},
		{45, 10, 6, "too wide"}, {5, 10, 10, "too wide"}, {405, 10, 61, "one unit"},
	} {
		classes := FromMidpoint(c.first, c.width, c.count)
		if got := Maine.Doubt(classes, Maine.Delta(classes)); (got == "") != (c.want == "") || !strings.Contains(got, c.want) {
			t.Errorf("%+v: %q", c, got)
		}
	}
}
