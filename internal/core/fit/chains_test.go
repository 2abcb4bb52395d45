package fit

import (
	"encoding/binary"
	"math"
	"reflect"
	"strings"
	"testing"

	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func TestALongGeneralChainLosesItsFirstRoundAndIsThinnedEvenly(t *testing.T) {
	s := stocks.Crab()
	c, bar := newChains(modeReply{Stock: s}, Settings{Chains: 1}.For(s)), 0.0
	for ; ; c.lengthen() {
		if c.progressAfter() <= bar || c.progressAfter() >= 1 {
			t.Errorf("after %d iterations the bar goes from %v to %v", c.done, bar, c.progressAfter())
		}
		bar = c.progressAfter()
		var iterations []float64
		for i := range c.more / c.thin {
			iterations = append(iterations, float64(c.done+(i+1)*c.thin))
		}
		c.columns[0] = extend(c.columns[0], [][]float64{iterations})
		c.done += c.more
		if c.done >= c.most {
			break
		}
	}
	kept := c.columns[0][0]
	if c.done != 16_000 || len(kept) > keptDraws || len(kept) < keptDraws/2 {
		t.Fatalf("%d draws are kept of %d", len(kept), c.done)
	}
	for i, iteration := range kept {
		testkit.Near(t, "a draw's iteration", iteration, float64(500+(i+1)*c.thin), 0.01*float64(c.done))
	}
}

func TestOnlyAGeneralStockGivesUpAndOnlyIfItIsHopeless(t *testing.T) {
	apart, slow := Diagnostics{MaxRhat: 1.6, MinBulkESS: 7}, Diagnostics{MaxRhat: 1.15, MinBulkESS: 20}
	general := chains{found: modeReply{Stock: stocks.Crab()}, done: 1000, most: 16_000, rounds: 2}
	classic, early, patient := general, general, general
	classic.found.Stock = stocks.Maine("zone1a")
	early.rounds = 1
	patient.most = 50_000
	if !general.finished(apart) || general.finished(slow) {
		t.Error("a general stock should stop if its chains are apart, and go on if they are slow")
	}
	if classic.finished(apart) || early.finished(apart) || patient.finished(apart) {
		t.Error("a classic stock, a first round and a run with a high limit should go on")
	}
}

func TestAnExtendedGeneralRunDoesNotDependOnTheCores(t *testing.T) {
	settings := Settings{Chains: 2, Draws: 30, MaxDraws: 60}
	one := testkit.Must(Run(t.Context(), job.Local(1), stocks.Crab(), settings, nil))
	two := testkit.Must(Run(t.Context(), job.Local(2), stocks.Crab(), settings, nil))
	if one.Diagnostics.Draws != 120 || !reflect.DeepEqual(one.Save(), two.Save()) {
		t.Errorf("one core gives %+v, and two %+v", one.Diagnostics, two.Diagnostics)
	}
}

func TestChainsInTwoModesAreNamed(t *testing.T) {
	good := standard("zone1a")
	saved, row := good.Save(), 4*len(good.Mode.Parameters)
	for at := len(saved.Draws) / 2; at < len(saved.Draws); at += row { // lnR0 comes first
		lnR0 := math.Float32frombits(binary.LittleEndian.Uint32(saved.Draws[at:]))
		binary.LittleEndian.PutUint32(saved.Draws[at:], math.Float32bits(lnR0+1.5))
	}
	r := testkit.Must(Restore(t.Context(), job.Local(2), good.Stock, good.Settings, saved))
	median := good.Quantity("lnR0").Median
	want := "lnR0 is about " + numfmt.Number(median) + " or " + numfmt.Number(median+1.5) + ", and total biomass is then about"
	if r.Diagnostics.Converged || r.Split() != r.Quantity("lnR0") || !strings.Contains(r.Caveat(), want) {
		t.Errorf("the caveat is %q, which lacks %q", r.Caveat(), want)
	}
	if good.Split() != nil {
		t.Errorf("a converged run is split by %s", good.Split().Name)
	}
}
