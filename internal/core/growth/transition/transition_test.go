package transition

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/growth"
	"echino/internal/core/stats"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func between(t *rapid.T, name string, low, high float64) float64 {
	return low + (high-low)*float64(rapid.IntRange(0, 1000).Draw(t, name))/1000
}

// anySource grows animals of up to about 150 by up to 25 a year.
func anySource(t *rapid.T) Source {
	kind := rapid.SampledFrom(growth.Kinds()).Draw(t, "kind")
	height, place, width := math.Log(between(t, "height", 2, 25)), between(t, "place", 30, 120), between(t, "width", 15, 60)
	x := []float64{height, place, math.Log(width)}
	switch kind {
	case growth.Bertalanffy:
		x[1] = height - math.Log(place+width)
	case growth.DoseResponse:
		x[1], x[2] = math.Log(place), math.Log(width/place/2)
	default:
	}
	spread := growth.Spread{Sizes: [2]float64{10, 150}, SD: [2]float64{between(t, "small SD", 0.5, 5), between(t, "large SD", 0.5, 5)}}
	s := Source{Estimate: growth.Estimate{Curve: growth.FromFree(kind, x), Margin: between(t, "margin", 0, 1), Spread: spread}}
	if p := s.Estimate.Curve.P; kind == growth.Bertalanffy {
		s.Published = &growth.VonBertalanffy{Linf: p[0], K: p[1], LinfSE: 0.05 * p[0], KSE: 0.1 * p[1], Correlation: between(t, "r", -1, 1)}
	}
	return s
}

func TestEveryMatrixConservesAnimalsAndLiesWithinItsLimits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, classes := anySource(t), growth.Classes{Edges: []float64{between(t, "first", 0, 60)}}
		for k := range rapid.IntRange(2, 8).Draw(t, "classes") {
			classes.Edges = append(classes.Edges, classes.Edges[k]+between(t, "class", 0.5, 50))
		}
		m, err := s.Build(rapid.SampledFrom(s.Methods()).Draw(t, "method"), classes, 1)
		if err != nil {
			t.Fatal(err)
		}
		for k, row := range m.Values {
			if math.Abs(stats.Sum(row)-1) > 1e-9 || stats.Sum(row[:k]) != 0 {
				t.Fatalf("row %d is %v", k, row)
			}
			for j, p := range row {
				lower, upper := p, p
				if m.Lower != nil {
					lower, upper = m.Lower[k][j], m.Upper[k][j]
				}
				if !(0 <= lower && lower <= p && p <= upper && upper <= 1) {
					t.Fatalf("element %d, %d is %g, within %g to %g", k, j, p, lower, upper)
				}
			}
		}
	})
}

func TestMeanIncrementMatchesTheCurveOnFineClasses(t *testing.T) {
	classes, _ := growth.EqualClasses(0, 200, 200)
	rapid.Check(t, func(t *rapid.T) {
		s := anySource(t)
		s.Estimate.Margin = 0
		method := rapid.SampledFrom([]Method{SemiEmpirical, Spread}).Draw(t, "method")
		m, err := s.Build(method, classes, 1)
		if err != nil {
			t.Fatal(err)
		}
		for k, row := range m.Values[:150] { // away from the plus group
			var mean float64
			for j, p := range row {
				mean += p * (classes.Mid(j) - classes.Mid(k))
			}
			grow := func(size float64) float64 { return max(s.Estimate.Curve.Increment(size, 1), 0) }
			tolerance := 0.04
			if method == SemiEmpirical || grow(classes.Mid(k)) < s.Estimate.Spread.At(classes.Mid(k)) {
				// The curve squeezes or stretches a class. Unless most animals scatter,
				// rounding to midpoints can move their mean by half the change in width.
				tolerance += math.Abs(grow(classes.Edges[k+1])-grow(classes.Edges[k])) / 2
			}
			if want := grow(classes.Mid(k)); math.Abs(mean-want) > tolerance {
				t.Fatalf("from %g the mean increment is %g, want %g", classes.Mid(k), mean, want)
			}
		}
	})
}

func TestSpreadAndDeltaKeepTheVariance(t *testing.T) {
	classes, _ := growth.EqualClasses(39.75, 70.25, 61)
	s := FromPublished(growth.Maine)
	mean, variance := growth.Maine.Increment(40)
	s.Estimate.Spread = growth.ConstantSpread(math.Sqrt(variance))
	matrices, err := s.All(t.Context(), job.Local(2), classes, 1, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range matrices {
		if m.Method != Delta && m.Method != Spread {
			continue
		}
		var first, second float64
		for j, p := range m.Values[0] {
			step := classes.Mid(j) - 40
			first, second = first+p*step, second+p*step*step
		}
		testkit.Near(t, string(m.Method)+" mean", first, mean, 0.001)
		testkit.Close(t, string(m.Method)+" variance", second-first*first, variance, 0.04)
	}
}

func TestWhatCannotBeBuiltIsExplained(t *testing.T) {
	s, good := Source{Estimate: growth.Estimate{Curve: growth.Maine.Curve()}}, []float64{0, 50, 100}
	for _, c := range []struct {
		method Method
		edges  []float64
		want   string
	}{
		{Counting, good, "needs tag returns"},
		{Delta, good, "standard errors"},
		{Spread, good, "SD of the increments"},
		{SemiEmpirical, []float64{0, 50, 40}, "40 follows 50"},
		{SemiEmpirical, []float64{0, 50}, "there are 1"},
		{SemiEmpirical, []float64{0, 50, math.NaN()}, "edge 3"},
	} {
		if _, err := s.Build(c.method, growth.Classes{Edges: c.edges}, 1); !fault.Is(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s on %v: %v", c.method, c.edges, err)
		}
	}
}
