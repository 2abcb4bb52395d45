package individual

import (
	"fmt"
	"go/build"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/maine"
	"echino/internal/core/rng"
	"echino/internal/core/stock"
	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func urchins() *stock.Stock {
	s := testkit.Must(maine.Stock("zone1a"))
	s.Maturity50, s.Maturity95 = 52, 66
	return s
}

func sum(counts []int) (n int) {
	for _, c := range counts {
		n += c
	}
	return n
}

// rollCall counts the animals one by one.
func (p *Population) rollCall() []int {
	counts := make([]int, p.classes.Count)
	for _, b := range p.blocks {
		for _, a := range b.animals {
			counts[a&^mature]++
		}
	}
	return counts
}

func TestEveryAnimalIsAccountedFor(t *testing.T) {
	s := urchins()
	rapid.Check(t, func(t *rapid.T) {
		p := New(s, rapid.Bool().Draw(t, "own curves"), rng.New(rapid.Uint64().Draw(t, "seed"), "test"))
		for range 6 {
			before := p.Len()
			joined := p.Recruit(rapid.Float64Range(0, 3*blockSize).Draw(t, "recruits"))
			start := p.rollCall()
			if sum(start) != before+joined || !slices.Equal(start, p.Census()) {
				t.Fatalf("%d and %d recruits made %d", before, joined, sum(start))
			}
			catch := rapid.SliceOfN(rapid.SampledFrom([]float64{0, 0.3, 1}), 61, 61).Draw(t, "catch")
			f := p.Year(catch, rapid.Float64Range(0, 1).Draw(t, "death"))
			if end := p.rollCall(); sum(start) != sum(f.Caught)+f.Died+sum(end) || !slices.Equal(end, p.Census()) {
				t.Fatalf("of %d, %d were caught, %d died and %d are left", sum(start), sum(f.Caught), f.Died, sum(end))
			}
			for k, n := range start {
				if f.Caught[k]+f.Spawners[k] > n || catch[k] != 0.3 && f.Caught[k] != n*int(catch[k]) {
					t.Fatalf("class %d: of %d, %d were caught at a chance of %v, and %d spawned", k, n, f.Caught[k], catch[k], f.Spawners[k])
				}
			}
		}
	})
}

func TestDrawsFollowTheGrowthMatrix(t *testing.T) {
	const steps = 1 << 16
	matrix := urchins().GrowthMatrix()
	table := newGrowthTable(matrix)
	for from, row := range matrix {
		shares := make([]float64, len(row))
		for i := range uint32(steps) {
			shares[table.draw(from, i<<16|1<<15)] += 1.0 / steps
		}
		for to, want := range row {
			testkit.Near(t, fmt.Sprintf("from %d to %d", from, to), shares[to], want, min(61.0/steps, 1e6*want))
		}
	}
}

// Fates that shared a draw would not have binomial variance.
func TestFatesAreIndependent(t *testing.T) {
	const n, trials, chance = 500, 2000, 0.7 * 0.2
	s, squares := urchins(), 0.0
	empty := New(s, false, rng.New(1, "test"))
	for i := range trials {
		p := empty.Clone(rng.New(1, "test", i))
		p.Recruit(n)
		squares += math.Pow(float64(p.Year(slices.Repeat([]float64{0.3}, 61), 0.2).Died)-n*chance, 2)
	}
	testkit.Close(t, "variance of deaths", squares/trials, n*chance*(1-chance), 4*math.Sqrt(2.0/trials))
}

func TestOwnCurvesAreVonBertalanffy(t *testing.T) {
	s := urchins()
	p := New(s, true, rng.New(1, "test"))
	p.Recruit(blockSize)
	born := slices.Clone(p.blocks[0].curves)
	for range 12 {
		p.Year(make([]float64, 61), 0)
	}
	var linf, k, squares, product float64
	for i, c := range p.blocks[0].curves {
		rate := -math.Log1p(-float64(c.pace))
		want := float64(c.linf) - float64(c.linf-born[i].size)*math.Exp(-12*rate)
		testkit.Near(t, "size after 12 years", float64(c.size), want, 1e-3)
		if class := int(p.blocks[0].animals[i] &^ mature); class != min(int(c.size), 60) {
			t.Fatalf("an animal of size %v is in class %d", c.size, class)
		}
		gap := float64(c.linf) + 40 - 100
		linf, k, squares, product = linf+gap/blockSize, k+rate/blockSize, squares+gap*gap/blockSize, product+gap*(rate-0.1006)/blockSize
	}
	testkit.Near(t, "mean L∞", linf, 0, 1)
	testkit.Near(t, "mean K", k, 0.1006, 0.003)
	testkit.Close(t, "SD of L∞", math.Sqrt(squares), 15, 0.05)
	testkit.Close(t, "covariance", product, -0.9412*15*0.0426, 0.1)
}

func TestACurveIsRecoveredFromAMatrix(t *testing.T) {
	s := urchins()
	s.Growth = stock.Growth{Linf: 110, LinfSE: 6, K: 0.25}
	s.Growth = stock.Growth{Matrix: s.GrowthMatrix()}
	got := SpreadOf(s)
	testkit.Close(t, "L∞", got.Linf, 110, 0.01)
	testkit.Close(t, "K", got.K, 0.25, 0.01)
	testkit.Close(t, "SD of L∞", got.LinfSD, 6, 0.05)
}

func TestAnAnimalTakesAtMost16Bytes(t *testing.T) {
	for _, own := range []bool{false, true} {
		var before, after runtime.MemStats
		p := New(urchins(), own, rng.New(1, "test"))
		runtime.ReadMemStats(&before)
		most := p.Recruit(500_000)
		for range 3 {
			p.Recruit(float64(p.Year(make([]float64, 61), 0.2).Died))
		}
		runtime.ReadMemStats(&after)
		allocated := float64(after.TotalAlloc - before.TotalAlloc)
		if allocated > 16*float64(most) {
			t.Errorf("own curves %v: %.1f bytes an animal", own, allocated/float64(most))
		}
		testkit.Close(t, "Bytes", float64(p.Bytes()), allocated, 0.05)
	}
}

func TestNoDynamicsAreShared(t *testing.T) {
	plain := []string{"echino/internal/core/stock", "echino/internal/core/general", "echino/internal/core/stats"}
	for _, path := range testkit.Must(build.ImportDir(".", 0)).Imports {
		if strings.HasPrefix(path, "echino/") && !slices.Contains(plain, path) {
			t.Errorf("the simulator imports %s", path)
		}
	}
}
