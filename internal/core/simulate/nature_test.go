package simulate

import (
	"math"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/general"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/testkit"
)

func TestShiftsBeginInTheirYearAndLast(t *testing.T) {
	trial := DefaultTrial(zone1a())
	trial.Years, trial.Steepness, trial.Sigma = 6, 1, 0
	c := Case{Pattern: Constant, Flaws: Flaws{Shifts: Shifts{MJump: 2, RecruitmentFall: 0.4, RecruitmentFallYear: 2000}}}
	w := newWorld(t, zone1a(), Design{Cases: []Case{c}, Trial: &trial})
	o := (&request{*w, 1, w.Cases}).fishery(nil).observe(w.Cases[0], 1)
	testkit.Near(t, "peak exploitation", slices.Max(o.truth().Exploitation), DefaultPeakRate, 0.05)
	o.future(Rule{Catch, 100}, manager{}, func(float64) {})
	for i, y := range o.years[:21] {
		year, m, recruits := 1987+i, ReportM, o.R0
		if year >= 1997 {
			m *= 2
		}
		if year >= 2000 {
			recruits *= 0.6
		}
		escaped := stats.Sum(numbers(y.census, nil)) - stats.Sum(numbers(y.Caught, nil))
		testkit.Close(t, "M", -math.Log1p(-float64(y.Died)/escaped), m, 0.04)
		testkit.Close(t, "recruits", float64(y.recruited)*o.scale, recruits, 1e-3)
	}
}

func TestShiftsChangeAGeneralStock(t *testing.T) {
	g, truth := variant(func(g *general.Stock) {
		fix(g, general.Key{Kind: general.LnF, Of: pots}, -20)
		fix(g, general.Key{Kind: general.LnF, Of: trawl}, -20)
	})
	year := g.FirstYear + 20
	fish := func(s Shifts) *generalFishery {
		return fishGeneral(g, truth, nature{Shifts: s}, 50_000, rng.New(1, "test"), nil)
	}
	steady := fish(Shifts{})
	shifted := fish(Shifts{MJump: 3, MJumpYear: year, RecruitmentFall: 0.5, RecruitmentFallYear: year})
	deathRate := func(f *generalFishery, i int) float64 {
		alive := func(year int) float64 {
			return (&generalObserver{generalFishery: f}).simulated(f.alive(general.Time{Year: year, Season: 1}, 0), general.Group{})
		}
		return -math.Log((alive(g.FirstYear+i+1) - float64(f.Years[i].Recruits)) / alive(g.FirstYear+i))
	}
	for i, want := range map[int][2]float64{19: {1, 1}, 20: {3, 0.5}, 29: {3, 0.5}} {
		testkit.Close(t, "deaths", deathRate(shifted, i)/deathRate(steady, i), want[0], 0.08)
		testkit.Close(t, "recruits", float64(shifted.Years[i].Recruits)/float64(steady.Years[i].Recruits), want[1], 0.01)
	}
}

func TestScatterGoesOnAsItBegan(t *testing.T) {
	w := world{Design: Design{Seed: 1}, Stock: zone1a()}
	var first, last, next, factors []float64
	for replicate := range 4000 {
		past := w.natureOf(Case{Scatter: UsualScatter}, replicate)
		n := past.until(2006, rng.New(1, "test", replicate))
		if !slices.Equal(n.deviations[:16], past.deviations) {
			t.Fatal("the future changed the past")
		}
		first, last, next = append(first, n.deviations[0]), append(last, n.deviations[15]), append(next, n.deviations[16])
		factors = append(factors, n.births(2006))
	}
	_, correlation := stats.Line(last, next)
	testkit.Near(t, "SD in the first year", stats.SD(first), 0.6, 0.03)
	testkit.Near(t, "SD in the future", stats.SD(next), 0.6, 0.03)
	testkit.Near(t, "correlation of the future with the past", correlation, 0.5, 0.05)
	testkit.Near(t, "mean", stats.Mean(factors), 1, 0.04)
}

func TestBadNatureIsRefused(t *testing.T) {
	for want, c := range map[string]Case{
		"jump in M":         {Flaws: Flaws{Shifts: Shifts{MJump: -2}}},
		"0.99":              {Flaws: Flaws{Shifts: Shifts{RecruitmentFall: 1}}},
		"from 1988 to 2001": {Flaws: Flaws{Shifts: Shifts{MJump: 2, MJumpYear: 1987}}},
		"begin in 2002":     {Flaws: Flaws{Shifts: Shifts{RecruitmentFall: 0.5, RecruitmentFallYear: 2002}}},
		"no size":           {Flaws: Flaws{Shifts: Shifts{MJumpYear: 1995}}},
		"scatter":           {Scatter: Scatter{RecruitSD: math.NaN()}},
		"correlation":       {Scatter: Scatter{RecruitSD: 0.5, RecruitCorrelation: 1}},
	} {
		_, err := Run(t.Context(), job.Local(1), zone1a(), Design{Cases: []Case{c}}, 1, 1, nil)
		if !fault.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
}
