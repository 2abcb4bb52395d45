package fit

import (
	"math"
	"slices"
	"testing"

	"echino/internal/core/model"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func withErrors(t *testing.T, s *stock.Stock) *Result {
	t.Helper()
	r := testkit.Must(Mode(t.Context(), job.Local(1), s))
	if err := r.EstimateErrors(t.Context(), job.Local(1)); err != nil {
		t.Fatal(err)
	}
	return r
}

// The values are from TMB's sdreport on its exact Hessian, as bench/peers/tmb.R prints them.
func TestStandardErrorsMatchTMB(t *testing.T) {
	names := []string{"lnR0", "M", "L50", "slope", "rho", "firstBiomass", "totalBiomass", "depletion", "lastExploitation"}
	for name, want := range map[string][]float64{
		"zone1a": {0.177723, 0.00987776, 0.783151, 0.0126581, 0.146963, 4031.10, 2904.16, 0.0592806, 0.151137},
		"zone2":  {0.220003, 0.0108910, 1.31917, 0.00999783, 0.0847799, 2636.44, 1667.66, 0.0739004, 0.0447983},
	} {
		r := withErrors(t, stocks.Maine(name))
		for i, quantity := range names {
			testkit.Close(t, name+" "+quantity, r.StandardErrors[quantity], want[i], 1e-4)
		}
	}
}

// F0.1 for all sizes follows from M alone, so its error is M's times its slope.
func TestTheErrorOfAReferencePointFollowsFromItsParameters(t *testing.T) {
	r := withErrors(t, stocks.Maine("zone1a"))
	at := func(change float64) float64 {
		p := slices.Clone(r.Mode.Parameters)
		p[model.M] += change
		return At(testkit.Must(model.New(r.Stock)), p).AllSizes.F
	}
	slope := math.Abs(at(0.005)-at(-0.005)) / 0.01
	testkit.Close(t, "error of F0.1", r.StandardErrors["f01AllSizes"], slope*r.StandardErrors["M"], 0.002)
}

func TestWhatIsNotEstimatedHasNoStandardError(t *testing.T) {
	held := stocks.Maine("zone1a")
	stocks.Reprior(stock.M, stock.Fixed)(held)
	held.SetPrior(stock.L50, stock.Prior{Lower: 60, Upper: 70, Distribution: stock.Uniform})
	unbounded := stocks.Maine("zone1a")
	unbounded.Indices = nil
	unbounded.CatchSizes = stock.Sizes{}
	for s, none := range map[*stock.Stock][]string{held: {"M", "L50", "f01AllSizes"}, unbounded: {"lnR0", "totalBiomass"}} {
		r := withErrors(t, s)
		for _, name := range none {
			if se, has := r.StandardErrors[name]; has {
				t.Errorf("%s has an error of %v", name, se)
			}
		}
		if s == held && r.StandardErrors["totalBiomass"] == 0 {
			t.Error("biomass has no error")
		}
	}
}

// In tier 4 with a fixed M, F_MSY is γ·M, but it is worked out through the mean F.
func TestRoundingIsNoStandardError(t *testing.T) {
	errors := withErrors(t, stocks.OfficialFit(t, "nsrkc")).StandardErrors
	if se, has := errors["Fmsy"]; has || errors["OFL"] == 0 {
		t.Errorf("F_MSY has an error of %v, and the OFL of %v", se, errors["OFL"])
	}
}
