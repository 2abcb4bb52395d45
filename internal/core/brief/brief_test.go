package brief

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/advice"
	"echino/internal/core/maine"
	"echino/internal/core/model"
	"echino/internal/core/rng"
	"echino/internal/job"
	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

// scattered returns draws around a known point of Zone 1A.
func scattered(t *testing.T, n int, spread float64) advice.Sample {
	sample, r := advice.Sample{Stock: testkit.Must(maine.Stock("zone1a")), Seed: 1}, rng.New(1, "scatter")
	centre := testkit.Expected(t).Points[0].Parameters()
	for range n {
		p := slices.Clone(centre)
		p[model.LnR0] += spread * r.NormFloat64()
		sample.Draws = append(sample.Draws, p)
	}
	return sample
}

func TestInterpolationAgreesWithProjection(t *testing.T) {
	sample := scattered(t, 1000, 0.02)
	b, p := testkit.Must(New(t.Context(), job.Local(2), sample, nil)), testkit.Must(advice.NewPosterior(sample))
	base := advice.DefaultScenario(sample.Stock)
	rate, yearly, steep := base, base, base
	rate.Landings, yearly.Landings, steep.Sigma = nil, []float64{2000, 0, 500}, 0.1
	for name, sc := range map[string]advice.Scenario{"constant": base, "rate": rate, "yearly": yearly, "steep": steep} {
		c := testkit.Must(Compute(t.Context(), job.Local(1), []Request{b.Request(sc)}, nil))[0]
		top := slices.Max(b.Levels(sc))
		for _, share := range []float64{0, 0.07, 0.19, 0.33, 0.41, 0.58, 0.77, 0.96, 1.4, 1e6} {
			at := atLevel(sc, share*top)
			got, want, what := c.At(Level(at)), testkit.Must(p.Project(at)), fmt.Sprint(name, " at ", Level(at))
			// The Monte Carlo error of 1,000 draws is up to 0.016.
			testkit.Near(t, what+" risk", got.TotalBiomassLower, want.TotalBiomassLower, 0.016)
			testkit.Close(t, what+" biomass", got.End().Median, want.TotalBiomass[4].Median, 0.02)
			testkit.Near(t, what+" below target", got.BelowTarget, want.BelowTarget, 0.016)
			testkit.Near(t, what+" below limit", got.BelowLimit, want.BelowLimit, 0.016)
			testkit.Near(t, what+" shortfall", got.Shortfall, want.Shortfall, 0.016)
			if got.Year != 2006 || Key(at) != c.Key {
				t.Errorf("%s: year %d, key %s", what, got.Year, Key(at))
			}
		}
	}
	exact := testkit.Must(p.Project(base.WithCatch(b.Catches[6])))
	got := b.Curves[0].At(b.Catches[6])
	for i, pair := range [][2]float64{
		{got.TotalBiomassLower, exact.TotalBiomassLower}, {got.ExploitableBiomassLower, exact.ExploitableBiomassLower},
		{got.RecruitsLower, exact.RecruitsLower}, {got.BelowTarget, exact.BelowTarget}, {got.Shortfall, exact.Shortfall},
		{got.BelowLimit, exact.BelowLimit},
	} {
		testkit.Close(t, fmt.Sprint("chance ", i, " at a round catch"), pair[0], pair[1], 1e-6)
	}
	landed := 0.0
	for _, season := range exact.Achieved {
		landed += season.Median / 4
	}
	for i, pair := range [][2]float64{{got.Biomass[1].Q25, exact.TotalBiomass[2].Q25}, {got.End().Q95, exact.TotalBiomass[4].Q95}, {got.Landed, landed}} {
		testkit.Close(t, fmt.Sprint("weight ", i, " at a round catch"), pair[0], pair[1], 1e-6)
	}
	if top := slices.Max(b.Catches); top < b.LastLandings() || b.Curves[0].Final(top, Smaller) < 0.8 {
		t.Errorf("the catches %v miss the rise in risk", b.Catches)
	}
}

func TestRiskNeverFallsAndLargestInvertsIt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c, level := &Curve{Years: []int{2006}}, 0.0
		risk := func(level float64) float64 { return c.Final(level, Smaller) }
		for _, risk := range rapid.SliceOfN(rapid.Float64Range(0, 1), 2, 12).Draw(t, "risks") {
			c.Levels, c.Rows = append(c.Levels, level), append(c.Rows, []Row{{float32(risk)}})
			level += rapid.Float64Range(0.1, 100).Draw(t, "step")
		}
		c.NeverFall()
		for i := range 300 {
			if a, b := risk(level*float64(i)/300), risk(level*float64(i+1)/300); b < a-1e-15 || a < 0 || b > 1+1e-15 {
				t.Fatalf("risk goes from %v to %v", a, b)
			}
		}
		accepted := float64(rapid.IntRange(1, 99).Draw(t, "accepted")) / 100
		switch most := c.Largest(Smaller, accepted); {
		case most < 0 && risk(0) <= accepted, most >= 0 && risk(most) > accepted+1e-7,
			most >= 0 && most < slices.Max(c.Levels) && math.Abs(risk(most)-accepted) > 1e-6:
			t.Fatalf("the largest level for %v is %v", accepted, most)
		}
	})
}

func TestRoundingMovesOnlyWeightsAndThoseLittle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var exact Row
		for column := range exact {
			exact[column] = rapid.Float32Range(1e-6, 1e9).Draw(t, "value")
		}
		c := &Curve{Rows: [][]Row{{exact}}}
		c.RoundWeights()
		for column, got := range c.Rows[0][0] {
			moved := math.Abs(float64(got)/float64(exact[column]) - 1)
			if weight := Column(column) >= Q05; weight && (moved > 1.0/4000 || math.Float32bits(got)%4096 != 0) || !weight && moved != 0 {
				t.Fatalf("column %d goes from %v to %v", column, exact[column], got)
			}
		}
	})
}

func TestRoundStep(t *testing.T) {
	for x, want := range map[float64]float64{0.011: 0.02, 1: 1, 180: 200, 210: 250, 260: 500, 5001: 10000} {
		testkit.Close(t, fmt.Sprint(x), RoundStep(x), want, 1e-12)
	}
}
