package simulate

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/maine"
	"echino/internal/core/model"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/testkit"
)

func zone1a() *stock.Stock { return testkit.Must(maine.Stock("zone1a")) }

func newWorld(t *testing.T, s *stock.Stock, d Design) *world {
	t.Helper()
	d.M = ReportM
	return new(testkit.Must(prepare(t.Context(), job.Local(1), s, d, 1, nil)))
}

func TestTheMeanFisheryFollowsTheAssessment(t *testing.T) {
	const replicates, animals = 150, 20_000
	s := zone1a()
	s.Maturity50, s.Maturity95, s.Options.SelectivityBlocks = 52, 66, []int{1996}
	w := newWorld(t, s, Design{})
	c := w.Cases[0]

	// With ρ = 0, these innovations give the pattern's recruits.
	var logs []float64
	for _, share := range c.Recruitment(15) {
		logs = append(logs, math.Log(share))
	}
	p := []float64{math.Log(c.R0), w.M, w.L50, w.Slope, 0}
	for _, d := range logs {
		p = append(p, d+stats.Variance(logs)*14/15/2)
	}
	want := testkit.Must(model.New(s)).Run(append(p, w.Later[0].L50, w.Later[0].Slope))

	samples, expected := map[string][]float64{}, map[string]float64{}
	for n := range replicates {
		f := w.history(c, nature{}, w.unfished(c, animals, rng.New(1, "test", n), nil), animals, nil)
		for year, y := range f.years[:15] {
			note := func(what string, got, want float64) {
				what = fmt.Sprint(what, " in ", 1987+year)
				samples[what], expected[what] = append(samples[what], got), want
			}
			note("total biomass", y.total, want.TotalBiomass[year])
			note("exploitable biomass", y.open, want.ExploitableBiomass[year])
			note("spawning biomass", y.spawning, want.SpawningBiomass[year])
			note("landings", y.landings, s.Seasons[year].Landings)
			bins := []int{0, 5, 10, 15, 20, 30}
			for i, count := range pool(numbers(y.census, nil), bins) {
				note(fmt.Sprint("numbers from class ", bins[i]), count*f.scale, pool(want.Numbers[year][:61], bins)[i])
			}
			next := f.years[year+1]
			if alive := stats.Sum(numbers(y.census, nil)) - stats.Sum(numbers(y.Caught, nil)) - float64(y.Died); alive+float64(next.recruited) != stats.Sum(numbers(next.census, nil)) {
				t.Fatalf("animals went astray in %d", 1987+year)
			}
		}
	}
	squares := 0.0
	for what, x := range samples {
		se := stats.SD(x) / math.Sqrt(replicates)
		testkit.Near(t, what, stats.Mean(x), expected[what], 4*se)
		squares += math.Pow((stats.Mean(x)-expected[what])/se, 2) / float64(len(samples))
	}
	if squares > 2 {
		t.Errorf("the mean squared z of %d comparisons is %.2f", len(samples), squares)
	}
}

func TestExactDataGiveBackTheTruth(t *testing.T) {
	r := testkit.Must(Run(t.Context(), job.Local(2), zone1a(), Design{M: ReportM, Cases: PatternCases(Case{}), Detail: true}, 1, 1, nil))
	for i, rep := range r.Replicates {
		testkit.Close(t, rep.Case+": M", rep.Estimate.M, ReportM, 0.05)
		testkit.Near(t, rep.Case+": median error in total biomass", r.Summary[i].Scores["totalBiomass"].Error, 0, 0.1)
		testkit.Near(t, rep.Case+": ln q", rep.Estimate.LnQ, LnQ, 0.05)
		testkit.Near(t, rep.Case+": peak exploitation", slices.Max(rep.Truth.Exploitation), DefaultPeakRate, 0.05)
		testkit.Close(t, rep.Case+": CPUE", rep.Detail.TrueCPUE[3], math.Exp(-10)*rep.Truth.ExploitableBiomass[3], 1e-9)
		for k, share := range rep.Detail.TrueShares[7] {
			testkit.Near(t, rep.Case+": share", rep.Detail.PredictedShares[7][k], share, 0.01)
		}
	}
	if len(r.Replicates) != 4 {
		t.Errorf("%d replicates", len(r.Replicates))
	}
}

func TestADrawnPatternIsFollowed(t *testing.T) {
	r := testkit.Must(Run(t.Context(), job.Local(1), zone1a(), Design{Cases: []Case{{Pattern: Drawn, Shape: []float64{10, 30, 20}}}}, 1, 1, nil))
	recruits := r.Replicates[0].Truth.Recruits
	testkit.Close(t, "1994 over 1987", recruits[7]/recruits[0], 3, 1e-3)
	testkit.Close(t, "2001 over 1987", recruits[14]/recruits[0], 2, 1e-3)
	testkit.Close(t, "mean", stats.Mean(recruits[:15]), r.Design.Cases[0].R0, 1e-3)
	testkit.Near(t, "the mode's M", r.Design.M, 0.115, 0.001)
}

func TestEachFlawLeavesItsMark(t *testing.T) {
	w := newWorld(t, zone1a(), Design{Animals: 50_000})
	f := (&request{*w, 1, w.Cases}).fishery(nil)
	data := func(flaws Flaws, m Method, n int) *stock.Stock {
		c := w.Cases[0]
		c.Flaws, c.Method = flaws, m
		s := f.observe(c, n).data
		if err := s.Validate(); err != nil {
			t.Fatal(err)
		}
		return s
	}
	exact := data(Flaws{}, Method{}, 1)
	cpue := func(s *stock.Stock, year int) float64 { return s.Indices[0].Points[year].Value }
	testkit.Close(t, "landings", data(Flaws{Unreported: 0.3}, Method{}, 1).Seasons[5].Landings, 0.7*exact.Seasons[5].Landings, 1e-12)
	stable := data(Flaws{Power: 0.5}, Method{}, 1)
	testkit.Close(t, "hyperstable CPUE", cpue(stable, 14)/cpue(stable, 0), math.Sqrt(cpue(exact, 14)/cpue(exact, 0)), 1e-12)
	if m := data(Flaws{PriorFactor: Usual.PriorFactor}, Method{Tails: stock.Cauchy}, 1).Priors[stock.M]; m.Centre != 0.1 || m.Distribution != stock.Cauchy || exact.Priors[stock.M].Centre != 0.15 {
		t.Errorf("priors on M: %+v and %+v", m, exact.Priors[stock.M])
	}

	var residuals, counts []float64
	var far, shifted float64
	for n := range 100 {
		noisy, wild := data(Flaws{}.Noisy(), Method{}, n), data(Flaws{Outliers: 0.15}, Method{}, n)
		counts = append(counts, stats.Sum(noisy.CatchSizes.Samples[3].Counts[:20])/250)
		for year := range 15 {
			residuals = append(residuals, math.Log(cpue(noisy, year)/cpue(exact, year)))
			far += math.Abs(math.Log(cpue(wild, year)/cpue(exact, year))) / math.Log(5) / 1500
			if !slices.Equal(wild.CatchSizes.Samples[year].Counts, exact.CatchSizes.Samples[year].Counts) {
				shifted += 1.0 / 1500
			}
		}
	}
	share := stats.Sum(exact.CatchSizes.Samples[3].Counts[:20]) / stats.Sum(exact.CatchSizes.Samples[3].Counts)
	testkit.Close(t, "SD of CPUE", stats.SD(residuals), 0.2, 0.07)
	testkit.Near(t, "share of small animals", stats.Mean(counts), share, 0.012)
	testkit.Close(t, "its SD", stats.SD(counts), math.Sqrt(share*(1-share)/250), 0.25)
	testkit.Near(t, "outlying CPUE", far, 0.15, 0.035)
	testkit.Near(t, "outlying sizes", shifted, 0.15, 0.035)
}

func TestOwnYearsFollowTheStock(t *testing.T) {
	s := zone1a()
	s.Seasons[10].Landings = 0
	s.Indices = append(s.Indices, stock.Index{Name: "dive", Kind: stock.Survey, SD: 0.3, Points: []stock.IndexPoint{{Year: 1997, Value: 9}, {Year: 2001, Value: 7}}})
	s.SurveySizes = stock.Sizes{Bins: []int{5, 20, 40}, Samples: []stock.SizeSample{{Year: 1997, EffectiveN: 30, Counts: []float64{5, 3, 1}}}}
	for own, years := range map[bool][2]int{true: {7, 6}, false: {14, 14}} { // the closed year has neither
		got := testkit.Must(Data(t.Context(), job.Local(1), s, Design{Animals: 20_000, OwnYears: own}, 1, nil))
		if err := got.Validate(); err != nil || [2]int{len(got.Indices[0].Points), len(got.CatchSizes.Samples)} != years {
			t.Errorf("own years %v: %d CPUE points and %d samples: %v", own, len(got.Indices[0].Points), len(got.CatchSizes.Samples), err)
		}
		if len(got.Indices[1].Points) != 2 || len(got.SurveySizes.Samples) != 1 || got.SurveySizes.Samples[0].EffectiveN != 30 {
			t.Errorf("own years %v: surveys %+v and %+v", own, got.Indices[1], got.SurveySizes)
		}
	}
}

func TestScoresMatchACaseWorkedByHand(t *testing.T) {
	course := func(biomass ...float64) *Course { return &Course{TotalBiomass: biomass} }
	got, _ := Measures[0].score([]Replicate{
		{Truth: *course(100, 200, 0), Estimate: course(110, 140, 5), Low: course(90, 100, 1), High: course(130, 190, 9)},
		{Truth: *course(100, 50, 0), Estimate: course(105, 60, 5), Low: course(100, 40, 1), High: course(120, 70, 9)},
	})
	// The errors are −0.3, 0.05, 0.1 and 0.2. One replicate covers half its years, and the other all.
	testkit.Near(t, "bias", got.Bias, 0.075, 1e-12)
	testkit.Near(t, "error", got.Error, 0.15, 1e-12)
	testkit.Near(t, "coverage", *got.Coverage, 0.75, 1e-12)
	testkit.Near(t, "width, of 0.4, 0.45, 0.2 and 0.6", *got.Width, 0.425, 1e-12)
	testkit.Near(t, "its error", *got.CoverageSE, 0.25, 1e-12)
}

func TestPartsMergeIntoTheWhole(t *testing.T) {
	trial := DefaultTrial(zone1a())
	trial.Years, trial.Rules = 3, []Rule{{Catch, 1000}, {Ramp, 0.3}}
	for _, d := range []Design{
		{Seed: 7, Animals: 5000, Cases: StudyCases(Case{}, "individual-growth"), Chains: 1, Draws: 20},
		{Animals: 5000, Cases: []Case{{Flaws: Flaws{}.Noisy()}}, Trial: &trial},
	} {
		run := func(workers, first, count int) []byte {
			return testkit.Must(json.Marshal(testkit.Must(Run(t.Context(), job.Local(workers), zone1a(), d, first, count, nil))))
		}
		first := run(1, 1, 1)
		merged := testkit.Must(read(run(1, 2, 1)))
		if err := merged.merge(testkit.Must(read(first))); err != nil || string(testkit.Must(json.Marshal(merged))) != string(run(3, 1, 2)) {
			t.Errorf("the merged parts differ from the whole: %v", err)
		}
		if err := merged.merge(testkit.Must(read(first))); !fault.Is(err) || !strings.Contains(err.Error(), "replicate 1") {
			t.Errorf("merging a part twice: %v", err)
		}
		other := testkit.Must(read(first))
		if other.Design.Seed++; !strings.Contains(fmt.Sprint(merged.merge(other)), "seed") {
			t.Error("another seed was merged")
		}
		for _, damage := range [][2]string{{`"lastYear":2001`, `"lastYear":1900`}, {`"replicate":1,`, `"replicate":5,`}, {`"simulation":1`, `"simulation":2`}, {`"simulation":1`, `"simulation":4`}, {`{`, `[`}} {
			if _, err := read([]byte(strings.Replace(string(first), damage[0], damage[1], 1))); !fault.Is(err) {
				t.Errorf("with %s: %v", damage[1], err)
			}
		}
	}
}

func TestBadDesignsAreRefused(t *testing.T) {
	unfished := zone1a()
	for i := range unfished.Seasons {
		unfished.Seasons[i].Landings = 0
	}
	if _, err := Run(t.Context(), job.Local(1), unfished, Design{}, 1, 1, nil); !fault.Is(err) {
		t.Errorf("no landings: %v", err)
	}
	for want, d := range map[string]Design{
		"animals": {Animals: 5}, "true M": {M: math.NaN()}, "peak": {PeakRate: 1}, "draws": {Draws: 3},
		"not a pattern": {Cases: []Case{{Pattern: "wavy"}}}, "0 values": {Cases: []Case{{Pattern: Drawn}}},
		"above zero": {Cases: []Case{{Pattern: Drawn, Shape: []float64{1, 0}}}}, "unreported": {Cases: []Case{{Flaws: Flaws{Unreported: 1}}}},
		"outlook": {Trial: &Trial{}}, "can bear": {L50: 101, Slope: 100},
	} {
		if _, err := Run(t.Context(), job.Local(1), zone1a(), d, 1, 1, nil); !fault.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
}
