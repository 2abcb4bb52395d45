package brief

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/advice"
	"echino/internal/job"
	"echino/internal/testkit"
)

func TestCoarseDrawsKeepWithinTheirRangeAndBarelyMove(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Float64Range(-1e3, 1e3), 1, 30).Draw(t, "values")
		var sample advice.Sample
		for _, x := range values {
			sample.Draws = append(sample.Draws, []float64{0.1, x})
		}
		b := Brief{Sample: job.Pack(packed{Sample: sample})}
		if err := b.Coarsen(); err != nil {
			t.Fatal(err)
		}
		low, high := slices.Min(values), slices.Max(values)
		for i, draw := range testkit.Must(ReadSample(b.Sample)).Draws[:len(values)] {
			if x := draw[1]; draw[0] != 0.1 || x < low || x > high || math.Abs(x-values[i]) > (high-low)/130_000+1e-12 {
				t.Fatalf("%v comes back as %v", sample.Draws[i], draw)
			}
		}
	})
}

func TestTheSitesIndexKeepsEveryNumber(t *testing.T) {
	var site []*Brief
	for _, draws := range []int{20, 30} {
		site = append(site, testkit.Must(New(t.Context(), job.Local(1), scattered(t, draws, 0.1), nil)))
	}
	data := PackSite(site)
	if got := testkit.Must(ReadSite(data)); !slices.Equal(job.Pack(got), job.Pack(site)) {
		t.Error("the briefs come back changed")
	}
	if _, err := ReadSite(data[:len(data)/2]); err == nil {
		t.Error("half an index is read")
	}
}

func TestCoarseDrawsGiveTheSameRisks(t *testing.T) {
	sample := scattered(t, 500, 0.1)
	b := Brief{Sample: job.Pack(packed{Sample: sample})}
	whole := len(b.Sample)
	if err := b.Coarsen(); err != nil || 3*len(b.Sample) > whole {
		t.Fatalf("%d bytes of %d: %v", len(b.Sample), whole, err)
	}
	project := func(s advice.Sample) advice.Outcome {
		return testkit.Must(testkit.Must(advice.NewPosterior(s)).Project(advice.DefaultScenario(s.Stock)))
	}
	got, want := project(testkit.Must(ReadSample(b.Sample))), project(sample)
	testkit.Near(t, "smaller", got.TotalBiomassLower, want.TotalBiomassLower, 0.0021) // one draw
	testkit.Close(t, "biomass", got.TotalBiomass[4].Median, want.TotalBiomass[4].Median, 1e-4)
}
