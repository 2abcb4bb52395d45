package simulate

import (
	"strings"
	"testing"

	"echino/internal/core/stock"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestAnAbsoluteSurveyInNumbersIsSimulatedAYearAhead(t *testing.T) {
	s := stocks.Maine("zone1a")
	stocks.Variants["survey ahead"](s)
	s.Indices[1].Numbers, s.Indices[1].Catchability = stock.Millions, stock.Prior{Distribution: stock.Fixed, Centre: 0.02}
	design := Design{Animals: 20_000, M: 0.15, L50: 54, Slope: 0.14}
	data := testkit.Must(Data(t.Context(), job.Local(1), s, design, 0, nil))
	if !data.Indices[1].Reaches(2002) || !data.SurveySizes.Reaches(2002) || data.Indices[2].Reaches(2002) {
		t.Errorf("the indices are %+v", data.Indices)
	}
	got := testkit.Must(Run(t.Context(), job.Local(1), s, design, 0, 1, nil)).Replicates[0]
	testkit.Close(t, "last biomass", got.Estimate.TotalBiomass[15], got.Truth.TotalBiomass[15], 0.15)
}

func TestWhatCannotBeSimulatedIsRefused(t *testing.T) {
	for variant, want := range map[string]string{"fished start": "start unfished", "absolute": "CPUE in numbers"} {
		s := stocks.Maine("zone1a")
		stocks.Variants[variant](s)
		if _, err := Data(t.Context(), job.Local(1), s, Design{}, 0, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", variant, err)
		}
	}
}
