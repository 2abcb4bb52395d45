package fit

import (
	"strings"
	"testing"

	"echino/internal/core/trust"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestDivergencesCountAgainstConvergence(t *testing.T) {
	good := standard("zone1a")
	for divergences, want := range map[int]trust.Verdict{20: trust.Pass, 21: trust.Caution, 200: trust.Caution, 225: trust.Fail} {
		saved := good.Save()
		saved.Divergences = divergences
		r := testkit.Must(Restore(t.Context(), job.Local(2), good.Stock, good.Settings, saved))
		failed := want == trust.Fail
		if got := r.Trust().Of(trust.Convergence); got != want || r.Diagnostics.Converged == failed || (r.Caveat() != "") != failed {
			t.Errorf("%d of 4,000: %s, converged %v, caveat %q", divergences, got, r.Diagnostics.Converged, r.Caveat())
		}
		if warns(r, "of 4,000 draws diverged") == (want == trust.Pass) {
			t.Errorf("%d of 4,000: %q", divergences, r.Warnings)
		}
	}
}

func TestAGrossMissFailsTheFitAtOnce(t *testing.T) {
	r := testkit.Must(Mode(t.Context(), job.Local(1), stocks.Missed()))
	if miss := r.GrossMiss(); miss == nil || miss.Year != 2001 || r.Trust().Verdict() != trust.Fail {
		t.Fatalf("the miss is %+v, and the record %+v", miss, r.Trust())
	}
	if !strings.Contains(r.Warnings[0], "misses the index cpue grossly: in 2001 the model is") {
		t.Errorf("the warnings are %q", r.Warnings)
	}
	if got := standard("zone1a").Trust().Verdict(); got != trust.Unchecked {
		t.Errorf("Zone 1A is %s before its checks", got)
	}
}

func TestWhatIsGross(t *testing.T) {
	for _, c := range []struct {
		residuals []float64
		want      float64
	}{
		{nil, 0},
		{[]float64{0, 1, -5.9, 0, 1}, 0},
		{[]float64{0, 1, -6.1, 0, 1}, -6.1},
		{[]float64{3, 3.5, -3, -3}, 3.5},
	} {
		var points []Miss
		for _, z := range c.residuals {
			points = append(points, Miss{Residual: z})
		}
		if got := GrossMiss(points); (got != nil) != (c.want != 0) || got != nil && got.Residual != c.want {
			t.Errorf("%v gives %+v", c.residuals, got)
		}
	}
}
