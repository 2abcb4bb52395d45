package survey

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"echino/internal/core/growth"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/testkit"
)

var visits = []visit{
	{year: 1995, large: 10, recruits: 1.5, largeVar: 1.2, recruitVar: 0.1, covariance: 0.15},
	{year: 1996, large: 9.1, recruits: 2.5, largeVar: 0.8, recruitVar: 0.3, covariance: -0.1},
	{year: 1998.5, large: 9.9, recruits: 0.4, largeVar: 2, recruitVar: 0.05, covariance: 0.2},
	{year: 1999, large: 8, largeVar: 0.5},
}

// joint writes the surveys as one multivariate normal, y = a·x₁ + known + W·errors,
// and integrates the first density x₁ out by generalised least squares.
func joint(m float64) (lnLike, first float64) {
	n := len(visits)
	errs, w := mat.NewDense(2*n, 2*n, nil), mat.NewDense(n, 2*n, nil)
	a, y := mat.NewVecDense(n, nil), mat.NewVecDense(n, nil)
	for t, v := range visits {
		errs.Set(t, t, v.largeVar)
		errs.Set(n+t, n+t, v.recruitVar)
		errs.Set(t, n+t, v.covariance)
		errs.Set(n+t, t, v.covariance)
		w.Set(t, t, 1)
		a.SetVec(t, math.Exp(-m*(v.year-visits[0].year)))
		y.SetVec(t, v.large)
		for s, earlier := range visits[:t] {
			survival := math.Exp(-m * (v.year - earlier.year))
			w.Set(t, n+s, -survival)
			y.SetVec(t, y.AtVec(t)-survival*earlier.recruits)
		}
	}
	var covariance, precision mat.Dense
	covariance.Product(w, errs, w.T())
	if err := precision.Inverse(&covariance); err != nil {
		panic(err)
	}
	aa, ay := mat.Inner(a, &precision, a), mat.Inner(a, &precision, y)
	return -(math.Log(mat.Det(&covariance)*aa) + mat.Inner(y, &precision, y) - ay*ay/aa) / 2, ay / aa
}

func TestFilterMatchesTheJointNormal(t *testing.T) {
	for _, m := range []float64{-0.1, 0.08037, 0.6} {
		steps := make([]step, len(visits))
		lnLike, first := joint(m)
		testkit.Near(t, "log likelihood", filter(visits, m, steps), lnLike, 1e-9)
		testkit.Near(t, "between points of the grid", newLikelihood([][]visit{visits}).at(m), lnLike, 1e-7)
		smooth(steps)
		testkit.Near(t, "first density", steps[0].after.mean, first, 1e-9)
	}
}

func TestSamplerMatchesQuadrature(t *testing.T) {
	// Two areas with the same data. U is summed out on a grid, and so are σ and the other area's M.
	const step = 0.02
	var grid, heights []float64
	for m := -0.3; m < 0.8; m += step / 2 {
		grid, heights = append(grid, m), append(heights, math.Exp(filter(visits, m, nil)))
	}
	var total, meanM, meanSigma float64
	for sigma := step / 2; sigma < 1; sigma += step {
		for u := step / 2; u < 2; u += step {
			var mass, moment float64
			for i, m := range grid {
				density := heights[i] * math.Exp(-(m-u)*(m-u)/(2*sigma*sigma)) / sigma
				mass, moment = mass+density, moment+m*density
			}
			weight := mass * math.Exp(-sigma*sigma/(2*spreadScale*spreadScale))
			total, meanM, meanSigma = total+weight*mass, meanM+weight*moment, meanSigma+weight*mass*sigma
		}
	}
	area := newLikelihood([][]visit{visits})
	c := hierarchy{areas: []likelihood{area, area}}.sample(warmUp, 20_000, rng.New(1, "test"), func(float64) {})
	testkit.Near(t, "M", stats.Mean(c.m[0]), meanM/total, 0.003)
	testkit.Near(t, "spread", stats.Mean(c.spread), meanSigma/total, 0.006)
}

func TestChanceOfJoiningTheLargeGroupMatchesTheNormal(t *testing.T) {
	e := growth.Estimate{Curve: growth.Curve{Kind: growth.Bertalanffy, P: [3]float64{100, 0.2}}, Spread: growth.ConstantSpread(3)}
	g, left := newGrower(e, 0, 60, rng.New(1, "test")), math.Exp(-0.2)
	testkit.Near(t, "one year", g.chance(50, 1, 40_000), stats.NormalCDF((40-50*left)/3), 0.008)
	testkit.Near(t, "two years", g.chance(42, 2, 40_000), stats.NormalCDF((40-58*left*left)/(3*math.Hypot(1, left))), 0.008)
}

// On a von Bertalanffy curve Ebert's estimate is Beverton and Holt's.
func TestEbertMatchesBevertonAndHolt(t *testing.T) {
	curve := growth.Curve{Kind: growth.Bertalanffy, P: [3]float64{120, 0.3}}
	z, _ := Ebert(curve, 10, 80)
	testkit.Close(t, "Z", z, 0.3*(120-80)/(80-10), 1e-3)
	if z, ok := Ebert(curve, 10, 125); ok {
		t.Errorf("a mean above L∞ gave %v", z)
	}
}

func TestSimulatedSurveysRecoverTable4(t *testing.T) {
	s := Defaults()
	s.Chains, s.Draws = 2, 200
	rows, err := Recover(t.Context(), job.Local(2), s, 20, nil)
	if err != nil {
		t.Fatal(err)
	}
	coverage := 0.0
	for _, row := range rows[:4] {
		t.Logf("%+v", row)
		testkit.Near(t, row.Area, row.Mean, row.Truth, 0.1*row.Truth+2*row.Spread/math.Sqrt(20))
		coverage += row.Coverage / 4
	}
	testkit.Near(t, "coverage of 80 intervals", coverage, 0.95, 0.07)
}

func TestTheExampleConvergesWithoutWarnings(t *testing.T) {
	r, err := fit(Example(Defaults(), 0), func(float64) {})
	if err == nil {
		_, err = json.Marshal(r)
	}
	if err != nil || !r.Diagnostics.Converged || len(r.Warnings) > 0 {
		t.Errorf("%v, %+v, %q", err, r.Diagnostics, r.Warnings)
	}
}

func TestOddSurveysAreRefusedOrWarnedOf(t *testing.T) {
	s := Defaults()
	s.Chains, s.Draws = 2, 100
	example := Example(s, 0)
	example.Surveys = slices.DeleteFunc(example.Surveys, func(s Survey) bool { return s.Area != "Alert Bay" })
	for want, spoil := range map[string]func(*Request){
		"two surveys at the same time":      func(r *Request) { r.Surveys[1].Year = r.Surveys[0].Year },
		"no site was surveyed more than":    func(r *Request) { r.Surveys = r.Surveys[:1] },
		"has no growth curve":               func(r *Request) { r.Growth = nil },
		"is as large as 600":                func(r *Request) { r.Threshold = 600 },
		"the standard error is 0":           func(r *Request) { r.Surveys[2].SE = 0 },
		"standard errors from its forecast": func(r *Request) { r.Surveys[2].Density *= 3 },
		"Raise the threshold":               func(r *Request) { r.Threshold = 8 },
		"surveyed only once":                func(r *Request) { r.Surveys[0].Site = "lone" },
	} {
		req := example
		req.Surveys = slices.Clone(example.Surveys)
		spoil(&req)
		r, err := fit(req, func(float64) {})
		said := strings.Join(r.Warnings, " ")
		if fault.Is(err) {
			said = err.Error()
		}
		if !strings.Contains(said, want) {
			t.Errorf("want %q, got %q (%v)", want, said, err)
		}
	}
}

func BenchmarkSurveys(b *testing.B) {
	req := Example(Defaults(), 0)
	for b.Loop() {
		testkit.Must(fit(req, func(float64) {}))
	}
}
