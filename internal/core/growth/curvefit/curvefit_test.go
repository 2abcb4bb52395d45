package curvefit

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/growth"
	"echino/internal/core/growth/tags"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/table"
	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func public(t *testing.T, name string) []growth.Return {
	t.Helper()
	tab, err := table.Read(name, testkit.Read(t, testkit.Shared(t, "data/public/tags/"+name+".csv")))
	if err != nil {
		t.Fatal(err)
	}
	data, err := tags.Read(tab, nil)
	if err != nil {
		t.Fatal(err)
	}
	return data.Returns
}

func fit(t *testing.T, kind growth.Kind, returns []growth.Return, sizeSpread bool) Fit {
	t.Helper()
	f, err := One(Request{kind, returns, sizeSpread})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestLikelihoodsMatchIndependentOptima(t *testing.T) {
	for name, want := range map[string][]float64{
		"red-urchin":           {401.409, 348.549, 359.172, 346.728, 348.621},
		"abalone-black-island": {291.169, 280.122, 286.748, 278.131, 277.012},
	} {
		returns := public(t, name)
		for i, kind := range growth.Kinds() {
			f := fit(t, kind, returns, false)
			testkit.Near(t, name+" "+string(kind), f.NLL, want[i], 0.001)
			testkit.Near(t, "AIC", f.AIC, 2*want[i]+2*float64(len(kind.Names())+1), 0.002)
			if w := f.Warning(); w != "" {
				t.Errorf("%s: %s", name, w)
			}
		}
	}
}

// The standard errors are those of R's nls.
func TestBlackIslandVonBertalanffy(t *testing.T) {
	e := fit(t, growth.Bertalanffy, public(t, "abalone-black-island"), false).Estimate
	testkit.Near(t, "L∞", e.Curve.P[0], 173.97, 0.005)
	testkit.Near(t, "K", e.Curve.P[1], 0.2653, 0.00005)
	testkit.Close(t, "SE of L∞", e.StandardErrors()["linf"], 3.2375, 0.001)
	testkit.Close(t, "SE of K", e.StandardErrors()["k"], 0.016016, 0.001)
}

// Rogers-Bennett et al. (2003) published this order.
func TestRedUrchinRanking(t *testing.T) {
	fits, err := All(t.Context(), job.Local(2), public(t, "red-urchin"), growth.Kinds()[:4], false, nil)
	var order []growth.Kind
	for _, f := range fits {
		order = append(order, f.Estimate.Curve.Kind)
	}
	if want := []growth.Kind{growth.DoseResponse, growth.Gaussian, growth.Tanaka, growth.Bertalanffy}; err != nil || !slices.Equal(order, want) {
		t.Errorf("got %v (%v), want %v", order, err, want)
	}
	testkit.Near(t, "sum of the weights", stats.Sum(Weights(fits)), 1, 1e-12)
}

func TestOnlyBonitoHasNoFiniteAsymptote(t *testing.T) {
	for _, name := range []string{"bonito", "clam", "rig", "trout", "abalone-middle-ground"} {
		f := fit(t, growth.Bertalanffy, public(t, name), false)
		if want := name == "bonito"; f.NoAsymptote != want || strings.Contains(f.Warning(), "no finite L∞") != want {
			t.Errorf("%s: %+v: %s", name, f.Estimate.Curve, f.Warning())
		}
	}
}

func simulate(truth growth.Curve, spread growth.Spread, n, replicate int) []growth.Return {
	r, returns := rng.New(1, "curvefit test", replicate), make([]growth.Return, n)
	for i := range returns {
		size, years := 10+120*r.Float64(), 0.5+r.Float64()
		returns[i] = growth.Return{Size: size, Increment: truth.Increment(size, years) + spread.At(size)*r.NormFloat64(), Years: years}
	}
	return returns
}

func TestSizeDependentSpreadIsRecovered(t *testing.T) {
	truth, spread := growth.Curve{Kind: growth.InverseLogistic, P: [3]float64{20, 70, 110}}, growth.Spread{Sizes: [2]float64{10, 130}, SD: [2]float64{4, 0.8}}
	returns := simulate(truth, spread, 800, 0)
	f := fit(t, truth.Kind, returns, true)
	for i, name := range truth.Kind.Names() {
		testkit.Near(t, name, f.Estimate.Curve.P[i], truth.P[i], 3*f.Estimate.StandardErrors()[name])
	}
	testkit.Close(t, "SD of the smallest", f.Estimate.Spread.SD[0], 4, 0.15)
	testkit.Close(t, "SD of the largest", f.Estimate.Spread.SD[1], 0.8, 0.15)
	var nll float64
	for _, r := range returns {
		sd := f.Estimate.Spread.At(r.Size)
		z := (r.Increment - f.Estimate.Curve.Increment(r.Size, r.Years)) / sd
		nll += math.Log(sd*math.Sqrt(2*math.Pi)) + z*z/2
	}
	testkit.Near(t, "negative log likelihood", f.NLL, nll, 1e-6)
}

func TestBandCoversTheTruth(t *testing.T) {
	const replicates = 300
	truth, covered := growth.Curve{Kind: growth.Bertalanffy, P: [3]float64{140, 0.2}}, 0.0
	for i := range replicates {
		e := fit(t, truth.Kind, simulate(truth, growth.ConstantSpread(3), 25, i), false).Estimate
		if math.Abs(e.Curve.Increment(30, 1)-truth.Increment(30, 1)) < e.Band()(30) {
			covered++
		}
	}
	testkit.Near(t, "coverage", covered/replicates, 0.95, 0.035)
}

func TestAnyReturnsGiveAFiniteFitOrAClearError(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		scale := rapid.SampledFrom([]float64{0.001, 1, 100}).Draw(t, "scale")
		returns := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) growth.Return {
			return growth.Return{
				Size:      scale * float64(rapid.IntRange(1, 150).Draw(t, "size")),
				Increment: scale * float64(rapid.IntRange(-3, 25).Draw(t, "increment")),
				Years:     float64(rapid.IntRange(0, 12).Draw(t, "quarters")) / 4,
			}
		}), 7, 14).Draw(t, "returns")
		f, err := One(Request{rapid.SampledFrom(growth.Kinds()).Draw(t, "kind"), returns, rapid.Bool().Draw(t, "sizeSpread")})
		if fault.Is(err) {
			return
		}
		e := f.Estimate
		if err != nil || e.Curve.Validate() != nil || !stats.Finite(append(slices.Concat(e.Covariance...), f.AIC, e.Band()(returns[0].Size), e.Spread.At(50*scale))...) {
			t.Fatalf("%+v (%v)", f, err)
		}
	})
}
