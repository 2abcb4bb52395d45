package fit

import (
	"testing"

	"echino/internal/core/adaptive"
	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

// The made-up crab had a constant M and q. Here its survey is made to see four times
// as much in 2016–2018, which no change in the stock could explain.
func TestAGeneralStockFindsADriftInItsSurvey(t *testing.T) {
	s := stocks.Crab()
	s.SetModel(adaptive.Choice{With: []adaptive.Part{adaptive.CatchabilityDrift, adaptive.MortalityDrift}})
	s.General.SetParameter(general.Parameter{Key: general.Key{Kind: general.SigmaM}, Value: 0.01})
	for i, p := range s.General.Points {
		if p.Year >= 2016 && p.Year <= 2018 {
			s.General.Points[i].Value *= 4
		}
	}
	r := testkit.Must(Mode(t.Context(), job.Local(1), s))
	draws := make([][]float64, 200)
	for i := range draws {
		draws[i] = r.Mode.Parameters
	}
	series := testkit.Must(subjectOf(s)).series(draws)
	q := series.Catchability[0].Relative
	testkit.Near(t, "the rise in q", 2*q[7].Median/(q[3].Median+q[11].Median), 4, 1)
	testkit.Close(t, "M", series.Mortality[14].Median, r.Mode.Values["M[male]"], 0.02)
}

func TestAGeneralStockSaysWhenOnlyThePriorBoundsIt(t *testing.T) {
	s := stocks.Crab()
	s.SetModel(adaptive.Choice{With: []adaptive.Part{adaptive.Hyperstability}})
	free := func(s *stock.Stock, key general.Key, value, lower, upper float64) {
		s.General.SetParameter(general.Parameter{Key: key, Value: value, Lower: lower, Upper: upper, Phase: 1})
	}
	free(s, general.Key{Kind: general.LnRecruits}, 7.5, 2, 30)
	free(s, general.Key{Kind: general.Catchability, Of: "Survey"}, 0.9, 1e-6, 5)
	if r := testkit.Must(Mode(t.Context(), job.Local(1), s)); r.SizeAssumed() || !dynamics.Unchecked(s.General).AssumesScale() {
		t.Errorf("with its sizes: %v", r.Warnings)
	}
	s.General.Sizes, s.General.Penalties = nil, general.Penalties{}
	s.General.Start = general.Unfished // since the priors of its first numbers bound it too
	s.General.Catches = s.General.Catches[:1]
	s.General = s.General.WithoutIndex("Survey") // which also drops the parameters that are left idle
	if r := testkit.Must(Mode(t.Context(), job.Local(1), s)); !r.SizeAssumed() {
		t.Errorf("with landings alone, the headroom is %v", r.peak.Headroom)
	}
}
