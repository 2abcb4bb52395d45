package growth

import (
	"encoding/json"
	"math"
	"testing"

	"echino/internal/fault"
)

var oneOfEach = []Curve{
	{Bertalanffy, [3]float64{140, 0.2}},
	{Gaussian, [3]float64{22, 62, 70.2}},
	{Tanaka, [3]float64{0.00681, 190.3, 0.00126}},
	{DoseResponse, [3]float64{10.83, 85.76, 7.07}},
	{InverseLogistic, [3]float64{21, 126, 168}},
}

// The parameters are the means in Table 2 of Zhang et al. (2008).
func TestAgeAtLegalSizeOfRedUrchins(t *testing.T) {
	for _, c := range []struct {
		curve Curve
		age   float64
	}{
		{Curve{Tanaka, [3]float64{0.00681, 190.3, 0.00126}}, 10.9},
		{Curve{Tanaka, [3]float64{0.00539, 118.2, 0.00342}}, 19.2},
		{Curve{Tanaka, [3]float64{0.00420, 125.4, 0.00348}}, 15.5},
		{Curve{Tanaka, [3]float64{0.00767, 131.1, 0.00232}}, 18.8},
		{Curve{DoseResponse, [3]float64{10.83, 85.76, 7.07}}, 9.3},
		{Curve{DoseResponse, [3]float64{13.28, 57.29, 5.371}}, 17.5},
		{Curve{DoseResponse, [3]float64{14.38, 64.42, 6.707}}, 12.7},
		{Curve{DoseResponse, [3]float64{11.26, 55.93, 4.465}}, 19.0},
	} {
		if got := c.curve.AgeAt(0.5, 90); math.Abs(got-c.age) > 0.05 {
			t.Errorf("%v reaches 90 mm at %.3f years, want %.1f", c.curve, got, c.age)
		}
	}
}

func TestTanakaMatchesThePublishedEquation(t *testing.T) {
	a, d, f := 0.00539, 118.2, 0.00342
	for _, years := range []float64{0.3, 1, 4} {
		for size := 1.0; size < 150; size += 7 {
			e := math.Exp(math.Sqrt(f) * (size - d))
			u := e/(4*f) - a/e + years
			want := math.Log(math.Abs(2*f*u+2*math.Sqrt(f*f*u*u+f*a)))/math.Sqrt(f) + d - size
			if got := (Curve{Tanaka, [3]float64{a, d, f}}).Increment(size, years); math.Abs(got-want) > 1e-9 {
				t.Fatalf("from %g over %g years: %g, want %g", size, years, got, want)
			}
		}
	}
}

func TestAgeAtInvertsSizeAt(t *testing.T) {
	for _, c := range oneOfEach {
		for _, age := range []float64{0, 0.4, 1, 2.5, 11.75} {
			if got := c.AgeAt(0.5, c.SizeAt(0.5, age)); math.Abs(got-age) > 1e-8 {
				t.Errorf("%s: age %g comes back as %g", c.Kind, age, got)
			}
		}
		if got := c.AgeAt(0.5, 1e5); !math.IsInf(got, 1) {
			t.Errorf("%s reaches an impossible size at %g", c.Kind, got)
		}
	}
}

func TestCurveSurvivesJSON(t *testing.T) {
	for _, c := range oneOfEach {
		data, err := json.Marshal(c)
		var back Curve
		if err != nil || json.Unmarshal(data, &back) != nil || back != c {
			t.Errorf("%v became %s, then %v (%v)", c, data, back, err)
		}
	}
}

func TestBadCurvesAreRefused(t *testing.T) {
	for kind, parameters := range map[Kind]map[string]float64{
		Bertalanffy:     {"linf": 100},
		Gaussian:        {"a": 1, "mu": 2, "sigma": -1},
		Tanaka:          {"a": 1, "b": 2, "f": 1},
		DoseResponse:    {"a": math.NaN(), "b": 2, "c": 1},
		InverseLogistic: {"a": 1, "l50": 9, "l95": 8},
		"gompertz":      {},
	} {
		if _, err := NewCurve(kind, parameters); !fault.Is(err) {
			t.Errorf("%s %v: got %v", kind, parameters, err)
		}
	}
}
