package sizefreq

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/growth"
	"echino/internal/core/mortality"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/fault"
	"echino/internal/testkit"
)

// simulate measures animals to the nearest millimetre, and tags others of evenly spread sizes.
func simulate(t testing.TB, v Values, sizes, tags, replicate int) Request {
	t.Helper()
	population := NewPopulation(v, 76, 0, rng.New(1, "test", sizes, replicate))
	animals, err := population.Catch(sizes)
	if err != nil {
		t.Fatal(err)
	}
	tally := mortality.Tally{}
	for _, a := range animals {
		tally[math.Floor(population.Measure(a))+0.5]++
	}
	req := Request{Sizes: tally.Sample()}
	for i := range tags {
		req.Tags = append(req.Tags, population.Recapture(population.OfSize(15+120*float64(i)/float64(tags)), 1, 1))
	}
	return req
}

func mustFit(t testing.TB, req Request) Result {
	t.Helper()
	r, err := fit(req, func(float64) {})
	if err == nil {
		_, err = json.Marshal(r) // refuses NaN
	}
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func recovers(t *testing.T, estimates map[Name]Estimate, truth map[Name]float64) {
	t.Helper()
	for n, want := range truth {
		if e := estimates[n]; e.Status != Estimated {
			t.Errorf("%s is %q", n, e.Status)
		} else {
			testkit.Near(t, string(n), e.Value, want, 3**e.SE)
		}
	}
}

func warns(r Result, text string) bool { return strings.Contains(strings.Join(r.Warnings, " "), text) }

func TestJointFitRecoversTheBaselineWithoutWarnings(t *testing.T) {
	r := mustFit(t, simulate(t, baseline, 4000, 300, 0))
	recovers(t, r.Estimates, map[Name]float64{MuL: 120, SigmaL: 11, MuK: 0.3, Z: 0.1})
	if m, sd, ok := r.Mortality(); !ok || m != r.Estimates[Z].Value || sd > 0.006 || r.Analysis != Joint || len(r.Warnings) > 0 {
		t.Errorf("M = %v ± %v from %q, with warnings %q", m, sd, r.Analysis, r.Warnings)
	}
}

func TestEveryParameterCanBeFreeAtOnce(t *testing.T) {
	v := Values{MuL: 120, SigmaL: 11, MuK: 0.3, SigmaK: 0.06, Z: 0.4, B: 0.012, F: 0.2, MuPsi: 15, SigmaPsi: 6, MeasurementError: 2}
	req, truth := simulate(t, v, 40_000, 400, 0), map[Name]float64{M: v.Z * math.Exp(-76*v.B)}
	req.LegalSize, req.Parameters = 76, map[Name]Choice{}
	for _, n := range Names {
		req.Parameters[n], truth[n] = Choice{Free: true}, *v.At(n)
	}
	recovers(t, mustFit(t, req).Estimates, truth)
}

func TestSizesAloneGiveOnlyTheRatioUnlessGrowthIsFixed(t *testing.T) {
	req := simulate(t, baseline, 3000, 0, 0)
	r := mustFit(t, req)
	recovers(t, r.Estimates, map[Name]float64{MuL: 120, MuKOverZ: 3})
	_, hasZ := r.Estimates[Z]
	if _, _, ok := r.Mortality(); ok || hasZ || !warns(r, "only the ratio μK/Z") {
		t.Errorf("%+v %q", r.Estimates, r.Warnings)
	}
	req.Parameters = map[Name]Choice{MuK: {Value: 0.3}}
	fixed := mustFit(t, req)
	testkit.Close(t, "Z", fixed.Estimates[Z].Value, 0.3/r.Estimates[MuKOverZ].Value, 0.002)

	// A fixed spread of K says next to nothing about the scale of time.
	req.Parameters = map[Name]Choice{SigmaK: {Value: 0.03}}
	if r := mustFit(t, req); r.Estimates[Z].Status == Estimated {
		t.Errorf("Z = %+v", r.Estimates[Z])
	}
}

func TestIncrementsAloneGiveGrowthAndMeasurementError(t *testing.T) {
	v := baseline
	v.MeasurementError = 2
	r := mustFit(t, simulate(t, v, 0, 400, 0))
	recovers(t, r.Estimates, map[Name]float64{MuL: 120, SigmaL: 11, MuK: 0.3, MeasurementError: 2})
	if _, _, ok := r.Mortality(); ok || r.Analysis != IncrementsAlone || r.Increments.Test.Poor() {
		t.Errorf("%q, %+v", r.Analysis, r.Increments.Test)
	}
}

func TestIncrementsRoundedToZeroAreNoOutliers(t *testing.T) {
	req := simulate(t, baseline, 0, 900, 0)
	for i := range req.Tags {
		req.Tags[i].Increment = math.Round(req.Tags[i].Increment)
	}
	f := mustFit(t, req).Increments
	if worst := slices.Min(f.Residual); f.Test.Poor() || worst < -4 {
		t.Errorf("%v, and a residual of %v", f.Test, worst)
	}
}

func TestTwoStepErrorOfFMatchesItsSpread(t *testing.T) {
	fished := baseline
	fished.F = 0.3
	var values, carried, conditional []float64
	for i := range 50 {
		req := simulate(t, baseline, 300, 30, i)
		req.Fished, req.LegalSize, req.Parameters = simulate(t, fished, 3000, 0, i).Sizes, 76, map[Name]Choice{MuPsi: {}}
		second := mustFit(t, req).Fished
		f := second.Estimates[F]
		values, carried, conditional = append(values, f.Value), append(carried, *f.SE), append(conditional, *second.ConditionalSE)
	}
	t.Logf("F %.3f, spread %.4f, SE %.4f, conditional SE %.4f", stats.Mean(values), stats.SD(values), stats.Mean(carried), stats.Mean(conditional))
	testkit.Close(t, "F", stats.Mean(values), 0.3, 0.06)
	testkit.Close(t, "standard error", stats.Mean(carried), stats.SD(values), 0.25)
	if stats.Mean(conditional) > 0.6*stats.SD(values) {
		t.Error("the design does not tell the two standard errors apart")
	}
}

func TestAPulseOfRecruitsIsWarnedOf(t *testing.T) {
	req := simulate(t, baseline, 800, 60, 0)
	req.Sizes = mortality.Pool(req.Sizes, mortality.Tally{28.5: 20, 30.5: 35, 32.5: 20}.Sample())
	r := mustFit(t, req)
	if len(r.Sizes.Modes) != 1 || math.Abs(r.Sizes.Modes[0]-30) > 5 || !warns(r, "Recruitment may come in pulses") || !r.Sizes.Test.Poor() {
		t.Errorf("modes %v, warnings %q", r.Sizes.Modes, r.Warnings)
	}
	if _, sd, ok := r.Mortality(); ok && sd <= *r.Estimates[Z].SE {
		t.Error("a poor fit did not widen the prior")
	}
}

func TestMortalityIsNotIdentifiedWithoutSmallAnimals(t *testing.T) {
	req := simulate(t, baseline, 300, 30, 0)
	req.From = 112
	r := mustFit(t, req)
	if _, _, ok := r.Mortality(); ok || !warns(r, "Z is not identified") {
		t.Errorf("Z = %+v, warnings %q", r.Estimates[Z], r.Warnings)
	}
}

func TestAChangeOfUnitChangesNoRate(t *testing.T) {
	req := simulate(t, baseline, 600, 60, 0)
	mm := mustFit(t, req)
	req.Sizes = req.Sizes.Scaled(0.1)
	for i, r := range req.Tags {
		req.Tags[i] = growth.Return{Size: r.Size / 10, Increment: r.Increment / 10, Years: r.Years}
	}
	cm := mustFit(t, req)
	testkit.Close(t, "Z", cm.Estimates[Z].Value, mm.Estimates[Z].Value, 1e-3)
	testkit.Close(t, "SE of Z", *cm.Estimates[Z].SE, *mm.Estimates[Z].SE, 1e-2)
}

func TestBadRequestsAreRefusedWithAReason(t *testing.T) {
	for want, spoil := range map[string]func(*Request){
		"no data":                 func(r *Request) { *r = Request{} },
		"too few to fit":          func(r *Request) { r.From = 135 },
		"returns are too few":     func(r *Request) { r.Tags = r.Tags[:4] },
		"different units":         func(r *Request) { r.Sizes = r.Sizes.Scaled(0.1) },
		"needs a legal size":      func(r *Request) { r.Fished = r.Sizes },
		"as large as the legal":   func(r *Request) { r.LegalSize = 760 },
		"unequal numbers of step": func(r *Request) { r.ClassWidth = 2.5 },
		"is negative":             func(r *Request) { r.Parameters = map[Name]Choice{B: {Value: -1}} },
		"no parameter":            func(r *Request) { r.Parameters = map[Name]Choice{"Q": {}} },
		"only through measurement": func(r *Request) {
			r.Tags[0].Increment, r.Parameters = -1, map[Name]Choice{MeasurementError: {}}
		},
	} {
		req := simulate(t, baseline, 200, 30, 0)
		spoil(&req)
		if _, err := fit(req, func(float64) {}); !fault.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func BenchmarkJointFit(b *testing.B) {
	req := simulate(b, baseline, 400, 60, 0)
	for b.Loop() {
		mustFit(b, req)
	}
}
