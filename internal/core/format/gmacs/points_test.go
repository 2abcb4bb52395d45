package gmacs_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/format/gmacs"
	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
	"echino/internal/textfile"
)

// results are those at the starting values.
func results(g *general.Stock) *gmacs.Results {
	m := testkit.Must(dynamics.New(g))
	report := m.Report(m.Start())
	return gmacs.NewResults(g, report, m.Future(report.End).Official())
}

func TestAStartOutsideItsBoundsIsMovedWithANote(t *testing.T) {
	s := testkit.Must(gmacs.Read(edit(t, "male M", "0.7 0.1 0.6 2 0.2 0.15 4", "pot width", "50 2 40 0 0 0 -2"+plain,
		"F of Trawl", "0 1 1 50 1 -1 -12 4 -10 10 -10 10").files))
	for name, want := range map[string]float64{"M[male]": 0.595, "lnF[Trawl]": -11.84, "captureWidth[Pots,male]": 50} {
		testkit.Close(t, name, parameter(s.General, name).Value, want, 1e-12)
	}
	if len(s.Notes) != 2 || !strings.Contains(s.Notes[0], "M[male] starts at 0.7, outside its bounds") {
		t.Errorf("the notes are %q", s.Notes)
	}
}

func TestABlockOutsideTheYearsHasOnlyItsPrior(t *testing.T) {
	// The block has the base's value, and both are estimated.
	want := results(edit(t).read(t)).Objective
	for _, years := range []string{"2030 2040", "2026 0", "1990 2009"} {
		s := testkit.Must(gmacs.Read(edit(t, "block years", years).files))
		testkit.Close(t, years, results(s.General).Objective, want, 1e-12)
		expect(t, "a note", strings.Contains(s.Notes[0], "has no effect"), true)
	}
}

// zeroCV adds a row before the first of the index.
const zeroCV = "1 2011 1 3 1 0 900 0 1 0 1 ¶"

func TestAnIndexMayHaveOnlyAnAdditionalCV(t *testing.T) {
	extra := []string{"additional CV", "0.2 0.01 1 0 0 0 -4"}
	without := results(edit(t, extra...).read(t))
	with := results(edit(t, append(extra, "1 2010 1 3 1", zeroCV, "index rows", "33")...).read(t))
	variance, residual := math.Log(1.04), math.Log(900/with.PredictedIndex[0])
	testkit.Close(t, "its term", with.Index[0]-without.Index[0], (math.Log(variance)+residual*residual/variance)/2, 1e-10)
}

func TestADummyMayBeAnythingIfNoPenaltyWeighsIt(t *testing.T) {
	layout, values := testkit.Must(gmacs.Layout(stocks.GMACSFiles())), tokens(stocks.CrabTruth())
	// The survey's empty list of F deviations comes just before the female offsets.
	values[slices.IndexFunc(layout, func(p gmacs.Place) bool { return p.Key.Kind == general.LnFemaleF })-1] = "0.3"
	par := textfile.File{Data: []byte(strings.Join(values, " "))}
	for weights, refused := range map[string]bool{"0 1 0 1": false, "1 0 0 0": true, "0 0 1 0": true} {
		_, err := gmacs.ReadAt(edit(t, "F penalties of Survey", weights).files, par)
		expect(t, weights, err != nil, refused)
	}
}

func TestEqualBlocksOfAFreeCurveAreEachSmoothed(t *testing.T) {
	const level = "1 0.1 2 0 0 0 -2"
	g := edit(t, "male capture type", "2 0 2", "trawl L50", strings.Repeat(level+plain+" ", 5),
		"trawl width", level+" 1 0 0 0 0 0 0.3 "+level+" 0").read(t)
	testkit.Close(t, "penalty 9", results(g).Penalties[8], 2*5*math.Log(2*math.Pi)/2, 1e-12)
}

func TestAFreeFleetWithNoCatchSharesTheFOfAClosedFishery(t *testing.T) {
	g := edit(t, "fixed F", "0 1 0", "tier", "4", "average F", "2024 0").read(t)
	for i := range g.Catches {
		g.Catches[i].Rows = slices.DeleteFunc(g.Catches[i].Rows, func(c general.Catch) bool { return c.Year == 2024 })
	}
	testkit.Close(t, "F_MSY", results(g).Reference.Fmsy[0], 0.2/2, 1e-12)
}
