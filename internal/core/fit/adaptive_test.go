package fit_test

import (
	"slices"
	"strings"
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/fit"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/job"
	"echino/internal/load"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestTheAdaptiveModelSeesTheShrimpCollapse(t *testing.T) {
	s, _, err := load.Stock(testkit.Shared(t, "data/public/stocks/maine-shrimp"))
	if err != nil {
		t.Fatal(err)
	}
	s.SetModel(adaptive.Choice{Model: adaptive.Adaptive})
	r := testkit.Must(fit.Mode(t.Context(), job.Local(1), s))
	if depletion := r.Mode.Values["depletion"]; depletion > 0.2 || r.GrossMiss() != nil {
		t.Errorf("the shrimp end at %v of their first biomass, with the miss %v", depletion, r.GrossMiss())
	}
}

func TestASizeThatOnlyThePriorBoundsFailsTheFit(t *testing.T) {
	s := stocks.Adaptive("zone1a")
	if testkit.Must(fit.Mode(t.Context(), job.Local(1), s)).SizeAssumed() {
		t.Error("Zone 1A's sizes should bound it")
	}
	s.CatchSizes = stock.Sizes{}
	for i := range s.Seasons {
		s.Seasons[i].Limits = stock.Limits{}
	}
	for i := range s.Indices[0].Points {
		s.Indices[0].Points[i].Value = 100
	}
	r := testkit.Must(fit.Mode(t.Context(), job.Local(1), s))
	said := slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "do not bound") })
	if r.Unbounded || !said || r.Trust().Verdict() != trust.Fail {
		t.Errorf("with a flat CPUE alone the verdict is %s, and the warnings are %q", r.Trust().Verdict(), r.Warnings)
	}
	s.Indices = nil
	if !testkit.Must(fit.Mode(t.Context(), job.Local(1), s)).Unbounded {
		t.Error("landings alone should give no size")
	}
}
