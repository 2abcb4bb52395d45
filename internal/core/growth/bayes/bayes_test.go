package bayes

import (
	"encoding/json"
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"

	"echino/internal/core/growth"
	"echino/internal/core/growth/example"
	"echino/internal/core/rng"
	"echino/internal/job"
	"echino/internal/testkit"
)

func sample(t testing.TB, workers int, returns []growth.Return, draws int, kinds ...growth.Kind) []Fit {
	t.Helper()
	fits, err := All(t.Context(), job.Local(workers), returns, kinds, Settings{Seed: 1, Draws: draws}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return fits
}

// One area for each curve of Table 2 in Zhang et al. (2008). The benchmark in
// the browser checks all eight.
func TestPublishedParametersAreRecovered(t *testing.T) {
	for i, publishedSD := range map[int][]float64{0: {0.00023, 5.5, 0.00009}, 6: {0.1488, 0.6934, 0.2373}} {
		study := example.RedUrchins()[i]
		f := sample(t, 2, study.Simulate(rng.New(1, "recovery", i)), 500, study.Curve.Kind)[0]
		for j, name := range study.Curve.Kind.Names() {
			p := f.Parameters[name]
			testkit.Near(t, study.Area+" "+name, p.Mean, study.Curve.P[j], 3*min(p.SD, publishedSD[j]))
		}
		testkit.Near(t, "σ", f.Error.Mean, study.Sigma, 3*f.Error.SD)
		testkit.Near(t, "effective number of parameters", f.PD, 4, 0.5)
		if !f.Diagnostics.Converged() || f.Warnings != nil {
			t.Errorf("%s: %+v %v", study.Area, f.Diagnostics, f.Warnings)
		}
	}
}

func few(n int) (example.Study, []growth.Return) {
	study := example.RedUrchins()[3]
	study.Animals = n
	return study, study.Simulate(rng.New(1, "few"))
}

func TestDevianceMatchesAFineIntegral(t *testing.T) {
	_, returns := few(40)
	for _, study := range example.RedUrchins() {
		const sigma, step = 2.5, 0.02
		var want float64
		for _, r := range returns {
			var integral float64
			for x := r.Size - 12*sigma; x < r.Size+12*sigma; x += step {
				first, second := (r.Size-x)/sigma, (r.Size+r.Increment-study.Curve.SizeAt(x, 1))/sigma
				integral += step * math.Exp(-(first*first+second*second)/2) / (2 * math.Pi * sigma * sigma)
			}
			want -= 2 * math.Log(integral)
		}
		testkit.Near(t, "deviance", newModel(study.Curve.Kind, returns).deviance(study.Curve, sigma), want, 0.01)
	}
}

// The priors are all but flat, so the density of the coordinates must change as
// the Jacobian does.
func TestPriorHasTheRightJacobian(t *testing.T) {
	_, returns := few(40)
	for _, kind := range growth.Kinds() {
		m, n := newModel(kind, returns), len(kind.Names())
		rest := func(x []float64) float64 {
			jacobian := mat.NewDense(n, n, nil)
			fd.Jacobian(jacobian, func(p, free []float64) {
				c, _ := m.unpack(append(free[:n:n], 0))
				copy(p, c.P[:])
			}, x[:n], &fd.JacobianSettings{Formula: fd.Central})
			density, _ := mat.LogDet(jacobian)
			c, _ := m.unpack(x)
			for i, p := range priors[kind] {
				z := (c.P[i] - p.mean) / 100
				density -= z * z / 2
			}
			return m.lnPrior(x) - density
		}
		testkit.Near(t, string(kind), rest([]float64{2, 0.3, 1, 1}), rest([]float64{2.6, -0.4, 1.7, 1}), 1e-5)
	}
}

func TestDICPrefersTheTrueCurveOnAnyNumberOfWorkers(t *testing.T) {
	study, returns := few(120)
	fits := sample(t, 1, returns, 300, growth.Bertalanffy, study.Curve.Kind)
	if fits[0].Estimate.Curve.Kind != study.Curve.Kind || fits[1].DIC < fits[0].DIC+10 {
		t.Errorf("%s has a DIC of %g, and the other %g", fits[0].Estimate.Curve.Kind, fits[0].DIC, fits[1].DIC)
	}
	if again := sample(t, 3, returns, 300, study.Curve.Kind); !reflect.DeepEqual(again[0], fits[0]) {
		t.Error("the fit depends on the number of workers")
	}
}

func TestPoorDataGiveWarningsAndFiniteResults(t *testing.T) {
	var steady []growth.Return
	for i := range 8 {
		steady = append(steady, growth.Return{Size: 60 + 5*float64(i), Increment: 5 + float64(i%3), Years: 1})
	}
	for _, f := range sample(t, 2, steady, 100, growth.Kinds()...) {
		if _, err := json.Marshal(f); err != nil || len(f.Warnings) == 0 {
			t.Errorf("%s: warnings %v (%v)", f.Estimate.Curve.Kind, f.Warnings, err)
		}
	}
}

// BenchmarkCoverage reports how often the 95% intervals hold the truth, and the
// largest bias of any parameter, over replicates of all eight fits in Table 2.
func BenchmarkCoverage(b *testing.B) {
	var covered, intervals, replicates float64
	bias := map[string]float64{}
	for ; b.Loop(); replicates++ {
		for i, study := range example.RedUrchins() {
			f := sample(b, 2, study.Simulate(rng.New(1, "coverage", i, int(replicates))), 400, study.Curve.Kind)[0]
			truth := study.Curve.Parameters()
			truth["σ"], f.Parameters["σ"] = study.Sigma, f.Error
			for name, p := range f.Parameters {
				if intervals++; p.Lower < truth[name] && truth[name] < p.Upper {
					covered++
				}
				bias[study.Area+study.Curve.Kind.Title()+name] += p.Mean/truth[name] - 1
			}
		}
	}
	var worst float64
	for _, sum := range bias {
		worst = max(worst, math.Abs(sum/replicates))
	}
	b.ReportMetric(100*covered/intervals, "%covered")
	b.ReportMetric(100*worst, "%bias")
}
