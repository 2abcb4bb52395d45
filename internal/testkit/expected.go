package testkit

import (
	_ "embed"
	"encoding/json"
	"testing"
)

//go:embed testdata/assessment.json
var assessment []byte

// Reference holds results of the assessment from independent implementations
// in numpy, TMB and Stan.
type Reference struct {
	Points []Point
	// Mode holds values by stock and name.
	Mode map[string]map[string]float64
	// Posterior is by stock (with " report" for that preset) and name.
	Posterior map[string]map[string]struct{ Q05, Median, Q95 float64 }
	// Risk is by stock and recruitment outlook.
	Risk map[string]map[string][]struct {
		Catch, TotalBiomassLower, ExploitableBiomassLower, RecruitsLower float64
	}
	GrowthFirstRow []float64
}

// Point is the model evaluated at given parameters.
type Point struct {
	Stock, ExploitationRule string
	At                      struct {
		LnR0, M, L50, Slope, Rho float64
		Eps                      []float64
	}
	Objective, Sizes, Index, Priors, Penalty          float64
	TotalBiomass, ExploitableBiomass, Exploitation    []float64
	F01, YieldF01, BiomassF01                         float64
	F01AllSizes, YieldF01AllSizes, BiomassF01AllSizes float64
}

// Parameters returns the point's parameters in the model's order.
func (p Point) Parameters() []float64 {
	return append([]float64{p.At.LnR0, p.At.M, p.At.L50, p.At.Slope, p.At.Rho}, p.At.Eps...)
}

// Expected returns the reference results.
func Expected(t testing.TB) (r Reference) {
	t.Helper()
	if err := json.Unmarshal(assessment, &r); err != nil {
		t.Fatal(err)
	}
	return r
}

// Must returns v, and panics, which fails the test, if err is not nil.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
