package diagnose

import (
	"fmt"
	"math"
	"math/bits"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"echino/internal/core/model"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/testkit"
)

func TestTheRunsTestMatchesACountOfEveryOrder(t *testing.T) {
	const n = 10
	runsIn := func(signs uint) int { return 1 + bits.OnesCount((signs^signs>>1)&(1<<(n-1)-1)) }
	for signs := uint(1); signs < 1<<n-1; signs += 7 {
		var orders, asFew float64
		for other := range uint(1 << n) {
			if bits.OnesCount(other) == bits.OnesCount(signs) {
				if orders++; runsIn(other) <= runsIn(signs) {
					asFew++
				}
			}
		}
		x := []float64{0} // a zero has no sign
		for i := range n {
			x = append(x, float64(signs>>i&1)-0.5)
		}
		if runs, p := runsTest(x); runs != runsIn(signs) || math.Abs(*p-asFew/orders) > 1e-12 {
			t.Fatalf("%v: %d runs and p %g, want %d and %g", x, runs, *p, runsIn(signs), asFew/orders)
		}
	}
	if _, p := runsTest([]float64{1, 1, 1, 1, 1, 1}); *p != 1.0/32 {
		t.Errorf("one sign: %g", *p)
	}
	if _, p := runsTest([]float64{1, 1, -1, -1, -1}); p != nil {
		t.Error("five values cannot be tested")
	}
}

func TestTheLimitOnScatterIsChiSquares(t *testing.T) {
	for _, n := range []float64{1, 3, 8, 60} {
		testkit.Close(t, fmt.Sprint(n, " values"), largestRMS(int(n)), math.Sqrt(distuv.ChiSquared{K: n}.Quantile(0.95)/n), 0.02)
	}
}

func TestResidualsNameWhatIsWrong(t *testing.T) {
	for _, c := range []struct {
		factor func(t int) float64
		want   Verdict
		words  string
	}{
		{func(t int) float64 { return 1 + 0.04*float64(t%2) }, Pass, "no trend"},
		{func(t int) float64 { return 1 + 0.04*float64(t/8) }, Fail, "CPUE (2 runs in 15 years)"},
		{func(t int) float64 { return 1 + 0.3*float64(t%2) }, Caution, "larger than the stated error for CPUE"},
		{func(t int) float64 { return 1 + 0.04*float64(t%2) + 0.22*float64(t/14) }, Caution, "CPUE in 2001"},
	} {
		s, truth := known(0, 0)
		s.CatchSizes = stock.Sizes{}
		for i := range s.Seasons {
			s.Indices[0].Points[i].Value *= c.factor(i)
		}
		expect(t, check[*Residuals]("residuals", at(s, truth)), c.want, c.words)
	}
}

// Under the true parameters, p is uniform and nine values in ten lie inside their interval.
func TestReplicatesAreCalibrated(t *testing.T) {
	const trials, each = 100, 60
	var ps, inside [3][]float64
	r := rng.New(1, "calibration")
	for trial := range trials {
		s, truth := known(1, trial)
		s.CatchSizes.Samples = s.CatchSizes.Samples[10:]
		for i, sample := range s.CatchSizes.Samples {
			n, class, counts := 30+100*i, distuv.NewCategorical(sample.Counts, r), make([]float64, 12)
			for range n {
				counts[int(class.Rand())]++
			}
			s.CatchSizes.Samples[i] = stock.SizeSample{Year: sample.Year, EffectiveN: float64(n), Counts: counts}
		}
		report := testkit.Must(model.New(s)).Report(truth)
		var all []replicas
		for range each {
			all = pool(all, replicate(compareClassic(s, report), r))
		}
		for k, series := range all {
			ps[k] = append(ps[k], series.Further/each)
			for year, values := range series.Values {
				q, hit := stats.Summarise(values), 0.0
				if x := series.Observed[year]; x >= q.Q05 && x <= q.Q95 {
					hit = 1
				}
				inside[k] = append(inside[k], hit)
			}
		}
	}
	for k, name := range []string{"index", "mean size", "large share"} {
		testkit.Near(t, name+": mean p", stats.Mean(ps[k]), 0.5, 0.09) // three standard errors
		testkit.Near(t, name+": SD of p", stats.SD(ps[k]), math.Sqrt(1.0/12), 0.045)
		testkit.Near(t, name+": coverage", stats.Mean(inside[k]), 0.9, 0.06)
	}
}

func TestPredictiveChecksCatchAMisstatedError(t *testing.T) {
	noisy, _ := known(4, 0)
	expect(t, check[*Predictive]("predictive", withDraws(noisy, 100)), Fail, "seldom strays as far as the data do for CPUE")
	smooth, _ := known(0, 0)
	expect(t, check[*Predictive]("predictive", withDraws(smooth, 100)), Caution, "steadier than their stated error for CPUE")
}

func TestPriorsMatchTheirDistributions(t *testing.T) {
	for kind, want := range map[stock.Distribution]func(float64) float64{
		stock.Normal: distuv.Normal{Mu: 2, Sigma: 0.5}.CDF, stock.Lognormal: distuv.LogNormal{Mu: math.Ln2, Sigma: 0.5}.CDF,
		stock.Cauchy: distuv.StudentsT{Mu: 2, Sigma: 0.675, Nu: 1}.CDF, stock.Uniform: distuv.Uniform{Max: 9}.CDF,
	} {
		got := priorCDF(stock.Prior{Lower: 1, Upper: 4, Distribution: kind, Centre: 2, Spread: 0.5})
		testkit.Near(t, string(kind), got(2.6), (want(2.6)-want(1))/(want(4)-want(1)), 1e-9)
	}
}

func TestPriorsThatTheDataContradictOrIgnoreAreNamed(t *testing.T) {
	s, _ := known(1, 0)
	expect(t, check[*Priors]("priors", withDraws(s, 30)), Caution, "have not converged")
	good := check[*Priors]("priors", withDraws(s, 1000))
	if expect(t, good, Pass); len(good.Parameters) != 4 {
		t.Errorf("fixed parameters and innovations are left out, but there are %d", len(good.Parameters))
	}

	s = s.Clone()
	s.SetPrior(stock.Slope, stock.Prior{Lower: 0.01, Upper: 2, Distribution: stock.Lognormal, Centre: 0.1, Spread: 0.1})
	s.SetPrior(stock.L50, stock.Prior{Lower: 40, Upper: 52, Distribution: stock.Uniform})
	s.Options.SurveySelectivity = true // and there is no survey
	expect(t, check[*Priors]("priors", withDraws(s, 150)), Fail, "tail of its prior for slope", "bound for L50", "hardly narrow the prior for surveyL50")
}
