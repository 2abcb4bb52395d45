package engine

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"pgregory.net/rapid"

	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

// replayed runs a formula as a program whose inputs are set to some values.
func replayed(formula func(x, y Vector) Vector, x, y []float64) (result []float64) {
	g := new(Graph)
	first, second := g.Input(len(x)), g.Input(len(y))
	var xs, ys []float64
	p := Outlets{&xs: first, &ys: second, &result: formula(first, second)}.Compile()
	copy(xs, x)
	copy(ys, y)
	p.Run()
	return result
}

func TestOperationsGiveWhatIsWorkedByHand(t *testing.T) {
	x, y := []float64{1, 2, 3, 4}, []float64{2, -1}
	for name, c := range map[string]struct {
		formula func(x, y Vector) Vector
		want    []float64
	}{
		"one number":   {func(x, y Vector) Vector { return y.At(0).Minus(x).Over(y.At(1)) }, []float64{-1, 0, 1, 2}},
		"factors":      {func(x, y Vector) Vector { return x.Scale(3).Times(x.Times(y.At(1))).Plus(x) }, []float64{-2, -10, -24, -44}},
		"over a scale": {func(x, y Vector) Vector { return x.Times(y.At(1)).Over(x.Scale(4)) }, []float64{-0.25, -0.25, -0.25, -0.25}},
		"AtLeast":      {func(x, y Vector) Vector { return x.AtLeast(y.At(0)) }, []float64{2, 2, 3, 4}},
		"AtMost":       {func(x, y Vector) Vector { return x.AtMost(y.At(0)) }, []float64{1, 2, 2, 2}},
		"Below":        {func(x, y Vector) Vector { return x.Below(y.At(0)) }, []float64{1, 0, 0, 0}},
		"Join":         {func(x, y Vector) Vector { return Join(y, Of(0, 7), x.Slice(1, 4).Slice(1, 2)) }, []float64{2, -1, 0, 7, 3}},
		"Pick":         {func(x, _ Vector) Vector { return x.Pick([]int{3, 3, 0}) }, []float64{4, 4, 1}},
		"Pool":         {func(x, _ Vector) Vector { return x.Pool([]int{2, 0, 2, 2}, 4) }, []float64{2, 0, 8, 0}},
		"Reversed":     {func(x, _ Vector) Vector { return x.Reversed() }, []float64{4, 3, 2, 1}},
		"Carry":        {func(x, y Vector) Vector { return x.Carry(y.At(0)) }, []float64{1, 4, 11, 26}},
		"Mean":         {func(x, _ Vector) Vector { return x.Mean() }, []float64{2.5}},
		"Dots":         {func(x, y Vector) Vector { return x.Dots(y) }, []float64{0, 2}},
		"Mix":          {func(x, y Vector) Vector { return x.Mix(y) }, []float64{-1, 0}},
		"Outer":        {func(x, y Vector) Vector { return y.Outer(x) }, []float64{2, 4, 6, 8, -1, -2, -3, -4}},
	} {
		if got := replayed(c.formula, x, y); !slices.Equal(got, c.want) {
			t.Errorf("%s, replayed: %v, want %v", name, got, c.want)
		}
		if got := c.formula(Of(x...), Of(y...)).Values(); !slices.Equal(got, c.want) {
			t.Errorf("%s, on constants: %v, want %v", name, got, c.want)
		}
	}
}

// grid returns n numbers from one to another, evenly spaced.
func grid(from, to float64, n int) (x []float64) {
	for i := range n {
		x = append(x, from+(to-from)*float64(i)/float64(n-1))
	}
	return x
}

func TestExpAndLogMatchTheLibrary(t *testing.T) {
	x := slices.Concat(grid(-700, 700, 20001), grid(-0.4, 0.4, 2001))
	powers := Of(x...).Exp()
	for i, ln := range powers.Log().Values() {
		testkit.Close(t, "exp", powers.Values()[i], math.Exp(x[i]), 5e-16)
		testkit.Close(t, "log", ln, math.Log(powers.Values()[i]), 5e-16)
	}
	const ends = "[0 0 +Inf +Inf NaN] [NaN -Inf +Inf NaN] [0 1]"
	inf, nan := math.Inf(1), math.NaN()
	got := fmt.Sprint(Of(-inf, -800, 800, inf, nan).Exp().Values(), Of(-1, 0, inf, nan).Log().Values(), Of(-800, 800).Logistic().Values())
	if got != ends {
		t.Errorf("at the ends of their ranges: %s, want %s", got, ends)
	}
}

func TestSoftCapMatchesItsFormula(t *testing.T) {
	x := append(grid(-1, 3, 401), 1e300)
	for i, got := range Of(x...).SoftCap(0.9).Values() {
		want := min(x[i], 0.9) + 0.1*math.Tanh(max(0, x[i]-0.9)/0.1)
		testkit.Near(t, fmt.Sprint("at ", x[i]), got, want, 1e-15)
	}
}

func TestASumOfLogsHoldsAnyRange(t *testing.T) {
	sumOfLogs := func(x, _ Vector) Vector { return x.Log().Sum() }
	for _, x := range [][]float64{grid(0.01, 0.02, 999), {1e-200, 1e-120, 1e300, 1e250, 3}, {2, 0, 5}, {-2, -3}} {
		want := 0.0
		for _, value := range x {
			want += math.Log(value)
		}
		got := replayed(sumOfLogs, x, []float64{0})[0]
		if fmt.Sprintf("%.12g", got) != fmt.Sprintf("%.12g", want) {
			t.Errorf("Σ ln of %d numbers = %v, want %v", len(x), got, want)
		}
	}
}

func TestGammaFunctionsMatchTheLibraries(t *testing.T) {
	x := Of(grid(-12, 14, 2001)...).Exp()
	lnGammas := x.LnGamma().Values()
	for i, value := range x.Values() {
		want, _ := math.Lgamma(value)
		testkit.Near(t, "ln Γ", lnGammas[i], want, 2e-14*(1+math.Abs(want)))
	}
	const euler = 0.5772156649015329
	harmonic := 0.0
	for n := 1.0; n < 30; n++ { // ψ(n) = −γ + Σ 1/k, for k below n
		testkit.Near(t, "ψ", Of(n).each(digamma).Value(), harmonic-euler, 1e-14)
		harmonic += 1 / n
	}
	for _, shape := range []float64{0.01, 0.5, 1, 3.7, 25, 400} {
		limits := grid(0, 2*shape+60, 301)
		for i, got := range GammaShare(Of(shape), Of(limits...)).Values() {
			want := mathext.GammaIncReg(shape, limits[i])
			testkit.Near(t, fmt.Sprintf("P(%v, %v)", shape, limits[i]), got, want, 1e-14*(5+shape))
			a := new(Graph).Input(1)
			slope, h := []float64{0}, 1e-5*math.Sqrt(shape)*min(1, shape)
			NewFunction(a, GammaShare(a, Of(limits[i]))).Eval([]float64{shape}, slope)
			rise := mathext.GammaIncReg(shape+h, limits[i]) - mathext.GammaIncReg(shape-h, limits[i])
			testkit.Near(t, fmt.Sprintf("the slope of P(%v, %v)", shape, limits[i]), slope[0], rise/(2*h), 1e-7)
		}
	}
}

func TestMatrixMatchesTheDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.IntRange(1, 30).Draw(t, "rows")
		columns := rapid.OneOf(rapid.Just(rows), rapid.IntRange(1, 30)).Draw(t, "columns")
		from, to := rapid.IntRange(-12, 3).Draw(t, "from"), rapid.IntRange(-1, 3).Draw(t, "to")
		entries := make([][]float64, rows)
		for i := range entries {
			entries[i] = make([]float64, columns)
			for j := max(0, i+from); j < min(columns, i+to+1); j++ {
				entries[i][j] = math.Sin(float64(7*i+j+1)) / 16
			}
		}
		x := rapid.SliceOfN(rapid.Float64Range(-1, 1), columns, columns).Draw(t, "x")
		inflow := rapid.SliceOfN(rapid.Float64Range(-1, 1), rows, rows).Draw(t, "inflow")
		check := func(got, moved []float64) {
			for i, want := range inflow {
				for j, entry := range entries[i] {
					want += entry * moved[j]
				}
				if math.Abs(got[i]-want) > 1e-13 {
					t.Fatalf("row %d = %v, want %v", i, got[i], want)
				}
			}
		}
		m := MatrixOf(entries)
		check(replayed(func(x, inflow Vector) Vector { return m.Apply(x).Plus(inflow) }, x, inflow), x)
		if rows == columns {
			steady := replayed(m.Steady, x, inflow)
			check(steady, Of(steady...).Times(Of(x...)).Values())
		}
	})
}

func TestRecordingLeavesOutWhatCostsNothing(t *testing.T) {
	g := new(Graph)
	numbers, rate := g.Input(20), g.Input(1)
	steps := func(x Vector) int { return len(Compile(x).code) }
	selected := func() Vector { return Of(grid(0, 1, 20)...).Exp().Times(rate).Logistic() }
	if first := selected(); selected() != first || steps(selected()) != 2 {
		t.Errorf("two years with one selectivity should share 2 steps, not %d", steps(selected()))
	}
	deaths := rate.Scale(0).Plus(selected().Times(Of(0)))
	if left := numbers.Times(deaths.Scale(-1).Exp()); left != numbers {
		t.Errorf("a season with no deaths takes %d steps", steps(left))
	}
	if n := steps(numbers.Minus(numbers.Square().Times(rate))); n != 2 {
		t.Errorf("x − a·x² should take one pass and one sign, not %d steps", n)
	}
}
