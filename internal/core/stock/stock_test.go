package stock

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"echino/internal/fault"
	"echino/internal/testkit"
)

func small() *Stock {
	return &Stock{
		SizeUnit: "mm", WeightUnit: "t", Classes: Classes{First: 45, Width: 10, Count: 3}, WeightA: 1e-9, WeightB: 3,
		Growth:    Growth{Matrix: [][]float64{{0.5, 0.5, 0}, {0, 0.5, 0.5}, {0, 0, 1}}},
		FirstYear: 2000, Seasons: []Season{{Landings: 5}, {}},
		Indices:    []Index{{Name: "divers", Kind: CPUE, SD: 0.2, Points: []IndexPoint{{Year: 2000, Value: 1}}}},
		CatchSizes: Sizes{Bins: []int{0, 1, 2}, Samples: []SizeSample{{Year: 2000, EffectiveN: 10, Counts: []float64{1, 2, 3}}}},
		Priors:     map[Parameter]Prior{M: {Lower: 0.01, Upper: 1, Distribution: Uniform}},
	}
}

func TestRetentionAndMaturity(t *testing.T) {
	s := small()
	s.Maturity50, s.Maturity95 = 55, 65
	for k, want := range []float64{0.1, 0.8 + 0.2*0.1, 0.5 + 0.5*0.1} {
		testkit.Near(t, "retention", s.Retention(Limits{MinSize: 52, MaxSize: 65, Tolerance: 0.1})[k], want, 1e-12)
		testkit.Near(t, "maturity", s.Maturity()[k], []float64{0.05, 0.5, 0.95}[k], 1e-12)
	}
}

func TestEachFaultNamesItsPlaceAndSparesTheOriginal(t *testing.T) {
	original := small()
	if err := original.Validate(); err != nil {
		t.Fatal(err)
	}
	for place, spoil := range map[string]func(*Stock){
		"settings, classes":            func(s *Stock) { s.Classes.Count = MaxClasses + 1 },
		"growth, row 55":               func(s *Stock) { s.Growth.Matrix[1][1] = 0.9 },
		"fishery, 2001":                func(s *Stock) { s.Seasons[1].Landings = math.NaN() },
		"fishery, 2000, divers":        func(s *Stock) { s.Indices[0].Points[0].Value = 0 },
		"sizes, 2000":                  func(s *Stock) { s.CatchSizes.Samples[0].Counts[0] = -1 },
		"settings, selectivity_blocks": func(s *Stock) { s.Options.SelectivityBlocks = []int{1990} },
		"priors, M":                    func(s *Stock) { s.SetPrior(M, Prior{Lower: 1, Distribution: Uniform}) },
	} {
		s := original.Clone()
		spoil(s)
		if err := s.Validate(); !fault.Is(err) || !strings.HasPrefix(fmt.Sprint(fault.In("crab.csv", err)), "crab.csv: "+place+": ") {
			t.Errorf("%s: %v", place, err)
		}
	}
	if !reflect.DeepEqual(original, small()) {
		t.Error("a clone shares memory with its original")
	}
}

func TestLimitsThatExcludeEveryClassAreRefused(t *testing.T) {
	for limits, excludes := range map[Limits]bool{ // the classes run from 40 to 70
		{MinSize: 20, MaxSize: 40, Tolerance: 0.05}: true,
		{MinSize: 70, Tolerance: 1}:                 true,
		{MinSize: 80}:                               true,
		{MinSize: 69, Tolerance: 0.05}:              false,
		{MaxSize: 41}:                               false,
	} {
		past, future := small(), small()
		past.Seasons[0].Limits = limits
		future.Outlook = Outlook{MinSize: limits.MinSize, MaxSize: limits.MaxSize}
		for place, s := range map[string]*Stock{"fishery, 2000": past, "settings, projection": future} {
			err := s.Validate()
			if strings.HasPrefix(fmt.Sprint(err), place+": the size limits leave no legal") != excludes {
				t.Errorf("%+v in %s: %v", limits, place, err)
			}
		}
	}
}
